package cohort

import (
	"maps"
	"slices"

	"brainstates/core/internal/source"
)

// Event is a block or trial of a task, in seconds from the first frame.
type Event struct {
	Onset     float64 `json:"onset"`
	Duration  float64 `json:"duration"`
	Condition string  `json:"condition"`
	// Columns holds its file's other columns by name, as far as all files agree on them.
	Columns map[string]string `json:"columns,omitempty"`
}

func sharedEvents(files []*entry, notices *noticeList) (events []Event) {
	if len(files) == 0 {
		return nil
	}
	first, differing := files[0].found.Events, map[string]bool{}
	for _, other := range files[1:] {
		if !slices.EqualFunc(first, other.found.Events, func(a, b source.Event) bool {
			for name, value := range a.Columns {
				differing[name] = differing[name] || b.Columns[name] != value
			}
			return a.Onset == b.Onset && a.Duration == b.Duration && a.Condition == b.Condition
		}) {
			notices.add(Warning, other.name, "Its events differ from those of %s, so no task blocks are drawn. The group curve assumes that all runs share one timing; if they do, keep one events file.", files[0].name)
			return nil
		}
	}
	for _, event := range first {
		maps.DeleteFunc(event.Columns, func(name, _ string) bool { return differing[name] })
		events = append(events, Event(event))
	}
	return events
}
