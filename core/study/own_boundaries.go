package study

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/boundary"
	"brainstates/core/internal/hierarchy"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/source"
)

// division is a run's boundaries, and the finer cuts of [boundary.Again].
type division struct {
	Boundaries []boundary.Boundary
	Cuts       []int
	Dependence float64 // of [hierarchy.Dependence]
}

var ownBoundaryKind = sched.Define("own boundaries", func(ctx context.Context, env *sched.Env, in boundaryRequest) (d division, err error) {
	values, err := in.Runs[0].Analysed(env)
	if err != nil {
		return d, err
	}
	d.Dependence = hierarchy.Dependence(values, len(in.Runs[0].Columns))
	run, rng := in.cohort(ctx, env), randFor(in.Seed)
	if d.Boundaries, err = boundary.Place(run, rng); err == nil {
		d.Cuts, err = boundary.Again(run, d.Boundaries, rng)
	}
	return d, err
})

// ownBoundaries gives each run its boundaries and cuts, and returns the runs' mean [hierarchy.Dependence].
func (a *analysis) ownBoundaries(ctx context.Context, owns []*Own) (dependence float64, _ error) {
	tasks, each := make([]sched.Task[boundaryRequest], len(a.byValue)), make([]float64, len(a.byValue))
	for i, m := range a.byValue {
		stored := m.source.Stored
		key := fmt.Sprint(stored.Key(), a.settings.Seed)
		tasks[i] = sched.Task[boundaryRequest]{Input: boundaryRequest{[]source.Stored{stored}, []int{m.run.Frames()}, key}, Files: stored.Needs(), Reusable: true, Key: key}
	}
	tick := a.begin(StepOwnBoundaries, len(tasks))
	err := sched.Map(ctx, a.pool, a.fsys, ownBoundaryKind, tasks, func(i int, found division) error {
		own := owns[a.byValue[i].index]
		own.Boundaries, own.cuts, each[i] = []OwnBoundary{}, found.Cuts, found.Dependence
		for _, b := range found.Boundaries {
			own.Boundaries = append(own.Boundaries, OwnBoundary{b.At, [2]int{b.Low, b.High}, b.P})
		}
		tick(1)
		return nil
	})
	return stat.Mean(each, nil), err
}

// remarkOnSmoothness says how brief a visit can be found, if that is over twice the usual.
// No check on the patterns themselves would tell: mixtures of briefer ones are stable too.
func (a *analysis) remarkOnSmoothness(in *Individual, dependence float64) {
	if dependence <= 2 {
		return
	}
	says := fmt.Sprintf("The runs are smooth in time: %.1f frames count as one, so a run’s own visits under about %.0f frames are missed or joined.", dependence, 10*math.Round(shortestVisit*dependence/10))
	if len(in.Patterns) > 1 {
		a.warn("%s A pattern may be a mixture of briefer ones, however stable it is, and dwell times may be too long. Say so when you quote them.", says)
	} else {
		a.note("%s", says)
	}
}
