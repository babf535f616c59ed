package report

import (
	"fmt"

	"brainstates/core/cohort"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/words"
	"brainstates/core/study"
)

// Finding says in one sentence what a study found: its boundaries, or if it stopped
// after the scan, its [Peaks].
func Finding(r *study.Result) string {
	if r.Boundaries == nil {
		return Peaks(r)
	}
	var frames []int
	kinds := map[string]int{}
	for _, b := range r.Boundaries {
		frames = append(frames, b.Frame)
		kinds[b.Kind]++
	}
	who := "This run has "
	if len(r.Runs) > 1 {
		who = "These " + words.Count(len(r.Runs), "run") + " share "
	}
	moving := len(frames) == 0 && patternsAreFound(r.Individual) && mostRunsSwitch(r)
	if moving && len(r.Runs) == 1 {
		return fmt.Sprintf("This run moves among %d recurring patterns.", len(r.Individual.Patterns))
	} else if moving {
		return fmt.Sprintf("These %d runs move among %d recurring patterns, and no time of change was found that they share.", len(r.Runs), len(r.Individual.Patterns))
	} else if len(frames) == 0 && len(r.Runs) > 1 {
		return "No change shared by these " + words.Count(len(r.Runs), "run") + " was found."
	} else if len(frames) == 0 {
		return "No change was found in this run."
	}
	var parts []string
	for _, kind := range []string{"connectivity", "amplitude", "activation"} {
		if kinds[kind] == len(frames) {
			return who + words.Count(len(frames), "change") + " in " + kind + ", after " + framesOf(frames) + "."
		} else if kinds[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d in %s", kinds[kind], kind))
		}
	}
	return who + words.Count(len(frames), "change") + " (" + words.List(parts, 3) + "), after " + framesOf(frames) + "."
}

func framesOf(frames []int) string {
	if len(frames) == 1 {
		return "frame " + words.Numbers(frames, 1)
	}
	return "frames " + words.Numbers(frames, 10)
}

// Peaks says what the paper's method found, and how much of that stands its test.
func Peaks(r *study.Result) string {
	var frames, standing []int
	tested := false
	for _, point := range r.ChangePoints {
		if frames, tested = append(frames, point.Frame), point.P != nil; tested && *point.P <= study.Level {
			standing = append(standing, point.Frame)
		}
	}
	states, curve := words.Count(len(r.States), "state"), "The curve of this run"
	if _, byHand := stateFrames(r); byHand != nil {
		states += fmt.Sprintf(" (%d placed by hand)", len(byHand))
	}
	if len(r.Runs) > 1 {
		curve = "The mean curve of " + words.Count(len(r.Runs), "run")
	}
	if len(frames) == 0 {
		return curve + " has no change point, and " + states + "."
	}
	says := curve + " has " + words.Count(len(frames), "change point") + ", at " + framesOf(frames) + ", and " + states + "."
	switch {
	case !tested:
		return says + " Those peaks are not tested, and a curve has some even when nothing changes."
	case standing == nil:
		return says + " None of those peaks stands its test."
	case len(standing) == len(frames):
		return says + " Every peak stands its test."
	case len(standing) == 1:
		return says + " The test leaves only the peak at " + words.Numbers(standing, 1) + "."
	}
	return says + " The test leaves only the peaks at " + words.Numbers(standing, 10) + "."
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

// Caveat says how to read the timeline, and which detector to quote.
const Caveat = "Quote the boundaries for whether, when and how the signals change: they are tested, and placed to the frame. " +
	"Quote the change points and states, the peaks and troughs of the cumulative discrepancy energy (CDE), to compare with Bian et al. " +
	"The CDE and all matrices include co-activation by a task; only a boundary of connectivity shows a change beyond that."

// Score says how a result compares with the truth of its simulation, or is empty.
func Score(r *study.Result) string {
	if r.Scores == nil {
		return ""
	}
	one := func(s *study.Scores, what, networks string) string {
		return fmt.Sprintf("%s find %d within %d frames, with %d false", what, s.Found, s.Within, s.False) + optional(" ("+networks+"’ adjusted Rand index: %.2f)", s.AdjustedRand)
	}
	says := "Against the truth of " + words.Count(len(r.Truth.Changes()), "change") + ": "
	if r.Scores.Boundaries != nil {
		says += one(r.Scores.Boundaries, "boundaries", "segments") + "; "
	}
	return says + one(r.Scores, "change points", "states") + "."
}

// Heading returns the word that stands before a notice of that level.
func Heading(level cohort.Level) string {
	return map[cohort.Level]string{cohort.Error: "Not used", cohort.Warning: "Check", cohort.Info: "Note"}[level]
}

func contrastFinding(r *study.Result, c study.Contrast) string {
	links, stronger := figure.Differing(c.Difference, c.P), 0
	for _, link := range links {
		if link.Weight > 0 {
			stronger++
		}
	}
	if float64(c.Permutations)*figure.Level < 1 { // in a result of release 0.1.0
		return "Not tested: with " + words.Count(c.Subjects, "subject") + " no p-value can reach 0.05"
	} else if len(links) == 0 {
		return "No edge differs at a corrected p ≤ 0.05"
	}
	return fmt.Sprintf("Of %d edges, %d higher and %d lower in %s", community.Edges(len(r.Nodes)), stronger, len(links)-stronger, figure.Side(c.A, c.StatesA))
}

// DoubtsEncoding reports whether a notice says that a file's code page was guessed, which the user may want to choose.
func DoubtsEncoding(n cohort.Notice) bool { return notice.TopicOf(n) == notice.Encoding }
