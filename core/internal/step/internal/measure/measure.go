// Package measure counts time within a run, around its censored frames.
package measure

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
)

// ShortestVisit is about the fewest frames in which a visit is found.
const ShortestVisit = 20

// FrameSpans returns how many frames each kept one stands for: itself, and half of a gap beside it
// that is too short to hide a visit. Else whoever moves more would seem to switch faster.
func FrameSpans(kept []int) []float64 {
	spans := slices.Repeat([]float64{1}, len(kept))
	for i := 1; i < len(kept); i++ {
		if gap := float64(kept[i] - kept[i-1] - 1); gap < ShortestVisit {
			spans[i-1], spans[i] = spans[i-1]+gap/2, spans[i]+gap/2
		}
	}
	return spans
}

// Clock is how a run's time is counted.
type Clock struct {
	// Spans holds the [FrameSpans] of its kept frames, and Frames their sum.
	Spans  []float64
	Frames float64
	// Length is that of a frame, and period that of a rate.
	Length, period float64
}

// AreTimed reports whether every run has a TR.
func AreTimed(runs []step.Run) bool {
	return result.All(runs, func(run step.Run) bool { return run.Source.TR > 0 })
}

// NewClock counts in seconds and minutes if all runs are timed, and else in frames and hundreds of them.
func NewClock(run step.Run, timed bool) Clock {
	c := Clock{Spans: FrameSpans(run.Kept()), Length: 1, period: 100}
	c.Frames = floats.Sum(c.Spans)
	if timed {
		c.Length, c.period = run.Source.TR, 60
	}
	return c
}

// Rate returns a count over the run's length.
func (c Clock) Rate(count int) float64 { return float64(count) * c.period / (c.Frames * c.Length) }

// EndFrames is how many kept frames at each end of a run hold no boundary.
const EndFrames = 8

// NearEnds reports whether a change after that frame lies at an end of at least half the runs that reach across it.
func NearEnds(frame int, runs []step.Run) bool {
	across, near := 0, 0
	for _, m := range runs {
		kept := m.Kept()
		before, _ := slices.BinarySearch(kept, frame)
		shorter := min(before, len(kept)-before)
		if shorter > 0 {
			across++
		}
		if shorter > 0 && shorter <= EndFrames {
			near++
		}
	}
	return near > 0 && 2*near >= across
}
