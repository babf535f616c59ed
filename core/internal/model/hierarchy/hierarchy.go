// Package hierarchy finds each run's own communities in frames that a cohort shares.
//
// A run draws node i's label from probabilities πᵢ, which in turn vary around the
// group's label of that node. Given its labels z, a run's standardised frames are
//
//	yᵢ = h(zᵢ) + eᵢ,    h ~ Normal(0, B),    Var(eᵢ) = 1 − B(zᵢ, zᵢ)
//
// where B holds the block means of the group's matrix. This is a likelihood of the frames.
// One of the edges would count the same evidence many times over, and let noise move nodes.
package hierarchy

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/blockmodel"
)

// Model is what the runs share. Labels count from 0.
type Model struct {
	K      int
	Labels []int // the group's
	// Blocks is B, row after row, and Level the group's mean edge.
	Blocks []float64
	Level  float64
	// Prior is π, node after node.
	Prior []float64
}

const (
	firstStraying = 0.2 // the share of labels that are taken to be drawn anew, until that is learnt
	// sharedWeight is how many runs' worth the straying of all nodes counts for each one.
	sharedWeight = 5
	learnSteps   = 60
)

// New returns the model around the k communities of the group's matrix.
func New(group blockmodel.Matrix, labels []int, k int) Model {
	m := Model{K: k, Labels: labels, Blocks: make([]float64, k*k), Level: level(group), Prior: make([]float64, group.N*k)}
	counts := make([]float64, k*k)
	for i, a := range labels {
		for j, v := range group.Row(i) {
			if j != i {
				m.Blocks[a*k+labels[j]] += v
				counts[a*k+labels[j]]++
			}
		}
	}
	var within []float64
	for at, count := range counts {
		m.Blocks[at] /= max(count, 1)
		if at/k == at%k && count > 0 {
			within = append(within, m.Blocks[at])
		}
	}
	slices.Sort(within)
	for a := range k { // a lone node would be as close to a newcomer as others are to theirs
		if counts[a*k+a] == 0 {
			m.Blocks[a*k+a] = append(within, 0)[len(within)/2]
		}
	}
	m.centre(firstStraying, 1)
	return m
}

func level(x blockmodel.Matrix) float64 {
	return (floats.Sum(x.Data) - float64(x.N)) / float64(x.N*(x.N-1))
}

// centre adds that weight of the group's labels to the prior, with a share of it spread over
// all the communities that have a node.
func (m Model) centre(straying, weight float64) {
	used := m.used()
	for i, own := range m.Labels {
		m.Prior[i*m.K+own] += weight * (1 - straying)
		for _, label := range used {
			m.Prior[i*m.K+label] += weight * straying / float64(len(used))
		}
	}
}

func (m Model) used() []int { return slices.Compact(slices.Sorted(slices.Values(m.Labels))) }

// Posterior returns a run's probabilities of each label, from its likelihoods as [Model.Fit] gives them.
func (m Model) Posterior(likelihoods []float64) []float64 {
	shares := floats.MulTo(make([]float64, len(m.Prior)), m.Prior, likelihoods)
	for node := range slices.Chunk(shares, m.K) {
		floats.Scale(1/floats.Sum(node), node)
	}
	return shares
}

// Learn returns the model whose prior fits the runs' likelihoods, by expectation and maximisation.
func (m Model) Learn(runs [][]float64) Model {
	n, k := float64(len(runs)), float64(len(m.used()))
	for step := 0; step < learnSteps && n > 0 && k > 1; step++ {
		counts, stayed := make([]float64, len(m.Prior)), 0.0
		for _, likelihoods := range runs {
			floats.Add(counts, m.Posterior(likelihoods))
		}
		for i, own := range m.Labels {
			stayed += counts[i*m.K+own] / (n * float64(len(m.Labels)))
		}
		m.Prior = counts
		m.centre(min(max((1-stayed)*k/(k-1), 1e-3), 1), sharedWeight)
		floats.Scale(1/(n+sharedWeight), m.Prior)
	}
	return m
}
