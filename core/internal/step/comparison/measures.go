package comparison

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/permutation"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
)

// valueOf returns a run's value of the test's measure, or NaN.
func valueOf(t result.Test, own *result.Own) float64 {
	switch {
	case t.Measure == "occupancy":
		return own.Occupancy[t.Pattern-1]
	case t.Measure == "dwell":
		return own.Dwell[t.Pattern-1]
	case t.Measure == "switching_rate":
		return own.SwitchingRate
	case t.Measure == "boundary_rate":
		return own.BoundaryRate
	case own.Flexibility != nil:
		return *own.Flexibility
	}
	return math.NaN()
}

// family returns the measures that are tested together.
func family(in *result.Individual) (tests []result.Test) {
	if len(in.Patterns) > 1 {
		for _, measure := range []string{"occupancy", "dwell"} {
			for p := range in.Patterns {
				tests = append(tests, result.Test{Measure: measure, Pattern: p + 1})
			}
		}
		tests = append(tests, result.Test{Measure: "switching_rate"})
	}
	tests = append(tests, result.Test{Measure: "boundary_rate"})
	if in.Segments != nil && len(in.Segments.Membership) > 1 {
		tests = append(tests, result.Test{Measure: "flexibility"})
	}
	return tests
}

type comparisonRequest struct {
	Design   permutation.Design
	Measures []result.Curve
	Seed     sched.Key
}

var comparisonKind = sched.Define("comparison", func(_ context.Context, _ *sched.Env, in comparisonRequest) ([]*permutation.Effect, error) {
	measures := make([][]float64, len(in.Measures))
	for i, measure := range in.Measures {
		measures[i] = measure
	}
	return permutation.Test(in.Design, measures, in.Seed.Rand()), nil
})

// testMeasures returns the effect on each of a family of measures, which have a value for each subject.
func testMeasures(ctx context.Context, pass *step.Pass, l *layout, measures []result.Curve) (effects []*result.Effect, _ error) {
	request := comparisonRequest{l.design, measures, pass.Key("comparison")}
	found, err := step.Do(ctx, pass, comparisonKind, sched.Task[comparisonRequest]{Input: request, Reusable: true})
	for _, effect := range found {
		effects = append(effects, (*result.Effect)(effect))
	}
	return effects, err
}

// Compare answers the question of the settings, given a result of the same cohort with each run's measures.
func Compare(ctx context.Context, pass *step.Pass, r *result.Result) (*result.Comparison, error) {
	l, err := newLayout(pass.Cohort, pass.Runs, *pass.Settings.Compare)
	if err != nil {
		return nil, err
	}
	c := &result.Comparison{
		Question:     l.Question,
		Kind:         l.kind,
		Categorical:  l.categorical,
		Sites:        l.sites,
		Permutations: permutation.Permutations,
		Tests:        family(r.Individual),
	}
	if err := compareNetworks(ctx, pass, c, l, r.Networks); err != nil {
		return nil, err
	}
	measures := make([]result.Curve, len(c.Tests))
	for i, parts := range l.subjects {
		s := result.Compared{Subject: parts[0][0].Subject(), X: l.design.X[i], Values: make([]result.Curve, len(parts))}
		for j, test := range c.Tests {
			means := perPart(parts, func(m step.Run) float64 { return valueOf(test, r.Runs[m.Index].Own) })
			for part, mean := range means {
				s.Values[part] = append(s.Values[part], mean)
			}
			measures[j] = append(measures[j], tested(means))
		}
		c.Subjects = append(c.Subjects, s)
	}
	unevenRuns := l.followsRunCount()
	for j, values := range measures {
		sizes := l.sizes(values)
		for _, size := range sizes {
			c.Tests[j].Subjects += size
		}
		if slices.Min(sizes) < leastTested[l.kind] || (unevenRuns && isRare(values)) {
			measures[j] = slices.Repeat(result.Curve{math.NaN()}, len(values))
		}
	}
	remarkOnComparison(pass, l)
	effects, err := testMeasures(ctx, pass, l, measures)
	for j, effect := range effects {
		c.Tests[j].Effect = effect
	}
	return c, err
}

// isRare reports whether most subjects have none of a measure. Whoever has fewer runs then has none
// more often, which a test would take for a lower mean.
func isRare(values []float64) bool {
	return 2*floats.Count(func(v float64) bool { return v == 0 }, values) > len(values)
}
