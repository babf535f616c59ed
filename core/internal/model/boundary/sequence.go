package boundary

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/vector"
)

// sequence holds the running totals of a pool's moments. Its positions count the
// frames that some run has.
type sequence struct {
	dimensions int
	frames     []int
	totals     [][]float64 // of the positions before each
	work       []float64
}

func newSequence(p *pool) *sequence {
	return &sequence{p.dimensions, p.frames, table(len(p.frames)+1, p.width()), make([]float64, p.width())}
}

func (s *sequence) accumulate() *sequence {
	for t := 1; t < len(s.totals); t++ {
		vector.Add(s.totals[t], s.totals[t-1])
	}
	return s
}

// parameters returns how many a segment has: means and covariances.
func (s *sequence) parameters() float64 { return float64(len(s.work) - 1) }

// cost returns n log det Σ for the n frames of all runs from one position up to another.
// Σ is their covariance about their own mean, steadied by a few frames' worth of the identity.
func (s *sequence) cost(from, to int) float64 {
	m := floats.SubTo(s.work, s.totals[to], s.totals[from])
	n, steadying := m[0], float64(s.dimensions+2)
	// In the Cholesky factor of the moments, the first pivot is the count, and the others
	// are those of the scatter about the mean.
	determinant := 1.0
	for i, at := 0, 0; i <= s.dimensions; i, at = i+1, at+i+1 {
		row := m[at:][:i+1]
		pivot := row[i] + steadying
		for j, other := 0, 0; j < i; j, other = j+1, other+j+1 {
			v, above := row[j], m[other:][:j+1]
			for k, a := range above[:j] {
				v -= row[k] * a
			}
			v *= above[j]
			row[j], pivot = v, pivot-v*v
		}
		if pivot < 1e-3 { // a rescaled surrogate need not be positive
			pivot = 1e-3
		}
		row[i] = 1 / math.Sqrt(pivot)
		determinant *= pivot / (n + steadying)
	}
	return (n + steadying) * math.Log(determinant)
}

// gain returns twice the log likelihood ratio of a change at a position between two others.
func (s *sequence) gain(from, at, to int) float64 {
	return s.cost(from, to) - s.cost(from, at) - s.cost(at, to)
}
