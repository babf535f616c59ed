package boundary

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/model/principal"
	"brainstates/core/internal/model/vector"
)

// reduce returns the pooled runs under each correction, or with none as they are.
func (s *summary) reduce(c Cohort, corrections []correction) ([]*pool, error) {
	if corrections == nil {
		corrections = []correction{func(int, []float64) {}}
	}
	pools, radii := make([]*pool, len(corrections)), map[int][]float64{}
	for v := range pools {
		pools[v] = newPool(s)
	}
	for run := range c.Runs {
		frames, values, err := c.Load(run)
		if err != nil {
			return nil, err
		}
		rows, row := principal.Standardised(values, c.Nodes), make([]float64, c.Nodes)
		if radii[len(rows)] == nil {
			radii[len(rows)] = gaussianRadii(len(rows), len(s.basis))
		}
		for v, correct := range corrections {
			scores := table(len(rows), len(s.basis))
			for t := range rows {
				copy(row, rows[t])
				correct(frames[t], row)
				for k, vector := range s.basis {
					scores[t][k] = floats.Dot(row, vector)
				}
			}
			var source [][]float64
			if pools[v].few {
				// Taming every frame roughens a smooth run, so surrogates start from one
				// that has lost only its outliers, and are tamed in their turn.
				source = slices.Collect(slices.Chunk(slices.Concat(scores...), len(s.basis)))
				steady(source, radii[len(rows)], outlying)
			}
			steady(scores, radii[len(rows)], 0)
			pools[v].add(run, frames, scores, source)
		}
	}
	return pools, nil
}

// steady whitens a run's scores and tames their tails. An outlier distorts the first
// whitening, so both are done twice.
func steady(scores [][]float64, radii []float64, beyond float64) {
	for range 2 {
		whiten(scores)
		tame(scores, radii, beyond)
	}
	whiten(scores)
}

// whiten gives a run's scores mean 0 and covariance I, so that runs are alike, and the
// pool does not change where one of them ends or is censored.
func whiten(scores [][]float64) {
	frames, n := len(scores), float64(len(scores))
	columns, along := make([]float64, frames*len(scores[0])), make([]float64, len(scores[0]))
	for k := range along {
		column := columns[k*frames:][:frames]
		for t, row := range scores {
			column[t] = row[k]
		}
		before := vector.Dot(column, column) / n
		floats.AddConst(-floats.Sum(column)/n, column)
		for j := range k {
			along[j] = -vector.Dot(columns[j*frames:][:frames], column) / n
		}
		vector.AddWeighted(column, along[:k], columns, frames)
		scale := 0.0 // for a direction that this run lacks
		if after := vector.Dot(column, column) / n; after > 1e-12*before {
			scale = 1 / math.Sqrt(after)
		}
		for t, row := range scores {
			column[t] *= scale
			row[k] = column[t]
		}
	}
}

// gaussianRadii returns the lengths that so many standard normal vectors would have, rising.
func gaussianRadii(count, dimensions int) []float64 {
	radii := make([]float64, count)
	for i := range radii {
		radii[i] = math.Sqrt(distuv.ChiSquared{K: float64(dimensions)}.Quantile((float64(i) + 0.5) / float64(count)))
	}
	return radii
}

// outlying is by how many times an outlier is longer than its rank would have it.
const outlying = 1.25

// tame gives each frame the length that its rank would have in Gaussian data, if it has
// more than beyond times that. It keeps directions, and takes the heavy tails of spikes away.
func tame(scores [][]float64, radii []float64, beyond float64) {
	// Positive numbers sort as their bits do. The last of those make room for the frame.
	frameBits := uint64(1)<<bits.Len(uint(len(scores))) - 1
	lengths, order := make([]float64, len(scores)), make([]uint64, len(scores))
	for t, row := range scores {
		lengths[t] = math.Sqrt(floats.Dot(row, row))
		order[t] = math.Float64bits(lengths[t])&^frameBits | uint64(t)
	}
	slices.Sort(order)
	for rank, key := range order {
		t := key & frameBits
		if lengths[t] > beyond*radii[rank] {
			floats.Scale(radii[rank]/lengths[t], scores[t])
		}
	}
}
