package community

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/model/blockmodel"
)

// mostGraded is the share of a matrix's reliable variance that clear blocks may leave unexplained.
// It was fitted to trials: simulated blocks leave about none, and real matrices a tenth or more.
const mostGraded = 0.05

// ClearBlocks reports whether the edges fall into the blocks of k groups, so that what those leave
// is noise, on which two halves do not agree. Up to [MostNetworks] groups are clear unless the
// halves show otherwise. More must be shown to be, and must be more than pairs.
func ClearBlocks(all []Halves, labels []int, k int) bool {
	n := len(labels)
	byNode, reliable := make([]float64, n), 0.0
	for _, h := range all {
		first, _ := moments(h[0], labels, k)
		second, _ := moments(h[1], labels, k)
		var edges [2][]float64
		for i, a := range labels {
			for j, b := range labels[:i] {
				p, q := h[0].Row(i)[j], h[1].Row(i)[j]
				edges[0], edges[1] = append(edges[0], p), append(edges[1], q)
				product := (p - first[a*k+b]) * (q - second[a*k+b]) / float64(n-1)
				byNode[i], byNode[j] = byNode[i]+product, byNode[j]+product
			}
		}
		reliable += stat.Covariance(edges[0], edges[1], nil)
	}
	left, deviation := stat.MeanStdDev(byNode, nil)
	doubt := 2 * deviation * math.Sqrt(2/float64(n)) // each edge is of two nodes
	if k > MostNetworks {
		return n >= 3*k && left+doubt < mostGraded*reliable
	}
	return !(left-doubt > mostGraded*math.Abs(reliable))
}

// Coarse is a cohort's networks, from which graded matrices get their communities.
type Coarse struct {
	K      int
	Labels []int
	// Leanings holds, node after node, what it would gain by joining each network in the whole
	// runs, or 0. Only a gain beyond that is a change.
	Leanings []float64
}

// NewCoarse takes the networks' labels, and the matrix of the whole runs.
func NewCoarse(x blockmodel.Matrix, labels []int) Coarse {
	c := Coarse{K: slices.Max(labels) + 1, Labels: labels}
	c.Leanings = make([]float64, len(labels)*c.K)
	means, _ := moments(x, labels, c.K)
	for at, gain := range c.gains(x, means) {
		c.Leanings[at] = max(gain, 0)
	}
	return c
}

// gains returns, node after node, by how much the squared error of its edges from the blocks'
// means falls if it joins each network, less its leaning.
func (c Coarse) gains(x blockmodel.Matrix, means []float64) []float64 {
	gains, sums, counts := make([]float64, len(c.Leanings)), make([]float64, c.K), make([]float64, c.K)
	for i, own := range c.Labels {
		clear(sums)
		clear(counts)
		for j, v := range x.Row(i) {
			if j != i {
				sums[c.Labels[j]] += v
				counts[c.Labels[j]]++
			}
		}
		for other := range c.K {
			gain := -c.Leanings[i*c.K+other]
			for b, count := range counts {
				if from, to := means[own*c.K+b], means[other*c.K+b]; !math.IsNaN(from + to) {
					gain += count*(from*from-to*to) - 2*sums[b]*(from-to)
				}
			}
			gains[i*c.K+other] = gain
		}
	}
	return gains
}

// Fit returns the networks' labels, with each node moved that the block model fits better in
// another one, at a one-sided p ≤ 0.05 across the units that is corrected over all possible moves.
// With too few units no node moves.
//
// It also returns two certainties of each node's label: its posterior probability given the mean
// matrix, and the share of resamples of the units in which it fits best, or nil if those are too few.
func (c Coarse) Fit(s Sample, resamples int, rng *rand.Rand) (labels []int, given, across []float64) {
	x := s.Mean()
	means, variances := moments(x, c.Labels, c.K)
	byUnit, weights := make([][]float64, len(s.Units)), make([]float64, len(s.Units))
	for u, unit := range s.Units {
		byUnit[u], weights[u] = c.gains(Sample{s.Nodes, []Unit{unit}}.Mean(), means), float64(unit.Runs)
	}
	gains, total, n := c.gains(x, means), floats.Sum(weights), float64(len(s.Units))
	labels = slices.Clone(c.Labels)
	if len(s.Units) >= LeastHalved {
		reach := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1 - 0.05/float64(len(labels)*max(c.K-1, 1)))
		for at, gain := range gains {
			variance := 0.0
			for u, own := range byUnit {
				miss := (own[at] - gain) * weights[u] / total
				variance += miss * miss * n / (n - 1)
			}
			if node := at / c.K; gain > reach*math.Sqrt(variance) && gain > gains[node*c.K+labels[node]] {
				labels[node] = at % c.K
			}
		}
	}

	noise := stat.Mean(append(slices.DeleteFunc(variances, math.IsNaN), 1e-9), nil)
	for i, label := range labels {
		logs := floats.ScaleTo(make([]float64, c.K), 1/(2*noise), gains[i*c.K:][:c.K])
		given = append(given, math.Exp(logs[label]-floats.LogSumExp(logs)))
	}
	if len(s.Units) < LeastUnits {
		return labels, given, nil
	}
	across = make([]float64, len(labels))
	for range resamples {
		clear(gains)
		for range byUnit {
			u := rng.IntN(len(byUnit))
			floats.AddScaled(gains, weights[u], byUnit[u])
		}
		for i, label := range labels {
			if own := gains[i*c.K:][:c.K]; own[label] == slices.Max(own) {
				across[i]++
			}
		}
	}
	for i := range across {
		across[i] /= float64(resamples)
	}
	return labels, given, across
}
