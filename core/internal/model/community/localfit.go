package community

import (
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/model/blockmodel"
)

const (
	// MostFitted is the largest K of a local-fit curve, as in the paper.
	MostFitted = 18
	// ElbowShare is how much of its whole fall the curve has made at its elbow.
	ElbowShare = 0.95
	// LeastFall is the share of its first value by which a curve must fall to have an elbow.
	LeastFall = 0.05

	curveLeaps = 30
	curveDraws = 8
)

// LocalFit returns the PPDI of x for K = 1 to min(18, N), at index K−1. Each is a
// mean over draws around that K's mode, whose search starts from the mode before.
func LocalFit(prior blockmodel.Prior, x blockmodel.Matrix, rng *rand.Rand) []float64 {
	ppdi := make([]float64, min(MostFitted, x.N))
	model := blockmodel.New(prior, x.N, 1)
	mode := Mode{Labels: make([]int, x.N)}
	leaps, draws := scaled(curveLeaps, x.N), scaled(curveDraws, x.N)
	for i := range ppdi {
		s := newSearcher(model.With(i+1), x, rng)
		mode = s.climb(mode.Labels)
		if x.N > manyNodes { // where random leaps may miss the best split
			if fresh := s.spread(); fresh.LogPosterior > mode.LogPosterior {
				mode = fresh
			}
		}
		mode = s.walk(mode, leaps)
		s.chain.Relabel(mode.Labels)
		for range draws {
			s.chain.ScreenedSweep()
			ppdi[i] += s.chain.Discrepancy() / float64(draws)
		}
	}
	return ppdi
}

// Elbow returns the smallest K at which a local-fit curve has made [ElbowShare] of
// its fall from K = 1 to its lowest point, or 1 if it hardly falls.
func Elbow(ppdi []float64) int {
	fall := ppdi[0] - slices.Min(ppdi)
	if fall < LeastFall*ppdi[0] {
		return 1
	}
	return 1 + slices.IndexFunc(ppdi, func(v float64) bool { return ppdi[0]-v >= ElbowShare*fall })
}
