// Package boundaries is the step that tests where the runs' mean or covariance changes.
package boundaries

import (
	"context"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/boundary"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/events"
	"brainstates/core/internal/step/internal/measure"
)

// Step finds and tests the changes that the runs share.
var Step = &step.Step{
	Name:     result.StepBoundaries,
	Doing:    "Testing for boundaries",
	Within:   result.StepBoundaries,
	Run:      run,
	Unsound:  unsound,
	Finding:  finding,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.Segmentation,
	Redact:   redactResult,
}

type output []result.Boundary

func (out output) Record(r *result.Result) { r.Boundaries = out }

// Request is the input of a task that finds boundaries.
type Request struct {
	Runs    []source.Stored
	Lengths []int
	Seed    sched.Key
}

var boundaryKind = sched.Define("boundaries", func(ctx context.Context, env *sched.Env, in Request) ([]boundary.Boundary, error) {
	return boundary.Find(in.Cohort(ctx, env), in.Seed.Rand())
})

// Cohort returns the runs as the search loads them.
func (in Request) Cohort(ctx context.Context, env *sched.Env) boundary.Cohort {
	c := boundary.Cohort{Runs: len(in.Runs), Nodes: len(in.Runs[0].Columns), Load: func(run int) (frames []int, values []float64, err error) {
		if values, err = in.Runs[run].Analysed(env); err == nil {
			err = ctx.Err()
		}
		return step.KeptFrames(in.Lengths[run], in.Runs[run].Censored), values, err
	}}
	for _, length := range in.Lengths {
		c.Frames = max(c.Frames, length)
	}
	return c
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	if len(pass.Units) >= community.LeastUnits && slices.ContainsFunc(pass.Runs, func(run step.Run) bool { return run.Source.Subject == "" }) {
		pass.Remark(notice.UnlabelledSubjects())
	}
	key := pass.Key("boundaries")
	task := sched.Task[Request]{Input: Request{Seed: key}, Reusable: true, Key: key}
	for _, run := range pass.Runs {
		task.Input.Runs = append(task.Input.Runs, run.Source.Stored)
		task.Input.Lengths = append(task.Input.Lengths, run.Frames())
		task.Files = append(task.Files, run.Source.Stored.Needs()...)
	}
	tick := pass.Begin(1)
	found, err := step.Do(ctx, pass, boundaryKind, task)
	if err == nil {
		found, err = withoutArtefacts(ctx, pass, task, found)
	}
	if err != nil {
		return nil, err
	}
	out := output{}
	var atEnds []int
	for _, b := range found {
		if measure.NearEnds(b.At, pass.Runs) {
			atEnds = append(atEnds, b.At)
			continue
		}
		own := result.Boundary{Frame: b.At, Interval: [2]int{b.Low, b.High}, P: b.P, Kind: string(b.Kind)}
		own.After, own.Lag = events.Before(b.At+1, pass.Cohort.Events(), pass.Cohort.TR())
		out = append(out, own)
	}
	if atEnds != nil {
		pass.Remark(notice.ChangesAtEnds(measure.EndFrames, atEnds))
	}
	if runs := len(pass.Runs); len(out) > 0 && runs > 1 && runs < boundary.LeastShifted {
		pass.Remark(notice.BoundaryOfFewRuns())
	}
	tick(1)
	return out, nil
}

func unsound(r *result.Result) string {
	fits := func(b result.Boundary) bool { return result.HasFrame(r, b.Frame) && result.HasInterval(r, b.Interval) }
	return result.Unless(result.All(r.Boundaries, fits), "boundaries")
}

func redactResult(from, to *result.Result, names *redact.Names) {
	to.Boundaries = redact.Edited(from.Boundaries, func(b *result.Boundary) { b.After = names.Edge(b.After) })
}
