package result

import (
	"slices"
	"strings"
)

const (
	// Rest names the frames outside any event.
	Rest = "rest"
	// TypeColumn is the column of an events file that names its events.
	TypeColumn = "trial_type"
)

// Edge words the "start" or the "end" of a condition, as the After of a change has it.
func Edge(which, condition string) string { return which + " of " + condition }

// SplitEdge undoes [Edge].
func SplitEdge(edge string) (which, condition string, found bool) { return strings.Cut(edge, " of ") }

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

// ConditionsOf groups the states that have networks, in the order that they first come.
func ConditionsOf(states []State) (all []Condition) {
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
