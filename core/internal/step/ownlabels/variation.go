package ownlabels

import (
	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
)

// flexibility counts each node's changes of community, and the steps between networks that a run both has.
func flexibility(nodes int, labels [][]int) (changes []float64, steps float64) {
	changes = make([]float64, nodes)
	for i := 1; i < len(labels); i++ {
		if labels[i-1] == nil || labels[i] == nil {
			continue
		}
		steps++
		for node, label := range labels[i] {
			if label != labels[i-1][node] {
				changes[node]++
			}
		}
	}
	return changes, steps
}

// variation sums up the runs' labels in the states, and their probabilities. It is nil if none has a network.
func variation(nodes int, states []result.State, sums map[*result.Network][]float64, runs [][][]int) *result.Variation {
	v, steps, seen := &result.Variation{Membership: make([]result.Matrix, len(states)), Flexibility: make(result.Curve, nodes)}, 0.0, 0.0
	together := make([]float64, community.Edges(nodes))
	for _, run := range runs {
		changes, own := flexibility(nodes, run)
		floats.Add(v.Flexibility, changes)
		steps += own
		for _, labels := range run {
			inCommunity := map[int][]int{}
			for i, label := range labels {
				for _, j := range inCommunity[label] {
					together[community.Edges(i)+j]++
				}
				inCommunity[label] = append(inCommunity[label], i)
			}
			seen += float64(min(len(labels), 1))
		}
	}
	if seen == 0 {
		return nil
	}
	for i, state := range states {
		v.Membership[i] = (result.Matrix{})
		if state.Network != nil {
			v.Membership[i] = result.RowsOf(result.Shares(sums[state.Network], floats.Sum(sums[state.Network][:state.K])), state.K)
		}
	}
	v.Flexibility, v.Allegiance = result.Shares(v.Flexibility, steps), result.Square(result.Shares(together, seen), nodes, 1)
	return v
}
