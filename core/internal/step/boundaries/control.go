package boundaries

import (
	"context"
	"slices"

	"brainstates/core/internal/model/boundary"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
)

// Regressing the task out takes slow noise from the same frames of every run, which the test can take for a shared change.
// A control shows where: its runs are rotated at random before the regression, so that they share nothing else.
// That many are made, and a boundary within controlReach frames of one of theirs is dropped. Both were set with one real cohort in view.
const controls, controlReach = 4, 3

// withoutArtefacts returns the boundaries that the regression of the task does not make by itself.
func withoutArtefacts(ctx context.Context, pass *step.Pass, task sched.Task[Request], found []boundary.Boundary) ([]boundary.Boundary, error) {
	if len(found) == 0 || task.Input.Runs[0].Cleaning.Task == nil {
		return found, nil
	}
	var made []boundary.Boundary
	affected := 0
	if err := sched.Map(ctx, pass.Pool, pass.Files, boundaryKind, controlsOf(task), func(_ int, own []boundary.Boundary) error {
		made, affected = append(made, own...), affected+min(len(own), 1)
		return nil
	}); err != nil {
		return nil, err
	}
	if 2*affected >= controls { // one may have a boundary by chance
		count := len(found)
		found = slices.DeleteFunc(found, func(b boundary.Boundary) bool {
			return slices.ContainsFunc(made, func(other boundary.Boundary) bool { return max(b.At-other.At, other.At-b.At) <= controlReach })
		})
		pass.Remark(notice.RegressionMakesChanges(count - len(found)))
	}
	if slices.ContainsFunc(found, func(b boundary.Boundary) bool { return string(b.Kind) == "activation" }) {
		pass.Remark(notice.ResponseRemains())
	}
	return found, nil
}

// controlsOf returns none for a few runs, which still show their own changes when they are rotated.
func controlsOf(task sched.Task[Request]) (tasks []sched.Task[Request]) {
	if len(task.Input.Runs) < boundary.LeastShifted {
		return nil
	}
	for i := range controls {
		control := task
		control.Key = task.Key.Int("control", i+1)
		control.Input.Seed, control.Input.Runs = control.Key, slices.Clone(task.Input.Runs)
		rng := control.Key.Rand()
		for run := range control.Input.Runs {
			control.Input.Runs[run].Cleaning.Turn = rng.IntN(task.Input.Lengths[run])
		}
		tasks = append(tasks, control)
	}
	return tasks
}
