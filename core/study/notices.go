package study

import (
	"slices"

	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
)

func (a *analysis) remarkOnFlatNodes() {
	for i, run := range a.cohort.Runs() {
		var names []string
		for _, node := range slices.Compact(slices.Sorted(slices.Values(a.scans.runs[i].flat))) {
			names = append(names, a.nodes[node])
		}
		if len(names) > 0 {
			a.notices = append(a.notices, notice.FlatNodes(names).About(run.Name()))
		}
	}
}

func (a *analysis) remarkOnTiming(r *Result) {
	if len(r.Events) > 0 && r.TR == 0 {
		a.remark(notice.EventsWithoutTR())
	}
}

func (a *analysis) remarkOnSubjects() {
	if len(a.units) >= community.LeastUnits && slices.ContainsFunc(a.byValue, func(m member) bool { return m.source.Subject == "" }) {
		a.remark(notice.UnlabelledSubjects())
	}
}
