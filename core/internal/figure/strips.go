package figure

import (
	"math"
	"slices"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// strip is a low panel under the timeline, whose scale starts at zero.
type strip struct {
	title  string
	values result.Curve
}

// strips returns how many runs stand behind the curve if that varies, and head motion if it is known.
func (t Timeline) strips() (all []strip) {
	group, runs := t.Result.Group, result.Curve{}
	for _, n := range group.Runs {
		runs = append(runs, float64(n))
		if n == 0 {
			runs[len(runs)-1] = math.NaN()
		}
	}
	if slices.ContainsFunc(group.Runs, func(n int) bool { return n > 0 && n < len(t.Result.Runs) }) {
		all = append(all, strip{"Runs", runs})
	}
	if group.Motion != nil {
		all = append(all, strip{"Motion, mm", group.Motion})
	}
	return all
}

func (t Timeline) strip(top, bottom float64, s strip) g.Node {
	_, high, _ := extent(0.05, s.values, result.Curve{0})
	y, nodes := scale{0, high, bottom, top}, g.Group{upright(9, (top+bottom)/2, fontSize, s.title, muted.fill())}
	return append(nodes, grid(marginLeft, t.width()-marginRight, y), trace(s.values, t.frames(), y, muted, 1.2))
}
