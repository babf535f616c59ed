package community

import "brainstates/core/internal/model/blockmodel"

// Sample is one network as the independent units of a cohort show it. A unit is a
// subject, or in a large cohort a fixed bundle of subjects.
type Sample struct {
	Nodes int
	Units []Unit
}

// Unit holds the sum of its runs' correlations, for each edge below the diagonal,
// row after row. A unit without runs has no sum.
type Unit struct {
	Runs int
	Sum  []float32
}

// Edges returns the number of pairs of that many nodes.
func Edges(nodes int) int { return nodes * (nodes - 1) / 2 }

// Mean returns the mean over all runs.
func (s Sample) Mean() blockmodel.Matrix {
	weights := make([]int, len(s.Units))
	for u := range weights {
		weights[u] = 1
	}
	return s.weighted(weights)
}

// weighted returns the mean over runs, with each unit taken that many times.
func (s Sample) weighted(weights []int) blockmodel.Matrix {
	sums, runs := make([]float64, Edges(s.Nodes)), 0
	for u, unit := range s.Units {
		if weights[u] == 0 {
			continue
		}
		runs += weights[u] * unit.Runs
		weight, sums := float64(weights[u]), sums[:len(unit.Sum)]
		for e, v := range unit.Sum {
			sums[e] += weight * float64(v)
		}
	}
	for e := range sums {
		sums[e] /= float64(runs)
	}
	return Square(sums, s.Nodes, 1)
}

// Square returns the symmetric matrix that has these edges, and that value on its diagonal.
func Square(edges []float64, nodes int, diagonal float64) blockmodel.Matrix {
	x := blockmodel.Matrix{N: nodes, Data: make([]float64, nodes*nodes)}
	for i := range nodes {
		for j, v := range edges[Edges(i):][:i] {
			x.Data[i*nodes+j], x.Data[j*nodes+i] = v, v
		}
		x.Data[i*nodes+i] = diagonal
	}
	return x
}
