package result

import "slices"

// Transition compares the correlations just after a boundary with those just before it, edge by edge.
// The same data placed the boundary, so its test is somewhat optimistic.
type Transition struct {
	// Frame is that of the boundary, and Window the frames on each side.
	Frame  int `json:"frame"`
	Window int `json:"window"`
	// Subjects counts those who have both sides.
	Subjects int `json:"subjects"`
	// Stronger and Weaker count the edges whose correlation rises and falls with a corrected p of at most 0.05.
	Stronger int `json:"stronger"`
	Weaker   int `json:"weaker"`
	// Edges lists up to 300 of those, the largest change first.
	Edges []ChangedEdge `json:"edges"`
}

// ChangedEdge is an edge whose correlation changes.
type ChangedEdge struct {
	Nodes [2]int `json:"nodes"`
	// Difference is the mean over subjects of after less before. P is two-sided, and corrected over all edges.
	Difference float64 `json:"difference"`
	P          float64 `json:"p"`
}

// TransitionAt returns that of the boundary at a frame, or nil.
func TransitionAt(r *Result, frame int) *Transition {
	if at := slices.IndexFunc(r.Transitions, func(t Transition) bool { return t.Frame == frame }); at >= 0 {
		return &r.Transitions[at]
	}
	return nil
}

// Sides returns the segments that meet at the boundary at a frame, and whether both were fitted.
func Sides(r *Result, frame int) (before, after State, found bool) {
	at := slices.IndexFunc(r.Segments, func(s State) bool { return s.First == frame+1 })
	if at < 1 || r.Segments[at-1].Last != frame {
		return before, after, false
	}
	return r.Segments[at-1], r.Segments[at], true
}

// Moved returns the nodes, from 0, whose community differs between two networks.
func Moved(before, after State) (nodes []int) {
	for node := range before.Labels {
		if before.Community(node) != after.Community(node) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}
