package activation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/input/assemble"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/glm"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
)

// Run fits every run, each subject and the group. All that can be refused without reading an image is refused first.
// progress, which may be nil, is told what is being done and the share of that which is finished.
func (im *Images) Run(ctx context.Context, settings Settings, progress func(doing string, share float64)) (*result.Activation, error) {
	if progress == nil {
		progress = func(string, float64) {}
	}
	p, err := im.plan(ctx, settings)
	if err != nil {
		return nil, err
	}
	header := im.runs[0].Header
	a := &result.Activation{
		Version: result.Version, Model: settings, Cleaning: im.read.Cleaning, Masked: settings.Mask != "", Design: p.trials[0].Matrix, Nodes: []result.Peak{},
		Shape: header.Shape, Affine: header.Affine, Space: header.Space, InTemplate: result.All(im.runs, func(run assemble.ImageRun) bool { return run.InTemplate }),
	}
	a.Cleaning.HighPass = p.models[0].HighPass
	subjects, err := p.fitSubjects(ctx, a, func(share float64) { progress("Fitting each run", share) })
	if err != nil {
		return nil, err
	}
	m := newMapper(a)
	for c, text := range settings.Contrasts {
		own := result.ContrastOfEvents{Text: text}
		for _, s := range subjects {
			sched.Yield()
			own.Subjects = append(own.Subjects, result.StatisticMap{Inside: s.inside, Z: s.z[c]})
			if len(subjects) < LeastSubjects {
				m.testVoxels(&own.Subjects[len(own.Subjects)-1], text)
			}
		}
		if len(subjects) > 1 {
			tick := func(share float64) {
				progress("Testing the group’s clusters", (float64(c)+share)/float64(len(settings.Contrasts)))
			}
			if own.Group, err = p.testGroup(ctx, m, subjects, c, tick); err != nil {
				return nil, err
			}
		}
		a.Contrasts = append(a.Contrasts, own)
	}
	chooseNodes(a)
	a.Notices = slices.Concat(im.Notices(), p.notices)
	return a, nil
}

// subject is the fixed effects of some runs, in the voxels that all of them have.
type subject struct {
	inside mask
	// effects and z have a list for each contrast.
	effects, z [][]float32
}

func (p *plan) readMask(ctx context.Context) (inside mask, _ error) {
	if p.settings.Mask == "" {
		return nil, nil
	}
	file := source.FileRef(storage.StandingFor(p.settings.Mask), timeseries.Choices{})
	task := sched.Task[maskRequest]{Input: maskRequest{file, p.runs[0].Header}, Files: storage.Outer(file.Files)}
	err := sched.Map(ctx, p.pool, p.fsys, maskKind, []sched.Task[maskRequest]{task}, func(_ int, found foundMask) error {
		if inside = found.Inside; found.Problem != nil {
			return errors.New(found.Problem.About(path.Base(p.settings.Mask)).Message)
		}
		return nil
	})
	return inside, err
}

// fitSubjects reads the images, and gives the result its runs, subjects and background. A subject's runs are let go once all have come.
func (p *plan) fitSubjects(ctx context.Context, a *result.Activation, tell func(share float64)) ([]subject, error) {
	given, err := p.readMask(ctx)
	if err != nil {
		return nil, err
	}
	var members [][]int
	tasks, owners := make([]sched.Task[fitRequest], len(p.runs)), make([]int, len(p.runs))
	shares, fits := make([]float64, len(p.runs)), make([]*runFit, len(p.runs))
	for i, run := range p.runs {
		name := cmp.Or(run.Subject, run.Stored.Name)
		if !slices.Contains(a.Subjects, name) {
			a.Subjects, members = append(a.Subjects, name), append(members, nil)
		}
		owners[i], a.Runs = slices.Index(a.Subjects, name), append(a.Runs, run.Stored.Name)
		members[owners[i]] = append(members[owners[i]], i)
		tasks[i] = sched.Task[fitRequest]{
			Input: fitRequest{p.models[i], run.Request, run.Header, p.settings.Smoothing, given}, Files: run.Stored.Needs(),
			Progress: func(share float64) {
				shares[i] = share
				tell(stat.Mean(shares, nil))
			},
		}
	}
	subjects, voxels := make([]subject, len(members)), a.Shape[0]*a.Shape[1]*a.Shape[2]
	var withLevel, withoutLevel []string
	tell(0)
	if err := sched.Map(ctx, p.pool, p.fsys, fitKind, tasks, func(i int, fit runFit) error {
		if fit.Problem != nil {
			return errors.New(fit.Problem.About(a.Runs[i]).Message)
		}
		if fit.Level {
			withLevel = append(withLevel, a.Runs[i])
		} else {
			withoutLevel = append(withoutLevel, a.Runs[i])
		}
		if i == 0 {
			a.Background = result.Whole(result.StatisticMap{Inside: fit.Inside, Z: fit.Means.Singles()}, voxels)
		}
		fits[i] = &fit
		tasks[i].Progress(1)
		if own := members[owners[i]]; result.All(own, func(run int) bool { return fits[run] != nil }) {
			subjects[owners[i]] = p.fixedEffects(own, fits)
			for _, run := range own {
				fits[run] = &runFit{}
			}
		}
		return nil
	}); err != nil {
		return nil, err
	}
	return subjects, p.checkSubjects(subjects, a.Subjects, withLevel, withoutLevel)
}

