package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// Story is the timeline that leads a result: the task's blocks, the boundaries with the segments
// between them, and the patterns' share of the runs. It has the scale of a [Timeline] of its width.
type Story struct {
	Result *result.Result
	// Width is in pixels; 0 means 1000.
	Width int
	// Segment is the first frame of one that is picked out, and Boundary the frame of one. Either may be 0.
	Segment, Boundary int
}

// SVG returns the figure as a document that needs no style sheet or script.
func (s Story) SVG() string {
	r, t := s.Result, Timeline{Result: s.Result, Width: s.Width}
	x := t.frames()
	rowName := func(y float64, name string) g.Node { return sized(x.from-8, y, 11, "end", name, muted.fill()) }
	var rows g.Group
	y := 4.0
	if t.hasBlocks() {
		y += 26
	}
	rows = append(rows, rowName(y+22, "Changes"), s.segments(x, y+10, 24), s.boundaries(x, y+4, y+34))
	y += 38
	patterns := r.OfPatterns().States
	if len(patterns) > 1 {
		rows = append(rows, rowName(y+14, "Share"), rowName(y+28, "of runs"), s.shares(x, y, y+44))
		y += 46
	}
	if t.hasBlocks() {
		rows = append(g.Group{rowName(15, "Task"), t.blocks(4, y)}, rows...)
	}
	time, unit := x, "Frame"
	if r.TR > 0 {
		time, unit = scale{0, (x.high - 1) * r.TR, x.from, x.to}, "Seconds"
	}
	key, height := s.key(y+36, t.width())
	return document(t.width(), height, "Timeline of the changes", rows, axis(time, y, unit), key)
}

func (s Story) segments(x scale, top, height float64) (boxes g.Group) {
	for i, segment := range s.Result.Segments {
		from, to := max(x.at(float64(segment.First)-0.5), x.from), min(x.at(float64(segment.Last)+0.5), x.to)
		opacity := 0.1 + 0.08*float64(i%2)
		if segment.Frame == s.Segment {
			opacity = 0.55
		} else if to-from < 1 {
			continue
		}
		boxes = append(boxes, rect(from, top, to-from, height, split.fill(), number("fill-opacity", opacity), tip(Timed(s.Result, segment))))
	}
	if len(s.Result.Boundaries) == 0 {
		says := "None was found"
		if len(s.Result.Runs) > 1 {
			says = "None is shared by the runs"
		}
		return g.Group{rect(x.from, top, x.to-x.from, height, split.fill(), number("fill-opacity", 0.1)), text((x.from+x.to)/2, top+height/2, "middle", says, muted.fill())}
	}
	return boxes
}

func (s Story) boundaries(x scale, top, bottom float64) (marks g.Group) {
	last := 0.0
	for _, b := range s.Result.Boundaries {
		at := x.at(float64(b.Frame) + 0.5)
		if at-last < 2 && b.Frame != s.Boundary { // a long run has many in a pixel
			continue
		}
		last = at
		says := fmt.Sprintf("Change in %s %s, p = %s", b.Kind, Moment(s.Result, b.Frame), P(b.P))
		marks = append(marks, g.El("g", tip(says), line(at, top+6, at, bottom, split.stroke(1.4)),
			g.If(b.Frame == s.Boundary, g.El("circle", number("cx", at), number("cy", top+5), g.Attr("r", "10"), chosen.stroke(2.5))),
			kindMark(at, top+5, b.Kind)))
	}
	return marks
}

// shares stacks, frame by frame, the shares of the runs that are in each pattern.
func (s Story) shares(x scale, top, bottom float64) (areas g.Group) {
	r := s.Result
	frames, patterns := len(r.Group.CDE), len(r.Individual.Patterns)
	counts := make([][]float64, patterns) // of the runs in that pattern or an earlier one
	for p := range counts {
		counts[p] = make([]float64, frames+1)
	}
	for _, run := range r.Runs {
		for _, visit := range run.Own.Visits {
			for _, own := range counts[visit.Pattern-1:] {
				own[visit.First-1]++
				own[visit.Last]--
			}
		}
	}
	for _, own := range counts {
		floats.CumSum(own, own)
	}
	stride := max(1, frames/int(x.to-x.from))
	for p, own := range slices.Backward(counts) {
		var path strings.Builder
		path.WriteString("M" + point(x.from, bottom))
		for frame := 0; frame < frames; frame += stride {
			path.WriteString("L" + point(x.at(float64(frame+1)), bottom-(bottom-top)*own[frame]/math.Max(counts[patterns-1][frame], 1)))
		}
		areas = append(areas, g.El("path", g.Attr("d", path.String()+"L"+point(x.to, bottom)+"z"), filled(patternHue(p+1))))
	}
	return areas
}

// key explains the marks in as many rows as they need, and returns where those end.
func (s Story) key(top, width float64) (key g.Group, bottom float64) {
	left := 4.0
	if width > 600 {
		left = marginLeft
	}
	x, y := left, top
	add := func(label string, symbol func() g.Node) {
		length := 22 + textWidth(label, 11)
		if x+length > width && x > left {
			x, y = left, y+17
		}
		key = append(key, symbol(), sized(x+22, y, 11, "start", label, muted.fill()))
		x += length + 10
	}
	for _, kind := range kinds {
		if slices.ContainsFunc(s.Result.Boundaries, func(b result.Boundary) bool { return b.Kind == kind }) {
			add("Change in "+kind, func() g.Node { return kindMark(x+10, y, kind) })
		}
	}
	patterns := s.Result.OfPatterns().States
	for i := 0; i < len(patterns) && len(patterns) > 1; i++ {
		add(Title(patterns[i]), func() g.Node { return rect(x+4, y-6, 13, 12, filled(patternHue(i+1))) })
	}
	if key == nil {
		return nil, top - 10
	}
	return key, y + 10
}
