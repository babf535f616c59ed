package figure

import (
	"math"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// BrainCaption says how to read any figure of the brain.
const BrainCaption = "Nodes lie at their MNI coordinates in the Colin 27 brain, nudged apart where one would hide another."

// connectome is what a brain shows. The result must have coordinates.
type connectome struct {
	r *result.Result
	// group gives a node its colour, or with 0 none. marked, if set, picks out nodes with a ring.
	group    func(node int) int
	marked   func(node int) bool
	describe func(node int) string
	// links, if set, draws the edges from their paths. An edge that the view lacks has an empty one.
	links func(path func(a, b int) string) g.Node
}

// midline is how many millimetres beyond it a node may lie, and still show in a view of one side.
const midline = 4

// draw shows the nodes on one side, which is −1 for the left, 1 for the right, or 0 for both.
func (c connectome) draw(v viewport, side float64) g.Node {
	var shown []int
	var places [][2]float64
	for node, at := range c.r.Coordinates {
		if side*at[0] >= -midline {
			x, y := v.at(at)
			shown, places = append(shown, node), append(places, [2]float64{x, y})
		}
	}
	radius := v.zoom * min(4.3, max(29/math.Sqrt(float64(len(c.r.Nodes))), 0.6))
	spread(places, 2.1*radius)
	ends := make([]string, len(c.r.Nodes))
	var discs g.Group
	for i, node := range shown {
		x, y := places[i][0], places[i][1]
		ends[node] = point(x, y)
		hue := rgb(0xaab4bf)
		if group := c.group(node); group > 0 {
			hue = Hue(group)
		}
		discs = append(discs, g.El("g", ofNodes(node), tip(c.describe(node)),
			g.El("circle", number("cx", x), number("cy", y), number("r", radius), filled(hue), g.Attr("stroke", ground.colour), number("stroke-width", radius/7)),
			g.If(c.marked != nil && c.marked(node), g.El("circle", number("cx", x), number("cy", y), number("r", 1.25*radius), ink.stroke(2))),
			g.If(radius > 7.5, sized(x, y, 1.1*radius, "middle", strconv.Itoa(node+1), legibleOn(hue)))))
	}
	var links g.Node
	if c.links != nil {
		links = c.links(func(a, b int) string {
			if ends[a] == "" || ends[b] == "" {
				return ""
			}
			return "M" + ends[a] + "L" + ends[b]
		})
	}
	return g.Group{v.anatomy(), links, discs}
}

// brainWidth is that of a figure with three views.
const brainWidth = 1100

// threeViews draws each hemisphere from its side and both from above, under a heading. bottom is the level of a key beneath them.
func (c connectome) threeViews() (views g.Group, bottom float64) {
	const zoom, middle = 2.0, below + 18 + 94*2.0
	for _, view := range []struct {
		camera  Camera
		x, side float64
		name    string
	}{{fromLeft, 198, -1, "Left hemisphere"}, {fromAbove, brainWidth / 2, 0, "From above"}, {fromRight, brainWidth - 198, 1, "Right hemisphere"}} {
		v := viewport{view.camera.axes(), view.x, middle, zoom}
		views = append(views, c.draw(v, view.side), v.compass(66+14*math.Abs(view.side)), text(view.x, below+4, "middle", view.name, muted.fill()))
	}
	return views, middle + 94*zoom + 16
}

func ofState(r *result.Result, s result.State, w wiring) connectome {
	return connectome{r: r, group: s.Community, describe: func(node int) string { return Describe(r, s.Network, node) }, links: w.draw}
}

// Brain is a state's network in three views, with that percentage of its edges. The result must have coordinates.
func Brain(r *result.Result, s result.State, percent float64) string {
	w := newWiring(s.Network, percent, mostInBrain)
	views, bottom := ofState(r, s, w).threeViews()
	key, height := communityKey(r, s, bottom+24, brainWidth)
	return document(brainWidth, height, "Brain views of the "+Title(s), heading(brainWidth, Timed(r, s), w.detail()), views, w.key(bottom), key)
}

// TurnedBrain is like [Brain] with one large view.
func TurnedBrain(r *result.Result, s result.State, percent float64, camera Camera) string {
	const width, zoom = 680, 2.75
	w := newWiring(s.Network, percent, mostInBrain)
	v := viewport{camera.axes(), width / 2, below - 6 + 91*zoom, zoom}
	bottom := v.y + 94*zoom
	key, height := communityKey(r, s, bottom+24, width)
	return document(width, height, "Brain view of the "+Title(s), heading(width, Timed(r, s), w.detail()),
		ofState(r, s, w).draw(v, 0), v.compass(104), w.key(bottom), key)
}

// communityKey names a state's colours: by the cohort's networks if those are its communities.
// It has those of any other states too.
func communityKey(r *result.Result, s result.State, top, width float64, others ...result.State) (key g.Group, bottom float64) {
	if s.Coarse {
		return networkKey(r.Networks, top, width)
	}
	x := margin + textWidth("Community", fontSize) + 8
	key = g.Group{text(margin, top, "start", "Community", muted.fill())}
	var numbers []int
	for _, state := range append(others, s) {
		for _, group := range Communities(state.Network) {
			numbers = append(numbers, group.Community)
		}
	}
	slices.Sort(numbers)
	for _, number := range slices.Compact(numbers) {
		key = append(key, chip(x, top-8, 17, 16, number))
		x += 20
	}
	return key, top + 18
}
