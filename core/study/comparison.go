package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/glm"
	"brainstates/core/internal/sched"
	"brainstates/internal/words"
)

// Comparison is the answer to a [Question], whose Levels it always names unless it is of a score.
type Comparison struct {
	Question
	Kind Design `json:"kind"`
	// Categorical lists the covariates that were taken as categories, not numbers.
	Categorical  []string   `json:"categorical,omitempty"`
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
	// P is two-sided, and Corrected is that over all the comparison's tests.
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
	Design   glm.Design
	Measures []Curve
	Seed     string
}

var comparisonKind = sched.Define("comparison", func(_ context.Context, _ *sched.Env, in comparisonRequest) ([]*glm.Effect, error) {
	measures := make([][]float64, len(in.Measures))
	for i, measure := range in.Measures {
		measures[i] = measure
	}
	return glm.Test(in.Design, measures, randFor(in.Seed)), nil
})

func (a *analysis) compare(ctx context.Context, in *Individual, owns []*Own) (*Comparison, error) {
	l, err := newLayout(a.cohort, a.byValue, *a.settings.Compare)
	if err != nil {
		return nil, err
	}
	c := &Comparison{Question: l.Question, Kind: l.kind, Categorical: l.categorical, Permutations: glm.Permutations, Tests: family(in)}
	request := comparisonRequest{l.design, make([]Curve, len(c.Tests)), fmt.Sprint(a.identity, a.settings.Seed)}
	for i, parts := range l.subjects {
		s := Compared{parts[0][0].run.Subject(), l.design.X[i], make([]Curve, len(parts))}
		for j, test := range c.Tests {
			means := perPart(parts, func(m member) float64 { return test.value(owns[m.index]) })
			for part, mean := range means {
				s.Values[part] = append(s.Values[part], mean)
			}
			request.Measures[j] = append(request.Measures[j], tested(means))
		}
		c.Subjects = append(c.Subjects, s)
	}
	for j, values := range request.Measures {
		sizes := l.sizes(values)
		for _, size := range sizes {
			c.Tests[j].Subjects += size
		}
		if slices.Min(sizes) < leastTested[l.kind] {
			request.Measures[j] = slices.Repeat(Curve{math.NaN()}, len(values))
		}
	}
	a.remarkOnComparison(l)
	return c, sched.Map(ctx, a.pool, nil, comparisonKind, []sched.Task[comparisonRequest]{{Input: request, Reusable: true}}, func(_ int, effects []*glm.Effect) error {
		for j, effect := range effects {
			c.Tests[j].Effect = (*Effect)(effect)
		}
		return nil
	})
}

func (a *analysis) remarkOnComparison(l *layout) {
	if l.lacking != nil {
		a.warn("The comparison leaves out %s for lack of a value or a session: %s. Fill those in, or use fewer covariates.", words.Count(len(l.lacking), "subject"), words.List(l.lacking, 8))
	}
	runs := slices.Concat(slices.Concat(l.subjects...)...)
	switch {
	case slices.Contains(l.Covariates, motionColumn):
	case all(runs, func(m member) bool { return m.source.Motion != nil }):
		a.warn("Head motion is known and is no covariate. It makes boundaries, and often differs between groups. Add the covariate motion.")
	default:
		a.notices = append(a.notices, cohort.Notice{Level: cohort.Info,
			Message: "Not every run has a file of its head motion. Motion makes boundaries, and often differs between groups. Unless a covariate holds it already, add the runs’ confounds, or a column of mean displacements."})
	}
	// Boundaries are found more readily in more frames, and the ends of a run cut visits short.
	for _, of := range []struct {
		says  string
		value func(member) float64
	}{
		{"What is compared goes with the runs’ number of frames that are kept", func(m member) float64 { return float64(len(keptFrames(m.source.Summary))) }},
		{"What is compared goes with the runs’ TR", func(m member) float64 { return m.source.TR }},
	} {
		var values []float64
		for _, parts := range l.subjects {
			values = append(values, tested(perPart(parts, of.value)))
		}
		if l.design.Follows(values) {
			a.warn("%s. That alone changes rates and dwell times. Compare runs that are alike in it, or add it to the participants as a covariate.", of.says)
		}
	}
}
