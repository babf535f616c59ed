package activation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/assemble"
	"brainstates/core/internal/input/imaging"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Images is the images among some files, with their events, confounds and TRs. Only their headers have been read.
type Images struct {
	fsys fs.FS
	pool *sched.Pool
	read *assemble.Cohort
	runs []assemble.ImageRun
}

// Read finds them as cohort.Read does. Of the options, those on regions and nodes do not count.
func Read(ctx context.Context, fsys fs.FS, paths []string, options cohort.Options) (*Images, error) {
	if options.Pool == nil {
		options.Pool = sched.NewPool()
	}
	read, runs, err := assemble.ReadHeaders(ctx, fsys, paths, options)
	if err != nil {
		return nil, err
	}
	return &Images{fsys, options.Pool, read, runs}, nil
}

// Runs counts the images that can be fitted.
func (im *Images) Runs() int { return len(im.runs) }

// Notices returns those of the reading, the gravest first.
func (im *Images) Notices() []cohort.Notice { return im.read.AllNotices() }

// Selections returns what the user has to pick among, with what was picked.
func (im *Images) Selections() []cohort.Selection { return slices.Clone(im.read.Selections) }

// plan is a model that every run's design can estimate.
type plan struct {
	*Images
	settings Settings
	models   []modelRequest
	trials   []trial
	notices  []cohort.Notice
}

// plan refuses all that can be known without reading an image.
func (im *Images) plan(ctx context.Context, settings Settings) (*plan, error) {
	if err := cmp.Or(Check(settings), im.checkRuns()); err != nil {
		return nil, err
	}
	names := newVocabulary(im.runs)
	var contrasts []contrast
	for _, text := range settings.Contrasts {
		c, err := names.parse(text)
		if err != nil {
			return nil, err
		}
		contrasts = append(contrasts, c)
	}
	p, cleaning := &plan{Images: im, settings: settings, trials: make([]trial, len(im.runs))}, im.read.Cleaning
	var tasks []sched.Task[trialRequest]
	for i, run := range im.runs {
		model := modelRequest{
			Run: run.Stored, Frames: run.Summary.Frames, TR: run.TR, HighPass: cmp.Or(cleaning.HighPass, usualHighPass),
			Derivative: settings.Derivative, Cells: cellsOf(run.Events, contrasts),
		}
		for _, c := range contrasts {
			weights, err := c.over(model.Cells)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", run.Stored.Name, err)
			}
			model.Weights = append(model.Weights, weights)
		}
		p.models, tasks = append(p.models, model), append(tasks, sched.Task[trialRequest]{Input: trialRequest{model, i == 0}, Files: run.Stored.Needs()})
	}
	if err := sched.Map(ctx, im.pool, im.fsys, trialKind, tasks, func(i int, t trial) error {
		p.trials[i] = t
		return nil
	}); err != nil {
		return nil, err
	}
	for i, t := range p.trials {
		if err := t.refusal(settings.Contrasts); err != nil {
			return nil, fmt.Errorf("%s: %w", im.runs[i].Stored.Name, err)
		}
	}
	p.remarkOnDesigns()
	if cleaning.LowPass > 0 || slices.Contains(cleaning.Regress, sidefile.Task) {
		p.notices = append(p.notices, notice.NotUsedInActivation().About())
	}
	return p, nil
}

func (p *plan) remarkOnDesigns() {
	for c, text := range p.settings.Contrasts {
		var weak []string
		worst := 0.0
		for i, t := range p.trials {
			if t.Inflations[c] > weakInflation {
				weak, worst = append(weak, p.runs[i].Stored.Name), max(worst, t.Inflations[c])
			}
		}
		if weak != nil {
			p.notices = append(p.notices, notice.WeakContrast(text, worst).About(weak...))
		}
	}
}

// checkRuns refuses runs without events or a TR, and those on another grid than most.
func (im *Images) checkRuns() error {
	if len(im.runs) == 0 {
		return errors.New("No image with several volumes can be used. Give preprocessed NIfTI runs, with their events.")
	}
	counts, usual := make([]int, len(im.runs)), 0
	for i, run := range im.runs {
		first := slices.IndexFunc(im.runs[:i+1], func(other assemble.ImageRun) bool { return sameGrid(run.Header, other.Header) })
		if counts[first]++; counts[first] > counts[usual] {
			usual = first
		}
	}
	for _, run := range im.runs {
		name, model := run.Stored.Name, im.runs[usual]
		switch {
		case run.Events == nil:
			return fmt.Errorf("%s: It has no events, or several files of them fit it. Add one table with onset, duration and trial_type, named like the run. fMRIPrep leaves those in the raw dataset, so give that folder too.", name)
		case run.TR == 0:
			return fmt.Errorf("%s: Its TR is not known. Give the seconds between its volumes.", name)
		case !sameGrid(run.Header, model.Header):
			return fmt.Errorf("%s: Its voxels lie on another grid (%s) than those of %s (%s). Resample all runs to one grid, or leave this one out.",
				name, describeGrid(run.Header), model.Stored.Name, describeGrid(model.Header))
		}
	}
	return nil
}

func sameGrid(a, b imaging.Header) bool {
	const rounding = 1e-3 // millimetres
	for i, row := range a.Affine {
		if !floats.EqualFunc(row[:], b.Affine[i][:], func(p, q float64) bool { return math.Abs(p-q) < rounding }) {
			return false
		}
	}
	return a.Shape == b.Shape
}

func describeGrid(h imaging.Header) string {
	g, _ := region.NewGrid(h.Shape, h.Affine) // the header's has been found sound
	return fmt.Sprintf("%d x %d x %d voxels of %.3g x %.3g x %.3g mm, the first at %.4g", h.Shape[0], h.Shape[1], h.Shape[2], g.Size(0), g.Size(1), g.Size(2), g.Centre(0))
}
