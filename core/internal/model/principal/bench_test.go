package principal

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// BenchmarkComponents holds the subspace iteration against gonum's whole decomposition.
func BenchmarkComponents(b *testing.B) {
	for _, nodes := range []int{400, 1000} {
		rng, frames := rand.New(rand.NewPCG(1, 1)), mat.NewDense(nodes, 200, nil)
		frames.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, frames)
		var covariance mat.SymDense
		covariance.SymOuterK(1, frames)
		rows := slices.Collect(slices.Chunk(mat.DenseCopyOf(&covariance).RawMatrix().Data, nodes))
		b.Run(fmt.Sprintf("nodes=%d/iteration", nodes), func(b *testing.B) {
			for b.Loop() {
				Components(rows, 14)
			}
		})
		b.Run(fmt.Sprintf("nodes=%d/gonum", nodes), func(b *testing.B) {
			for b.Loop() {
				new(mat.EigenSym).Factorize(&covariance, true)
			}
		})
	}
}
