package fitting

import (
	"slices"

	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/result"
)

// Align numbers the communities of the networks so that a number keeps its meaning.
func Align(networks []*result.Network) {
	labellings, ks := make([][]int, len(networks)), make([]int, len(networks))
	for i, n := range networks {
		ks[i], labellings[i] = n.K, FromZero(n.Labels)
	}
	for i, shared := range partition.Align(labellings, ks) {
		renumber(networks[i], shared)
	}
}

// AlignHeldOut numbers the communities as [Align] does. If any are coarse, all take the numbers of the cohort's networks.
func AlignHeldOut(networks []*result.Network, coarse community.Coarse) {
	if !slices.ContainsFunc(networks, func(n *result.Network) bool { return n.Coarse }) {
		Align(networks)
		return
	}
	for _, n := range networks {
		shared := partition.Match(FromZero(n.Labels), coarse.Labels, max(n.K, coarse.K))[:n.K]
		if n.Coarse {
			slices.Sort(shared)
		}
		renumber(n, shared)
	}
}

// renumber takes the shared number, from 0, of each label, and puts labels and blocks
// in the order of those.
func renumber(n *result.Network, shared []int) {
	sorted := slices.Sorted(slices.Values(shared))
	n.Communities = make([]int, n.K)
	for i, number := range sorted {
		n.Communities[i] = number + 1
	}
	for i, label := range n.Labels {
		n.Labels[i] = 1 + slices.Index(sorted, shared[label-1])
	}
	for _, c := range []*result.Certainty{&n.GivenMatrix, n.AcrossSubjects} {
		if c == nil {
			continue
		}
		for _, blocks := range []*result.Matrix{&c.Mean.Value, &c.Mean.Low, &c.Mean.High, &c.Variance.Value, &c.Variance.Low, &c.Variance.High} {
			var moved result.Curve
			for _, a := range sorted {
				for _, b := range sorted {
					moved = append(moved, (*blocks)[slices.Index(shared, a)][slices.Index(shared, b)])
				}
			}
			*blocks = result.RowsOf(moved, n.K)
		}
	}
	n.BlockMean, n.BlockVariance = n.GivenMatrix.Mean.Value, n.GivenMatrix.Variance.Value
}
