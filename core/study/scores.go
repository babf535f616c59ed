package study

import (
	"cmp"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/partition"
)

// scoreWithin is how many frames from a true change its change point may lie.
const scoreWithin = 5

// Scores compare a result with the truth of its simulation.
type Scores struct {
	// Found counts the true changes that have a change point of their own within
	// that many frames, once the truth's delay is added, and False the other points.
	Within int `json:"within"`
	Found  int `json:"found"`
	False  int `json:"false"`
	// Offsets holds, for each that was found, how many frames later its point lies.
	Offsets []int `json:"offsets"`
	// AdjustedRand is the mean over the states that have networks, if any has.
	AdjustedRand *float64 `json:"adjusted_rand,omitempty"`
}

// TrueSegment returns the simulated segment that a frame shows. The result must have a truth.
func (r *Result) TrueSegment(frame int) cohort.TrueSegment {
	segments := r.Truth.Segments
	at, _ := slices.BinarySearchFunc(segments, frame-r.Truth.Delay, func(s cohort.TrueSegment, frame int) int { return cmp.Compare(s.Last, frame) })
	return segments[min(at, len(segments)-1)]
}

func score(r *Result) {
	if r.Truth == nil {
		return
	}
	r.Scores = &Scores{Within: scoreWithin, Offsets: []int{}}
	points := slices.Clone(r.ChangePoints)
	for _, change := range r.Truth.Changes() {
		nearest, offset := -1, scoreWithin+1
		for i, point := range points {
			if late := point.Frame - change - r.Truth.Delay; abs(late) < abs(offset) {
				nearest, offset = i, late
			}
		}
		if nearest >= 0 {
			r.Scores.Offsets, points = append(r.Scores.Offsets, offset), slices.Delete(points, nearest, nearest+1)
		}
	}
	r.Scores.Found, r.Scores.False = len(r.Scores.Offsets), len(points)
	sum, scored := 0.0, 0.0
	for i, state := range r.States {
		if state.Network != nil {
			index := partition.AdjustedRand(state.Labels, r.TrueSegment(state.Frame).Labels)
			r.States[i].AdjustedRand, sum, scored = &index, sum+index, scored+1
			r.Scores.AdjustedRand = new(sum / scored)
		}
	}
}
