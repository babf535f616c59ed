package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func random(rng *rand.Rand, rows, n int) *Table {
	t := NewTable(rows, n)
	for i := range t.Data {
		t.Data[i] = float32(rng.NormFloat64())
	}
	return &t
}

func values(t *Table) (all []float32) {
	for row := range slices.Chunk(t.Data, t.Stride) {
		all = append(all, row[:t.N]...)
	}
	return all
}

func TestKernelsGiveTheBitsOfTheirTwins(t *testing.T) {
	if !enabled {
		t.Skip("this build or processor has no vector kernels")
	}
	defer func() { enabled = true }()
	for n := 1; n <= 70; n++ {
		var got [2][]float32
		var sums [2]float64
		for i := range got {
			enabled = i == 0
			rng, k := rand.New(rand.NewPCG(1, uint64(n))), 1+n%7
			x, features, scores, labels := random(rng, n, n), random(rng, 3*k, n), random(rng, k+1, n), make([]int, n)
			var terms []Term
			for j := range labels {
				labels[j], terms = rng.IntN(k), append(terms, Term{int32(rng.IntN(n)), float32(1 - 2*rng.IntN(2))})
			}
			Update(x, random(rng, 3, n), -1)
			AddRows(features, 3*(k-1), x, terms)
			Score(scores, features, random(rng, k, 3*k+1).Data, k)
			gains := random(rng, 1, n)
			Join(gains, random(rng, Terms*k, n), random(rng, 1, 2*k).Data[:2*k], n%3)
			got[i], sums[i] = slices.Concat(values(gains), values(x), values(features), values(scores)), Deviations(x, random(rng, 3*k, n), random(rng, 1, n), labels)
		}
		if !slices.Equal(got[0], got[1]) || sums[0] != sums[1] {
			t.Errorf("they differ with %d columns", n)
		}
	}
}

func TestAdd(t *testing.T) {
	for n := range 20 {
		sums, values := make([]float64, n+1), make([]float64, n)
		for i := range values {
			sums[i], values[i] = float64(i), 0.5-float64(i)
		}
		if Add(sums[:n], values); !slices.Equal(sums, append(slices.Repeat([]float64{0.5}, n), 0)) {
			t.Errorf("got %v", sums)
		}
	}
}

func TestDeviationMatchesItsFormula(t *testing.T) {
	for u := -9.0; u < 9; u += 0.01 {
		want := u*(2*distuv.UnitNormal.CDF(u)-1) + 2*distuv.UnitNormal.Prob(u)
		if got := float64(Deviation(float32(u))); math.Abs(got-want) > 1e-4 {
			t.Fatalf("at %g it is %g, not %g", u, got, want)
		}
	}
}
