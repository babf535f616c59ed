package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Units returns those of dwell times and of rates.
func Units(in *result.Individual) (dwell, rate string) {
	if in.Timed {
		return "seconds", "per minute"
	}
	return "frames", "per 100 frames"
}

// Run is one run's page: its curve, visits and measures, and its own communities in what the cohort shares.
func Run(r *result.Result, run result.RunResult, width float64) string {
	const top, bottom = below + 16, below + 110
	in, own := r.Individual, run.Own
	low, high, _ := extent(0.08, run.CDE)
	x, y := scale{0.5, float64(len(run.CDE)) + 0.5, 72, width - margin - 8}, scale{low, high, bottom, top}
	nodes, labelled := g.Group{grid(x.from, x.to, y), upright(14, (top+bottom)/2, fontSize, "Own CDE", muted.fill()), trace(run.CDE, x, y, ink, 1.5)}, 0.0
	for _, b := range own.Boundaries {
		at, from, label := x.at(float64(b.Frame)+0.5), x.at(float64(b.Interval[0])), strconv.Itoa(b.Frame)
		nodes = append(nodes, g.El("g", tip(fmt.Sprintf("Boundary after frame %d (95%%: %d to %d), p = %.3f", b.Frame, b.Interval[0], b.Interval[1], b.P)),
			rect(from, top, x.at(float64(b.Interval[1]+1))-from, bottom-top, split.fill(), g.Attr("fill-opacity", "0.12")), line(at, top, at, bottom, split.stroke(1))))
		if half := textWidth(label, fontSize)/2 + 1; at-half > labelled {
			nodes, labelled = append(nodes, text(at, top-9, "middle", label, split.fill(), bold)), at+half
		}
	}
	nodes = append(nodes, visitRow(run, x, bottom+6, 22), axis(x, bottom+32, "Frame"))
	_, rate := Units(in)
	detail, end := fmt.Sprintf("Boundaries: %d, or %.2f %s", len(own.Boundaries), own.BoundaryRate, rate), float64(bottom+62)
	if len(in.Patterns) > 1 {
		detail += fmt.Sprintf(" · Switches: %d, or %.2f %s", max(len(own.Visits)-1, 0), own.SwitchingRate, rate)
		nodes, end = append(nodes, measures(in, own, x.from, end)), end+20*float64(len(in.Patterns))+34
	}
	if own.Flexibility != nil {
		detail += " · Flexibility: " + decimals(*own.Flexibility, 2)
	}
	for _, part := range []*result.Result{r.OfSegments(), r} {
		if labels := OwnLabels(part, run); slices.ContainsFunc(labels, func(l []int) bool { return len(l) > 0 }) {
			var rows g.Group
			rows, end = ownLabels(part, labels, x, end)
			nodes = append(nodes, rows)
		}
	}
	return document(width, end, "Boundaries, patterns and communities of "+run.Name, heading(width, run.Name, detail), nodes)
}

// measures is a table with a row for each pattern.
func measures(in *result.Individual, own *result.Own, left, top float64) g.Group {
	dwell, _ := Units(in)
	nodes := g.Group{
		text(left, top+10, "start", "Occupancy", ink.fill(), bold),
		text(left+230, top+10, "end", "Dwell, "+dwell, ink.fill(), bold),
		text(left+335, top+10, "end", "Switches to", ink.fill(), bold),
	}
	for p := range in.Patterns {
		y, stay := top+30+20*float64(p), "no visit"
		if !math.IsNaN(own.Dwell[p]) {
			stay = decimals(own.Dwell[p], 1)
		}
		nodes = append(
			nodes,
			patternChip(left-36, y-7, 28, 14, p+1),
			rect(left, y-5, 90, 10, muted.fill(), g.Attr("fill-opacity", "0.15")),
			rect(left, y-5, 90*own.Occupancy[p], 10, filled(patternHue(p+1))),
			text(
				left+128,
				y,
				"end",
				decimals(100*own.Occupancy[p], 0)+"%",
				ink.fill(),
			),
			text(left+230, y, "end", stay, ink.fill()),
			patternChip(left+343+31*float64(p), top+3, 28, 14, p+1),
		)
		for q, count := range own.Transitions[p] {
			nodes = append(nodes, g.If(p != q, text(left+357+31*float64(q), y, "middle", strconv.Itoa(count), ink.fill())))
		}
	}
	return nodes
}

// ownLabels has a row for each of the result's states, and returns where those end.
func ownLabels(r *result.Result, labels [][]int, x scale, top float64) (g.Group, float64) {
	cell := (x.to - x.from) / float64(len(r.Nodes))
	nodes, y := g.Group{
		text(x.from, top+10, "start", "Own communities by node, in each shared "+Noun(r)+"; marked where they leave the group’s", muted.fill()),
	}, top+24
	for i, s := range r.States {
		if s.Network == nil || len(labels[i]) == 0 {
			continue
		}
		var boxes g.Group
		var moved []string
		for node := range r.Nodes {
			at := x.from + cell*float64(node)
			boxes = append(boxes, chip(at, y, cell, 14, labels[i][node]))
			if labels[i][node] != s.Community(node) {
				boxes, moved = append(boxes, rect(at+cell/8, y+15, 0.75*cell, 3, ink.fill())), append(moved, r.Nodes[node])
			}
		}
		nodes, y = append(
			nodes,
			sized(x.from-8, y+7, 11, "end", Short(s), ink.fill()),
			g.El("g", crisp, g.If(moved != nil, tip("Not as in the group: "+words.List(moved, 12))), boxes),
		), y+22
	}
	return append(nodes, axis(scale{0.5, float64(len(r.Nodes)) + 0.5, x.from, x.to}, y, "Node")), y + 30
}
