package study

import (
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/internal/words"
)

// longestTR is the most seconds between frames that pass without a notice.
const longestTR = 20

func (a *analysis) remarkOnFlatNodes() {
	for i, run := range a.cohort.Runs() {
		var names []string
		for _, node := range slices.Compact(slices.Sorted(slices.Values(a.scans.runs[i].flat))) {
			names = append(names, words.Quote(a.nodes[node]))
		}
		if len(names) > 0 {
			a.notices = append(a.notices, cohort.Notice{File: run.Name(), Level: cohort.Warning, Message: fmt.Sprintf(
				"%s: Flat for a whole window or longer: %s. Correlations there were taken as 0, which can make a false peak. Check the signal, or leave this run out.",
				run.Name(), words.List(names, 8))})
		}
	}
}

func (a *analysis) remarkOnTiming(r *Result) {
	if r.TR > longestTR {
		a.warn("A TR of %g seconds is unusually long. If that is milliseconds, give %g.", r.TR, r.TR/1000)
	}
	if len(r.Events) == 0 {
		return
	}
	end := float64(len(r.Group.CDE)) * r.TR
	if last := r.Events[len(r.Events)-1].Onset; r.TR == 0 {
		a.warn("The events are in seconds and the TR is not known, so no task blocks are drawn and no state is named. Give the TR.")
	} else if last > end {
		a.warn("The last event begins at %g s, after the runs end at %.1f s. Check the TR, and that onsets count from the first frame.", last, end)
	}
}
