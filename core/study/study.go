// Package study analyses a cohort by the method of Bian et al.: it fits a latent
// block model to the correlations in each sliding window, finds the frames where
// the fit is worst (change points) and best (states), and then each state's communities.
//
// A result depends on the runs' values, on which of them share a subject, and on
// the settings: not on the pool, and not on the order of the files.
package study

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
	"brainstates/core/pool"
)

// Options say how an analysis runs, and have no bearing on its result.
type Options struct {
	// Pool remembers its work, so a second analysis on it does only what has changed.
	Pool *pool.Pool
	// Progress, if set, is called after each task on the goroutine of Run.
	Progress func(Progress)
}

// Step is a part of an analysis. Later releases add some.
type Step string

// The steps, in their order.
const (
	StepScan          Step = "scan"
	StepBoundaries    Step = "boundaries"
	StepNetworks      Step = "networks"
	StepSegments      Step = "segments"
	StepStates        Step = "states"
	StepContrasts     Step = "contrasts"
	StepOwnLabels     Step = "own_labels"
	StepOwnBoundaries Step = "own_boundaries"
	StepPatterns      Step = "patterns"
	StepComparison    Step = "comparison"
	StepSweep         Step = "sweep"
)

// Doing says in a few words what happens in a step.
func (s Step) Doing() string {
	return map[Step]string{
		StepScan: "Fitting the windows", StepBoundaries: "Testing for boundaries", StepSegments: "Finding the segments’ communities",
		StepStates: "Finding the states’ communities", StepContrasts: "Testing the contrasts", StepSweep: "Sweeping the settings",
		StepOwnLabels: "Finding each run’s communities", StepOwnBoundaries: "Finding each run’s boundaries", StepPatterns: "Finding the patterns that recur",
		StepNetworks: "Finding the cohort’s networks", StepComparison: "Comparing the participants",
	}[s]
}

// Progress is how far an analysis has come.
type Progress struct {
	Step Step
	// Share is how much of that step is done, from 0 to 1.
	Share float64

	analysis *analysis
}

// Preview returns what is ready: the curves of the runs that have finished, and then
// the result of each step. Call it only while the Progress function runs.
func (p Progress) Preview() *Result {
	if p.analysis.partial == nil {
		return p.analysis.curves()
	}
	preview := *p.analysis.partial // of whose parts only these are changed later
	preview.ChangePoints, preview.States, preview.Segments = slices.Clone(preview.ChangePoints), slices.Clone(preview.States), slices.Clone(preview.Segments)
	return &preview
}

// Run analyses the cohort. If the settings do not suit it, the error holds every
// [*SettingError], and no work is done.
func Run(ctx context.Context, c *cohort.Cohort, settings Settings, options Options) (*Result, error) {
	var errs []error
	for _, err := range settings.obstacles(c) {
		errs = append(errs, err)
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}

	a := newAnalysis(c, settings, options)
	a.scans = a.newScans(settings)
	if err := a.scans.run(ctx, a.begin(StepScan, 1)); err != nil {
		return nil, err
	}
	result := a.curves()
	a.partial = result
	a.remarkOnFlatNodes()
	a.remarkOnTiming(result)
	a.remarkOnMotion(result)
	jobs := a.placeStates(result)
	a.nameStates(result, jobs)
	if settings.Until != StepScan {
		a.deal()
		a.remarkOnSubjects()
		steps := []func(context.Context, *Result) error{
			a.testPeaks, a.findBoundaries, a.findNetworks, a.fitSegments,
			func(ctx context.Context, r *Result) error { return a.fitStates(ctx, r, jobs) },
			func(ctx context.Context, r *Result) error { return a.contrast(ctx, r, jobs) },
			func(ctx context.Context, r *Result) error { return a.eachRun(ctx, r, jobs) },
		}
		if settings.Until == StepBoundaries {
			steps = steps[:2]
		}
		for _, step := range steps {
			if err := step(ctx, result); err != nil {
				return nil, err
			}
		}
		result.Conditions = conditions(result.States)
		a.remarkOnStability(result)
	}
	if err := a.sweep(ctx, result); err != nil {
		return nil, err
	}
	score(result)
	result.Notices = append(result.Notices, a.notices...)
	return result, nil
}

