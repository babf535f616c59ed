package hierarchy

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"brainstates/core/internal/model/blockmodel"
)

const mostSweeps = 20

// Fit climbs from the group's labels to the mode of a run's, given its correlations in so
// many independent frames. It also returns, node after node, the likelihood of each label
// given the other nodes', with the largest at 1.
func (m Model) Fit(x blockmodel.Matrix, frames float64) (labels []int, likelihoods []float64) {
	r := newRun(x, slices.Clone(m.Labels), m.K, m.blocksAt(level(x)))
	likelihoods, posterior := make([]float64, x.N*m.K), make([]float64, m.K)
	for sweep, moved := 0, true; moved && sweep < mostSweeps; sweep++ {
		moved = false
		for i := range x.N {
			own := likelihoods[i*m.K:][:m.K]
			r.logLikelihoods(i, own)
			top := floats.Max(own)
			for label, v := range own {
				own[label] = max(math.Exp(frames*(v-top)), 1e-30) // which single precision holds
			}
			if best := floats.MaxIdx(floats.MulTo(posterior, own, m.Prior[i*m.K:][:m.K])); posterior[best] > posterior[r.labels[i]] {
				r.move(i, best)
				moved = true
			}
		}
	}
	return r.labels, likelihoods
}

// blocksAt returns B for a run with that mean edge: a signal that all its nodes share is no
// sign of other communities. Communities are then moved apart until B is a covariance.
func (m Model) blocksAt(level float64) []float64 {
	b, shared := slices.Clone(m.Blocks), (level-m.Level)/max(1-m.Level, 0.01)
	for at, v := range b {
		b[at] = shared + (1-shared)*v
		if at/m.K == at%m.K {
			b[at] = min(max(b[at], 0.02), 0.98)
		}
	}
	for !isPositive(b, m.K) {
		for at, v := range b {
			b[at] = 0.98 * v
			if at/m.K == at%m.K {
				b[at] = v + 0.02*(0.98-v)
			}
		}
	}
	return b
}

// isPositive reports whether each variable keeps some variance, given those before it.
func isPositive(covariance []float64, k int) bool {
	factor, positive := lapack64.Potrf(blas64.Symmetric{N: k, Stride: k, Uplo: blas.Upper, Data: slices.Clone(covariance)})
	for a := range k {
		positive = positive && factor.Data[a*k+a] >= 0.01
	}
	return positive
}

// observe conditions a covariance on one of its variables, seen with noise of that variance.
func observe(c []float64, k, a int, noise float64) {
	seen := slices.Clone(c[a*k:][:k])
	for b, v := range seen {
		floats.AddScaled(c[b*k:][:k], -v/(seen[a]+noise), seen)
	}
}

// run holds what a run's frames say about the communities' signals h, under its labels.
type run struct {
	x      blockmodel.Matrix
	labels []int
	k      int
	blocks []float64
	noise  []float64 // of each community's nodes
	sums   []float64 // of each node's correlations with each community, over that noise
	// spread is the covariance of h given all nodes, and moments are the second ones of its mean ĥ.
	spread, moments []float64
}

func newRun(x blockmodel.Matrix, labels []int, k int, blocks []float64) *run {
	r := &run{x: x, labels: labels, k: k, blocks: blocks, noise: make([]float64, k), sums: make([]float64, x.N*k), moments: make([]float64, k*k)}
	for a := range k {
		r.noise[a] = 1 - blocks[a*k+a]
	}
	for i := range labels {
		r.count(i, 1)
	}
	r.refresh()
	return r
}

func (r *run) count(i int, sign float64) {
	a := r.labels[i]
	for j, v := range r.x.Row(i) {
		r.sums[j*r.k+a] += sign * v / r.noise[a]
	}
}

func (r *run) move(i, to int) {
	r.count(i, -1)
	r.labels[i] = to
	r.count(i, 1)
	r.refresh()
}

func (r *run) refresh() {
	k := r.k
	sizes, totals := make([]float64, k), make([]float64, k*k)
	for i, a := range r.labels {
		sizes[a]++
		floats.AddScaled(totals[a*k:][:k], 1/r.noise[a], r.sums[i*k:][:k])
	}
	r.spread = slices.Clone(r.blocks)
	for a, size := range sizes {
		if size > 0 {
			observe(r.spread, k, a, r.noise[a]/size)
		}
	}
	half := make([]float64, k)
	for a := range k {
		for b := range k {
			half[b] = floats.Dot(r.spread[a*k:][:k], totals[b*k:][:k])
		}
		for b := range k {
			r.moments[a*k+b] = floats.Dot(half, r.spread[b*k:][:k])
		}
	}
}

// logLikelihoods gives, for each label of node i, the log density of one of its frames given
// the other nodes. With C the spread and a its present label, the others alone predict it by
//
//	ĥ(b) − γ (yᵢ − ĥ(a)),    γ = C(b, a)/(noise(a) − C(a, a))
func (r *run) logLikelihoods(i int, into []float64) {
	k, a := r.k, r.labels[i]
	for b := range into {
		into[b] = floats.Dot(r.spread[b*k:][:k], r.sums[i*k:][:k]) // the mean of yᵢ ĥ(b)
	}
	own := into[a]
	for b, with := range into {
		gamma := r.spread[b*k+a] / (r.noise[a] - r.spread[a*k+a])
		missed := 1 - 2*with + r.moments[b*k+b] + 2*gamma*(1-with-own+r.moments[b*k+a]) + gamma*gamma*(1-2*own+r.moments[a*k+a])
		variance := r.spread[b*k+b] + gamma*r.spread[b*k+a] + r.noise[b]
		into[b] = -(math.Log(variance) + missed/variance) / 2
	}
}

// Dependence returns how many frames of a run count as one for a correlation: by Bartlett's
// formula, 1 + 2 Σ ρ² over the lags of its nodes' mean autocorrelation.
func Dependence(values []float64, nodes int) float64 {
	const lags = 20
	series, rho := make([]float64, len(values)/nodes), make([]float64, lags)
	for i := range nodes {
		for t := range series {
			series[t] = values[t*nodes+i]
		}
		floats.AddConst(-floats.Sum(series)/float64(len(series)), series)
		if length := floats.Norm(series, 2); length > 0 {
			floats.Scale(1/length, series)
		}
		for lag := 1; lag <= min(lags, len(series)/4); lag++ {
			rho[lag-1] += floats.Dot(series[lag:], series[:len(series)-lag]) / float64(nodes)
		}
	}
	return 1 + 2*floats.Dot(rho, rho)
}
