package app

import (
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/report"
)

// View is the page as HTML.
type View struct {
	Phase Phase
	// Main is the content of the main element.
	Main string
	// Regions holds the content of the elements with a data-region attribute, by
	// id. It is large and seldom changes, so a host redraws it only when it does.
	Regions map[string]string
}

// figureCache keeps the timeline from being drawn again at every move of the pointer.
type figureCache struct {
	of  report.Timeline
	svg string
}

func (s *state) timeline() report.Timeline {
	return report.Timeline{Result: s.result, Width: s.width, Highlight: s.chosen}
}

func (a *App) view() View {
	v := View{Phase: a.phase, Main: render(page(&a.state, a.workers)), Regions: map[string]string{}}
	if a.result != nil {
		if timeline := a.timeline(); timeline != a.figure.of {
			a.figure = figureCache{timeline, timeline.SVG()}
		}
		v.Regions["timeline"] = a.figure.svg
	}
	if a.cohort != nil {
		v.Regions["carpet"] = render(carpet(&a.state))
	}
	return v
}

func render(node g.Node) string {
	var out strings.Builder
	_ = g.Group{node}.Render(&out) // a strings.Builder never fails
	return out.String()
}

func page(s *state, workers int) g.Node {
	top := g.Group{
		h.P(h.ID("status"), h.Class("status"), h.Role("status"), g.Text(s.status)),
		g.If(s.failure != "", h.P(h.ID("failure"), h.Class("notice error"), h.Role("alert"), g.Text(s.failure))),
	}
	switch {
	case s.phase == Loading:
		return append(top, h.Section(h.ID("loading"), h.Class("card waiting"), progressBar(s.progress)))
	case s.cohort == nil:
		return append(top, welcome())
	case len(s.runs()) == 0:
		return append(top, nothingRead(s), dropZone())
	}
	p := s.plan()
	return append(top,
		g.Iff(s.phase == Running, func() g.Node { return running(s) }),
		g.Iff(s.phase == Done, func() g.Node { return results(s, p) }),
		h.Div(h.ID("setup"), h.Class("setup"), dataCard(s), settingsCard(s, p, workers)),
	)
}

// button sends Pressed with the action. The host itself handles pick-files and pick-folder.
func button(action, label string, more ...g.Node) g.Node {
	return h.Button(h.Type("button"), h.Data("action", action), g.Group(more), g.Text(label))
}

func progressBar(p progress) g.Node {
	detail := ""
	if p.total > 0 {
		detail = strconv.Itoa(100*p.done/p.total) + "%"
	}
	if p.left > 0 {
		detail += " · about " + roughly(p.left) + " left"
	}
	return h.Div(h.Class("progress"),
		h.H2(h.ID("progress-title"), g.Text(p.what)),
		h.Span(h.Class("quiet"), g.Text(detail)),
		button("cancel", "Cancel", h.ID("cancel")),
		h.Progress(h.Aria("labelledby", "progress-title"), g.If(p.total > 0, g.Group{h.Value(strconv.Itoa(p.done)), h.Max(strconv.Itoa(p.total))})),
	)
}
