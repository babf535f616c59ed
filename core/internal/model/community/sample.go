package community

import (
	"math/rand/v2"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/vector"
)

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
	fill(x, edges, diagonal)
	return x
}

func fill[T float32 | float64](x blockmodel.Matrix, edges []T, diagonal float64) {
	// Mirroring a band of rows at a time stays within the processor's cache.
	const band = 8
	for first := 0; first < x.N; first += band {
		end := min(first+band, x.N)
		for i := first; i < end; i++ {
			row := x.Row(i)[:i+1]
			for j, v := range edges[Edges(i):][:i] {
				row[j] = float64(v)
			}
			row[i] = diagonal
		}
		for j := range end {
			row := x.Row(j)
			for i := max(first, j+1); i < end; i++ {
				row[i] = x.Data[i*x.N+j]
			}
		}
	}
}

// resampler draws a sample's units with replacement, and gives the mean of each draw.
type resampler struct {
	runs []int        // of each unit
	sums vector.Table // a row a unit
	// Several draws are made at once, as one product of their weights with the sums.
	weights, means vector.Table
	left           int
	x              blockmodel.Matrix
}

const drawsAtOnce = 4

func newResampler(s Sample) *resampler {
	r := &resampler{
		sums:    vector.NewTable(len(s.Units), Edges(s.Nodes)),
		weights: vector.NewTable(drawsAtOnce, len(s.Units)),
		means:   vector.NewTable(drawsAtOnce, Edges(s.Nodes)),
		x:       blockmodel.Matrix{N: s.Nodes, Data: make([]float64, s.Nodes*s.Nodes)},
	}
	for u, unit := range s.Units {
		copy(r.sums.Row(u), unit.Sum)
		r.runs = append(r.runs, unit.Runs)
	}
	return r
}

// next returns the mean over the runs of a new draw. The next call overwrites it.
func (r *resampler) next(rng *rand.Rand) blockmodel.Matrix {
	if r.left == 0 {
		clear(r.weights.Data)
		clear(r.means.Data)
		for draw := range drawsAtOnce {
			weights, runs := r.weights.Row(draw), 0
			for range r.runs {
				u := rng.IntN(len(r.runs))
				weights[u]++
				runs += r.runs[u]
			}
			for u := range weights {
				weights[u] /= float32(runs)
			}
		}
		vector.AddProduct(r.means, r.weights, r.sums)
		r.left = drawsAtOnce
	}
	r.left--
	fill(r.x, r.means.Row(r.left), 1)
	return r.x
}
