package community

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/blockmodel"
)

// OneVariance is a ν under which all blocks have the same variance. Left free, those
// would rather split a large community by its nodes' noise than set a small one apart.
const OneVariance = 1e7

// LeastHalved is the fewest units that are split in halves. With fewer, the frames are.
const LeastHalved = 6

const (
	halvings     = 3
	heldOutLeaps = 12
	// patience is how many larger K are tried after the best so far.
	patience = 3
)

// Halves is the mean matrices of two independent halves of the data.
type Halves [2]blockmodel.Matrix

// Halve splits the units at random, a few times over.
func (s Sample) Halve(rng *rand.Rand) (all []Halves) {
	for range halvings {
		weights := [2][]int{make([]int, len(s.Units)), make([]int, len(s.Units))}
		for i, u := range rng.Perm(len(s.Units)) {
			weights[i%2][u] = 1
		}
		all = append(all, Halves{s.weighted(weights[0]), s.weighted(weights[1])})
	}
	return all
}

// ScaledPrior returns a prior for the hollow model whose variances are about those of
// the edges' noise, as the halves show it, and whose means range as the edges do. nu is
// how many entries' worth of weight that variance has.
func ScaledPrior(h Halves, nu float64) blockmodel.Prior {
	var means, differences []float64
	for i := range h[0].N {
		for j, v := range h[0].Row(i)[:i] {
			means, differences = append(means, (v+h[1].Row(i)[j])/2), append(differences, (v-h[1].Row(i)[j])/2)
		}
	}
	noise := max(stat.PopVariance(differences, nil), 1e-6)
	mean, spread := stat.PopMeanVariance(means, nil)
	return blockmodel.Prior{Xi: mean, Kappa2: max(10*spread/noise, 1), Nu: nu, Rho: nu * noise, Alpha: 1}
}

// HeldOut fits K = 1, 2, … communities to one half and predicts the other half's edges
// by their block means. It returns the mean squared errors, at index K−1, and the
// smallest K that is within one standard error of the best, taken over nodes.
func HeldOut(model *blockmodel.Model, all []Halves, rng *rand.Rand) (errors []float64, k int) {
	n := all[0][0].N
	modes := make([]Mode, 2*len(all))
	var byNode [][]float64
	best := 0
	for k := 1; k <= min(MostFitted, n) && k <= best+1+patience; k++ {
		own := make([]float64, n)
		for f := range modes {
			train, test := all[f/2][f%2], all[f/2][1-f%2]
			if k == 1 {
				modes[f].Labels = make([]int, n)
			}
			s := newSearcher(model.With(k), train, rng)
			modes[f] = s.walk(s.climb(modes[f].Labels), heldOutLeaps)
			labels := modes[f].Labels
			means, _ := moments(train, labels, k)
			for i, a := range labels {
				for j, v := range test.Row(i) {
					if miss := v - means[a*k+labels[j]]; j != i {
						own[i] += miss * miss / float64((n-1)*len(modes))
					}
				}
			}
		}
		byNode, errors = append(byNode, own), append(errors, stat.Mean(own, nil))
		if errors[k-1] < errors[best] {
			best = k - 1
		}
	}
	for k, own := range byNode[:best] {
		excess := make([]float64, n)
		for i := range excess {
			excess[i] = own[i] - byNode[best][i]
		}
		if mean, deviation := stat.MeanStdDev(excess, nil); mean <= deviation/math.Sqrt(float64(n)) {
			return errors, k + 1
		}
	}
	return errors, best + 1
}
