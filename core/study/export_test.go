package study

import (
	"context"

	"brainstates/core/cohort"
	"brainstates/core/pool"
)

// Ask repeats only the last step of an analysis of each run, with another question.
func Ask(ctx context.Context, c *cohort.Cohort, r *Result, q Question) (*Comparison, error) {
	a := newAnalysis(c, Settings{Compare: &q}, Options{Pool: pool.New()})
	a.identity = q.Column
	owns := make([]*Own, len(r.Runs))
	for i, run := range r.Runs {
		owns[i] = run.Own
	}
	return a.compare(ctx, r.Individual, owns, r.Networks)
}

// PatternsAlone returns the checks of the patterns, and each run's visits if any were found, and does nothing else.
func PatternsAlone(ctx context.Context, c *cohort.Cohort, s Settings) (PatternTest, []*Own, error) {
	a, owns := newAnalysis(c, s, Options{}), make([]*Own, len(c.Runs()))
	for i := range owns {
		owns[i] = &Own{}
	}
	paces := a.paces(c.TR() > 0)
	sample, _ := a.patternSample(paces)
	model, err := a.seekPatterns(ctx, sample, func(float64) {})
	if err == nil && model.Model.Patterns != nil {
		_, err = a.decode(ctx, model, paces, owns, func(float64) {})
	}
	return model.Test, owns, err
}

// NetworksAlone returns the cohort's networks, and does nothing else.
func NetworksAlone(ctx context.Context, c *cohort.Cohort, s Settings) (*Networks, error) {
	a, r := newAnalysis(c, s, Options{}), &Result{}
	a.deal()
	err := a.findNetworks(ctx, r)
	return r.Networks, err
}
