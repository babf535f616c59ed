// Package ownboundaries is the step that tests where each run changes on its own.
package ownboundaries

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/boundary"
	"brainstates/core/internal/model/hierarchy"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/boundaries"
	"brainstates/core/internal/step/internal/measure"
	"brainstates/core/internal/step/ownlabels"
)

// Step finds the boundaries of each run alone.
var Step = &step.Step{
	Name:     result.StepOwnBoundaries,
	Doing:    "Finding each run’s boundaries",
	Needs:    []*step.Step{ownlabels.Step},
	Asked:    func(s result.Settings) bool { return s.EachRun },
	Run:      run,
	Ahead:    ahead,
	Finding:  finding,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.OwnRuns,
	Redact:   redactResult,
}

// Output holds each run's boundaries and their rate, in the cohort's order.
type Output struct {
	boundaries [][]result.OwnBoundary
	rates      []float64
	// Dependence is how many frames count as one, in the mean over runs.
	Dependence float64
}

// Record implements [step.Output].
func (out Output) Record(r *result.Result) {
	for i, run := range r.Runs {
		run.Own.Boundaries, run.Own.BoundaryRate = out.boundaries[i], out.rates[i]
	}
}

// From returns the output, to a step that needs it.
func From(pass *step.Pass) Output { return step.OutputOf[Output](pass, Step) }

type ownBoundaries struct {
	Boundaries []boundary.Boundary
	Dependence float64 // of [hierarchy.Dependence]
}

var ownBoundaryKind = sched.Define("own boundaries", func(ctx context.Context, env *sched.Env, in boundaries.Request) (out ownBoundaries, err error) {
	values, err := in.Runs[0].Analysed(env)
	if err != nil {
		return out, err
	}
	out.Dependence = hierarchy.Dependence(values, len(in.Runs[0].Columns))
	out.Boundaries, err = boundary.Place(in.Cohort(ctx, env), in.Seed.Rand())
	return out, err
})

func ahead(ctx context.Context, pass *step.Pass) error {
	_, err := run(ctx, pass)
	return err
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	runs := len(pass.Runs)
	tasks := make([]sched.Task[boundaries.Request], runs)
	for i, run := range pass.Runs {
		stored := run.Source.Stored
		key := stored.Key().Uint("seed", pass.Settings.Seed)
		request := boundaries.Request{Runs: []source.Stored{stored}, Lengths: []int{run.Frames()}, Seed: key}
		tasks[i] = sched.Task[boundaries.Request]{Input: request, Files: stored.Needs(), Reusable: true, Key: key}
	}
	out, dependences := Output{boundaries: make([][]result.OwnBoundary, runs), rates: make([]float64, runs)}, make([]float64, runs)
	tick, timed, atEnds := pass.Begin(runs), measure.AreTimed(pass.Runs), 0
	err := sched.Map(ctx, pass.Pool, pass.Files, ownBoundaryKind, tasks, func(i int, found ownBoundaries) error {
		run, own := pass.Runs[i], []result.OwnBoundary{}
		for _, b := range found.Boundaries {
			if !measure.NearEnds(b.At, []step.Run{run}) {
				own = append(own, result.OwnBoundary{Frame: b.At, Interval: [2]int{b.Low, b.High}, P: b.P})
			}
		}
		if len(own) < len(found.Boundaries) {
			atEnds++
		}
		out.boundaries[run.Index], out.rates[run.Index] = own, measure.NewClock(run, timed).Rate(len(own))
		dependences[i] = found.Dependence
		tick(1)
		return nil
	})
	if atEnds > 0 {
		pass.Remark(notice.OwnChangesAtEnds(measure.EndFrames, atEnds))
	}
	out.Dependence = stat.Mean(dependences, nil)
	return out, err
}

func redactResult(from, to *result.Result, _ *redact.Names) {
	for i, run := range from.Runs {
		if run.Own != nil {
			to.Runs[i].Own.Boundaries, to.Runs[i].Own.BoundaryRate = run.Own.Boundaries, run.Own.BoundaryRate
		}
	}
}
