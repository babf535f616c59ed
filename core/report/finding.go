package report

import (
	"brainstates/core/study"
	"brainstates/internal/words"
)

// Finding says in one sentence what a study found.
func Finding(r *study.Result) string {
	frames := make([]int, len(r.ChangePoints))
	for i, point := range r.ChangePoints {
		frames[i] = point.Frame
	}
	states, curve := words.Count(len(r.States), "state"), "The curve of this run"
	if len(r.Runs) > 1 {
		curve = "The mean curve of " + words.Count(len(r.Runs), "run")
	}
	switch len(frames) {
	case 0:
		return curve + " has no change point, and " + states + "."
	case 1:
		return curve + " has 1 change point, at frame " + words.Numbers(frames, 1) + ", and " + states + "."
	}
	return curve + " has " + words.Count(len(frames), "change point") + ", at frames " + words.Numbers(frames, 10) + ", and " + states + "."
}
