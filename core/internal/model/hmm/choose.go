package hmm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// Halvings is how many times the sample is halved for each number of patterns.
	Halvings = 3
	// MostChosen is the most patterns that the data can choose.
	MostChosen = 10
	// Level is the p-value up to which patterns beat a stationary network.
	Level = 0.05
	// LeastP is the smallest p-value that the normal approximation can vouch for.
	LeastP = 0.001

	// The next four were fitted to trials on task data, rest and simulations.

	// LeastStability is the agreement of halves from which patterns recur.
	LeastStability = 0.3
	// leastSpread is added to a gain's spread, in nats a frame. Where no copy ever switches they
	// have none, and a few odd frames in one run would be significant.
	leastSpread = 0.001
	// clearlyBetter is by how much the halves must agree better at another time scale than at the first.
	clearlyBetter = 0.05
	// allowance, divided by a number of patterns, is by what share its excess may fall short of the largest.
	allowance = 0.4
)

// enough reports whether the trial's excess is about as large as the largest. Each further
// pattern adds less, even a real one, so more patterns must come closer.
func (t Trial) enough(largest float64) bool {
	return largest-t.Excess <= math.Abs(largest)*allowance/float64(max(t.K, 4))
}

// Trial is how a number of patterns fares over all halvings.
type Trial struct {
	K int
	// Excess is that of [Halving]. It chooses among numbers of patterns.
	Excess float64
	// Gain is by how much more they gain from switching among the patterns than their copies do, in nats a frame.
	Gain float64
	// P is the chance of so large a gain in a stationary network, for this number alone.
	P float64
	// Scale is the one at which the halves agree best, and Stability that agreement.
	Scale     Scale
	Stability float64
	// Candidates are every half's patterns at that scale.
	Candidates [][][]float32
}

// NewTrial joins the halvings of one number of patterns.
//
// Without a change, a run is just one more of its copies, whose spread gives the variance of its
// gain. That is doubled: every pair of units counts twice, as each half is tried on the other.
func NewTrial(halvings []Halving) Trial {
	t := Trial{K: len(halvings[0].Patterns[0][0])}
	variance := leastSpread * leastSpread
	for r := range halvings[0].Gains {
		gains := make([]float64, len(halvings[0].Gains[r]))
		for _, h := range halvings {
			floats.AddScaled(gains, 1/float64(len(halvings)), h.Gains[r])
		}
		mean, spread := stat.MeanVariance(gains[1:], nil)
		t.Gain += gains[0] - mean
		variance += 2 * spread * (1 + 1/float64(len(gains)-1))
	}
	t.P = distuv.UnitNormal.Survival(t.Gain / math.Sqrt(variance))
	stabilities := make([]float64, len(scales))
	for _, h := range halvings {
		floats.AddScaled(stabilities, 1/float64(len(halvings)), h.Stability[:])
		t.Excess += h.Excess / float64(len(halvings))
	}
	best := floats.MaxIdx(stabilities)
	if stabilities[best] < stabilities[0]+clearlyBetter {
		best = 0
	}
	t.Scale, t.Stability = scales[best], stabilities[best]
	for _, h := range halvings {
		t.Candidates = append(t.Candidates, h.Patterns[best][:]...)
	}
	return t
}

// Corrected returns the trial's p-value among that many trials, by Bonferroni's rule. It is at least [LeastP].
func (t Trial) Corrected(trials int) float64 { return min(max(t.P*float64(trials), LeastP), 1) }

// Passes reports whether the patterns beat a stationary network and recur, among that many trials.
func (t Trial) Passes(trials int) bool {
	return t.Corrected(trials) <= Level && t.Stability >= LeastStability
}

// Choose returns the smallest number that passes with about the largest excess of those that do.
// If none passes it returns the one that comes nearest, and false.
func Choose(trials []Trial) (chosen Trial, found bool) {
	passing := slices.DeleteFunc(slices.Clone(trials), func(t Trial) bool { return !t.Passes(len(trials)) })
	if len(passing) == 0 {
		return nearest(trials), false
	}
	largest := passing[0].Excess
	for _, t := range passing {
		largest = max(largest, t.Excess)
	}
	return passing[slices.IndexFunc(passing, func(t Trial) bool { return t.enough(largest) })], true
}

// nearest returns the most stable trial that beats a stationary network, or else the one that comes closest to that.
func nearest(trials []Trial) Trial {
	best := trials[0]
	for _, t := range trials {
		beats, bestBeats := t.Corrected(len(trials)) <= Level, best.Corrected(len(trials)) <= Level
		if (beats && bestBeats && t.Stability > best.Stability) || (!bestBeats && t.P < best.P) {
			best = t
		}
	}
	return best
}

// Enough reports whether the trials of 2, 3 and more patterns have gone far enough: to at least
// four, and two past the number that they choose.
func Enough(trials []Trial) bool {
	if len(trials) < 3 {
		return false
	}
	last, before := trials[len(trials)-1], trials[len(trials)-2]
	chosen, found := Choose(trials)
	// Too few patterns can be merged in several ways, and so be unstable where more are not.
	rising := last.Corrected(len(trials)) <= Level && !before.enough(last.Excess)
	return last.K >= MostChosen || (!rising && (!found || last.K >= chosen.K+2))
}
