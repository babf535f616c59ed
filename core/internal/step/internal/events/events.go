// Package events holds frames against the events of a task.
package events

import (
	"maps"
	"math"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/gather"
)

const (
	// LeastShare is the part of a state's frames that its condition fills without a notice.
	LeastShare = 2.0 / 3
	// shortestRest is the seconds between trials up to which they count as one block.
	shortestRest = 5
)

// Name names each state or segment for the events that the frames of its span respond to, and
// returns the frames of those whose name is in doubt.
func Name(r *result.Result, states []result.State, spans []gather.Span) (mixed []int) {
	if r.TR == 0 || len(r.Events) == 0 {
		return nil
	}
	byType, byColumn := Blocks(r.Events, result.TypeColumn, r.TR), Blocks(r.Events, r.Settings.ConditionColumn, r.TR)
	for i, span := range spans {
		var clearName, clearCondition bool
		states[i].Name, clearName = commonest(r, span, byType)
		states[i].Condition, clearCondition = commonest(r, span, byColumn)
		if !clearName || !clearCondition {
			mixed = append(mixed, states[i].Frame)
		}
	}
	return mixed
}

// ConditionOf returns an event's value in a column, or its type if it has none there.
func ConditionOf(e cohort.Event, column string) string {
	if value := e.Columns[column]; value != "" && value != "n/a" {
		return value
	}
	return e.Condition
}

// Blocks returns the events named by a column, with trials of one condition joined
// where the signal has no time to settle between them.
func Blocks(events []cohort.Event, column string, tr float64) (all []cohort.Event) {
	open := map[string]int{}
	for _, e := range events {
		name, end := ConditionOf(e, column), e.Onset+max(e.Duration, tr)
		if at, found := open[name]; found && e.Onset-all[at].Onset-all[at].Duration <= shortestRest {
			all[at].Duration = max(all[at].Duration, end-all[at].Onset)
		} else {
			open[name], all = len(all), append(all, cohort.Event{Onset: e.Onset, Duration: end - e.Onset, Condition: name})
		}
	}
	return all
}

// ConditionAt returns that of the shortest block that holds a time, and whether another of like length does too.
func ConditionAt(blocks []cohort.Event, at float64) (name string, overlap bool) {
	own := cohort.Event{Condition: result.Rest, Duration: math.Inf(1)}
	for _, block := range blocks {
		if block.Onset <= at && at < block.Onset+block.Duration {
			overlap = overlap || max(block.Duration, own.Duration) < 2*min(block.Duration, own.Duration)
			if block.Duration < own.Duration {
				own = block
			}
		}
	}
	return own.Condition, overlap
}

// commonest returns the condition of the most frames of a span, and whether it is clearly theirs.
func commonest(r *result.Result, s gather.Span, blocks []cohort.Event) (name string, isClear bool) {
	counts, begun, overlaps := map[string]int{}, 0, 0
	for frame := s.First; frame <= s.Last; frame++ {
		at := float64(frame-1)*r.TR - r.Settings.ResponseDelay
		own, overlap := ConditionAt(blocks, at)
		for _, block := range blocks {
			if block.Onset <= at && at < block.Onset+r.TR && frame < s.Last-s.Frames()/3 {
				begun++
			}
		}
		counts[own]++
		if counts[own] > counts[name] {
			name = own
		}
		if overlap {
			overlaps++
		}
	}
	// Overlapping blocks of like length have no one name, and rest has no events in it.
	return name, float64(counts[name]-overlaps) >= LeastShare*float64(s.Frames()) && (name != result.Rest || begun == 0)
}

// OfEachRun returns each run's own events. If no run has any, all have the cohort's.
func OfEachRun(c *cohort.Cohort) [][]cohort.Event {
	runs := step.RunsOf(c)
	if result.All(runs, func(m step.Run) bool { return m.Source.Events == nil }) {
		return slices.Repeat([][]cohort.Event{c.Events()}, len(runs))
	}
	events := make([][]cohort.Event, len(runs))
	for i, m := range runs {
		for _, e := range m.Source.Events {
			events[i] = append(events[i], cohort.Event(e))
		}
	}
	return events
}

// Columns returns the columns of the events by which states can be grouped.
func Columns(events []cohort.Event) []string {
	if len(events) == 0 {
		return nil
	}
	return append([]string{result.TypeColumn}, slices.Sorted(maps.Keys(events[0].Columns))...)
}

// Before returns the last start or end of an event at or before a frame, and the seconds since then.
// Where one event ends as another starts, that is the start. Without any, or a TR, it returns nothing.
func Before(frame int, events []cohort.Event, tr float64) (edge string, lag *float64) {
	now, latest := float64(frame-1)*tr, math.Inf(-1)
	for _, e := range events {
		if end := e.Onset + e.Duration; end <= now && end > latest {
			latest, edge = end, result.Edge("end", e.Condition)
		}
	}
	for _, e := range events {
		if e.Onset <= now && e.Onset >= latest-1e-9 {
			latest, edge = e.Onset, result.Edge("start", e.Condition)
		}
	}
	if edge == "" || tr == 0 {
		return "", nil
	}
	return edge, new(math.Round((now-latest)*1e6) / 1e6)
}
