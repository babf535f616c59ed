package community

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/partition"
)

const (
	// Chains is the number of independent searches.
	Chains = 6
	draws  = 200 // as in the paper
)

// Effort is how hard a network is searched.
type Effort struct {
	Resamples                 int
	chainLeaps, resampleLeaps int
}

// The efforts for a state, and for a segment. Those are many and may have many
// communities, and with one variance their modes are easier to reach.
var (
	Thorough = Effort{Resamples: 200, chainLeaps: 120, resampleLeaps: 4}
	Brisk    = Effort{Resamples: 100, chainLeaps: 25, resampleLeaps: 1}
)

// These were fitted to trials. Past manyNodes, a search starts from spread communities and glides. A mode stands
// out more among still more nodes, so past fullEffortNodes a state gets fewer leaps, down to one part in leastEffort.
const manyNodes, fullEffortNodes, leastEffort = 80, 200, 5

// scaled returns how many of that many leaps or draws are made for a state of n nodes.
func scaled(count, n int) int {
	share := math.Pow(min(fullEffortNodes/float64(n), 1), 3)
	return int(math.Ceil(float64(count) * max(share, 1.0/leastEffort)))
}

// For returns the effort for a state of so many nodes.
func (e Effort) For(nodes int) Effort {
	return Effort{e.Resamples, scaled(e.chainLeaps, nodes), scaled(e.resampleLeaps, nodes)}
}

// Fit is the communities of one matrix.
type Fit struct {
	// Mode is the highest that any chain reached, with label 0 the largest community.
	Mode
	// AtMode counts the chains that reached it. Agreement is the mean adjusted Rand
	// index of the other chains' labels with it.
	AtMode    int
	Agreement float64
	// Certainty is, node by node, the share of posterior draws around the mode that
	// leave it in its community, once label switching is undone.
	Certainty []float64
}

// Find returns the posterior mode of the labels of x, which the
// paper estimates by its most frequent draw.
func (e Effort) Find(model *blockmodel.Model, x blockmodel.Matrix, rng *rand.Rand) Fit {
	s, k := newSearcher(model, x, rng), model.K()
	modes := make([]Mode, Chains)
	start := s.scattered
	if x.N > manyNodes {
		start = s.spread
	}
	for i := range modes {
		modes[i] = s.finish(s.walk(start(), e.chainLeaps))
	}
	slices.SortStableFunc(modes, func(a, b Mode) int { return cmp.Compare(b.LogPosterior, a.LogPosterior) })
	labels := partition.BySize(modes[0].Labels, k)
	fit := Fit{Mode: Mode{labels, modes[0].LogPosterior}, AtMode: 1}
	for _, mode := range modes[1:] {
		fit.Agreement += partition.AdjustedRand(mode.Labels, labels)
		if mode.LogPosterior > modes[0].LogPosterior-sameHeight {
			fit.AtMode++
		}
	}
	fit.Agreement /= Chains - 1

	s.chain.Relabel(labels)
	fit.Certainty = certainty(labels, k, draws, func() []int {
		s.chain.ScreenedSweep()
		s.chain.M3()
		return s.chain.Labels()
	})
	return fit
}

// certainty returns how often each node keeps its label in that many draws.
func certainty(labels []int, k, draws int, draw func() []int) []float64 {
	shares := make([]float64, len(labels))
	for range draws {
		drawn := draw()
		names := partition.Match(drawn, labels, k)
		for i, label := range drawn {
			if names[label] == labels[i] {
				shares[i]++
			}
		}
	}
	for i := range shares {
		shares[i] /= float64(draws)
	}
	return shares
}
