package figure

import (
	"math"
	"strconv"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// Circle is the connectogram of a state, with that percentage of its edges.
func Circle(r *result.Result, s result.State, percent float64) string {
	const width, ring, mostNamed = 640, 12, 130
	n, groups := len(r.Nodes), Communities(s.Network)
	names := ShortNames(r.Nodes)
	size, room := min(11, max(1000/float64(n), 7.5)), 0.0
	if n <= mostNamed {
		room = widest(names, size, 170)
	}
	outer := min(width/2-margin-room-4, 270)
	inner, cx, cy := outer-ring, width/2.0, below+outer+room+4
	gap := min(0.05, 0.6/float64(len(groups)))
	step := (2*math.Pi - gap*float64(len(groups))) / float64(n)
	at := func(angle, radius float64) (x, y float64) {
		return cx + radius*math.Sin(angle), cy - radius*math.Cos(angle)
	}
	arc := func(from, to float64) string {
		flags := " 0 0 1 "
		if to-from > math.Pi {
			flags = " 0 1 1 "
		}
		return "M" + point(at(from, inner+ring/2)) + "A" + point(inner+ring/2, inner+ring/2) + flags + point(at(to, inner+ring/2))
	}

	var marks g.Group
	angles, ends, angle := make([]float64, n), make([]string, n), gap/2
	for _, group := range groups {
		from, hue := angle, Hue(group.Community)
		marks = append(marks, g.El("path", g.Attr("d", arc(from, from+step*float64(len(group.Nodes)))), g.Attr("fill", "none"),
			g.Attr("stroke", hex(hue)), number("stroke-width", ring), g.Attr("stroke-linecap", "butt")))
		for _, node := range group.Nodes {
			angles[node] = angle + step/2
			ends[node] = point(at(angles[node], inner))
			turn, x, anchor := angles[node]*180/math.Pi-90, outer+4, "start"
			if angles[node] > math.Pi {
				turn, x, anchor = turn+180, -x, "end"
			}
			marks = append(marks, g.El(
				"g",
				ofNodes(node),
				tip(Describe(r, s.Network, node)),
				g.El(
					"path",
					g.Attr("d", arc(angle, angle+step)),
					g.Attr("fill", "none"),
					g.Attr("stroke", "transparent"),
					number("stroke-width", ring),
					g.Attr("stroke-linecap", "butt"),
				),
				g.If(room > 0, fitted(x, 0, size, anchor, names[node], room, ink.fill(),
					g.Attr("transform", "translate("+point(cx, cy)+") rotate("+format(turn)+")"))),
			))
			angle += step
		}
		if x, y := at((from+angle)/2, inner+ring/2); (angle-from)*inner > 10 {
			marks = append(marks, sized(x, y, 10, "middle", strconv.Itoa(group.Community), legibleOn(hue), bold, passive))
		}
		angle += gap
	}

	w := newWiring(s.Network, percent, mostInCircle)
	links := w.draw(func(a, b int) string {
		// Neighbours' links hug the ring, and opposites' cross the middle.
		apart, middle := math.Abs(angles[a]-angles[b]), (angles[a]+angles[b])/2
		if apart > math.Pi {
			apart, middle = 2*math.Pi-apart, middle+math.Pi
		}
		near := 1 - apart/math.Pi
		return "M" + ends[a] + "Q" + point(at(middle, 0.8*inner*near*near*near)) + " " + ends[b]
	})
	bottom := cy + outer + room + 22
	return document(width, bottom+18, "Connectogram of the "+Title(s), heading(width, Timed(r, s), w.detail()), links, marks, w.key(bottom))
}
