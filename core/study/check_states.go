package study

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"brainstates/core/cohort"
	"brainstates/core/internal/words"
)

const (
	maxStateCommunities = 30
	maxDelay            = 30 // seconds
)

// states checks the settings of the steps after the scan.
func (ch *checker) states(c *cohort.Cohort) {
	frames, most := math.MaxInt, maxStateCommunities
	if c != nil && len(c.Runs()) > 0 {
		frames, most = longest(c), min(most, max(len(c.Nodes()), 1))
	} else {
		c = nil
	}
	checkState := func(setting string, k int, span Span) {
		if k < 0 || k > most {
			ch.fail(setting, "A state cannot have %d communities. Choose from 1 to %d, or leave it automatic.", k, most)
		}
		if span != Window && span != Stretch && span != "" {
			ch.fail(setting, "A state spans a window or a stretch, not %s.", words.Quote(string(span)))
		}
	}
	if ch.Until != "" && ch.Until != StepScan && ch.Until != StepBoundaries {
		ch.fail("until", "The analysis cannot stop after %s. Stop after scan or boundaries, or not at all.", words.Quote(string(ch.Until)))
	} else if ch.Until != "" && len(ch.Contrasts) > 0 {
		ch.fail("contrasts", "A contrast needs the states' networks. Do not stop early, or ask for none.")
	}
	checkState("state_communities", ch.StateCommunities, ch.StateSpan)
	if ch.width("state_window", "state window", ch.StateWindow, 4) && ch.StateWindow > frames && frames > ch.Window && ch.Until == "" {
		ch.fail("state_window", "The state window of %d frames is longer than the runs. Choose at most %d.", ch.StateWindow, frames/2*2)
	}
	seen := map[int]bool{}
	for _, choice := range ch.StatesAt {
		switch {
		case choice.Frame < 1:
			ch.fail("states_at", "There is no frame %d for a state. Frames count from 1.", choice.Frame)
		case choice.Frame > frames:
			ch.fail("states_at", "There is no frame %d for a state. Choose from 1 to %d.", choice.Frame, frames)
		case seen[choice.Frame]:
			ch.fail("states_at", "Two states are at frame %d. Give each frame once.", choice.Frame)
		}
		seen[choice.Frame] = true
		checkState("states_at", choice.Communities, choice.Span)
	}
	if !(ch.ResponseDelay >= 0 && ch.ResponseDelay <= maxDelay) {
		ch.fail("response_delay", "A delay of %g seconds is out of range. Choose from 0 to %d.", ch.ResponseDelay, maxDelay)
	}
	if c != nil {
		ch.conditions(c)
	}
}

// ConditionColumns returns the columns of the events by which states can be grouped.
func ConditionColumns(events []cohort.Event) []string {
	if len(events) == 0 {
		return nil
	}
	return append([]string{typeColumn}, slices.Sorted(maps.Keys(events[0].Columns))...)
}

func (ch *checker) conditions(c *cohort.Cohort) {
	events := c.Events()
	columns := ConditionColumns(events)
	if columns == nil && ch.EachRun { // runs in different orders share no events, and their patterns need none
		columns = ConditionColumns(slices.Concat(eventsOf(c)...))
	}
	if ch.ConditionColumn != typeColumn && columns == nil {
		ch.fail("condition_column", "There are no events to group by %s. Add an events file.", words.Quote(ch.ConditionColumn))
	} else if ch.ConditionColumn != typeColumn && !slices.Contains(columns, ch.ConditionColumn) {
		ch.fail("condition_column", "The events have no column %s that all their files agree on. They have %s.", words.Quote(ch.ConditionColumn), words.List(columns, 12))
	}
	var names []string
	if c.TR() > 0 && len(events) > 0 {
		for _, e := range events {
			names = append(names, conditionOf(e, ch.ConditionColumn), e.Condition)
		}
		names = slices.Compact(slices.Sorted(slices.Values(append(names, rest))))
	}
	for _, pair := range ch.Contrasts {
		for _, name := range []string{pair.A, pair.B} {
			if _, err := strconv.Atoi(name); err == nil || slices.Contains(names, name) {
				continue
			}
			if names == nil {
				ch.fail("contrasts", "%s is no frame, and conditions need events and a TR. Give those, or contrast states by their frames.", words.Quote(name))
			} else {
				ch.fail("contrasts", "%s is neither a frame nor a condition. The conditions are %s.", words.Quote(name), words.List(names, 16))
			}
		}
	}
}
