package figure

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// Brain is a state's network in three views of MNI space, with that percentage of
// its edges. The result must have coordinates.
func Brain(r *result.Result, s result.State, percent float64) string {
	w := newWiring(s.Network, percent, mostInBrain)
	views, width, bottom := glassBrain(r, s.Community, func(node int) string { return Describe(r, s.Network, node) }, w.draw)
	key, x := g.Group{}, width-margin
	for _, group := range slices.Backward(Communities(s.Network)) {
		x -= 20
		key = append(key, chip(x, bottom-8, 17, 16, group.Community))
	}
	return document(width, bottom+18, "Brain views of the "+Title(s), heading(width, Title(s), w.detail()), views, w.key(bottom),
		key, text(x-8, bottom, "end", "Community", muted.fill()))
}

// glassBrain draws three views under a heading, with each node in the colour of its group. links
// draws the edges of one view from their paths. bottom is the level of a key beneath the views.
func glassBrain(
	r *result.Result,
	group func(node int) int,
	describe func(node int) string,
	links func(path func(a, b int) string) g.Node,
) (views g.Group, width, bottom float64) {
	const zoom, gutter = 2.05, 30.0
	radius := min(8.5, max(64/math.Sqrt(float64(len(r.Nodes))), 2.4))
	left, middle := gutter, below+18+95*zoom
	for _, v := range brainViews {
		at := func(across, up float64) (x, y float64) {
			return left + (across-v.left)*zoom, middle - (up-v.centre)*zoom
		}
		place := func(node int) (x, y float64) { return at(r.Coordinates[node][v.across], r.Coordinates[node][v.up]) }
		right := left + (v.right-v.left)*zoom
		views = append(
			views,
			g.El(
				"path",
				g.Attr("d", smooth(v.outline, true, at)),
				task.fill(),
				g.Attr("fill-opacity", "0.09"),
				g.Attr("stroke", task.colour),
				number("stroke-width", 1.3),
			),
			g.Map(v.folds, func(fold []float64) g.Node {
				return g.El("path", g.Attr("d", smooth(fold, false, at)), task.stroke(1), g.Attr("stroke-opacity", "0.55"))
			}),
			text(left-10, middle, "middle", v.sides[:1], muted.fill()),
			text(right+10, middle, "middle", v.sides[1:], muted.fill()),
			text((left+right)/2, below+4, "middle", v.name, muted.fill()),
		)

		ends, order := make([]string, len(r.Nodes)), make([]int, len(r.Nodes))
		for node := range ends {
			ends[node], order[node] = point(place(node)), node
		}
		views = append(views, links(func(a, b int) string { return "M" + ends[a] + "L" + ends[b] }))
		depth := func(node int) float64 { return v.nearer * r.Coordinates[node][3-v.across-v.up] }
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(depth(a), depth(b)) })
		for _, node := range order {
			x, y := place(node)
			hue := Hue(group(node))
			views = append(views, g.El("g", ofNodes(node), tip(describe(node)),
				g.El("circle", number("cx", x), number("cy", y), number("r", radius), filled(hue), g.Attr("stroke", ground.colour), number("stroke-width", radius/9)),
				g.If(radius > 7.5, sized(x, y, radius+1, "middle", strconv.Itoa(node+1), legibleOn(hue)))))
		}
		left = right + 1.6*gutter
	}
	return views, left - 0.6*gutter, middle + 95*zoom + 18
}

// smooth returns a path that rounds the corners between points, given as x, y, x, y.
func smooth(points []float64, closed bool, at func(across, up float64) (x, y float64)) string {
	n := len(points) / 2
	between := func(i, j int) string {
		i, j = 2*(i%n), 2*(j%n)
		return point(at((points[i]+points[j])/2, (points[i+1]+points[j+1])/2))
	}
	path, corners, end := "M"+between(0, 0), n-2, "L"+between(n-1, n-1)
	if closed {
		path, corners, end = "M"+between(0, 1), n, "z"
	}
	for i := 1; i <= corners; i++ {
		path += "Q" + between(i, i) + " " + between(i, i+1)
	}
	return path + end
}