type analysis struct {
	cohort   *cohort.Cohort
	nodes    []string
	settings Settings
	pool     *pool.Pool
	fsys     fs.FS
	progress func(Progress)

	// byValue is the runs in the order of their values, in which all sums are made,
	// so that renaming a file changes no bit.
	byValue  []member
	scans    *scans
	partial  *Result // once the scan is done
	units    [][]member
	identity string           // of the units' values
	coarse   community.Coarse // once the networks are found
	notices  []cohort.Notice
}

// member is a run of the cohort, with its place there.
type member struct {
	run    cohort.Run
	source *source.Run
	index  int
}

func members(c *cohort.Cohort) (runs []member) {
	for i, run := range c.Runs() {
		runs = append(runs, member{run, source.Handle(run).Run(), i})
	}
	return runs
}

// bySubject returns each subject's runs, in the order in which they come.
func bySubject(runs []member) (subjects [][]member) {
	places := map[string]int{}
	for _, m := range runs {
		place, found := places[m.run.Subject()]
		if !found {
			place = len(subjects)
			places[m.run.Subject()], subjects = place, append(subjects, nil)
		}
		subjects[place] = append(subjects[place], m)
	}
	return subjects
}

func newAnalysis(c *cohort.Cohort, settings Settings, options Options) *analysis {
	a := &analysis{cohort: c, nodes: c.Nodes(), settings: settings, pool: options.Pool, progress: options.Progress}
	if a.pool == nil {
		a.pool = pool.New()
	}
	a.byValue = members(c)
	slices.SortStableFunc(a.byValue, func(a, b member) int { return strings.Compare(a.source.Stored.Digest, b.source.Stored.Digest) })
	a.fsys = a.byValue[0].source.Files.FS
	return a
}

// begin starts a step of that many parts, and returns the function that is told of
// each part, or share of one, that is done.
func (a *analysis) begin(step Step, parts int) func(float64) {
	done := 0.0
	if step != StepScan && parts > 0 && a.progress != nil {
		a.progress(Progress{step, 0, a})
	}
	return func(share float64) {
		if done += share; a.progress != nil {
			a.progress(Progress{step, min(done/float64(parts), 1), a})
		}
	}
}

// doOne performs a single task.
func doOne[In, Out any](ctx context.Context, a *analysis, kind sched.Kind[In, Out], task sched.Task[In]) (out Out, _ error) {
	err := sched.Map(ctx, a.pool, a.fsys, kind, []sched.Task[In]{task}, func(_ int, done Out) error {
		out = done
		return nil
	})
	return out, err
}

func (a *analysis) remark(r *notice.Remark) { a.notices = append(a.notices, r.About()) }

// curves returns a result with the finished runs and their group curve.
func (a *analysis) curves() *Result {
	c := a.cohort
	result := &Result{
		Format: format, Version: Version, Settings: a.settings, TR: c.TR(), Cleaning: c.Cleaning(),
		Inputs: c.Inputs(), Notices: append([]cohort.Notice{}, c.Notices()...),
		Nodes: c.Nodes(), Coordinates: c.Coordinates(), Events: c.Events(), Truth: c.Truth(),
		ChangePoints: []ChangePoint{}, States: []State{}, Group: a.scans.group(),
	}
	for i, run := range c.Runs() {
		if source.Handle(run).Run().Image != "" {
			result.Extraction = c.Images().Extraction
		}
		if r := a.scans.runs[i]; r.pending == 0 {
			result.Runs = append(result.Runs, RunResult{Name: run.Name(), Subject: run.Subject(), Censored: run.CensoredFrames(), PPDI: r.ppdi, CDE: r.cde})
		}
	}
	if len(result.Runs) == len(a.byValue) {
		result.Group.Motion = a.meanMotion()
		maxima, minima := cleanExtrema(result.Group.CDE)
		for _, frame := range maxima {
			result.ChangePoints = append(result.ChangePoints, ChangePoint{Frame: frame})
		}
		for _, frame := range minima {
			result.States = append(result.States, State{Frame: frame})
		}
	}
	return result
}
