package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Transition shows the networks before and after a boundary, and the edges that change there: in the
// brain, or without coordinates as matrices. Both of its [result.Sides] must have been fitted.
func Transition(r *result.Result, b result.Boundary, percent float64, camera Camera) string {
	const width, column = brainWidth, brainWidth / 3.0
	before, after, _ := result.Sides(r, b.Frame)
	tested, moved := result.TransitionAt(r, b.Frame), result.Moved(before, after)
	var links []Link
	says := "Edges are not tested with under six subjects"
	if tested != nil {
		for _, edge := range tested.Edges {
			links = append(links, Link{edge.Nodes[0] - 1, edge.Nodes[1] - 1, edge.Difference})
		}
		says = fmt.Sprintf("%s stronger and %d weaker", words.Count(tested.Stronger, "edge"), tested.Weaker)
		if len(links) == 0 {
			says = "No single edge changes significantly"
		}
	}
	var content g.Group
	for i, name := range [3][2]string{{"Before", Timed(r, before)}, {"After", Timed(r, after)}, {"Difference", says}} {
		x := column * (float64(i) + 0.5)
		content = append(content, sized(x, below+4, 13, "middle", name[0], ink.fill(), bold), fitted(x, below+21, fontSize, "middle", name[1], column-margin, muted.fill()))
	}
	const top, side = below + 34, column - 2*margin
	if r.Coordinates != nil {
		view := func(i float64) viewport { return viewport{camera.axes(), column * (i + 0.5), top + side/2, 1.86} }
		for i, s := range []result.State{before, after} {
			content = append(content, ofState(r, s, newWiring(s.Network, percent, mostInBrain/2)).draw(view(float64(i)), 0), view(float64(i)).compass(80))
		}
		difference := ofState(r, after, wiring{})
		difference.links, difference.marked = signedLinks(links), func(node int) bool { return slices.Contains(moved, node) }
		difference.group = func(node int) int {
			if difference.marked(node) {
				return after.Community(node)
			}
			return 0
		}
		content = append(content, difference.draw(view(2), 0), signedKey(2*column+2*margin, top+side+14, "Stronger", "Weaker"),
			g.If(moved != nil, g.Group{
				g.El("circle", number("cx", width-104), number("cy", top+side+14), g.Attr("r", "6"), ink.stroke(2)),
				text(width-92, top+side+14, "start", "Node moves", muted.fill()),
			}))
	} else {
		content = append(content, transitionMatrices(r, before, after, links, top, side))
	}
	key, height := communityKey(r, after, top+side+52, width)
	if r.Coordinates != nil {
		key, height = communityKey(r, after, top+side+14, 2*column, before)
	}
	title := fmt.Sprintf("Change in %s %s", b.Kind, Moment(r, b.Frame))
	detail := "p = " + P(b.P)
	if b.Lag != nil {
		detail = fmt.Sprintf("%.1f s after the %s · %s", *b.Lag, b.After, detail)
	}
	return document(width, height, title, heading(width, title, detail), content, key)
}

// transitionMatrices draws all three with the nodes in the order of their communities after the change.
// The difference has all edges below its diagonal, and the tested ones above.
func transitionMatrices(r *result.Result, before, after result.State, links []Link, top, side float64) (panels g.Group) {
	const strip = 14
	groups, order := Communities(after.Network), []int{}
	for _, group := range groups {
		order = append(order, group.Nodes...)
	}
	rows, difference := make([]int, len(order)), make(result.Matrix, len(order))
	for row, node := range order {
		rows[node], difference[node] = row, make([]float64, len(order))
		floats.SubTo(difference[node], after.Matrix[node], before.Matrix[node])
	}
	changes, largest := map[[2]int]float64{}, reach(difference)
	for _, link := range links {
		changes[[2]int{link.A, link.B}], changes[[2]int{link.B, link.A}] = link.Weight, link.Weight
	}
	shared := reach(before.Matrix, after.Matrix)
	values := []func(a, b int) float64{
		func(a, b int) float64 { return before.Matrix[a][b] / shared },
		func(a, b int) float64 { return after.Matrix[a][b] / shared },
		func(a, b int) float64 {
			if rows[a] > rows[b] {
				return difference[a][b] / largest
			}
			return changes[[2]int{a, b}] / largest
		},
	}
	for i, value := range values {
		h := heat{names: r.Nodes, order: order, left: (side+2*margin)*float64(i) + margin + strip, top: top + strip, side: side - strip}
		cells := h.cells(func(a, b int) float64 {
			if a == b {
				return math.NaN()
			}
			return value(a, b)
		})
		panels = append(panels, cells, h.frames(groups, strip), h.rows(func(node int) string { return r.Nodes[node] }))
	}
	return append(panels, colourBar(side-60, top+side+10, 180, shared, true, "Correlation"), colourBar(brainWidth-210, top+side+10, 180, largest, true, "Change (tested: above)"))
}
