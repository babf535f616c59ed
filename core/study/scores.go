package study

import (
	"cmp"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/model/partition"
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
	// Boundaries holds the same for the boundaries and their segments.
	Boundaries *Scores `json:"boundaries,omitempty"`
}

// TrueSegment returns the simulated segment that a state or a segment shows. The result must have a truth.
func (r *Result) TrueSegment(s State) cohort.TrueSegment {
	frame, segments := s.Frame, r.Truth.Segments
	if s.Network != nil && s.HeldOut {
		frame = (s.First + s.Last) / 2
	}
	at, _ := slices.BinarySearchFunc(segments, frame-r.Truth.Delay, func(s cohort.TrueSegment, frame int) int { return cmp.Compare(s.Last, frame) })
	return segments[min(at, len(segments)-1)]
}

func score(r *Result) {
	if r.Truth == nil {
		return
	}
	var peaks, boundaries []int
	for _, point := range r.ChangePoints {
		peaks = append(peaks, point.Frame)
	}
	for _, b := range r.Boundaries {
		boundaries = append(boundaries, b.Frame)
	}
	if r.Scores = scoreOf(r, peaks, r.States); r.Boundaries != nil {
		r.Scores.Boundaries = scoreOf(r, boundaries, r.Segments)
	}
}

// scoreOf scores one detector's frames, and gives each of its networks its index.
func scoreOf(r *Result, frames []int, states []State) *Scores {
	s := &Scores{Within: scoreWithin, Offsets: []int{}}
	for _, change := range r.Truth.Changes() {
		nearest, offset := -1, scoreWithin+1
		for i, frame := range frames {
			if late := frame - change - r.Truth.Delay; abs(late) < abs(offset) {
				nearest, offset = i, late
			}
		}
		if nearest >= 0 {
			s.Offsets, frames = append(s.Offsets, offset), slices.Delete(frames, nearest, nearest+1)
		}
	}
	s.Found, s.False = len(s.Offsets), len(frames)
	sum, scored := 0.0, 0.0
	for i, state := range states {
		if state.Network != nil {
			index := partition.AdjustedRand(state.Labels, r.TrueSegment(state).Labels)
			states[i].AdjustedRand, sum, scored = &index, sum+index, scored+1
			s.AdjustedRand = new(sum / scored)
		}
	}
	return s
}
