package boundary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/principal"
)

// summary is what one pass over the standardised runs shows.
type summary struct {
	runs, nodes int
	// counts, sums and squares are over runs, frame by frame.
	counts        []float64
	sums, squares [][]float64
	basis         [][]float64 // the leading principal components
	// memory is the lag at which the nodes' autocorrelation has fallen to 0.2.
	memory int
}

const mostLag = 12

// components returns how many are kept: the more runs, the more can be estimated.
func components(runs, nodes int) int {
	return min(int(4+2*math.Sqrt(float64(runs))), 14, nodes)
}

func table(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

func summarise(c Cohort) (*summary, error) {
	s := &summary{runs: c.Runs, nodes: c.Nodes, counts: make([]float64, c.Frames), sums: table(c.Frames, c.Nodes), squares: table(c.Frames, c.Nodes)}
	covariance, lagged := table(c.Nodes, c.Nodes), make([]float64, mostLag+1)
	for run := range c.Runs {
		frames, values, err := c.Load(run)
		if err != nil {
			return nil, err
		}
		rows := principal.Standardised(values, c.Nodes)
		for t, row := range rows {
			s.counts[frames[t]]++
			sums, squares := s.sums[frames[t]], s.squares[frames[t]]
			for i, v := range row {
				sums[i], squares[i] = sums[i]+v, squares[i]+v*v
				floats.AddScaled(covariance[i][:i+1], v, row[:i+1])
			}
			for lag := 0; lag <= min(t, mostLag); lag++ {
				lagged[lag] += floats.Dot(row, rows[t-lag])
			}
		}
	}
	for s.memory = 1; s.memory < mostLag && lagged[s.memory] > 0.2*lagged[0]; {
		s.memory++
	}
	for i, row := range covariance {
		for j, v := range row[:i] {
			covariance[j][i] = v
		}
	}
	s.basis = principal.Subspace(covariance, components(c.Runs, c.Nodes))
	return s, nil
}

// correction is what is done to a standardised frame before it is reduced.
type correction func(frame int, row []float64)

// corrections returns the two that tell the kinds apart. The first takes the evoked
// response out: the mean over runs, or with few runs each segment's mean. The second
// also gives each node unit variance in each segment.
func (s *summary) corrections(boundaries []Boundary) []correction {
	evoked, scale := table(len(s.counts), s.nodes), make([][]float64, len(s.counts))
	for i := range len(boundaries) + 1 {
		from, to := 0, len(s.counts)
		if i > 0 {
			from = boundaries[i-1].At
		}
		if i < len(boundaries) {
			to = boundaries[i].At
		}
		mean, spread, total := make([]float64, s.nodes), make([]float64, s.nodes), floats.Sum(s.counts[from:to])
		for t := from; t < to; t++ {
			floats.AddScaled(mean, 1/total, s.sums[t])
		}
		for t := from; t < to; t++ {
			copy(evoked[t], mean)
			if s.counts[t] >= LeastShifted {
				floats.ScaleTo(evoked[t], 1/s.counts[t], s.sums[t])
			}
			for node, m := range evoked[t] {
				spread[node] += (s.squares[t][node] - 2*m*s.sums[t][node] + s.counts[t]*m*m) / total
			}
			scale[t] = spread
		}
		for node, variance := range spread {
			spread[node] = math.Sqrt(max(variance, 1e-12))
		}
	}
	return []correction{
		func(frame int, row []float64) { floats.Sub(row, evoked[frame]) },
		func(frame int, row []float64) {
			floats.Sub(row, evoked[frame])
			floats.Div(row, scale[frame])
		},
	}
}
