package patterns

import (
	"slices"

	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/events"
)

// shareConditions holds each run's visits against its own events, and names the patterns that
// one condition mostly fills. The events have no other bearing on the patterns.
func shareConditions(pass *step.Pass, in *result.Individual, owns []*result.Own) {
	byRun, places, frames := events.OfEachRun(pass.Cohort), map[string]int{}, make([]float64, len(in.Patterns))
	for _, m := range pass.Runs {
		if len(byRun[m.Index]) == 0 || m.Source.TR == 0 {
			continue
		}
		own, kept := events.Blocks(byRun[m.Index], pass.Settings.ConditionColumn, m.Source.TR), m.Kept()
		for _, v := range owns[m.Index].Visits {
			for _, frame := range kept[:v.Frames] {
				name, _ := events.ConditionAt(own, float64(frame)*m.Source.TR-pass.Settings.ResponseDelay)
				if _, found := places[name]; !found {
					places[name] = len(in.Conditions)
					in.Conditions = append(in.Conditions, result.ConditionShares{Name: name, Shares: make(result.Curve, len(in.Patterns))})
				}
				condition := &in.Conditions[places[name]]
				condition.Frames++
				condition.Shares[v.Pattern-1]++
			}
			frames[v.Pattern-1] += float64(v.Frames)
			kept = kept[v.Frames:]
		}
	}
	for _, condition := range in.Conditions {
		for p, count := range condition.Shares {
			if count > events.LeastShare*frames[p] {
				in.Patterns[p].Name = condition.Name
			}
		}
		result.Shares(condition.Shares, float64(condition.Frames))
	}
	slices.SortStableFunc(in.Conditions, func(p, q result.ConditionShares) int { return q.Frames - p.Frames })
}
