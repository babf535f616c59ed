package app

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/words"
)

func running(s *state) g.Node {
	return h.Section(h.ID("outcome"), h.Class("card"), progressBar(s.progress),
		g.If(s.result == nil, h.P(h.Class("placeholder quiet"), g.Text("The curve appears when the first run is finished."))),
		g.Iff(s.result != nil, func() g.Node { return plot(s) }))
}

func results(s *state, p plan) g.Node {
	r := s.result
	download := func(name, label string, more ...g.Node) g.Node {
		return button("download", label, h.Data("value", name), g.Group(more))
	}
	notices := slices.Clone(r.Notices[len(s.cohort.Notices()):])
	if grave := slices.DeleteFunc(s.cohort.Notices(), func(n cohort.Notice) bool { return n.Level == cohort.Info }); len(grave) > 0 {
		notices = append(notices, cohort.Notice{Level: cohort.Warning, Message: "This result is subject to " + words.Count(len(grave), "notice") + " under Data, below."})
	}
	if p.settings != r.Settings || p.tr != r.TR {
		notices = append(notices, cohort.Notice{Level: cohort.Info, Message: "The settings have changed since this result. Press Run to apply them."})
	}
	return h.Section(h.ID("outcome"), h.Class("card"),
		h.H2(h.ID("finding"), h.Class("finding"), h.TabIndex("-1"), g.Text(report.Finding(r))),
		h.P(h.Class("quiet"), g.Textf("Window of %d frames · %d communities · smoothing over %d · %s engine · seed %d",
			r.Settings.Window, r.Settings.Communities, r.Settings.Smooth, r.Settings.Engine, r.Settings.Seed)),
		noticeList("result-notices", notices),
		plot(s),
		h.Div(h.Class("beneath"),
			h.P(h.Class("quiet"),
				g.Text("The cumulative discrepancy energy (CDE) is high where one network fits a window badly. Its peaks are change points, and its troughs are states. "),
				h.Strong(g.Text("They are not tests:")), g.Text(" a curve has peaks even when nothing changes, and real changes can lie a few frames from theirs.")),
			h.Div(h.Class("buttons"), h.Role("group"), h.Aria("label", "Downloads"),
				h.Span(h.Class("quiet"), g.Text("Download")),
				download("result.json", "result.json", h.ID("download-result"), h.Class("primary")),
				download("figures/timeline.svg", "Figure"), download("cde.tsv", "CDE curves"), download("ppdi.tsv", "PPDI curves"),
				download("extrema.tsv", "Change points and states"))),
	)
}

// plot is the timeline, with a cursor that pointer and keys move.
func plot(s *state) g.Node {
	reading := "Point at the curve, or select it and use the arrow keys, to read its values."
	if s.cursor > 0 {
		reading = readout(s.result, s.cursor, s.chosen)
	}
	x := strconv.FormatFloat(s.timeline().X(s.cursor), 'f', 1, 64)
	return g.Group{
		h.Div(h.ID("plot"), h.Class("plot"), h.TabIndex("0"), h.Role("slider"), h.Aria("label", "Frame of the timeline"),
			h.Aria("valuemin", "1"), h.Aria("valuemax", strconv.Itoa(len(s.result.Group.CDE))),
			h.Aria("valuenow", strconv.Itoa(max(s.cursor, 1))), h.Aria("valuetext", reading),
			h.Div(region("timeline")),
			g.If(s.cursor > 0, h.SVG(h.Class("cursor"), h.Aria("hidden", "true"),
				g.El("line", g.Attr("x1", x), g.Attr("x2", x), g.Attr("y1", "28"), g.Attr("y2", "100%"))))),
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
	for _, run := range r.Runs {
		if run.Name == chosen && frame <= len(run.CDE) && !math.IsNaN(run.CDE[frame-1]) {
			parts = append(parts, fmt.Sprintf("%s %.4f", run.Name, run.CDE[frame-1]))
		}
	}
	if slices.ContainsFunc(r.ChangePoints, func(p study.ChangePoint) bool { return p.Frame == frame }) {
		parts = append(parts, "change point")
	}
	if slices.ContainsFunc(r.States, func(s study.State) bool { return s.Frame == frame }) {
		parts = append(parts, "state")
	}
	for _, event := range r.Events {
		if r.TR > 0 && event.Onset <= seconds && seconds < event.Onset+max(event.Duration, r.TR) {
			parts = append(parts, event.Condition)
		}
	}
	return strings.Join(parts, " · ")
}
