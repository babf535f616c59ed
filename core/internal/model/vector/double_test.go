package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestDoubleKernelsMatchGonumAndTheirTwins(t *testing.T) {
	defer func(was bool) { enabled = was }(enabled)
	modes := []bool{enabled, false}
	for n := 1; n <= 40; n++ {
		var results [2][]float64
		for mode := range modes {
			enabled = modes[mode]
			rng := rand.New(rand.NewPCG(3, uint64(n)))
			normals := func(count int) (values []float64) {
				for range count {
					values = append(values, rng.NormFloat64())
				}
				return values
			}
			check := func(kernel string, got, want []float64) {
				if results[mode] = append(results[mode], got...); !floats.EqualApprox(got, want, 1e-12) {
					t.Errorf("%s of %d values gives %v, not %v", kernel, n, got, want)
				}
			}
			a, b, c := normals(n), normals(n), normals(n)

			sums := slices.Clone(a)
			Add(sums, b)
			check("Add", sums, floats.AddTo(make([]float64, n), a, b))

			sums, squares := slices.Clone(a), slices.Clone(b)
			AddWithSquares(sums, squares, c, -1)
			check("AddWithSquares", sums, floats.SubTo(make([]float64, n), a, c))
			check("AddWithSquares", squares, floats.SubTo(make([]float64, n), b, floats.MulTo(make([]float64, n), c, c)))

			weights, stride := normals(n%11), n+n%3
			rows, sums, want := normals(len(weights)*stride), slices.Clone(a), slices.Clone(a)
			AddWeighted(sums, weights, rows, stride)
			for r, weight := range weights {
				floats.AddScaled(want, weight, rows[r*stride:][:n])
			}
			check("AddWeighted", sums, want)

			check("Dot", []float64{Dot(a, b)}, []float64{floats.Dot(a, b)})
			check("SquaredDistance", []float64{SquaredDistance(a, b)}, []float64{math.Pow(floats.Distance(a, b, 2), 2)})
		}
		if !slices.Equal(results[0], results[1]) {
			t.Errorf("the twins differ with %d values", n)
		}
	}
}
