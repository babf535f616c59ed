package figure

import (
	"fmt"
	"math"
	"slices"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// Variation returns how the runs' own communities vary in the result's states, or nil.
func Variation(r *result.Result) *result.Variation {
	if r.Individual == nil || len(Fitted(r)) == 0 {
		return nil
	}
	return map[string]*result.Variation{"state": r.Individual.States, "segment": r.Individual.Segments}[Noun(r)]
}

// OwnLabels returns a run's communities in each of the result's states, or nil.
func OwnLabels(r *result.Result, run result.RunResult) [][]int {
	if Variation(r) == nil {
		return nil
	}
	return map[string][][]int{"state": run.Own.States, "segment": run.Own.Segments}[Noun(r)]
}

// Membership divides a bar for each node and state among the communities that runs give
// it, and shows the node's flexibility beside those.
func Membership(r *result.Result, width float64) string {
	names := ShortNames(r.Nodes)
	const top, last = below + 14, 110.0
	v, states := Variation(r), Fitted(r)
	order, row, room := nodeRows(r)
	left, height := margin+room+10, row
	if row > 5 {
		height--
	}
	column := min(max((width-left-margin-last)/float64(len(states)), 44, textWidth(Short(states[len(states)-1]), 13)+6), 150)
	var heads g.Group
	rows, x := make([]g.Group, len(order)), left
	for i, s := range r.States {
		if s.Network == nil {
			continue
		}
		heads = append(heads, text(x, top-12, "start", Short(s), ink.fill(), bold))
		for at, node := range order {
			from, shares := x, v.Membership[i][node]
			for _, label := range slices.SortedStableFunc(slices.Values(inOrder(s.K)), func(a, b int) int { return int(1e4 * (shares[b] - shares[a])) }) {
				if length := (column - 10) * shares[label]; length >= 0.5 {
					rows[at], from = append(rows[at], chip(from, top+row*float64(at), length, height, s.Communities[label])), from+length
				}
			}
		}
		x += column
	}
	for at, node := range order {
		y, says, size := top+row*float64(at), r.Nodes[node], min(11, row-1)
		if share := v.Flexibility[node]; !math.IsNaN(share) {
			says += " · flexibility " + decimals(share, 2)
			rows[at] = append(rows[at], rect(x, y, 70, height, muted.fill(), g.Attr("fill-opacity", "0.15")), rect(x, y, 70*share, height, muted.fill()),
				g.If(room > 0, sized(x+75, y+height/2, size, "start", decimals(share, 2), muted.fill())))
		}
		heads = append(heads, g.El("g", ofNodes(node), tip(says), g.If(row < 5, crisp), rows[at],
			g.If(room > 0, fitted(left-8, y+row/2, size, "end", names[node], room, ink.fill()))))
	}
	width, title := max(x+last+margin, 520), "The runs’ own communities in each "+Noun(r)
	return document(width, top+row*float64(len(order))+margin, title, heading(width, title, "A bar is divided by the probability of each community in a run"),
		heads, g.If(!math.IsNaN(v.Flexibility[0]), text(x, top-12, "start", "Flexibility", ink.fill(), bold)))
}

// Allegiance shows how often two nodes share a community.
func Allegiance(r *result.Result) string {
	v, h := Variation(r), newHeat(r, byCommunity(r), 0)
	h.shares = true
	cells := h.cells(func(a, b int) float64 {
		if a == b {
			return math.NaN()
		}
		return v.Allegiance[a][b]
	})
	return h.document(
		"Allegiance of the nodes",
		"Allegiance",
		fmt.Sprintf("Over all runs and %ss, with nodes sorted by community", Noun(r)),
		1,
		"Share in one community",
		cells,
		h.rows(func(node int) string { return r.Nodes[node] }),
	)
}