func (p *plan) checkSubjects(subjects []subject, names, withLevel, withoutLevel []string) error {
	slices.Sort(withoutLevel)
	if withLevel != nil && withoutLevel != nil {
		return fmt.Errorf("%s: Its values lie around zero, and those of %s do not, so their effects have no common unit. Give all runs as one pipeline wrote them.", withoutLevel[0], slices.Min(withLevel))
	}
	if withoutLevel != nil {
		p.notices = append(p.notices, notice.WithoutLevel().About(withoutLevel...))
	}
	if len(p.runs) > 1 && slices.ContainsFunc(p.runs, func(run assemble.ImageRun) bool { return run.Subject == "" }) {
		p.notices = append(p.notices, notice.UnlabelledSubjects().About())
	}
	for i, s := range subjects {
		if len(s.z[0]) == 0 {
			return fmt.Errorf("%s: Its runs share no voxel of the brain. Check that they are in one space.", names[i])
		}
		if twin := slices.IndexFunc(subjects[:i], func(other subject) bool { return slices.Equal(other.z[0], s.z[0]) }); twin >= 0 {
			return fmt.Errorf("%s: It has the same images as %s, and would count twice. Remove the copy.", names[i], names[twin])
		}
	}
	return nil
}

// shared returns the voxels that all masks have.
func shared(masks []mask) mask {
	all := slices.Clone(masks[0])
	for _, m := range masks {
		for i := range all {
			all[i] &= m[i]
		}
	}
	return all
}

// restrict takes the values of one mask's voxels, and returns those of a smaller one's.
func restrict(values []float32, from, to mask) (kept []float32) {
	for i, bits := range from {
		for bit := byte(1); bits >= bit && bit > 0; bit <<= 1 {
			if bits&bit == 0 {
				continue
			}
			if to[i]&bit != 0 {
				kept = append(kept, values[0])
			}
			values = values[1:]
		}
	}
	return kept
}

// fixedEffects averages some runs, each weighted by how well its design alone estimates the contrast.
func (p *plan) fixedEffects(runs []int, fits []*runFit) (s subject) {
	var masks []mask
	freedom := 0
	for _, run := range runs {
		masks, freedom = append(masks, fits[run].Inside), freedom+p.trials[run].Freedom
	}
	s.inside = shared(masks)
	toZ := glm.ZTable(float64(freedom))
	for c := range p.settings.Contrasts {
		var effects, variances []float32
		total := 0.0
		for _, run := range runs {
			total += 1 / p.trials[run].Variances[c]
		}
		for _, run := range runs {
			sched.Yield()
			fit, weight := fits[run], float32(1/p.trials[run].Variances[c]/total)
			own, ownVariances := restrict(fit.Effects[c].Singles(), fit.Inside, s.inside), restrict(fit.Variances[c].Singles(), fit.Inside, s.inside)
			if effects == nil {
				effects, variances = make([]float32, len(own)), make([]float32, len(own))
			}
			for v, effect := range own {
				effects[v] += weight * effect
				variances[v] += weight * weight * ownVariances[v]
			}
		}
		z := variances // which it takes the place of
		for v, effect := range effects {
			z[v] = float32(toZ(float64(effect) / math.Sqrt(max(float64(variances[v]), 1e-60))))
		}
		s.effects, s.z = append(s.effects, effects), append(s.z, z)
	}
	return s
}
