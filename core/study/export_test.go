package study

import (
	"context"

	"brainstates/core/cohort"
	"brainstates/core/pool"
)

// Ask repeats only the last step of an analysis of each run, with another question.
func Ask(ctx context.Context, c *cohort.Cohort, r *Result, q Question) (*Comparison, error) {
	a := newAnalysis(c, Settings{Compare: &q}, Options{Pool: pool.New(pool.NewWorker())})
	a.identity = q.Column
	owns := make([]*Own, len(r.Runs))
	for i, run := range r.Runs {
		owns[i] = run.Own
	}
	return a.compare(ctx, r.Individual, owns, r.Networks)
}
