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
	// Regions are the main element and those in it with a data-region attribute,
	// the outer before the inner. A host redraws only the ones that have changed.
	Regions []Region
}

// Region is the content of the element with that id.
type Region struct {
	ID, HTML string
	// Picture marks content with no focus or caret to keep, which is quicker to replace than to patch.
	Picture bool
}

// figureCache keeps the timeline from being drawn again at every move of the pointer.
type figureCache struct {
	of  report.Timeline
	svg string
}

// liveRuns is how many runs' own curves are drawn while more keep coming.
const liveRuns = 20

func (s *state) timeline() report.Timeline {
	timeline := report.Timeline{Result: s.result, Width: s.width, Highlight: s.chosen}
	if s.phase == Running {
		timeline.MostRuns = liveRuns
	}
	return timeline
}

func (a *App) view() View {
	s := &a.state
	p := s.plan()
	v := View{a.phase, []Region{{"main", render(page(s, p)), false}}}
	if a.result != nil {
		if timeline := a.timeline(); timeline != a.figure.of {
			a.figure = figureCache{timeline, timeline.SVG()}
		}
		v.Regions = append(v.Regions, Region{"timeline", a.figure.svg, true})
	}
	if a.phase != Loading && len(a.runs()) > 0 {
		v.Regions = append(v.Regions,
			Region{"data", render(dataCard(s)), false},
			Region{"settings", render(settingsCard(s, p, a.workers)), false},
			Region{"carpet", render(carpet(s)), true})
	}
	return v
}

// region marks an element whose content is the Region of that id.
func region(id string) g.Node { return g.Group{h.ID(id), h.Data("region", "")} }

func render(node g.Node) string {
	var out strings.Builder
	_ = g.Group{node}.Render(&out) // a strings.Builder never fails
	return out.String()
}

func page(s *state, p plan) g.Node {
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
	return append(top,
		g.Iff(s.phase == Running, func() g.Node { return running(s) }),
		g.Iff(s.phase == Done, func() g.Node { return results(s, p) }),
		h.Div(h.ID("setup"), h.Class("setup"), h.Section(region("data"), h.Class("card")), h.Section(region("settings"), h.Class("card"))),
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
