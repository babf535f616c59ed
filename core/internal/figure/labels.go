package figure

import (
	"fmt"
	"slices"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/result"
)

// byCommunity sorts the nodes by their community in the first state, then in the next.
func byCommunity(r *result.Result) []int {
	order, states := inOrder(len(r.Nodes)), Fitted(r)
	slices.SortStableFunc(order, func(a, b int) int {
		for _, s := range states {
			if s.Community(a) != s.Community(b) {
				return s.Community(a) - s.Community(b)
			}
		}
		return 0
	})
	return order
}

func inOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// nodeRows returns the node of each row, a row's height, and the room for names, which many nodes go without.
func nodeRows(r *result.Result) (order []int, row, room float64) {
	n := len(r.Nodes)
	if n > mostNamed {
		return byCommunity(r), max(640/float64(n), 1), 0
	}
	return inOrder(n), max(min(16, 640/float64(n)), 10), widest(ShortNames(r.Nodes), 11, 300)
}

// Labels shows each node's community in each state, as a bar as long as its
// certainty, and beside the truth if there is one.
func Labels(r *result.Result, width float64) string {
	names := ShortNames(r.Nodes)
	const top = below + 26
	states, n := Fitted(r), len(r.Nodes)
	order, row, room := nodeRows(r)
	detail := "A bar is as long as the node’s certainty"
	if slices.ContainsFunc(states, func(s result.State) bool { return s.AcrossSubjects == nil }) {
		detail = "Each node’s community; its certainty needs three subjects"
	}
	if n > mostNamed {
		detail += "; nodes are sorted by their communities"
	}
	left, truthWidth := margin+room+4, 0.0
	if r.Truth != nil {
		truthWidth = 30
	}
	column := min(max((width-left-margin)/float64(len(states)), max(44, textWidth(Short(states[len(states)-1]), 13)+6)+truthWidth), 150)
	bar, height := column-truthWidth-10, row
	if row > 5 {
		height--
	}

	var heads g.Group
	rows := make([]g.Group, n)
	for i, s := range states {
		x, certainty := left+column*float64(i)+6, slices.Repeat(result.Curve{1}, n)
		if s.AcrossSubjects != nil {
			certainty = s.AcrossSubjects.Nodes
		}
		heads = append(heads, text(x, top-26, "start", Short(s), ink.fill(), bold), fitted(x, top-11, 11, "start", s.Name, bar+4, muted.fill()))
		var truths []int
		if r.Truth != nil {
			truths = TrueCommunities(r, s)
			heads = append(heads, sized(x+bar+truthWidth/2, top-11, 11, "middle", "true", truth.fill()))
		}
		for at, node := range order {
			y, own := top+row*float64(at), s.Community(node)
			rows[at] = append(rows[at], rect(x, y, bar, height, filled(Hue(own)), g.Attr("fill-opacity", "0.18")), chip(x, y, max(bar*certainty[node], 2), height, own),
				g.Iff(truths != nil, func() g.Node { return chip(x+bar+4, y, truthWidth-8, height, truths[node]) }))
		}
	}
	for at, node := range order {
		size := min(11, row-1)
		heads = append(heads, g.El("g", ofNodes(node), tip(r.Nodes[node]), g.If(row < 5, crisp), rows[at],
			g.If(room > 0, fitted(left-2, top+row*(float64(at)+0.5), size, "end", names[node], room, ink.fill()))))
	}
	width = max(left+column*float64(len(states))+margin, textWidth(detail, fontSize)+2*margin+1)
	return document(
		width,
		top+row*float64(n)+margin,
		fmt.Sprintf("Communities of %d nodes in each %s", n, Noun(r)),
		heading(width, "Communities across "+Noun(r)+"s", detail),
		heads,
	)
}

// TrueCommunities returns the true labels of a state's nodes, renamed to match its
// communities. True communities that it lacks get numbers that no state uses.
func TrueCommunities(r *result.Result, s result.State) []int {
	own, unused := make([]int, len(s.Labels)), 1
	for node := range own {
		own[node] = s.Labels[node] - 1
	}
	for _, other := range Fitted(r) {
		unused = max(unused, slices.Max(other.Communities)+1)
	}
	truths := slices.Clone(r.TrueSegment(s).Labels)
	for node := range truths {
		truths[node]--
	}
	names := partition.Match(truths, own, max(slices.Max(truths)+1, s.K))
	for node, label := range truths {
		truths[node] = unused + names[label] - s.K
		if names[label] < s.K {
			truths[node] = s.Communities[names[label]]
		}
	}
	return truths
}
