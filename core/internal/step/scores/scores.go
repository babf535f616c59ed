// Package scores is the step that scores a simulation.
package scores

import (
	"context"
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/boundaries"
	"brainstates/core/internal/step/scan"
	"brainstates/core/internal/step/segments"
	"brainstates/core/internal/step/states"
	"brainstates/core/internal/words"
)

// Step holds the result of a simulated cohort against its truth.
var Step = &step.Step{
	Name:    "scores",
	Doing:   "Scoring against the truth",
	Needs:   []*step.Step{scan.Step, boundaries.Step, segments.Step, states.Step},
	Within:  result.StepScan,
	Run:     run,
	Unsound: unsound,
	Finding: finding,
	Redact:  redactResult,
}

// output has the scores, and the states and segments with their indices.
type output struct {
	scores           *result.Scores
	states, segments []result.State
}

func (out output) Record(r *result.Result) {
	r.Scores, r.States, r.Segments = out.scores, out.states, out.segments
}

// scoreWithin is how many frames from a true change its change point may lie.
const scoreWithin = 5

func run(_ context.Context, pass *step.Pass) (step.Output, error) {
	r := pass.Needed()
	if r.Truth == nil {
		return nil, nil
	}
	var peaks, boundaries []int
	for _, point := range r.ChangePoints {
		peaks = append(peaks, point.Frame)
	}
	for _, b := range r.Boundaries {
		boundaries = append(boundaries, b.Frame)
	}
	scores := scoreOf(r, peaks, r.States)
	if r.Boundaries != nil {
		scores.Boundaries = scoreOf(r, boundaries, r.Segments)
	}
	return output{scores, r.States, r.Segments}, nil
}

// scoreOf scores one detector's frames, and gives each of its networks its index.
func scoreOf(r *result.Result, frames []int, states []result.State) *result.Scores {
	s := &result.Scores{Within: scoreWithin, Offsets: []int{}}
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
func abs(n int) int { return max(n, -n) }

func unsound(r *result.Result) string {
	if r.Truth == nil {
		return result.Unless(r.Scores == nil, "truth")
	}
	fits := func(s cohort.TrueSegment) bool {
		return len(s.Labels) == len(r.Nodes) && result.Within(s.Labels, len(r.Nodes)) && result.HasInterval(r, [2]int{s.First, s.Last})
	}
	return result.Unless(r.Scores != nil && len(r.Truth.Segments) > 0 && result.All(r.Truth.Segments, fits), "truth")
}

func redactResult(from, to *result.Result, _ *redact.Names) {
	to.Scores = from.Scores
}

func finding(r *result.Result) exhibit.Finding { return exhibit.Finding{Aside: Sentence(r)} }

// Sentence says how a result compares with the truth of its simulation, or is empty.
func Sentence(r *result.Result) string {
	if r.Scores == nil {
		return ""
	}
	one := func(s *result.Scores, what, networks string) string {
		return fmt.Sprintf(
			"%s find %d within %d frames, with %d false",
			what,
			s.Found,
			s.Within,
			s.False,
		) + exhibit.Optional(
			" ("+networks+"’ adjusted Rand index: %.2f)",
			s.AdjustedRand,
		)
	}
	says := "Against the truth of " + words.Count(len(r.Truth.Changes()), "change") + ": "
	if r.Scores.Boundaries != nil {
		says += one(r.Scores.Boundaries, "boundaries", "segments") + "; "
	}
	return says + one(r.Scores, "change points", "states") + "."
}
