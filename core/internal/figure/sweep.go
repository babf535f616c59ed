package figure

import (
	"fmt"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// Sweep draws the group curve under each setting of a sweep, below the result's own.
// A band around each of the result's change points shows which of them persist.
func Sweep(r *result.Result, width float64) string {
	const top, height = 34.0, 122.0
	own := result.Variant{Window: r.Settings.Window, Communities: r.Settings.Communities, CDE: r.Group.CDE}
	t := Timeline{Result: r, Width: int(width)}
	x, bottom := t.frames(), top+height*float64(len(r.Sweep)+1)
	nodes := g.Group{sized(2, top-18, 11, "start", "Found again", muted.fill())}
	labelled := 66.0
	for _, point := range r.ChangePoints {
		own.ChangePoints = append(own.ChangePoints, point.Frame)
		if point.Persists == nil {
			continue
		}
		from, to := t.X(point.Frame-r.Settings.Nearness()), t.X(point.Frame+r.Settings.Nearness())
		nodes = append(nodes, rect(from, top-8, to-from, bottom-top+8, change.fill(), number("fill-opacity", 0.03+0.12*float64(*point.Persists)/float64(len(r.Sweep)))))
		if label := fmt.Sprintf("%d/%d", *point.Persists, len(r.Sweep)); t.X(point.Frame)-14 > labelled {
			nodes, labelled = append(nodes, text(t.X(point.Frame), top-18, "middle", label, change.fill(), bold)), t.X(point.Frame)+14
		}
	}
	for _, event := range r.Events {
		if onset := 1 + event.Onset/r.TR; r.TR > 0 && onset >= x.low && onset <= x.high {
			nodes = append(nodes, line(x.at(onset), top, x.at(onset), bottom, task.stroke(0.8), dashed))
		}
	}
	for i, v := range append([]result.Variant{own}, r.Sweep...) {
		title, from := fmt.Sprintf("W = %d, K = %d", v.Window, v.Communities), top+height*float64(i)
		panel, y := t.panel(from+14, from+height-6, 0.3, "Group CDE", v.CDE)
		nodes = append(nodes, panel, trace(v.CDE, x, y, ink, 1.8), markers(v.CDE, v.ChangePoints, true, x, y), markers(v.CDE, v.States, false, x, y),
			text(x.from+2, from+6, "start", title, ground.stroke(4), bold), text(x.from+2, from+6, "start", title, ink.fill(), bold))
	}
	return document(t.width(), bottom+30, "Group curves under other windows and numbers of communities", nodes, t.truths(top, bottom), axis(x, bottom, "Frame"))
}
