package blockmodel

import (
	"math"

	"brainstates/core/internal/model/quick"
)

// Model is the block model for matrices of one size, with the tables that make
// it quick to evaluate. It is worth keeping from matrix to matrix, and is not
// safe for concurrent use.
type Model struct {
	prior Prior
	n, k  int
	// hollow is 1 if the diagonal is left out, and else 0.
	hollow int

	rho, shift float64     // ρ + ξ²/κ² and ξ/κ²
	byCount    []countTerm // by the number of entries in a block
	logWeight  []float64   // log(m + α), by the size m of a community
	logRising  []float64   // the sum of those below m
	deviations deviations
}

// countTerm holds the parts of a block's log marginal that its count w fixes.
type countTerm struct {
	constant float64
	shrink   float64 // 1/(w + 1/κ²)
	power    float64 // νₙ/2
}

// New returns the model of n nodes in k communities.
func New(prior Prior, n, k int) *Model {
	m := &Model{
		prior: prior, n: n, k: k,
		rho:        prior.Rho + prior.Xi*prior.Xi/prior.Kappa2,
		shift:      prior.Xi / prior.Kappa2,
		byCount:    make([]countTerm, n*n+1),
		logWeight:  make([]float64, n+1),
		logRising:  make([]float64, n+2),
		deviations: deviations{nu: prior.Nu},
	}
	for a := 0; a <= n; a++ {
		m.logWeight[a] = math.Log(float64(a) + prior.Alpha)
		m.logRising[a+1] = m.logRising[a] + m.logWeight[a]
		// Only these counts occur: a community with itself, or with another.
		m.tabulate(a * a)
		for b := a + 1; a+b <= n; b++ {
			m.tabulate(a * b)
		}
	}
	return m
}

// NewHollow returns the model without the matrix's diagonal, in which a lone node
// can be a community. It has no discrepancy.
func NewHollow(prior Prior, n, k int) *Model {
	m := New(prior, n, k)
	for a := 1; a <= n; a++ {
		m.tabulate(a * (a - 1))
	}
	m.hollow = 1
	return m
}

// With returns the model with another number of communities. It shares its tables.
func (m *Model) With(k int) *Model {
	other := *m
	other.k = k
	return &other
}

// N returns the number of nodes.
func (m *Model) N() int { return m.n }

// K returns the number of communities.
func (m *Model) K() int { return m.k }

func (m *Model) tabulate(count int) {
	if m.byCount[count].power == 0 {
		w := float64(count)
		m.byCount[count] = countTerm{m.prior.logConstant(count), 1 / (w + 1/m.prior.Kappa2), (m.prior.Nu + w) / 2}
	}
}

// logMarginal is the quick twin of [Prior.LogMarginal].
func (m *Model) logMarginal(count int, sum, squares float64) float64 {
	term := &m.byCount[count]
	return term.constant - term.power*quick.Log(m.rate(term, sum, squares))
}

// rate returns a block's ρₙ.
func (m *Model) rate(term *countTerm, sum, squares float64) float64 {
	sum += m.shift
	return m.rho + squares - sum*sum*term.shrink
}
