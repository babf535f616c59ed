package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// spreads returns the standard deviation of each subject's group, given the squared residuals of the
// model's subjects. Without groups, all have the same.
func (m *model) spreads(d Design, squares []float64) (spreads []float64) {
	var sums, degrees [2]float64
	group := func(at int) int {
		if d.Score || d.X[m.subjects[at]] == 0 {
			return 0
		}
		return 1
	}
	for at, square := range squares {
		sums[group(at)] += square
		degrees[group(at)]++
		for _, b := range m.basis {
			degrees[group(at)] -= b[at] * b[at]
		}
	}
	for at := range squares {
		spreads = append(spreads, math.Sqrt((sums[group(at)]+1e-6)/max(degrees[group(at)], 1)))
	}
	return spreads
}

// nullSpreads returns the [model.spreads] that the null of one measure must keep, or all ones. Plain
// permutations are exact if the groups are alike, and too lenient only if a much smaller group varies more.
func (m *model) nullSpreads(d Design) []float64 {
	const muchSmaller = 0.4 // of all subjects
	ones := slices.Repeat([]float64{1}, len(m.y))
	if d.Paired || d.Score {
		return ones
	}
	floats.ScaleTo(m.work, 1/floats.Norm(m.y, 2), m.y)
	m.fit()
	floats.Mul(m.work, m.work)
	spreads := m.spreads(d, m.work)
	widest, inWidest := slices.Max(spreads), 0.0
	for _, spread := range spreads {
		if spread == widest {
			inWidest++
		}
	}
	if inWidest > muchSmaller*float64(len(spreads)) {
		return ones
	}
	return spreads
}
