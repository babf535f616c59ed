package study

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// shortestVisit is about the fewest frames in which a visit is found.
const shortestVisit = 20

// frameSpans returns how many frames each kept one stands for: itself, and half of a gap beside it
// that is too short to hide a visit. Else whoever moves more would seem to switch faster.
func frameSpans(kept []int) []float64 {
	spans := slices.Repeat([]float64{1}, len(kept))
	for i := 1; i < len(kept); i++ {
		if gap := float64(kept[i] - kept[i-1] - 1); gap < shortestVisit {
			spans[i-1], spans[i] = spans[i-1]+gap/2, spans[i]+gap/2
		}
	}
	return spans
}

// measure fills in what follows from the run's boundaries and visits.
func (own *Own) measure(m member, in *Individual) {
	spans := frameSpans(keptFrames(m.source.Summary))
	frames, k := floats.Sum(spans), len(in.Patterns)
	length, period := 1.0, 100.0 // of a frame, and of a rate
	if in.Timed {
		length, period = m.source.TR, 60
	}
	rate := func(count int) float64 { return float64(count) * period / (frames * length) }
	if own.BoundaryRate = rate(len(own.Boundaries)); k == 0 {
		return
	}
	own.SwitchingRate, own.Occupancy, own.Dwell = rate(len(own.Visits)-1), make(Curve, k), make(Curve, k)
	own.Transitions = slices.Collect(slices.Chunk(make([]int, k*k), k))
	spent, visits := make([]float64, k), make([]float64, k)
	for i, v := range own.Visits {
		spent[v.Pattern-1] += floats.Sum(spans[:v.Frames])
		spans = spans[v.Frames:]
		if visits[v.Pattern-1]++; i > 0 {
			own.Transitions[own.Visits[i-1].Pattern-1][v.Pattern-1]++
		}
	}
	for p := range k {
		own.Occupancy[p], own.Dwell[p] = spent[p]/frames, length*spent[p]/visits[p]
	}
}
