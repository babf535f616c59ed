package study

import (
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/internal/words"
)

// longestTR is the most seconds between frames that pass without a notice.
const longestTR = 20

func (a *analysis) flatNotices() (notices []cohort.Notice) {
	nodes := a.cohort.Nodes()
	for _, r := range a.runs {
		var names []string
		for _, node := range slices.Compact(slices.Sorted(slices.Values(r.flat))) {
			names = append(names, words.Quote(nodes[node]))
		}
		if len(names) > 0 {
			notices = append(notices, cohort.Notice{File: r.run.Name(), Level: cohort.Warning, Message: fmt.Sprintf(
				"%s: Flat for a whole window or longer: %s. Correlations there were taken as 0, which can make a false peak. Check the signal, or leave this run out.",
				r.run.Name(), words.List(names, 8))})
		}
	}
	return notices
}

func timingNotices(r *Result) (notices []cohort.Notice) {
	add := func(level cohort.Level, format string, args ...any) {
		notices = append(notices, cohort.Notice{Level: level, Message: fmt.Sprintf(format, args...)})
	}
	if r.TR > longestTR {
		add(cohort.Warning, "A TR of %g seconds is unusually long. If that is milliseconds, give %g.", r.TR, r.TR/1000)
	}
	if len(r.Events) == 0 {
		return notices
	}
	end := float64(len(r.Group.CDE)) * r.TR
	if last := r.Events[len(r.Events)-1].Onset; r.TR == 0 {
		add(cohort.Warning, "The events are in seconds and the TR is not known, so no task blocks are drawn. Give the TR.")
	} else if last > end {
		add(cohort.Warning, "The last event begins at %g s, after the runs end at %.1f s. Check the TR, and that onsets count from the first frame.", last, end)
	}
	return notices
}
