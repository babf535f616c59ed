package report

import (
	"fmt"

	"brainstates/core/cohort"
	"brainstates/core/internal/community"
	"brainstates/core/internal/figure"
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
	if _, byHand := stateFrames(r); byHand != nil {
		states += fmt.Sprintf(" (%d placed by hand)", len(byHand))
	}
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

func stateFrames(r *study.Result) (minima, byHand []int) {
	for _, s := range r.States {
		if s.ByHand {
			byHand = append(byHand, s.Frame)
		} else {
			minima = append(minima, s.Frame)
		}
	}
	return minima, byHand
}

// Caveat says how to read the timeline, and how not to.
const Caveat = "The cumulative discrepancy energy (CDE) is high where one network fits a window badly. Its peaks are change points, and its troughs are states. " +
	"They are not tests: a curve has peaks even when nothing changes, and real changes can lie a few frames from theirs."

// Score says how a result compares with the truth of its simulation, or is empty.
func Score(r *study.Result) string {
	if r.Scores == nil {
		return ""
	}
	return fmt.Sprintf("Against the truth: %d of %s found within %d frames, and %s.", r.Scores.Found, words.Count(len(r.Truth.Changes()), "change"), r.Scores.Within,
		words.Count(r.Scores.False, "false change point")) + optional(" The states’ communities match it with a mean adjusted Rand index of %.2f, where 1 is the same and 0 is chance.", r.Scores.AdjustedRand)
}

// Heading returns the word that stands before a notice of that level.
func Heading(level cohort.Level) string {
	return map[cohort.Level]string{cohort.Error: "Not used", cohort.Warning: "Check", cohort.Info: "Note"}[level]
}

func contrastFinding(r *study.Result, c study.Contrast) string {
	links, stronger := differing(c), 0
	for _, link := range links {
		if link.Weight > 0 {
			stronger++
		}
	}
	if len(links) == 0 {
		return "No edge differs at a corrected p ≤ 0.05"
	}
	return fmt.Sprintf("Of %d edges, %d higher and %d lower in %s", community.Edges(len(r.Nodes)), stronger, len(links)-stronger, figure.Side(c.A, c.StatesA))
}
