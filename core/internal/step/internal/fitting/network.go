// Package fitting has what states, segments and patterns share in getting their communities.
package fitting

import (
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step/internal/gather"
)

// MostCommunities bounds those of a state, a segment or a pattern.
const MostCommunities = 30

// Fitted is a network as a worker knows it, with its matrix apart.
type Fitted struct {
	Network result.Network
	Edges   sched.Packed
}

// Describe returns the network of a fit, with those labels of k communities.
func Describe(s gather.Sample, fit community.Fit, labels []int, k int, posterior community.Blocks) result.Network {
	n := result.Network{
		K:            k,
		Labels:       FromOne(labels),
		LogPosterior: fit.LogPosterior,
		Chains:       result.Chains{Count: community.Chains, AtMode: fit.AtMode, Agreement: fit.Agreement},
		GivenMatrix:  certaintyOf(fit.Certainty, posterior, k),
	}
	for _, u := range s.Units {
		n.Runs += u.Runs
	}
	return n
}

// FromOne returns labels that count from 0 as ones that count from 1, and FromZero undoes that.
func FromOne(labels []int) []int { return shifted(labels, 1) }

func FromZero(labels []int) []int { return shifted(labels, -1) }

func shifted(labels []int, by int) []int {
	out := make([]int, len(labels))
	for i, label := range labels {
		out[i] = label + by
	}
	return out
}

// AcrossSubjects returns the certainty that resampling the sample's subjects gave.
func AcrossSubjects(s gather.Sample, shares []float64, blocks community.Blocks, k int) *result.Certainty {
	c := certaintyOf(shares, blocks, k)
	for _, u := range s.Units {
		c.Subjects += u.Subjects
	}
	return &c
}

func certaintyOf(shares []float64, blocks community.Blocks, k int) result.Certainty {
	intervals := func(estimates []community.Estimate) result.Intervals {
		var value, low, high result.Curve
		for _, e := range estimates {
			value, low, high = append(value, e.Value), append(low, e.Low), append(high, e.High)
		}
		return result.Intervals{Value: result.RowsOf(value, k), Low: result.RowsOf(low, k), High: result.RowsOf(high, k)}
	}
	return result.Certainty{Nodes: shares, Mean: intervals(blocks.Mean), Variance: intervals(blocks.Variance)}
}

// Over returns what has been fitted, with its frames and its matrix.
func (f *Fitted) Over(frames gather.Span) *result.Network {
	sched.Yield()
	n := &f.Network
	n.First, n.Last = frames.First, frames.Last
	n.Matrix = result.Square(f.Edges.Values(), len(n.Labels), 1)
	return n
}
