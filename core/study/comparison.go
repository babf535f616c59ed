package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/permutation"
	"brainstates/core/internal/sched"
)

// Comparison is the answer to a [Question], whose Levels it always names unless it is of a score.
type Comparison struct {
	Question
	Kind Design `json:"kind"`
	// Categorical lists the covariates that were taken as categories, not numbers.
	Categorical []string `json:"categorical,omitempty"`
	// Sites names the participants' column of sites, if it was allowed for and permutations kept within it.
	Sites string `json:"sites,omitempty"`
	// Network, Blocks and Edges are of the whole runs' correlations. Results of release 0.1.0 lack them.
	Network *NetworkTest `json:"network,omitempty"`
	Blocks  []Block      `json:"blocks,omitempty"`
	Edges   *EdgeEffects `json:"edges,omitempty"`
	// Permutations is the size of the null of Blocks and of Tests, which are of change over time.
	Permutations int        `json:"permutations"`
	Tests        []Test     `json:"tests"`
	Subjects     []Compared `json:"subjects"`
}

// Test is that of one measure.
type Test struct {
	// Measure is "occupancy" or "dwell" of a Pattern, "switching_rate", "boundary_rate" or "flexibility".
	Measure string `json:"measure"`
	Pattern int    `json:"pattern,omitempty"`
	// Subjects counts those who have it. Effect is nil if they are too few, or it does not vary.
	Subjects int     `json:"subjects"`
	Effect   *Effect `json:"effect,omitempty"`
}

// Effect is the second level less the first, or the slope on a score, given the covariates.
// Its 95% intervals are not corrected for the number of tests.
type Effect struct {
	Estimate float64    `json:"estimate"`
	Interval [2]float64 `json:"interval"`
	// Size is in residual standard deviations (Hedges' g), and for a score per one of its own.
	Size         float64    `json:"size"`
	SizeInterval [2]float64 `json:"size_interval"`
	// P is two-sided, and Corrected is that over its family: the comparison's tests, or its blocks.
	P         float64 `json:"p_uncorrected"`
	Corrected float64 `json:"p"`
}

// Compared is one subject of a comparison.
type Compared struct {
	Subject string `json:"subject"`
	// X is the score, or the index of the group's level.
	X float64 `json:"x"`
	// Values holds the mean over the subject's runs of each test's measure: once, or for each of two sessions.
	Values []Curve `json:"values"`
}

// value returns a run's value of the test's measure, or NaN.
func (t Test) value(own *Own) float64 {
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
func family(in *Individual) (tests []Test) {
	if len(in.Patterns) > 1 {
		for _, measure := range []string{"occupancy", "dwell"} {
			for p := range in.Patterns {
				tests = append(tests, Test{Measure: measure, Pattern: p + 1})
			}
		}
		tests = append(tests, Test{Measure: "switching_rate"})
	}
	if tests = append(tests, Test{Measure: "boundary_rate"}); in.Segments != nil && len(in.Segments.Membership) > 1 {
		tests = append(tests, Test{Measure: "flexibility"})
	}
	return tests
}

type comparisonRequest struct {
	Design   permutation.Design
	Measures []Curve
	Seed     string
}

var comparisonKind = sched.Define("comparison", func(_ context.Context, _ *sched.Env, in comparisonRequest) ([]*permutation.Effect, error) {
	measures := make([][]float64, len(in.Measures))
	for i, measure := range in.Measures {
		measures[i] = measure
	}
	return permutation.Test(in.Design, measures, randFor(in.Seed)), nil
})

// testMeasures returns the effect on each of a family of measures, which have a value for each subject.
func (a *analysis) testMeasures(ctx context.Context, l *layout, measures []Curve) (effects []*Effect, _ error) {
	request := comparisonRequest{l.design, measures, fmt.Sprint(a.identity, a.settings.Seed)}
	found, err := doOne(ctx, a, comparisonKind, sched.Task[comparisonRequest]{Input: request, Reusable: true})
	for _, effect := range found {
		effects = append(effects, (*Effect)(effect))
	}
	return effects, err
}

func (a *analysis) compare(ctx context.Context, in *Individual, owns []*Own, networks *Networks) (*Comparison, error) {
	l, err := newLayout(a.cohort, a.byValue, *a.settings.Compare)
	if err != nil {
		return nil, err
	}
	c := &Comparison{Question: l.Question, Kind: l.kind, Categorical: l.categorical, Sites: l.sites, Permutations: permutation.Permutations, Tests: family(in)}
	if err := a.compareNetworks(ctx, c, l, networks); err != nil {
		return nil, err
	}
	measures := make([]Curve, len(c.Tests))
	for i, parts := range l.subjects {
		s := Compared{parts[0][0].run.Subject(), l.design.X[i], make([]Curve, len(parts))}
		for j, test := range c.Tests {
			means := perPart(parts, func(m member) float64 { return test.value(owns[m.index]) })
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
			measures[j] = slices.Repeat(Curve{math.NaN()}, len(values))
		}
	}
	a.remarkOnComparison(l)
	effects, err := a.testMeasures(ctx, l, measures)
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
