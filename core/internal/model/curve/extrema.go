package curve

import (
	"math"
	"slices"
)

const (
	chainGap   = 8     // extrema fewer frames apart than this form a chain
	leastSwing = 0.002 // neighbours that differ by less are noise
)

// Extremum is a local maximum or minimum of a curve.
type Extremum struct {
	Frame   int
	Value   float64
	Maximum bool
	piece   int // which unbroken piece of the curve it lies on
}

// Extrema returns every local maximum and minimum, in order. The ends of the
// curve, and of its gaps, are neither. A level top or bottom counts at its middle.
func Extrema(values []float64) []Extremum {
	var found []Extremum
	piece := 0
	for first := 1; first < len(values); first++ {
		v, last := values[first], first
		if math.IsNaN(v) {
			piece++
			continue
		}
		for last+1 < len(values) && values[last+1] == v {
			last++
		}
		if last+1 < len(values) {
			before, after := values[first-1], values[last+1]
			if (before < v && after < v) || (before > v && after > v) {
				found = append(found, Extremum{(first + last) / 2, v, before < v, piece})
			}
		}
		first = last
	}
	return found
}

// Clean removes the ripples from a curve's extrema. Those fewer than 8 frames
// apart form a chain. A chain with more maxima than minima becomes its highest
// maximum, one with more minima its lowest minimum, and a balanced one goes.
// Then so do neighbours that differ by under 0.002, the closest pair first.
func Clean(extrema []Extremum) []Extremum {
	var kept []Extremum
	for len(extrema) > 0 {
		n := 1
		for n < len(extrema) && extrema[n].piece == extrema[0].piece &&
			extrema[n].Frame-extrema[n-1].Frame < chainGap {
			n++
		}
		// Maxima and minima alternate, so the first is of an odd chain's majority.
		if n%2 == 1 {
			best := extrema[0]
			for i := 2; i < n; i += 2 {
				if e := extrema[i]; (e.Maximum && e.Value > best.Value) || (!e.Maximum && e.Value < best.Value) {
					best = e
				}
			}
			kept = append(kept, best)
		}
		extrema = extrema[n:]
	}
	for {
		at, least := -1, leastSwing
		for i := 1; i < len(kept); i++ {
			if swing := math.Abs(kept[i].Value - kept[i-1].Value); swing < least && kept[i].piece == kept[i-1].piece {
				at, least = i-1, swing
			}
		}
		if at < 0 {
			return kept
		}
		kept = slices.Delete(kept, at, at+2)
	}
}
