package gather

import (
	"slices"

	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
)

// Span is the frames of a network, from 1.
type Span struct {
	First, Last int
	// Stretch takes whichever of them a run has kept. Otherwise they are a window,
	// which reaches past censored frames to be full.
	Stretch bool
	// Loose takes a stretch even of a run that has kept little of it.
	Loose bool
}

func (s Span) Frames() int { return s.Last - s.First + 1 }

func (s Span) Half(which int) Span {
	if middle := s.First + s.Frames()/2; which == 0 {
		s.Last = middle - 1
	} else {
		s.First = middle
	}
	return s
}

// in returns where the span lies among a run's kept frames, or a count of 0.
func (s Span) in(run *timeseries.Summary) (start, count int) {
	if s.Last > run.Frames && !s.Stretch {
		return 0, 0
	}
	kept := run.Kept()
	if !s.Stretch {
		// Place gives no window to the last frame that could have one.
		start = window.Place(append(kept, false), s.Frames())[s.First-1+s.Frames()/2]
		if start == window.None {
			return 0, 0
		}
		return start, s.Frames()
	}
	for t, keep := range kept[:min(s.Last, len(kept))] {
		if keep && t+1 < s.First {
			start++
		} else if keep {
			count++
		}
	}
	if count < 4 || (3*count < 2*s.Frames() && (!s.Loose || count < 20)) {
		return 0, 0
	}
	return start, count
}

// Selection returns the stretches of a run that a network is made of, by their starts
// and counts among its kept frames.
type Selection func(step.Run) [][2]int

// Spans selects the same frames of every run that has them.
func Spans(all ...Span) Selection {
	return func(m step.Run) (stretches [][2]int) {
		for _, s := range all {
			if start, count := s.in(m.Source.Summary); count > 0 {
				stretches = append(stretches, [2]int{start, count})
			}
		}
		return stretches
	}
}

// HalfOf returns the first or second half of a stretch.
func HalfOf(stretch [2]int, which int) [2]int {
	return [2]int{stretch[0] + which*(stretch[1]/2), (stretch[1] + which) / 2}
}

// WholeRun is all of a run's kept frames, as a [Selection] gives a stretch.
func WholeRun(m step.Run) [2]int { return [2]int{0, m.KeptCount()} }

// Has reports whether any run has the span.
func Has(pass *step.Pass, s Span) bool { return UnitsWith(pass, Spans(s)) > 0 }

// UnitsWith counts the units that have any of the frames.
func UnitsWith(pass *step.Pass, s Selection) (units int) {
	for _, runs := range pass.Units {
		if slices.ContainsFunc(runs, func(r step.Run) bool { return s(r) != nil }) {
			units++
		}
	}
	return units
}

// Key returns one that determines the spans.
func Key(spans ...Span) (key sched.Key) {
	for _, s := range spans {
		key = key.Int("first", s.First).Int("last", s.Last).Bool("stretch", s.Stretch).Bool("loose", s.Loose)
	}
	return key
}
