package region

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkEigenvariate is of noise, which takes the most iterations.
func BenchmarkEigenvariate(b *testing.B) {
	rng, x := rand.New(rand.NewPCG(1, 1)), make([][]float64, 405)
	for t := range x {
		for range 1000 {
			x[t] = append(x[t], rng.NormFloat64())
		}
	}
	for b.Loop() {
		eigenvariate(x)
	}
}
