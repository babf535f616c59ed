package pattern

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/partition"
)

const (
	// Most is the largest number of patterns that is tried.
	Most = 10
	// LeastUnits is the fewest that can be split in halves.
	LeastUnits = 4
	// Halvings is how many times they are.
	Halvings = 5

	patience = 2 // how many larger numbers are tried after the best so far
	// negligible is the share of the best gain that one more pattern must exceed. Segments
	// that span a missed boundary lie between two patterns, and would else become a third.
	negligible = 0.02
)

// Trial is how a number of patterns has fared.
type Trial struct {
	// Gain is the share of the variance between a run's segments that they predict in other
	// units, where one half of a segment's frames chooses the pattern and the other is predicted.
	Gain float64
	// Stability is the adjusted Rand index between the labels that two halves of the units give.
	Stability float64
}

// Find returns the patterns of independent units, whose runs all have several segments, and
// the trials of 2, 3 and more. Their number is the smallest whose gain is within one standard
// error of the best, or 1 unless that gain is above zero at 97.5% confidence. A single pattern
// has no centre.
func Find(units [][]Run, rng *rand.Rand) (Set, []Trial) {
	c := newContest(units, rng)
	var trials []Trial
	var gains [][]float64
	best := 0
	for k := 2; k <= Most && len(trials) <= best+patience; k++ {
		own, stability := c.try(k, rng)
		if trials, gains = append(trials, Trial{floats.Sum(own), stability}), append(gains, own); trials[k-2].Gain > trials[best].Gain {
			best = k - 2
		}
	}
	n := float64(len(units))
	errorOfSum := func(parts []float64) float64 { return stat.StdDev(parts, nil) * math.Sqrt(n) }
	chosen := slices.IndexFunc(gains, func(own []float64) bool {
		lost := floats.SubTo(make([]float64, len(own)), gains[best], own)
		return floats.Sum(lost) <= max(errorOfSum(lost), negligible*trials[best].Gain)
	})
	if chosen < 0 || !(trials[chosen].Gain > distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)*errorOfSum(gains[chosen])) {
		return Set{}, trials
	}
	return c.all.fit(chosen+2, 20, rng), trials
}

// contest holds the same halvings for every number of patterns.
type contest struct {
	units    [][]Run
	wholes   [][]points // of each unit
	all      *sample
	orders   [][]int // of the units: even places are one half
	variance float64 // between the halves of segments
}

func newContest(units [][]Run, rng *rand.Rand) *contest {
	c := &contest{units: units, wholes: make([][]points, len(units))}
	for u, runs := range units {
		for _, run := range runs {
			c.wholes[u], c.variance = append(c.wholes[u], run.whole()), c.variance+newSample([]points{run.half(0), run.half(1)}).squares
		}
	}
	for c.all = newSample(slices.Concat(c.wholes...)); len(c.orders) < Halvings; {
		c.orders = append(c.orders, rng.Perm(len(units)))
	}
	return c
}

// try returns each unit's part of the gain of k patterns, and their stability.
func (c *contest) try(k int, rng *rand.Rand) (gains []float64, stability float64) {
	gains = make([]float64, len(c.units))
	for _, order := range c.orders {
		var labels [2][]int
		for side := range labels {
			var runs []points
			for at := side; at < len(order); at += 2 {
				runs = append(runs, c.wholes[order[at]]...)
			}
			set := newSample(runs).fit(k, 5, rng)
			labels[side] = set.assignAll(c.all.runs)
			for at, products := 1-side, set.products(); at < len(order); at += 2 {
				for _, run := range c.units[order[at]] {
					a, b := set.against(run.half(0), products), set.against(run.half(1), products)
					gains[order[at]] -= (a.cost(b.best(set.Firmness), 0) + b.cost(a.best(set.Firmness), 0)) / (Halvings * max(c.variance, 1e-9))
				}
			}
		}
		stability += partition.AdjustedRand(labels[0], labels[1]) / Halvings
	}
	return gains, stability
}
