package study

import (
	"context"
	"slices"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/sched"
)

// Network is the communities of a stretch of frames.
type Network struct {
	// A run with censored frames between First and Last reaches further to fill a window.
	First int `json:"first"`
	Last  int `json:"last"`
	// Runs counts those that have these frames.
	Runs int `json:"runs"`
	// K is the number of communities that was fitted; some may be empty. Elbow is
	// the number that LocalFit suggests, which is the PPDI of K at index K-1.
	K        int   `json:"k"`
	Elbow    int   `json:"elbow"`
	LocalFit Curve `json:"local_fit"`
	// HeldOut marks a segment's network. Its model leaves the diagonal out, its LocalFit is
	// the error of predicting half of the data from the rest, and its K departs from its Elbow
	// where groups have turned out to be one community, or lone nodes.
	HeldOut bool `json:"held_out,omitempty"`
	// Coarse marks a segment or a pattern whose edges fall into no few clear blocks. Its communities
	// are the result's [Networks], less the nodes that clearly fit another one there. No search is
	// run, so its Chains count one, and its Elbow is not used.
	Coarse bool `json:"coarse,omitempty"`
	// Pattern is the number of a pattern, which is fitted like a segment. Its First and Last
	// are those of one of the windows that it is the mean of.
	Pattern int `json:"pattern,omitempty"`
	// PosteriorOfK is that model's own, at index K-1. It lies too high, and chooses nothing.
	PosteriorOfK Curve `json:"posterior_of_k,omitempty"`
	// Labels, from 1 to K, are the posterior mode. They index the blocks.
	Labels []int `json:"labels"`
	// Communities gives label l, at index l-1, the number that its community has in
	// all states and in every figure and table. It rises, so it is just l for a
	// network with as many communities as any other.
	Communities  []int   `json:"communities"`
	LogPosterior float64 `json:"log_posterior"`
	Chains       Chains  `json:"chains"`
	// BlockMean and BlockVariance are posterior means given the labels, without the
	// diagonal. The prior draws those of small blocks well toward its own.
	BlockMean     Matrix `json:"block_mean"`
	BlockVariance Matrix `json:"block_variance"`
	// GivenMatrix is the model's own certainty, which takes the group matrix as exact
	// and is far too sure. AcrossSubjects comes from resampling subjects, and is nil
	// for fewer than three.
	GivenMatrix    Certainty  `json:"given_matrix"`
	AcrossSubjects *Certainty `json:"across_subjects,omitempty"`
	// Matrix is the mean over runs of their correlations.
	Matrix Matrix `json:"matrix"`
}

// Community returns the number of the community of the node at that index.
func (n *Network) Community(index int) int { return n.Communities[n.Labels[index]-1] }

// Chains tells how well independent searches for the labels agree.
type Chains struct {
	Count int `json:"count"`
	// AtMode counts those that reached the best log posterior.
	AtMode int `json:"at_mode"`
	// Agreement is the mean adjusted Rand index of the others' labels with the best.
	Agreement float64 `json:"agreement"`
}

// Certainty is how sure a network's labels and blocks are.
type Certainty struct {
	// Subjects counts those that were resampled, or is 0.
	Subjects int `json:"subjects,omitempty"`
	// Nodes holds how often each node stays in its community, from 0 to 1.
	Nodes    Curve     `json:"nodes"`
	Mean     Intervals `json:"mean"`
	Variance Intervals `json:"variance"`
}

// Intervals holds an estimate for each block, with the ends of its 95% interval.
type Intervals struct {
	Value Matrix `json:"value"`
	Low   Matrix `json:"low"`
	High  Matrix `json:"high"`
}

// Certainty returns the certainty to quote: across subjects if there is one.
func (n *Network) Certainty() Certainty {
	if n.AcrossSubjects != nil {
		return *n.AcrossSubjects
	}
	return n.GivenMatrix
}

// fitRequest is the input of the two tasks that fit a network. The local fit needs
// no more than a sample whose one unit is the mean.
type fitRequest struct {
	Sample sample
	Frames int
	K      int
	Prior  Prior
	Seed   string
}

var localFitKind = sched.Define("local fit", func(_ context.Context, _ *sched.Env, in fitRequest) (Curve, error) {
	return community.LocalFit(blockmodel.Prior(in.Prior), in.Sample.unpack().Mean(), randFor(in.Seed)), nil
})

