package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Timeline is the main figure: the group CDE with its change points and states,
// each run's own CDE below it, and the task's blocks or a simulation's truth.
type Timeline struct {
	Result *result.Result
	// Width is in pixels; 0 means 1000. Text keeps its size at any width.
	Width int
	// Highlight is the name of a run to pick out, or empty.
	Highlight string
	// Chosen is the frame of a state whose frames are marked, or 0.
	Chosen int
	// ChosenSegment says that Chosen is the first frame of a segment instead.
	ChosenSegment bool
	// MostRuns is how many runs' own curves are drawn, evenly picked; 0 means 150.
	MostRuns int
}

const marginLeft, marginRight = 62, 14

func (t Timeline) runsDrawn() int { return min(len(t.Result.Runs), cmp.Or(max(t.MostRuns, 0), 150)) }

func (t Timeline) width() float64 {
	if t.Width == 0 {
		return 1000
	}
	return float64(max(t.Width, 260))
}

func (t Timeline) frames() scale {
	return scale{1, float64(len(t.Result.Group.CDE)), marginLeft, t.width() - marginRight}
}

// X returns where a frame is drawn, in pixels from the left edge.
func (t Timeline) X(frame int) float64 { return t.frames().at(float64(frame)) }

// Frame returns the frame that is drawn nearest to x.
func (t Timeline) Frame(x float64) int {
	s := t.frames()
	return int(math.Round(min(max(scale{s.from, s.to, s.low, s.high}.at(x), s.low), s.high)))
}

// SVG returns the figure as a document that needs no style sheet or script.
func (t Timeline) SVG() string {
	legend, top := t.legend()
	blocksTop := top
	if t.hasBlocks() {
		top += 26
	}
	lines := top
	if len(t.Result.Boundaries) > 0 {
		top += 32
	}
	groupHeight := min(max(t.width()/4, 180), 260)
	panels := g.Group{t.groupPanel(top, top+groupHeight)}
	bottom := top + groupHeight
	if len(t.Result.Runs) > 1 {
		panels = append(panels, rect(0, bottom+4, t.width(), 12, ground.fill()), t.runsPanel(bottom+20, bottom+20+groupHeight*0.6))
		bottom += 20 + groupHeight*0.6
	}
	for _, strip := range t.strips() {
		panels = append(panels, rect(0, bottom+4, t.width(), 12, ground.fill()), t.strip(bottom+20, bottom+84, strip))
		bottom += 84
	}
	axes, height := g.Group{axis(t.frames(), bottom, "Frame")}, bottom+30
	if frames := t.frames(); t.Result.TR > 0 {
		axes = append(axes, axis(scale{0, (frames.high - 1) * t.Result.TR, frames.from, frames.to}, height, "Seconds"))
		height += 30
	}

	return document(
		t.width(),
		height,
		"Timeline of the cumulative discrepancy energy",
		legend,
		t.blocks(blocksTop, bottom),
		t.boundaries(lines, bottom),
		t.truths(top, bottom),
		panels,
		axes,
	)
}

func (t Timeline) hasBlocks() bool { return t.Result.TR > 0 && len(t.Result.Events) > 0 }

