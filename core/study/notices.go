package study

import (
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/community"
	"brainstates/internal/words"
)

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
	if len(r.Events) > 0 && r.TR == 0 {
		a.warn("The events are in seconds and the TR is not known, so no task blocks are drawn and no state is named. Give the TR.")
	}
}

func (a *analysis) remarkOnSubjects() {
	if len(a.units) >= community.LeastUnits && slices.ContainsFunc(a.byValue, func(m member) bool { return m.source.Subject == "" }) {
		a.note("Runs without a label such as sub-01 in their paths were each taken for another subject. If some share a subject, label them, or certainties and p-values are too sure.")
	}
}
