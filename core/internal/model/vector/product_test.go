package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func padded(rng *rand.Rand, rows, n int) Table {
	t := *random(rng, rows, n)
	for i := range rows {
		clear(t.Row(i)[n:])
	}
	return t
}

func TestProductsMatchTheirDefinitionsAndTwins(t *testing.T) {
	defer func(was bool) { enabled = was }(enabled)
	modes := []bool{enabled, false}
	for n := 1; n <= 40; n++ {
		var products [2][]float32
		var dotted [2][]float64
		for mode := range modes {
			enabled = modes[mode]
			rng, rows, inner := rand.New(rand.NewPCG(2, uint64(n))), 1+n%9, 1+n%5
			a, b, sums := padded(rng, rows, inner), padded(rng, inner, n), padded(rng, rows, n)
			before := Table{sums.N, sums.Stride, slices.Clone(sums.Data)}
			AddProduct(sums, a, b)
			products[mode], dotted[mode] = sums.Data, make([]float64, rows*inner)
			Dots(dotted[mode], before, b)
			for i := range rows {
				for c := range n {
					want := float64(before.Row(i)[c])
					for j := range inner {
						want += float64(a.Row(i)[j]) * float64(b.Row(j)[c])
					}
					if math.Abs(float64(sums.Row(i)[c])-want) > 1e-4 {
						t.Fatalf("%d columns: the product has %g, not %g", n, sums.Row(i)[c], want)
					}
				}
				for j := range inner {
					want := 0.0
					for c := range n {
						want += float64(before.Row(i)[c]) * float64(b.Row(j)[c])
					}
					if got := dotted[mode][i*inner+j]; math.Abs(got-want) > 1e-4 {
						t.Fatalf("%d columns: a dot product is %g, not %g", n, got, want)
					}
				}
			}
		}
		if !slices.Equal(products[0], products[1]) || !slices.Equal(dotted[0], dotted[1]) {
			t.Errorf("the twins differ with %d columns", n)
		}
	}
}