// legend returns the key, wrapped to the width, and the height that it takes.
func (t Timeline) legend() (g.Group, float64) {
	var key g.Group
	left := 4.0
	if t.width() > 600 {
		left = marginLeft
	}
	x, y := left, 12.0
	add := func(shown bool, label string, symbol func() g.Node) {
		if !shown {
			return
		}
		width := 24 + textWidth(label, fontSize)
		if x+width > t.width() && x > left {
			x, y = left, y+20
		}
		key = append(key, symbol(), text(x+22, y, "start", label, muted.fill()))
		x += width + 12
	}
	stroke := func(style ...g.Node) func() g.Node {
		return func() g.Node { return line(x, y, x+16, y, style...) }
	}
	r, several := t.Result, len(t.Result.Runs) > 1
	add(several, "Mean of "+words.Count(len(r.Runs), "run"), stroke(ink.stroke(2.2)))
	add(r.Group.Band != nil, "95% band", func() g.Node { return rect(x, y-5, 16, 10, ink.fill(), g.Attr("fill-opacity", bandOpacity)) })
	for _, kind := range kinds {
		add(
			slices.ContainsFunc(r.Boundaries, func(b result.Boundary) bool { return b.Kind == kind }),
			"Boundary of "+kind,
			func() g.Node { return kindMark(x+8, y, kind) },
		)
	}
	add(slices.ContainsFunc(r.ChangePoints, func(p result.ChangePoint) bool { return !isFaint(p) }), "Change point", func() g.Node { return marker(x+8, y, true) })
	doubtful := "Peak that may be chance"
	if len(r.ChangePoints) > 0 && r.ChangePoints[0].P == nil {
		doubtful = "Peak, not tested"
	}
	add(slices.ContainsFunc(r.ChangePoints, isFaint), doubtful, func() g.Node { return hollowPeak(x+8, y) })
	add(len(r.States) > 0, "State", func() g.Node { return marker(x+8, y, false) })
	add(len(r.ChangePoints)+len(r.States) > 0, "Raw extremum", func() g.Node { return ripple(x+8, y) })
	add(r.Truth != nil, "True change", stroke(truth.stroke(1.5), dashed))
	add(t.hasBlocks(), "Task", func() g.Node { return rect(x, y-6, 16, 12, task.fill(), g.Attr("fill-opacity", "0.35")) })
	single := "Single runs"
	if len(r.Runs) > t.runsDrawn() {
		single = fmt.Sprintf("%d single runs, evenly picked", t.runsDrawn())
	}
	add(several, single, stroke(task.stroke(1)))
	add(several && t.Highlight != "", words.Shorten(t.Highlight, 36), stroke(chosen.stroke(1.8)))
	return key, y + 22
}

// marker tells a change point from a state by shape as well as by colour.
func marker(x, y float64, isChange bool) g.Node {
	if isChange {
		return g.El("path", g.Attr("d", "M"+format(x)+" "+format(y-7)+"l6.5 11.5h-13z"), change.fill())
	}
	return g.El("circle", number("cx", x), number("cy", y), g.Attr("r", "5"), state.fill())
}

// hollowPeak marks one that has not passed a test.
func hollowPeak(x, y float64) g.Node {
	shape := g.Attr("d", "M"+point(x, y-5.5)+"l5 9h-10z")
	return g.Group{g.El("path", shape, ground.fill()), g.El("path", shape, muted.stroke(1.2))}
}

func (t Timeline) blocks(top, bottom float64) (blocks g.Group) {
	if !t.hasBlocks() {
		return nil
	}
	x, labelled, drawn := t.frames(), 0.0, 0.0
	for _, event := range t.Result.Events {
		from, to := x.at(1+event.Onset/t.Result.TR), x.at(1+(event.Onset+event.Duration)/t.Result.TR)
		if from > x.to || to < x.from || (to-from < 1 && from < drawn+1) {
			continue
		}
		from, drawn = max(from, x.from), from
		width := max(min(to, x.to)-from-1, 1)
		blocks = append(blocks,
			rect(from, top, width, 22, task.fill(), g.Attr("fill-opacity", "0.3"), tip(event.Condition)),
			rect(from, top+22, width, bottom-top-22, task.fill(), g.Attr("fill-opacity", "0.09")))
		if from >= labelled && textWidth(event.Condition, 7.5) <= width {
			blocks = append(blocks, fitted(from+width/2, top+11, 11, "middle", event.Condition, width, ink.fill()))
			labelled = from + width
		}
	}
	return blocks
}

func (t Timeline) truths(top, bottom float64) (lines g.Group) {
	if t.Result.Truth == nil {
		return nil
	}
	for _, frame := range t.Result.Truth.Changes() {
		x := t.frames().at(float64(frame+t.Result.Truth.Delay) + 0.5)
		lines = append(lines, line(x, top, x, bottom, truth.stroke(1.3), dashed))
	}
	return lines
}

// panel returns the grid and labels of a plot of the curves, and its vertical
// scale, which leaves that share of their range free above and below.
func (t Timeline) panel(top, bottom, room float64, title string, curves ...result.Curve) (g.Group, scale) {
	low, high, found := extent(room, curves...)
	y := scale{low, high, bottom, top}
	return g.Group{upright(9, (top+bottom)/2, fontSize, title, muted.fill()), g.If(found, grid(marginLeft, t.width()-marginRight, y))}, y
}

