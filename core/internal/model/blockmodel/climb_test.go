package blockmodel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheScreenChangesNoClimb(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 400 {
		n, k, noise := 6+rng.IntN(80), leastScreened+rng.IntN(12), []float64{0.01, 0.05, 0.2}[trial%3]
		x := Matrix{n, make([]float64, n*n)}
		for i := range n {
			x.Data[i*n+i] = 1
			for j := range i {
				x.Data[i*n+j] = noise*rng.NormFloat64() + 0.1*float64((i%4)*(j%4)%5)
				x.Data[j*n+i] = x.Data[i*n+j]
			}
		}
		model := New(PaperPrior(), n, k)
		if trial%2 == 0 {
			model = NewHollow(Prior{Xi: 0.2, Kappa2: 50, Nu: 1e7, Rho: 1e7 * noise * noise, Alpha: 1}, n, k)
		}
		screened, plain := model.NewChain(rng), model.NewChain(rng)
		screened.Scatter(x)
		plain.Set(x, screened.labels)
		screened.Settle(3)
		for range 3 {
			plain.Climb()
		}
		if math.Abs(screened.LogPosterior()-plain.LogPosterior()) > 1e-3 { // empty communities tie
			t.Fatalf("trial %d, with %d nodes in %d communities:\n%v\n%v", trial, n, k, screened.labels, plain.labels)
		}
	}
}

func TestTheScreenChangesNoDraw(t *testing.T) {
	for trial := range 100 {
		rng := newRand(uint64(trial))
		n, k := 6+rng.IntN(80), leastScreened+rng.IntN(12)
		x, model := randomMatrix(n, 0.3, []float64{0.02, 0.2}[trial%2], rng), New(PaperPrior(), n, k)
		screened, plain := model.NewChain(newRand(1)), model.NewChain(newRand(1))
		screened.Scatter(x)
		plain.Scatter(x)
		for range 4 {
			screened.ScreenedSweep()
			plain.Sweep()
		}
		if !slices.Equal(screened.labels, plain.labels) {
			t.Fatalf("trial %d, with %d nodes in %d communities:\n%v\n%v", trial, n, k, screened.labels, plain.labels)
		}
	}
}

func TestAGlideLeavesFewMovesAndKeepsItsSums(t *testing.T) {
	for trial := range 20 {
		rng := newRand(uint64(trial))
		n, k := 100+rng.IntN(100), 2+rng.IntN(10)
		x, model := randomMatrix(n, 0.3, []float64{0.05, 0.3}[trial%2], rng), New(PaperPrior(), n, k)
		if trial%4 > 1 {
			model = NewHollow(PaperPrior(), n, k)
		}
		chain, fresh := model.NewChain(rng), model.NewChain(rng)
		chain.Scatter(x)
		before := chain.LogPosterior()
		chain.Glide(100)
		fresh.Set(x, chain.labels)
		if after := chain.LogPosterior(); after <= before || math.Abs(after-fresh.LogPosterior()) > 1e-4 {
			t.Errorf("trial %d: from %v to %v, which should be %v", trial, before, after, fresh.LogPosterior())
		}
		if left := fresh.Climb(); left > n/10 {
			t.Errorf("trial %d: %d of %d nodes could still move", trial, left, n)
		}
	}
}
