package study

import (
	"math"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/notice"
)

const (
	// rest names the frames outside any event.
	rest = "rest"
	// typeColumn is the column of an events file that names its events.
	typeColumn = "trial_type"
	// leastShare is the part of a state's frames that its condition fills without a notice.
	leastShare = 2.0 / 3
	// shortestRest is the seconds between trials up to which they count as one block.
	shortestRest = 5
)

// Condition is the states that share a value in the settings' column of the events.
type Condition struct {
	Name string `json:"name"`
	// States holds their frames.
	States []int `json:"states"`
	// Together lists the nodes that stay together through all of those states.
	Together []Core `json:"together"`
}

// Core is two or more nodes that are in one community in every state of a condition.
type Core struct {
	// Communities holds its number in each of those states.
	Communities []int `json:"communities"`
	Nodes       []int `json:"nodes"`
}

// conditionOf returns an event's value in a column, or its type if it has none there.
func conditionOf(e cohort.Event, column string) string {
	if value := e.Columns[column]; value != "" && value != "n/a" {
		return value
	}
	return e.Condition
}

// name names each state or segment for the events that its frames respond to, and returns
// the frames of those whose name is in doubt.
func (a *analysis) name(r *Result, states []State, jobs []*job) (mixed []int) {
	if r.TR == 0 || len(r.Events) == 0 {
		return nil
	}
	byType, byColumn := blocks(r.Events, typeColumn, r.TR), blocks(r.Events, a.settings.ConditionColumn, r.TR)
	for i, j := range jobs {
		var clearName, clearCondition bool
		state := &states[i]
		state.Name, clearName = commonest(r, j.span, byType)
		if state.Condition, clearCondition = commonest(r, j.span, byColumn); !clearName || !clearCondition {
			mixed = append(mixed, state.Frame)
		}
	}
	return mixed
}

// nameStates names the states, and gives each change point its lag.
func (a *analysis) nameStates(r *Result, jobs []*job) {
	if mixed := a.name(r, r.States, jobs); len(mixed) > 0 {
		a.remark(notice.NameInDoubt(mixed))
	}
	for i := 0; i < len(r.ChangePoints) && r.TR > 0; i++ {
		r.ChangePoints[i].follow(r.Events, r.TR)
	}
}

// blocks returns the events named by a column, with trials of one condition joined
// where the signal has no time to settle between them.
func blocks(events []cohort.Event, column string, tr float64) (all []cohort.Event) {
	open := map[string]int{}
	for _, e := range events {
		name, end := conditionOf(e, column), e.Onset+max(e.Duration, tr)
		if at, found := open[name]; found && e.Onset-all[at].Onset-all[at].Duration <= shortestRest {
			all[at].Duration = max(all[at].Duration, end-all[at].Onset)
		} else {
			open[name], all = len(all), append(all, cohort.Event{Onset: e.Onset, Duration: end - e.Onset, Condition: name})
		}
	}
	return all
}

// conditionAt returns that of the shortest block that holds a time, and whether another of like length does too.
func conditionAt(blocks []cohort.Event, at float64) (name string, overlap bool) {
	own := cohort.Event{Condition: rest, Duration: math.Inf(1)}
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
func commonest(r *Result, s span, blocks []cohort.Event) (name string, isClear bool) {
	counts, begun, overlaps := map[string]int{}, 0, 0
	for frame := s.first; frame <= s.last; frame++ {
		at := float64(frame-1)*r.TR - r.Settings.ResponseDelay
		own, overlap := conditionAt(blocks, at)
		for _, block := range blocks {
			if block.Onset <= at && at < block.Onset+r.TR && frame < s.last-s.frames()/3 {
				begun++
			}
		}
		if counts[own]++; counts[own] > counts[name] {
			name = own
		}
		if overlap {
			overlaps++
		}
	}
	// Overlapping blocks of like length have no one name, and rest has no events in it.
	return name, float64(counts[name]-overlaps) >= leastShare*float64(s.frames()) && (name != rest || begun == 0)
}

// follow finds the last edge of an event at or before the point. Where one event
// ends as another starts, that is the start.
func (p *ChangePoint) follow(events []cohort.Event, tr float64) {
	now, latest := float64(p.Frame-1)*tr, math.Inf(-1)
	for _, e := range events {
		if end := e.Onset + e.Duration; end <= now && end > latest {
			latest, p.After = end, "end of "+e.Condition
		}
	}
	for _, e := range events {
		if e.Onset <= now && e.Onset >= latest-1e-9 {
			latest, p.After = e.Onset, "start of "+e.Condition
		}
	}
	if p.After != "" {
		p.Lag = new(math.Round((now-latest)*1e6) / 1e6)
	}
}

// conditions groups the states that have networks, in the order that they first come.
func conditions(states []State) (all []Condition) {
	members := map[string][]*Network{}
	for _, state := range states {
		if state.Condition == "" || state.Network == nil {
			continue
		}
		if slices.ContainsFunc(members[state.Condition], func(n *Network) bool { return n.First == state.First && n.Last == state.Last }) {
			continue // the same frames again
		}
		if members[state.Condition] == nil {
			all = append(all, Condition{Name: state.Condition})
		}
		members[state.Condition] = append(members[state.Condition], state.Network)
		c := &all[slices.IndexFunc(all, func(c Condition) bool { return c.Name == state.Condition })]
		c.States = append(c.States, state.Frame)
	}
	for i := range all {
		all[i].Together = cores(members[all[i].Name])
	}
	return all
}

// cores groups nodes by their communities, and so does not hang on how those are aligned.
func cores(networks []*Network) []Core {
	all := []Core{}
	for node := range networks[0].Labels {
		var own []int
		for _, n := range networks {
			own = append(own, n.Community(node))
		}
		at := slices.IndexFunc(all, func(c Core) bool { return slices.Equal(c.Communities, own) })
		if at < 0 {
			at, all = len(all), append(all, Core{Communities: own})
		}
		all[at].Nodes = append(all[at].Nodes, node+1)
	}
	slices.SortFunc(all, func(a, b Core) int { return slices.Compare(a.Communities, b.Communities) })
	return slices.DeleteFunc(all, func(c Core) bool { return len(c.Nodes) < 2 })
}
