package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// What the tests add to the timeline: boundaries, faint peaks and the band.

var kinds = []string{"connectivity", "amplitude", "activation"}

const bandOpacity = "0.13"

// isFaint holds for a peak that has failed its test, or has had none.
func isFaint(p result.ChangePoint) bool { return p.P == nil || *p.P > result.Level }

// kindMark is a full diamond for connectivity, a half one for amplitude, and else an empty one.
func kindMark(x, y float64, kind string) g.Node {
	from := "M" + point(x, y-6)
	inside := map[string]string{"connectivity": "l6 6l-6 6l-6-6z", "amplitude": "l6 6l-6 6z"}[kind]
	return g.Group{
		g.El("path", g.Attr("d", from+"l6 6l-6 6l-6-6z"), ground.fill()), g.If(inside != "", g.El("path", g.Attr("d", from+inside), split.fill())),
		g.El("path", g.Attr("d", from+"l6 6l-6 6l-6-6z"), split.stroke(1.4)),
	}
}

func (t Timeline) boundaries(top, bottom float64) (nodes g.Group) {
	x, labelled := t.frames(), 0.0
	for _, b := range t.Result.Boundaries {
		at, label := x.at(float64(b.Frame)+0.5), strconv.Itoa(b.Frame)
		from, to := x.at(float64(b.Interval[0])), x.at(float64(b.Interval[1]+1))
		nodes = append(nodes, g.El("g", tip(fmt.Sprintf("Boundary of %s after frame %d (95%%: %d to %d), p = %.3f", b.Kind, b.Frame, b.Interval[0], b.Interval[1], b.P)),
			rect(from, top+24, to-from, bottom-top-24, split.fill(), g.Attr("fill-opacity", "0.1")),
			line(at, top+24, at, bottom, split.stroke(1), g.Attr("stroke-opacity", "0.6")), kindMark(at, top+23, b.Kind)))
		if half := textWidth(label, fontSize)/2 + 1; at-half > labelled {
			nodes, labelled = append(nodes, text(at, top+7, "middle", label, split.fill(), bold)), at+half
		}
	}
	return nodes
}

func (t Timeline) band() (above, below result.Curve) {
	for frame, half := range t.Result.Group.Band {
		above, below = append(above, t.Result.Group.CDE[frame]+half), append(below, t.Result.Group.CDE[frame]-half)
	}
	return above, below
}

// ribbon fills the space between two curves, wherever they are defined.
func ribbon(above, below result.Curve, x, y scale) g.Node {
	var path strings.Builder
	stride := max(1, len(above)/int(2*(x.to-x.from)))
	for first := 0; first < len(above); first++ {
		last, verb := first, "M"
		for ; last < len(above) && !math.IsNaN(above[last]); last, verb = last+1, "L" {
			if (last-first)%stride == 0 {
				path.WriteString(verb + point(x.at(float64(last+1)), y.at(above[last])))
			}
		}
		for frame := last; frame > first; frame -= stride {
			path.WriteString("L" + point(x.at(float64(frame)), y.at(below[frame-1])))
		}
		first = last
	}
	return g.If(path.Len() > 0, g.El("path", g.Attr("d", path.String()), ink.fill(), g.Attr("fill-opacity", bandOpacity)))
}
