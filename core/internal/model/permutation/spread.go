package permutation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// spreads returns the standard deviation of each subject's group, given the subjects' squared residuals.
// A residual that moves to the other group is scaled to that one's, so that the null keeps unequal variances.
//
// Plain permutations are exact if the groups are alike, and too lenient only if a much smaller group
// varies more. In any other case all spreads are 1.
func (m *model) spreads(d Design, squares []float64) []float64 {
	const muchSmaller = 0.4 // of all subjects
	spreads := slices.Repeat([]float64{1}, len(squares))
	if d.Paired || d.Score {
		return spreads
	}
	group := func(at int) int {
		if d.X[m.subjects[at]] == 0 {
			return 0
		}
		return 1
	}
	var sums, sizes, degrees [2]float64
	for at, square := range squares {
		sums[group(at)] += square
		sizes[group(at)]++
		degrees[group(at)]++
		for _, b := range m.basis {
			degrees[group(at)] -= b[at] * b[at]
		}
	}
	variances := []float64{(sums[0] + 1e-6) / max(degrees[0], 1), (sums[1] + 1e-6) / max(degrees[1], 1)}
	if sizes[floats.MaxIdx(variances)] > muchSmaller*float64(len(squares)) {
		return spreads
	}
	for at := range spreads {
		spreads[at] = math.Sqrt(variances[group(at)])
	}
	return spreads
}

// squaredResiduals returns those of the model's measure, once that has unit length.
func (m *model) squaredResiduals() []float64 {
	floats.ScaleTo(m.work, 1/floats.Norm(m.y, 2), m.y)
	m.fit()
	return floats.MulTo(make([]float64, len(m.work)), m.work, m.work)
}
