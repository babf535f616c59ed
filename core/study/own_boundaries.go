package study

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/boundary"
	"brainstates/core/internal/model/hierarchy"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

type ownBoundaries struct {
	Boundaries []boundary.Boundary
	Dependence float64 // of [hierarchy.Dependence]
}

var ownBoundaryKind = sched.Define("own boundaries", func(ctx context.Context, env *sched.Env, in boundaryRequest) (out ownBoundaries, err error) {
	values, err := in.Runs[0].Analysed(env)
	if err != nil {
		return out, err
	}
	out.Dependence = hierarchy.Dependence(values, len(in.Runs[0].Columns))
	out.Boundaries, err = boundary.Place(in.cohort(ctx, env), randFor(in.Seed))
	return out, err
})

// ownBoundaries gives each run its boundaries, and returns the runs' mean [hierarchy.Dependence].
func (a *analysis) ownBoundaries(ctx context.Context, owns []*Own) (dependence float64, _ error) {
	tasks, each := make([]sched.Task[boundaryRequest], len(a.byValue)), make([]float64, len(a.byValue))
	for i, m := range a.byValue {
		stored := m.source.Stored
		key := fmt.Sprint(stored.Key(), a.settings.Seed)
		tasks[i] = sched.Task[boundaryRequest]{Input: boundaryRequest{[]source.Stored{stored}, []int{m.run.Frames()}, key}, Files: stored.Needs(), Reusable: true, Key: key}
	}
	tick, atEnds := a.begin(StepOwnBoundaries, len(tasks)), 0
	err := sched.Map(ctx, a.pool, a.fsys, ownBoundaryKind, tasks, func(i int, found ownBoundaries) error {
		own := owns[a.byValue[i].index]
		own.Boundaries, each[i] = []OwnBoundary{}, found.Dependence
		for _, b := range found.Boundaries {
			if !nearEnds(b.At, a.byValue[i:i+1]) {
				own.Boundaries = append(own.Boundaries, OwnBoundary{b.At, [2]int{b.Low, b.High}, b.P})
			}
		}
		if len(own.Boundaries) < len(found.Boundaries) {
			atEnds++
		}
		tick(1)
		return nil
	})
	if atEnds > 0 {
		a.remark(notice.OwnChangesAtEnds(endFrames, atEnds))
	}
	return stat.Mean(each, nil), err
}

// remarkOnSmoothness says how close a run's own boundaries can be found, if that is over twice the usual.
// No check on the patterns would tell of missed visits: mixtures of briefer ones are stable too.
func (a *analysis) remarkOnSmoothness(in *Individual, dependence float64) {
	if dependence <= 2 {
		return
	}
	remark := notice.SmoothRuns(dependence, 10*math.Round(shortestVisit*dependence/10))
	if len(in.Patterns) > 1 {
		remark = remark.And(notice.BriefVisitsMissed())
	}
	a.remark(remark)
}
