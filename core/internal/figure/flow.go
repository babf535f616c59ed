package figure

import (
	"fmt"
	"slices"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Flow shows how many nodes pass between the communities of successive states, of
// which there must be two.
func Flow(r *result.Result, width float64) string {
	const top, bar, gap, stack = below + 26, 18.0, 7.0, 340.0
	states, most := Fitted(r), 0
	groups := make([][]Members, len(states))
	for i, s := range states {
		groups[i] = Communities(s.Network)
		most = max(most, len(groups[i]))
	}
	step := min(max((width-2*margin-72)/float64(len(states)-1), 64), 300)
	unit, height := stack/float64(len(r.Nodes)), stack+gap*float64(most-1)
	// tops returns where each community of a state begins.
	tops := func(i int) (at []float64) {
		y := top + gap*float64(most-len(groups[i]))/2
		for _, group := range groups[i] {
			at, y = append(at, y), y+unit*float64(len(group.Nodes))+gap
		}
		return at
	}

	var ribbons, bars g.Group
	for i, s := range states {
		x, out := margin+27+step*float64(i), tops(i)
		bars = append(bars, text(x+bar/2, top-26, "middle", Short(s), ink.fill(), bold),
			fitted(x+bar/2, top-11, 11, "middle", s.Name, min(step-4, 92), muted.fill()))
		for a, group := range groups[i] {
			bars = append(
				bars,
				chip(
					x,
					out[a],
					bar,
					unit*float64(len(group.Nodes)),
					group.Community,
					tip(fmt.Sprintf("Community %d: %s", group.Community, words.Count(len(group.Nodes), "node"))),
				),
			)
		}
		if i+1 == len(states) {
			break
		}
		in, from, to, middle := tops(i+1), x+bar, x+step, x+(bar+step)/2
		for a, source := range groups[i] {
			for b, target := range groups[i+1] {
				nodes := slices.DeleteFunc(slices.Clone(source.Nodes), func(node int) bool { return states[i+1].Community(node) != target.Community })
				if len(nodes) == 0 {
					continue
				}
				thick, names := unit*float64(len(nodes)), []string{}
				for _, node := range nodes {
					names = append(names, r.Nodes[node])
				}
				path := "M" + point(from, out[a]) + "C" + point(middle, out[a]) + " " + point(middle, in[b]) + " " + point(to, in[b]) + "v" + format(thick) +
					"C" + point(middle, in[b]+thick) + " " + point(middle, out[a]+thick) + " " + point(from, out[a]+thick) + "z"
				ribbons = append(ribbons, g.El("path", g.Attr("d", path), filled(Hue(source.Community)), g.Attr("fill-opacity", "0.38"), ofNodes(nodes...),
					tip(fmt.Sprintf("From community %d to %d: %s", source.Community, target.Community, words.List(names, 6)))))
				out[a], in[b] = out[a]+thick, in[b]+thick
			}
		}
	}
	width = max(2*margin+72+step*float64(len(states)-1), 400)
	return document(width, top+height+margin, "Flow of nodes between the communities of the "+Noun(r)+"s",
		heading(width, "From "+Noun(r)+" to "+Noun(r), "A ribbon is as thick as the number of nodes in it"), ribbons, bars)
}
