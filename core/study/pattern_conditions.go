package study

import (
	"slices"

	"brainstates/core/cohort"
)

// ConditionShares is how the frames of one condition fall to the patterns.
type ConditionShares struct {
	Name string `json:"name"`
	// Frames counts its kept frames in all runs. Shares has that of pattern p at index p-1.
	Frames int   `json:"frames"`
	Shares Curve `json:"shares"`
}

// eventsOf returns each run's own events. If no run has any, all have the cohort's.
func eventsOf(c *cohort.Cohort) [][]cohort.Event {
	runs := members(c)
	if all(runs, func(m member) bool { return m.source.Events == nil }) {
		return slices.Repeat([][]cohort.Event{c.Events()}, len(runs))
	}
	events := make([][]cohort.Event, len(runs))
	for i, m := range runs {
		for _, e := range m.source.Events {
			events[i] = append(events[i], cohort.Event(e))
		}
	}
	return events
}

// shareConditions holds each run's visits against its own events, and names the patterns that
// one condition mostly fills. The events have no other bearing on the patterns.
func (a *analysis) shareConditions(in *Individual, owns []*Own) {
	events, places, frames := eventsOf(a.cohort), map[string]int{}, make([]float64, len(in.Patterns))
	for _, m := range a.byValue {
		if len(events[m.index]) == 0 || m.source.TR == 0 {
			continue
		}
		own, kept := blocks(events[m.index], a.settings.ConditionColumn, m.source.TR), keptFrames(m.source.Summary)
		for _, v := range owns[m.index].Visits {
			for _, frame := range kept[:v.Frames] {
				name, _ := conditionAt(own, float64(frame)*m.source.TR-a.settings.ResponseDelay)
				if _, found := places[name]; !found {
					places[name] = len(in.Conditions)
					in.Conditions = append(in.Conditions, ConditionShares{Name: name, Shares: make(Curve, len(in.Patterns))})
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
			if count > leastShare*frames[p] {
				in.Patterns[p].Name = condition.Name
			}
		}
		shares(condition.Shares, float64(condition.Frames))
	}
	slices.SortStableFunc(in.Conditions, func(p, q ConditionShares) int { return q.Frames - p.Frames })
}
