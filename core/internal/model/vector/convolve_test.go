package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestConvolveMatchesItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(n int) (values []float32) {
		for range n {
			values = append(values, float32(rng.NormFloat64()))
		}
		return values
	}
	for range 200 {
		n, apart, weights := rng.IntN(150), 1+rng.IntN(9), random(1+rng.IntN(9))
		in, got, want := random(n+apart*len(weights)), make([]float32, n), make([]float32, n)
		Convolve(got, in, weights, apart)
		if convolveScalar(want, in, weights, apart); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