func (t Timeline) groupPanel(top, bottom float64) g.Group {
	cde, title := t.Result.Group.CDE, "Group CDE"
	if len(t.Result.Runs) == 1 {
		title = "CDE"
	}
	above, below := t.band()
	nodes, y := t.panel(top, bottom, 0.17, title, cde, above, below)
	nodes = append(nodes, ribbon(above, below, t.frames(), y))
	var changes, doubtful, states []int
	for _, point := range t.Result.ChangePoints {
		if isFaint(point) {
			doubtful = append(doubtful, point.Frame)
		} else if changes = append(changes, point.Frame); point.Interval != nil {
			level := y.at(cde[point.Frame-1])
			nodes = append(nodes, g.If(!math.IsNaN(level), line(t.X(point.Interval[0]), level, t.X(point.Interval[1]), level, change.stroke(2))))
		}
	}
	for _, s := range t.Result.States {
		states = append(states, s.Frame)
	}
	shown := t.Result.States
	if t.ChosenSegment {
		shown = t.Result.Segments
	}
	for _, s := range shown {
		if s.Frame == t.Chosen && s.Network != nil {
			nodes = append(nodes, rect(t.X(s.First), top, t.X(s.Last)-t.X(s.First), bottom-top, state.fill(), g.Attr("fill-opacity", "0.12")))
		}
	}
	nodes = append(nodes, trace(cde, t.frames(), y, ink, 2.2))
	if len(t.Result.ChangePoints)+len(states) > 0 {
		last := 0.0
		for _, e := range curve.Extrema(cde) {
			if x := t.X(e.Frame + 1); x-last > 1 { // a long run has many in a pixel
				nodes, last = append(nodes, ripple(x, y.at(e.Value))), x
			}
		}
	}
	for _, frame := range doubtful {
		nodes = append(nodes, g.If(!math.IsNaN(cde[frame-1]), g.El("g", tip(fmt.Sprint("Peak at frame ", frame)), hollowPeak(t.X(frame), y.at(cde[frame-1])))))
	}
	return append(
		nodes,
		markers(cde, changes, true, t.frames(), y),
		markers(cde, states, false, t.frames(), y),
	)
}

// ripple marks an extremum as it was before cleaning.
func ripple(x, y float64) g.Node {
	return g.El("circle", number("cx", x), number("cy", y), g.Attr("r", "2.6"), ground.fill(), g.Attr("stroke", task.colour), number("stroke-width", 1.2))
}

// markers marks frames of a curve, with as many of their numbers as have room.
func markers(cde result.Curve, frames []int, isChange bool, x, y scale) (nodes g.Group) {
	offset, colour, labelled := 17.0, state, 0.0
	if isChange {
		offset, colour = -17, change
	}
	for _, frame := range frames {
		atX, atY, label := x.at(float64(frame)), y.at(cde[frame-1]), strconv.Itoa(frame)
		if math.IsNaN(atY) { // a state placed where the curve is undefined
			atY = y.from - 28
		}
		nodes = append(nodes, marker(atX, atY, isChange))
		if half := textWidth(label, fontSize)/2 + 1; atX-half > labelled {
			nodes = append(nodes, text(atX, atY+offset, "middle", label, ground.stroke(4), bold), text(atX, atY+offset, "middle", label, colour.fill(), bold))
			labelled = atX + half
		}
	}
	return nodes
}

func (t Timeline) runsPanel(top, bottom float64) g.Group {
	runs := t.Result.Runs
	curves := make([]result.Curve, t.runsDrawn())
	for i := range curves {
		curves[i] = runs[i*len(runs)/len(curves)].CDE
	}
	var highlight result.Curve
	for _, run := range runs {
		if run.Name == t.Highlight {
			highlight = run.CDE
		}
	}
	nodes, y := t.panel(top, bottom, 0.05, "Each run's CDE", append(curves, highlight, t.Result.Group.CDE)...)
	opacity := number("stroke-opacity", min(0.9, 3.2/math.Sqrt(float64(len(curves)))))
	for _, curve := range curves {
		nodes = append(nodes, trace(curve, t.frames(), y, task, 0.8, opacity))
	}
	nodes = append(nodes, trace(t.Result.Group.CDE, t.frames(), y, ink, 2.2))
	if highlight != nil {
		nodes = append(nodes, trace(highlight, t.frames(), y, chosen, 1.8))
	}
	return nodes
}