// fitted is a network as a worker knows it, with its matrix apart.
type fitted struct {
	Network Network
	Edges   packed
}

var fitKind = sched.Define("communities", fitNetwork)

func fitNetwork(_ context.Context, _ *sched.Env, in fitRequest) (fitted, error) {
	prior, rng, units := blockmodel.Prior(in.Prior), randFor(in.Seed), in.Sample.unpack()
	x := units.Mean()
	model := blockmodel.New(prior, x.N, in.K)
	fit := community.Thorough.Find(model, x, rng)
	n := describe(in.Sample, fit, fit.Labels, in.K, community.Posterior(prior, x, fit.Labels, in.K))
	if len(units.Units) >= community.LeastUnits {
		shares, blocks := community.Thorough.Resample(model, units, in.Frames, fit.Labels, rng)
		n.AcrossSubjects = acrossSubjects(in.Sample, shares, blocks, in.K)
	}
	return fitted{n, pack(edgesOf(x))}, nil
}

// describe returns the network of a fit, with those labels of k communities.
func describe(s sample, fit community.Fit, labels []int, k int, posterior community.Blocks) Network {
	n := Network{K: k, Labels: fromOne(labels), LogPosterior: fit.LogPosterior, Chains: Chains{community.Chains, fit.AtMode, fit.Agreement}, GivenMatrix: certaintyOf(fit.Certainty, posterior, k)}
	for _, u := range s.Units {
		n.Runs += u.Runs
	}
	return n
}

// fromOne returns labels that count from 0 as ones that count from 1, and fromZero undoes that.
func fromOne(labels []int) []int  { return shifted(labels, 1) }
func fromZero(labels []int) []int { return shifted(labels, -1) }

func shifted(labels []int, by int) []int {
	out := make([]int, len(labels))
	for i, label := range labels {
		out[i] = label + by
	}
	return out
}

func acrossSubjects(s sample, shares []float64, blocks community.Blocks, k int) *Certainty {
	c := certaintyOf(shares, blocks, k)
	for _, u := range s.Units {
		c.Subjects += u.Subjects
	}
	return &c
}

func certaintyOf(shares []float64, blocks community.Blocks, k int) Certainty {
	intervals := func(estimates []community.Estimate) Intervals {
		var value, low, high Curve
		for _, e := range estimates {
			value, low, high = append(value, e.Value), append(low, e.Low), append(high, e.High)
		}
		return Intervals{rowsOf(value, k), rowsOf(low, k), rowsOf(high, k)}
	}
	return Certainty{Nodes: shares, Mean: intervals(blocks.Mean), Variance: intervals(blocks.Variance)}
}

func rowsOf(values Curve, width int) Matrix { return slices.Collect(slices.Chunk(values, width)) }

// edgesOf returns the entries below the diagonal, row after row, and square undoes that.
func edgesOf(x blockmodel.Matrix) (edges []float64) {
	for i := range x.N {
		edges = append(edges, x.Row(i)[:i]...)
	}
	return edges
}

func square(edges []float64, nodes int, diagonal float64) Matrix {
	return rowsOf(community.Square(edges, nodes, diagonal).Data, nodes)
}

// align takes the shared number, from 0, of each label, and puts labels and blocks
// in the order of those.
func (n *Network) align(shared []int) {
	sorted := slices.Sorted(slices.Values(shared))
	n.Communities = make([]int, n.K)
	for i, number := range sorted {
		n.Communities[i] = number + 1
	}
	for i, label := range n.Labels {
		n.Labels[i] = 1 + slices.Index(sorted, shared[label-1])
	}
	for _, c := range []*Certainty{&n.GivenMatrix, n.AcrossSubjects} {
		if c == nil {
			continue
		}
		for _, blocks := range []*Matrix{&c.Mean.Value, &c.Mean.Low, &c.Mean.High, &c.Variance.Value, &c.Variance.Low, &c.Variance.High} {
			var moved Curve
			for _, a := range sorted {
				for _, b := range sorted {
					moved = append(moved, (*blocks)[slices.Index(shared, a)][slices.Index(shared, b)])
				}
			}
			*blocks = rowsOf(moved, n.K)
		}
	}
	n.BlockMean, n.BlockVariance = n.GivenMatrix.Mean.Value, n.GivenMatrix.Variance.Value
}
