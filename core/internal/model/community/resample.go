package community

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/partition"
)

// LeastUnits is the smallest sample that is resampled.
const LeastUnits = 3

// Resample draws the units again with replacement, and returns how often each node
// stays in its community when the labels are fitted anew. It also returns the plain
// mean and variance of each block's edges under the given labels, with intervals of
//
//	± t(n − 1) √(n/(n − 1)) × their standard deviation over the resamples
//
// for n units, on a log scale for the variance. The mean's interval is wider for two
// reasons. Labels follow the noise, so its deviation is at least the root mean square
// by which a resample's own blocks stray from the same edges of the whole sample. And a
// correlation ρ is underestimated in f frames by about ρ(1 − ρ²)/(2(f − 1)), which no
// number of subjects averages away, so it reaches that much further from zero.
//
// Every unit must have a run.
func (e Effort) Resample(model *blockmodel.Model, sample Sample, frames int, labels []int, rng *rand.Rand) ([]float64, Blocks) {
	k, b := model.K(), newBootstrap(sample, labels, model.K())
	s, last := newSearcher(model, b.whole, rng), Mode{Labels: labels}
	shares := certainty(labels, k, e.Resamples, func() []int {
		s.turnTo(b.draw(rng))
		// The last resample's mode keeps rivals of the given labels in the running.
		start := s.climb(labels)
		if rival := s.climb(last.Labels); rival.LogPosterior > start.LogPosterior {
			start = rival
		}
		last = s.walk(start, e.resampleLeaps)
		seen, _ := moments(s.x, last.Labels, k)
		held, _ := moments(b.whole, last.Labels, k)
		names := partition.Match(last.Labels, labels, k)
		for at, mean := range seen {
			if block := names[at/k]*k + names[at%k]; !math.IsNaN(mean) {
				b.strays[block] = append(b.strays[block], (mean-held[at])*(mean-held[at]))
			}
		}
		return last.Labels
	})
	return shares, b.blocks(frames)
}

// FixedBlocks returns the blocks as [Effort.Resample] does, for labels that are not fitted anew.
func (e Effort) FixedBlocks(sample Sample, frames int, labels []int, k int, rng *rand.Rand) Blocks {
	b := newBootstrap(sample, labels, k)
	for range e.Resamples {
		b.draw(rng)
	}
	return b.blocks(frames)
}

// bootstrap gathers, block by block, what resamples show under given labels.
type bootstrap struct {
	resampler           *resampler
	whole               blockmodel.Matrix
	labels              []int
	k                   int
	means, logVariances [][]float64
	strays              [][]float64 // squared
}

func newBootstrap(sample Sample, labels []int, k int) *bootstrap {
	return &bootstrap{newResampler(sample), sample.Mean(), labels, k, make([][]float64, k*k), make([][]float64, k*k), make([][]float64, k*k)}
}

func (b *bootstrap) draw(rng *rand.Rand) blockmodel.Matrix {
	x := b.resampler.next(rng)
	means, variances := moments(x, b.labels, b.k)
	for at := range means {
		b.means[at], b.logVariances[at] = append(b.means[at], means[at]), append(b.logVariances[at], math.Log(variances[at]))
	}
	return x
}

func (b *bootstrap) blocks(frames int) Blocks {
	n := float64(len(b.resampler.runs))
	means, variances := moments(b.whole, b.labels, b.k)
	blocks, reach := newBlocks(b.k), student(n-1)*math.Sqrt(n/(n-1))
	for at, mean := range means {
		deviation := stat.StdDev(b.means[at], nil)
		if b.strays[at] != nil {
			deviation = max(deviation, math.Sqrt(stat.Mean(b.strays[at], nil)))
		}
		half, bias := reach*deviation, mean*(1-mean*mean)/float64(2*(frames-1))
		blocks.Mean[at] = Estimate{mean, max(mean-half+min(bias, 0), -1), min(mean+half+max(bias, 0), 1)}
		factor := math.Exp(reach * stat.StdDev(b.logVariances[at], nil))
		blocks.Variance[at] = Estimate{variances[at], variances[at] / factor, min(variances[at]*factor, 1)}
	}
	return blocks
}

// moments returns the mean and the variance of each block's edges, or NaN where it
// has too few.
func moments(x blockmodel.Matrix, labels []int, k int) (means, variances []float64) {
	for at, block := range offDiagonal(x, labels, k) {
		w := float64(block.Count)
		edges, mean, variance := w, block.Sum/w, math.NaN()
		if at/k == at%k {
			edges /= 2
		}
		if edges > 1 {
			variance = max(block.Squares/w-mean*mean, 0) * edges / (edges - 1)
		}
		means, variances = append(means, mean), append(variances, variance)
	}
	return means, variances
}
