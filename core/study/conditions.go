package study

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"brainstates/core/cohort"
	"brainstates/internal/words"
)

const (
	// rest names the frames outside any event.
	rest = "rest"
	// typeColumn is the column of an events file that names its events.
	typeColumn = "trial_type"
	// leastShare is the part of a state's frames that its condition fills without a notice.
	leastShare = 2.0 / 3
)

// Condition is the states that share a value in the settings' column of the events.
type Condition struct {
	Name string `json:"name"`
	// States holds their frames.
	States []int `json:"states"`
	// Together lists the communities that keep nodes through all of those states.
	Together []Core `json:"together"`
}

// Core is the nodes that stay in a community.
type Core struct {
	Community int   `json:"community"`
	Nodes     []int `json:"nodes"`
}

// conditionOf returns an event's value in a column, or its type if it has none there.
func conditionOf(e cohort.Event, column string) string {
	if value := e.Columns[column]; value != "" && value != "n/a" {
		return value
	}
	return e.Condition
}

// nameStates names each state for the events that its frames respond to, and gives
// each change point its lag.
func (a *analysis) nameStates(r *Result, jobs []*job) {
	if r.TR == 0 || len(r.Events) == 0 {
		return
	}
	var mixed []string
	for i, j := range jobs {
		state, share := &r.States[i], 0.0
		state.Name, _ = commonest(r, j.span, typeColumn)
		if state.Condition, share = commonest(r, j.span, a.settings.ConditionColumn); share < leastShare {
			mixed = append(mixed, strconv.Itoa(state.Frame))
		}
	}
	if len(mixed) > 0 {
		a.warn("No condition fills two thirds of the frames of the state at %s, so the name is only that of the commonest. Move the state, or shorten its window.", words.List(mixed, 12))
	}
	for i := range r.ChangePoints {
		r.ChangePoints[i].follow(r.Events, r.TR)
	}
}

// commonest returns the condition of the most frames of a span, and its share of them.
func commonest(r *Result, s span, column string) (name string, share float64) {
	counts := map[string]int{}
	for frame := s.first; frame <= s.last; frame++ {
		var found []string
		at := float64(frame-1)*r.TR - r.Settings.ResponseDelay
		for _, e := range r.Events {
			if e.Onset <= at && at < e.Onset+max(e.Duration, r.TR) && !slices.Contains(found, conditionOf(e, column)) {
				found = append(found, conditionOf(e, column))
			}
		}
		if found == nil {
			found = []string{rest}
		}
		for _, condition := range found {
			if counts[condition]++; counts[condition] > counts[name] {
				name = condition
			}
		}
	}
	return name, float64(counts[name]) / float64(s.frames())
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
		if members[state.Condition] == nil {
			all = append(all, Condition{Name: state.Condition})
		}
		members[state.Condition] = append(members[state.Condition], state.Network)
		c := &all[slices.IndexFunc(all, func(c Condition) bool { return c.Name == state.Condition })]
		c.States = append(c.States, state.Frame)
	}
	for i := range all {
		networks, stay := members[all[i].Name], map[int][]int{}
		for node := range networks[0].Labels {
			if own := networks[0].Community(node); !slices.ContainsFunc(networks, func(n *Network) bool { return n.Community(node) != own }) {
				stay[own] = append(stay[own], node+1)
			}
		}
		all[i].Together = []Core{}
		for number, nodes := range stay {
			all[i].Together = append(all[i].Together, Core{number, nodes})
		}
		slices.SortFunc(all[i].Together, func(a, b Core) int { return cmp.Compare(a.Community, b.Community) })
	}
	return all
}
