package permutation

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Fit is the least-squares coefficient of a design's X, without any test.
type Fit struct {
	// Error is HC2, which allows subjects to vary unequally.
	Value, Error float64
	// The rest depends on the design alone. Weight is 1/[(XᵀX)⁻¹] at X, and Freedom is the error's degrees of freedom.
	Weight, Freedom float64
	Parameters      int
	// LargestShare is the largest part of the weight that one subject has.
	LargestShare float64
}

// Fit takes a measure that is NaN for a subject who lacks it. It returns nil if those who have it tell nothing of X.
func (d Design) Fit(measure []float64) *Fit {
	m := d.over(measure)
	if m == nil {
		return nil
	}
	copy(m.work, m.y)
	coefficient, standardError := m.fit()
	largest := floats.Norm(m.basis[len(m.basis)-1], math.Inf(1))
	return &Fit{coefficient / m.length, standardError / m.length, m.length * m.length, m.degrees, len(m.basis), largest * largest}
}
