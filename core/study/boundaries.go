package study

import (
	"context"
	"fmt"
	"slices"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/boundary"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Level is the corrected p-value up to which a boundary or a change point stands.
const Level = boundary.Level

// Boundary is a change in the runs' mean or covariance that stands its test.
type Boundary struct {
	// Frame is the last before the change, and Interval a 95% interval for it.
	Frame    int    `json:"frame"`
	Interval [2]int `json:"interval"`
	// P is corrected over the whole run.
	P float64 `json:"p"`
	// Kind is "connectivity" if it still stands without the evoked response and with
	// each side rescaled, "amplitude" if only without that response, and else "activation".
	Kind string `json:"kind"`
	// After and Lag are as those of a [ChangePoint].
	After string   `json:"after,omitempty"`
	Lag   *float64 `json:"lag,omitempty"`
}

type boundaryRequest struct {
	Runs    []source.Stored
	Lengths []int
	Seed    string
}

var boundaryKind = sched.Define("boundaries", func(ctx context.Context, env *sched.Env, in boundaryRequest) ([]boundary.Boundary, error) {
	return boundary.Find(in.cohort(ctx, env), randFor(in.Seed))
})

func (in boundaryRequest) cohort(ctx context.Context, env *sched.Env) boundary.Cohort {
	c := boundary.Cohort{Runs: len(in.Runs), Nodes: len(in.Runs[0].Columns), Load: func(run int) (frames []int, values []float64, err error) {
		if values, err = in.Runs[run].Analysed(env); err == nil {
			err = ctx.Err()
		}
		return keptFrames(&timeseries.Summary{Frames: in.Lengths[run], Censored: in.Runs[run].Censored}), values, err
	}}
	for _, length := range in.Lengths {
		c.Frames = max(c.Frames, length)
	}
	return c
}

// keptFrames returns those that are not censored, from 0.
func keptFrames(run *timeseries.Summary) (frames []int) {
	for frame, kept := range run.Kept() {
		if kept {
			frames = append(frames, frame)
		}
	}
	return frames
}

// endFrames is how many kept frames at each end of a run hold no boundary.
const endFrames = 8

// nearEnds reports whether a change after that frame lies at an end of at least half the runs that reach across it.
func nearEnds(frame int, runs []member) bool {
	across, near := 0, 0
	for _, m := range runs {
		kept := keptFrames(m.source.Summary)
		before, _ := slices.BinarySearch(kept, frame)
		shorter := min(before, len(kept)-before)
		if shorter > 0 {
			across++
		}
		if shorter > 0 && shorter <= endFrames {
			near++
		}
	}
	return near > 0 && 2*near >= across
}

func (a *analysis) findBoundaries(ctx context.Context, r *Result) error {
	key := fmt.Sprint(a.identity, a.settings.Seed)
	task := sched.Task[boundaryRequest]{Input: boundaryRequest{Seed: key}, Reusable: true, Key: key}
	for _, m := range a.byValue {
		task.Input.Runs, task.Input.Lengths = append(task.Input.Runs, m.source.Stored), append(task.Input.Lengths, m.run.Frames())
		task.Files = append(task.Files, m.source.Stored.Needs()...)
	}
	tick := a.begin(StepBoundaries, 1)
	return sched.Map(ctx, a.pool, a.fsys, boundaryKind, []sched.Task[boundaryRequest]{task}, func(_ int, found []boundary.Boundary) error {
		r.Boundaries = []Boundary{}
		var atEnds []int
		for _, b := range found {
			if nearEnds(b.At, a.byValue) {
				atEnds = append(atEnds, b.At)
				continue
			}
			next := ChangePoint{Frame: b.At + 1}
			if r.TR > 0 {
				next.follow(r.Events, r.TR)
			}
			r.Boundaries = append(r.Boundaries, Boundary{b.At, [2]int{b.Low, b.High}, b.P, string(b.Kind), next.After, next.Lag})
		}
		if atEnds != nil {
			a.remark(notice.ChangesAtEnds(endFrames, atEnds))
		}
		if runs := len(a.byValue); len(r.Boundaries) > 0 && runs > 1 && runs < boundary.LeastShifted {
			a.remark(notice.BoundaryOfFewRuns())
		}
		tick(1)
		return nil
	})
}
