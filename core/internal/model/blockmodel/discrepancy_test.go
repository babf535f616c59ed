package blockmodel

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestDiscrepancyMatchesSimulation(t *testing.T) {
	rng := newRand(1)
	for _, p := range priors {
		for _, size := range []struct{ n, k int }{{3, 3}, {8, 3}, {12, 1}, {40, 2}} {
			x, model := randomMatrix(size.n, 0.4, 0.15, rng), New(p, size.n, size.k)
			chain := model.NewChain(rng)
			chain.Scatter(x)
			chain.Sweep()
			draws := make([]float64, 2_000_000/(size.n*size.n+20))
			for i := range draws {
				draws[i] = model.SimulateDiscrepancy(x, chain.Labels(), rng)
			}
			mean, sd := stat.MeanStdDev(draws, nil)
			if got, margin := chain.Discrepancy(), 4*stat.StdErr(sd, float64(len(draws))); !(math.Abs(got-mean) < margin) {
				t.Errorf("%+v, %+v: the closed form gives %v, simulation %v ± %v", p, size, got, mean, margin)
			}
		}
	}
}

func TestDeviationTablesMatchTheFormula(t *testing.T) {
	for _, nu := range []float64{0.5, 3, 50} {
		tables := deviations{nu: nu}
		for _, count := range []int{1, 2, 9, largestTabulated, largestTabulated + 1, 500, 1_000_000} {
			for u := -15.0; u < 15; u += 0.0371 {
				want, _ := deviation(u, nu+float64(count))
				if got := tables.of(count).sum([]float64{1 + 2*u}, []int{0}, 1, 2); !(math.Abs(got-want) < 5e-5) {
					t.Fatalf("ν = %v + %d, u = %v: got %v, want %v", nu, count, u, got, want)
				}
			}
		}
	}
}
