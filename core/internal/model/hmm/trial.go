package hmm

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/model/vector"
)

// scales are the time scales that are tried. The search is at the first, and the others go on
// from there. Their range was fitted to trials on task data.
var scales = [...]Scale{{2.25, 40}, {1.5, 25}, {3.4, 64}}

// Halving is what a number of patterns shows when each of two halves fits them.
type Halving struct {
	// Patterns holds those of each half, at each time scale.
	Patterns [len(scales)][2][][]float32
	// Stability is the adjusted Rand index between the labels that the halves give all frames, at each scale.
	Stability [len(scales)]float64
	// Gains has a row a run, for the run itself and then each of its copies: by how much the
	// other half's patterns beat staying in one of them. The rows sum to nats a frame.
	Gains [][]float64
	// Excess is by how much the runs are likelier than their copies under those patterns, in nats a frame.
	Excess float64
}

// Try fits k patterns to each of two random halves.
func (s *Sample) Try(k int, halving, rng *rand.Rand) (h Halving) {
	halves := s.halve(halving)
	var weights [len(scales)][2][]vector.Table
	for half, folds := range halves {
		f := &fitter{Sample: s, folds: folds, k: k}
		first := f.search(scales[0], rng)
		for i, scale := range scales {
			at := first
			if i > 0 {
				at = f.climb(first, scale, startSteps)
			}
			h.Patterns[i][half] = at.tally.patterns(s.pooled)
			weights[i][half] = []vector.Table{weightsOf(h.Patterns[i][half])}
		}
	}
	for i, scale := range scales {
		h.Stability[i] = agreement(s.labels(weights[i][0], scale), s.labels(weights[i][1], scale))
	}

	var c chain
	share := 1 / (float64(len(scales)) * s.frames)
	score := func(run blocks, parts []part) (logLikelihood, gain float64) {
		for i, scale := range scales {
			for half := range halves {
				c.load(run, parts, halves[1-half], weights[i][half])
				if power := 1 / (scale.Tempering * run.dependence); len(c.times) > 0 {
					own := c.forward(power, scale.Dwell)
					logLikelihood += share * own / power
					gain += share * (own - c.staying(power)) / power
				}
			}
		}
		return logLikelihood, gain
	}
	var copied blocks
	for r, run := range s.blocks {
		logLikelihood, gain := score(run, s.parts[r])
		h.Excess += logLikelihood
		gains := []float64{gain}
		for _, other := range s.copies[r] {
			copied = newBlocks(other, blockFrames, copied)
			logLikelihood, gain = score(copied, s.parts[r])
			h.Excess -= logLikelihood / float64(len(s.copies[r]))
			gains = append(gains, gain)
		}
		h.Gains = append(h.Gains, gains)
	}
	return h
}

// labels returns the likeliest pattern of every block.
func (s *Sample) labels(weights []vector.Table, scale Scale) (labels []int) {
	var c chain
	all := make([]int, s.units)
	for r, run := range s.blocks {
		c.load(run, s.parts[r], all, weights)
		c.forward(1/(scale.Tempering*run.dependence), scale.Dwell)
		for probabilities := c.backward(); len(probabilities) > 0; probabilities = probabilities[c.k:] {
			labels = append(labels, floats.MaxIdx(probabilities[:c.k]))
		}
	}
	return labels
}

// agreement is the adjusted Rand index, but 0 where a labelling has only one pattern.
func agreement(first, second []int) float64 {
	for _, label := range first {
		if label != first[0] {
			return partition.AdjustedRand(first, second)
		}
	}
	return 0
}
