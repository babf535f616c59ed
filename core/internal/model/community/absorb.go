package community

import (
	"math"
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/model/blockmodel"
)

// PosteriorOfK returns the posterior of the number of communities, at index K−1 up to
// most, under a Poisson(1) prior. It is the allocation sampler of Nobile and Fearnside:
// between Gibbs sweeps, a community ejects a random share of its nodes into a new one,
// or absorbs another. The chain starts from labels of k communities.
//
// Entries that share a node are correlated, and the model takes them as independent,
// so this posterior lies too high and is too sure.
func PosteriorOfK(model *blockmodel.Model, x blockmodel.Matrix, labels []int, k, most, draws int, rng *rand.Rand) []float64 {
	chains, shares := make([]*blockmodel.Chain, most+1), make([]float64, most)
	at := func(labels []int, k int) float64 {
		if chains[k] == nil {
			chains[k] = model.With(k).NewChain(rng)
		}
		chains[k].Set(x, labels)
		return chains[k].LogPosterior() - logFactorial(k)
	}
	at(labels, k)
	for step := -draws / 5; step < draws; step++ {
		chains[k].ScreenedSweep()
		for range 3 {
			proposed, other, logOdds := propose(chains[k].Labels(), k, rng)
			if other >= 1 && other <= most && at(proposed, other)-(chains[k].LogPosterior()-logFactorial(k))+logOdds > -rng.ExpFloat64() {
				k = other
			}
		}
		if step >= 0 {
			shares[k-1] += 1 / float64(draws)
		}
	}
	return shares
}

// propose ejects or absorbs with equal chance, and returns the log odds of the move
// back against this one. An ejection from n nodes, with a uniform share, takes a given
// m of them with chance m!(n − m)!/(n + 1)!. Either move picks one ordered pair of the
// larger number of labels, so those chances cancel.
func propose(from []int, k int, rng *rand.Rand) (labels []int, other int, logOdds float64) {
	labels = slices.Clone(from)
	logChance := func(stay, move int) float64 {
		return logFactorial(stay) + logFactorial(move) - logFactorial(stay+move+1)
	}
	var stay, move int
	if rng.IntN(2) == 0 {
		// The new community takes a random place, and the one that was there goes last.
		source, place, share := rng.IntN(k), rng.IntN(k+1), rng.Float64()
		for i, label := range from {
			switch {
			case label == source && rng.Float64() < share:
				labels[i], move = place, move+1
				continue
			case label == source:
				stay++
			}
			if label == place {
				labels[i] = k
			}
		}
		return labels, k + 1, -logChance(stay, move)
	}
	if k == 1 {
		return nil, 0, 0
	}
	gone := rng.IntN(k)
	into := (gone + 1 + rng.IntN(k-1)) % k
	for i, label := range from {
		switch label {
		case gone:
			labels[i], move = into, move+1
		case into:
			stay++
		}
		if labels[i] == k-1 {
			labels[i] = gone
		}
	}
	return labels, k - 1, logChance(stay, move)
}

func logFactorial(n int) float64 {
	v, _ := math.Lgamma(float64(n + 1))
	return v
}
