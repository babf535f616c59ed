package blockmodel

import (
	"math"
	"math/rand/v2"
	"testing"

	"brainstates/core/internal/model/vector"
)

func TestBatchMatchesChainAtTheSameLabels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		n, k := 4+rng.IntN(60), 1+rng.IntN(5)
		x, table := Matrix{n, make([]float64, n*n)}, vector.NewTable(n, n)
		for i := range n {
			x.Data[i*n+i] = 1
			for j := range i {
				v := float32(0.2 * rng.NormFloat64())
				if i%3 == j%3 {
					v += 0.4
				}
				x.Data[i*n+j], x.Data[j*n+i], table.Row(i)[j], table.Row(j)[i] = float64(v), float64(v), v, v
			}
		}
		model := New(PaperPrior(), n, k)
		batch, chain := model.NewBatch(rng), model.NewChain(rng)
		var offsets []float64
		for _, move := range []func(){func() { batch.Scatter(&table) }, func() { batch.Climb() }, batch.Sweep, func() { batch.Scatter(&table) }} {
			move()
			chain.Set(x, batch.labels)
			offsets = append(offsets, batch.LogPosterior()-PaperPrior().LogPosterior(x, batch.labels, k))
			if got, want := batch.Discrepancy(), chain.Discrepancy(); math.Abs(got/want-1) > 2e-3 || math.Abs(offsets[len(offsets)-1]-offsets[0]) > 0.01 {
				t.Fatalf("%d nodes in %d communities: a discrepancy of %g for %g, and log posteriors off by %v", n, k, got, want, offsets)
			}
		}
	}
}
