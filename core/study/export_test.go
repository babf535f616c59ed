package study

import (
	"context"

	"brainstates/core/cohort"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/networks"
	"brainstates/core/internal/step/patterns"
)

// Ask repeats only the last step of an analysis of each run, with another question.
func Ask(ctx context.Context, c *cohort.Cohort, r *Result, q Question) (*Comparison, error) {
	pass := step.NewDriver(c, Settings{Compare: &q}, nil, nil).Pass(comparison.Step)
	pass.Identity = pass.Identity.Text("question", q.Column)
	return comparison.Compare(ctx, pass, r)
}

// PatternsAlone returns the checks of the patterns and each run's visits, and does nothing else.
func PatternsAlone(ctx context.Context, c *cohort.Cohort, s Settings) (PatternTest, []*Own, error) {
	test, owns, err := patterns.VisitsAlone(ctx, step.NewDriver(c, s, nil, nil).Pass(patterns.Step))
	if err != nil {
		return PatternTest{}, nil, err
	}
	return *test, owns, nil
}

// NetworksAlone returns the cohort's networks, and does nothing else.
func NetworksAlone(ctx context.Context, c *cohort.Cohort, s Settings) (*Networks, error) {
	driver := step.NewDriver(c, s, nil, nil)
	err := driver.Run(ctx, networks.Step)
	return driver.Result().Networks, err
}
