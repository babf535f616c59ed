package blockmodel

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

var priors = []Prior{
	PaperPrior(),
	{Xi: 0.3, Kappa2: 4, Nu: 5, Rho: 0.4, Alpha: 2.5},
	{Xi: -0.2, Kappa2: 0.25, Nu: 1.5, Rho: 1, Alpha: 0.5},
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// randomMatrix has a unit diagonal, and two planted groups of the given contrast.
func randomMatrix(n int, contrast, noise float64, rng *rand.Rand) Matrix {
	x := Matrix{n, make([]float64, n*n)}
	for i := range n {
		x.Data[i*n+i] = 1
		for j := range i {
			v := 0.3 + noise*rng.NormFloat64() + contrast*float64((i+j+1)%2)
			x.Data[i*n+j], x.Data[j*n+i] = v, v
		}
	}
	return x
}

// integrate returns the integral over μ and σ² of f times the likelihood of the
// entries times the prior, from the densities alone.
func integrate(p Prior, entries []float64, f func(mu, variance float64) float64) float64 {
	return quad.Fixed(func(logVariance float64) float64 {
		variance := math.Exp(logVariance)
		sd := math.Sqrt(variance)
		overMu := quad.Fixed(func(mu float64) float64 {
			density := distuv.Normal{Mu: p.Xi, Sigma: sd * math.Sqrt(p.Kappa2)}.Prob(mu)
			for _, v := range entries {
				density *= distuv.Normal{Mu: mu, Sigma: sd}.Prob(v)
			}
			return density * f(mu, variance)
		}, -1-8*sd, 1+8*sd, 400, nil, 0)
		return overMu * distuv.InverseGamma{Alpha: p.Nu / 2, Beta: p.Rho / 2}.Prob(variance) * variance
	}, -9, 22, 400, nil, 0)
}

func TestBlockMatchesQuadrature(t *testing.T) {
	for _, p := range priors {
		for _, entries := range [][]float64{{0.4}, {1, 0.2, 0.2, 1}, {0.1, -0.3, 0.5, 0.45, 0.2, 0.7}} {
			block := Block{Count: len(entries)}
			for _, v := range entries {
				block.Sum, block.Squares = block.Sum+v, block.Squares+v*v
			}
			mass := integrate(p, entries, func(_, _ float64) float64 { return 1 })
			post := p.Update(block)
			for name, pair := range map[string][2]float64{
				"log marginal":   {p.LogMarginal(block), math.Log(mass)},
				"mean of μ":      {post.Xi, integrate(p, entries, func(mu, _ float64) float64 { return mu }) / mass},
				"mean precision": {post.Nu / post.Rho, integrate(p, entries, func(_, v float64) float64 { return 1 / v }) / mass},
				"κₙ²":            {post.Kappa2, integrate(p, entries, func(mu, v float64) float64 { return (mu - post.Xi) * (mu - post.Xi) / v }) / mass},
			} {
				if !(math.Abs(pair[0]-pair[1]) < 1e-6) {
					t.Errorf("%+v, %v: the %s is %v, by quadrature %v", p, entries, name, pair[0], pair[1])
				}
			}
		}
	}
}

func TestLabelPriorIsAPolyaUrn(t *testing.T) {
	for _, p := range priors {
		sizes, want := make([]int, 3), 0.0
		for i, label := range []int{0, 2, 2, 0, 2, 2} {
			want += math.Log((float64(sizes[label]) + p.Alpha) / (float64(i) + 3*p.Alpha))
			sizes[label]++
		}
		if got := p.logLabels(sizes); math.Abs(got-want) > 1e-12 {
			t.Errorf("α = %v: got %v, want %v", p.Alpha, got, want)
		}
	}
}
