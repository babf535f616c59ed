package blockmodel

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

// partition numbers labels so that those which differ only by renaming agree.
func partition(labels []int, k int) (code int) {
	names := map[int]int{}
	for _, label := range labels {
		if _, found := names[label]; !found {
			names[label] = len(names)
		}
		code = code*k + names[label]
	}
	return code
}

// enumerate returns the exact posterior of each partition.
func enumerate(p Prior, x Matrix, k int) []float64 {
	posterior, labels := make([]float64, int(math.Pow(float64(k), float64(x.N)))), make([]int, x.N)
	for code := range posterior {
		for i := range labels {
			labels[i], code = code%k, code/k
		}
		posterior[partition(labels, k)] += math.Exp(p.LogPosterior(x, labels, k))
	}
	floats.Scale(1/floats.Sum(posterior), posterior)
	return posterior
}

func TestMovesMatchEnumeration(t *testing.T) {
	const draws = 400_000
	moves := map[string]func(*Chain){
		"Gibbs": func(c *Chain) {
			for range 10 { // one node moves at a time, so it mixes slowly
				c.Gibbs(c.rng.IntN(c.x.N))
			}
		},
		"M3":    (*Chain).M3,
		"sweep": (*Chain).Sweep,
	}
	for i, size := range []struct{ n, k int }{{5, 3}, {6, 2}, {5, 4}} {
		// A posterior that sits on one partition would test little.
		var x Matrix
		for rng, exact := newRand(1), []float64{1}; floats.Max(exact) > 0.4; exact = enumerate(priors[i], x, size.k) {
			x = randomMatrix(size.n, 0.3, 0.5, rng)
		}
		exact := enumerate(priors[i], x, size.k)
		for name, move := range moves {
			chain := New(priors[i], size.n, size.k).NewChain(newRand(1))
			chain.Scatter(x)
			seen := make([]float64, len(exact))
			for range draws {
				move(chain)
				seen[partition(chain.Labels(), size.k)] += 1.0 / draws
			}
			distance := floats.Distance(seen, exact, 1) / 2
			t.Logf("%s, %+v: total variation %.4f", name, size, distance)
			if distance > 0.015 {
				t.Errorf("%s, %+v: %.4f from the exact posterior", name, size, distance)
			}
		}
	}
}

func TestChainKeepsItsSumsRight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 24).Draw(t, "n")
		k, p := rapid.IntRange(1, n).Draw(t, "k"), rapid.SampledFrom(priors).Draw(t, "prior")
		rng := newRand(rapid.Uint64().Draw(t, "seed"))
		chain := New(p, n, k).NewChain(rng)
		chain.Scatter(randomMatrix(n, 0.4, 0.2, rng))
		for range 40 {
			[]func(){
				func() { chain.Gibbs(rng.IntN(n)) }, chain.M3, func() { chain.Climb() },
				func() { chain.Carry(randomMatrix(n, 0.4, 0.2, rng)) },
			}[rng.IntN(4)]()
			if got, want := chain.LogPosterior(), p.LogPosterior(chain.x, chain.Labels(), k); !(math.Abs(got-want) < 1e-8) {
				t.Fatalf("the log posterior is %v, by definition %v", got, want)
			}
		}
	})
}
