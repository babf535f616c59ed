package hmm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"brainstates/core/internal/model/vector"
)

// Model is the patterns and their time scale.
type Model struct {
	// Patterns holds each one's moments for a single frame.
	Patterns [][]float32
	Scale
}

// dimensionsOf returns how many scores have that many moments.
func dimensionsOf(moments int) int { return int(math.Sqrt(float64(2*moments))) - 1 }

// factorise returns the Cholesky factor of a pattern's moments, and whether they have one.
func factorise(pattern []float32) (blas64.Triangular, bool) {
	n := dimensionsOf(len(pattern)) + 1
	m := blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: make([]float64, n*n)}
	for i := range n {
		for j, v := range pattern[momentAt(i):][:i+1] {
			m.Data[j*n+i] = float64(v)
		}
	}
	return lapack64.Potrf(m)
}

// IsPattern reports whether moments that come from a file are those of a pattern in so many components.
func IsPattern(moments []float32, components int) bool {
	if components < 1 || components > mostComponents || len(moments) != momentCount(components) {
		return false
	}
	_, positive := factorise(moments)
	return positive
}

// weigh sets the weights whose dot product with any frames' moments is their Gaussian log
// likelihood in a pattern, up to a constant. If the pattern's moments are the matrix M, then
//
//	zᵀM⁻¹z = 1 + (x − μ)ᵀΣ⁻¹(x − μ),    det M = det Σ
func weigh(weights, pattern []float32) {
	factor, positive := factorise(pattern)
	n := factor.N
	if !positive {
		panic("hmm: a pattern has no covariance")
	}
	logRoot := 0.0
	for i := range n {
		logRoot += math.Log(factor.Data[i*n+i])
	}
	inverse, _ := lapack64.Potri(factor) // the factor has no zero on its diagonal
	for i := range n {
		for j := range i {
			weights[momentAt(i)+j] = float32(-inverse.Data[j*n+i])
		}
		weights[momentAt(i)+i] = float32(-inverse.Data[i*n+i] / 2)
	}
	weights[0] -= float32(logRoot)
}

// weightsOf returns a row of weights for each pattern.
func weightsOf(patterns [][]float32) vector.Table {
	weights := vector.NewTable(len(patterns), len(patterns[0]))
	for p, pattern := range patterns {
		weigh(weights.Row(p), pattern)
	}
	return weights
}

// Decode returns each kept frame's probability of each pattern, frame after frame.
func (m Model) Decode(run Run) []float64 {
	const atOnce = 128 // frames, which bounds the memory
	var frames blocks
	c, weights := chain{k: len(m.Patterns)}, weightsOf(m.Patterns)
	for from := 0; from < len(run.Frames); from += atOnce {
		frames = newBlocks(run.Slice(from, min(from+atOnce, len(run.Frames))), 1, frames)
		vector.Dots(c.extend(frames.times), frames.moments, weights)
	}
	c.forward(1/(m.Tempering*run.Dependence), m.Dwell)
	return c.backward()
}

// separation returns by how much a pattern's frames are likelier in it than under the pooled
// moments, on average. That is a Kullback–Leibler divergence, and has a part that the mean
// makes and a part that the covariance makes:
//
//	½ (μ − μ₀)ᵀΣ₀⁻¹(μ − μ₀)    and    ½ (tr Σ₀⁻¹Σ − d − log det Σ₀⁻¹Σ)
func separation(pattern, pooled []float32) Separation {
	// moved has the pattern's mean with the pooled covariance.
	moved := slices.Clone(pattern)
	for i := 1; i <= dimensionsOf(len(pattern)); i++ {
		for j := 1; j <= i; j++ {
			at := momentAt(i) + j
			moved[at] = pooled[at] - pooled[momentAt(i)]*pooled[momentAt(j)] + pattern[momentAt(i)]*pattern[momentAt(j)]
		}
	}
	var expected [3]float64
	vector.Dots(expected[:], tableOf([][]float32{pattern}), weightsOf([][]float32{pooled, moved, pattern}))
	return Separation{Activation: max(expected[1]-expected[0], 0), Connectivity: max(expected[2]-expected[1], 0)}
}

// Separation is how far a pattern lies from all frames together, in nats a frame.
type Separation struct{ Activation, Connectivity float64 }
