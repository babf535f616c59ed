package page

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/study"
	"brainstates/internal/words"
)

// plot is the timeline, with a cursor that pointer and keys move.
func plot(s *state) g.Node {
	reading := "Point at the curve, or select it and use the arrow keys, to read its values."
	if s.showsStory() && !s.explorable() {
		reading = "The networks between these changes come next."
	} else if s.showsStory() {
		reading = "Drag along the timeline to move the brain through the run. Click a diamond to see what changes there."
	} else if s.editable() {
		reading = "Point to read values. Click a state to open it, drag it to move it, and double-click to add one. Arrow keys and Enter work too."
	}
	if s.grab.moved {
		reading = fmt.Sprintf("Move the state at frame %d to frame %d", s.grab.state, s.cursor)
	} else if s.cursor > 0 && s.showsStory() {
		reading = storyReadout(s.result, s.cursor)
	} else if s.cursor > 0 {
		reading = readout(s.result, s.cursor, s.chosen)
	}
	near, top := s.stateNear, "28"
	if s.showsStory() {
		near, top = s.boundaryNear, "0"
	}
	x := strconv.FormatFloat(s.timeline().X(s.cursor), 'f', 1, 64)
	return g.Group{
		h.Div(
			h.ID("plot"),
			h.Class("plot"),
			g.If(s.explorable() && s.cursor > 0 && near(s.timeline().X(s.cursor)) > 0, h.Data("near", "")),
			h.TabIndex("0"),
			h.Role("slider"),
			h.Aria("label", "Frame of the timeline"),
			h.Aria("valuemin", "1"),
			h.Aria("valuemax", strconv.Itoa(len(s.result.Group.CDE))),
			h.Aria("valuenow", strconv.Itoa(max(s.cursor, 1))),
			h.Aria("valuetext", reading),
			h.Div(region("timeline")),
			g.If(s.cursor > 0, h.SVG(h.Class("cursor"), h.Aria("hidden", "true"),
				g.El("line", g.Attr("x1", x), g.Attr("x2", x), g.Attr("y1", top), g.Attr("y2", "100%")))),
		),
		h.P(h.ID("readout"), h.Class("readout"), g.Text(reading)),
	}
}

// readout says in words what the timeline shows at a frame.
func readout(r *study.Result, frame int, chosen string) string {
	parts := []string{"Frame " + strconv.Itoa(frame)}
	seconds := float64(frame-1) * r.TR
	if r.TR > 0 {
		parts = append(parts, fmt.Sprintf("%.1f s", seconds))
	}
	if cde := r.Group.CDE[frame-1]; math.IsNaN(cde) {
		parts = append(parts, "no CDE: too few frames on one side")
	} else {
		parts = append(parts, fmt.Sprintf("CDE %.4f from %s", cde, words.Count(r.Group.Runs[frame-1], "run")))
	}
	if frame <= len(r.Group.Motion) && !math.IsNaN(r.Group.Motion[frame-1]) {
		parts = append(parts, fmt.Sprintf("motion %.2f mm", r.Group.Motion[frame-1]))
	}
	for _, run := range r.Runs {
		if run.Name == chosen && frame <= len(run.CDE) && !math.IsNaN(run.CDE[frame-1]) {
			parts = append(parts, fmt.Sprintf("%s %.4f", run.Name, run.CDE[frame-1]))
		}
	}
	if slices.ContainsFunc(r.ChangePoints, func(p study.ChangePoint) bool { return p.Frame == frame }) {
		parts = append(parts, "change point")
	}
	for _, b := range r.Boundaries {
		if b.Frame == frame {
			parts = append(parts, fmt.Sprintf("boundary of %s, p = %.3f", b.Kind, b.P))
		}
	}
	if slices.ContainsFunc(r.States, func(s study.State) bool { return s.Frame == frame }) {
		parts = append(parts, "state")
	}
	parts = append(parts, conditionsAt(r, seconds)...)
	return strings.Join(parts, " · ")
}

// storyReadout says what goes on at a frame, without the paper's terms.
func storyReadout(r *study.Result, frame int) string {
	parts, seconds := []string{"Frame " + strconv.Itoa(frame)}, float64(frame-1)*r.TR
	if r.TR > 0 {
		parts = []string{fmt.Sprintf("%.1f s", seconds), "frame " + strconv.Itoa(frame)}
	}
	parts = append(parts, conditionsAt(r, seconds)...)
	for _, b := range r.Boundaries {
		if b.Frame == frame {
			parts = append(parts, fmt.Sprintf("change in %s, p = %.3f", b.Kind, b.P))
		}
	}
	return strings.Join(parts, " · ")
}

func conditionsAt(r *study.Result, seconds float64) (names []string) {
	for _, event := range r.Events {
		if r.TR > 0 && event.Onset <= seconds && seconds < event.Onset+max(event.Duration, r.TR) {
			names = append(names, event.Condition)
		}
	}
	return names
}
