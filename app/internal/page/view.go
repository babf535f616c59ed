package page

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
	// Lit is the node that lights up in every figure, from 1, or 0.
	Lit int
	// Steady says that the results stay in sight, so the page should not scroll.
	Steady bool
	// Unfinished says that some figures wait for the next view.
	Unfinished bool
	// Dialog is the id of the element that takes the focus while something lies over the page, or is empty.
	Dialog string
	// Presenting says that the page is shown to an audience, in large type.
	Presenting bool
	// Unsaved says that leaving the page would lose work.
	Unsaved bool
}

// Region is the content of the element with that id.
type Region struct {
	ID, HTML string
	// Picture marks content with no focus or caret to keep, which is quicker to replace than to patch.
	Picture bool
}

// liveRuns is how many runs' own curves are drawn while more keep coming.
const liveRuns = 20

func (s *state) timeline() report.Timeline {
	timeline := report.Timeline{Result: s.result, Width: s.width, Highlight: s.chosen, Chosen: s.shown}
	if !s.finished() {
		timeline.MostRuns = liveRuns
	}
	return timeline
}

// showsStory reports whether the timeline is that of the boundaries, and not the paper's curve.
func (s *state) showsStory() bool {
	if s.explorable() {
		return s.kind != ofStates
	}
	return s.result != nil && s.result.Boundaries != nil
}

func (a *App) view() View {
	s := &a.state
	p := s.plan()
	if v, is := a.sideView(); is {
		return v
	}
	v := View{Phase: a.phase, Regions: []Region{{"main", render(g.Group{page(s, p), g.If(a.saving > 0, saving)}), false}}, Steady: s.revising, Unsaved: s.unsaved()}
	if s.leaving {
		v.Dialog = "stay"
	} else if s.finished() {
		v.Dialog = map[string]string{"data": "close-setup", "settings": "close-setup", "help": "close-help"}[s.drawer]
	}
	v.Presenting = s.presenting && s.phase != Failed
	open := &panel{state: s}
	if s.explorable() {
		v.Regions, v.Lit = append(v.Regions, Region{"panel", render(open.content()), false}), s.lit()
	}
	if s.result != nil {
		a.drawings.addTo(&v, s, open.placed)
	}
	if (a.phase != Loading || a.revising) && len(a.runs()) > 0 {
		v.Regions = append(v.Regions,
			Region{"data", render(dataCard(s, p)), false},
			Region{"settings", render(settingsCard(s, p, a.workers)), false},
			Region{"sites", render(sitesCard(s, p)), false},
			Region{"carpet", render(carpet(s)), true})
	}
	return v
}

// sideView returns the page while it shows a task's maps, a file that is to leave the site, or the sites' combined result.
func (a *App) sideView() (v View, is bool) {
	s, open := &a.state, &panel{state: &a.state}
	v = View{Phase: a.phase, Unsaved: s.unsaved()}
	var content g.Node
	switch {
	case s.shared.preparing != nil:
		content = h.Section(h.ID("loading"), h.Class("card waiting"), progressBar(*s.shared.preparing))
	case s.mapping.fitting != nil:
		content, v.Phase = h.Section(h.ID("loading"), h.Class("card waiting"), progressBar(*s.mapping.fitting)), Loading
	case s.mapping.shown:
		content, v.Phase = activationCard(open), Done
	case s.shared.outgoing != nil:
		content, v.Dialog = review(s.shared.outgoing, s.cohort), "review-title"
	case s.shared.combined != nil && s.phase == Ready:
		content, v.Phase = combinedCard(open), Done
	default:
		return v, false
	}
	v.Regions = []Region{{"main", render(g.Group{messages(s), content, g.If(a.saving > 0, saving)}), false}}
	if open.placed != nil {
		a.drawings.addTo(&v, s, open.placed)
	}
	return v, true
}

var saving = h.P(h.ID("saving"), h.Class("floating notice"), h.Role("status"), g.Text("Preparing the download…"))

// region marks an element whose content is the Region of that id.
func region(id string) g.Node { return g.Group{h.ID(id), h.Data("region", "")} }

func render(node g.Node) string {
	var out strings.Builder
	_ = g.Group{node}.Render(&out) // a strings.Builder never fails
	return out.String()
}

// messages stand at the top of every page.
func messages(s *state) g.Group {
	return g.Group{
		h.P(h.ID("status"), h.Class("status"), h.Role("status"), g.Text(s.status)),
		g.If(s.failure != "", h.P(h.ID("failure"), h.Class("notice error"), h.Role("alert"), g.Text(s.failure))),
		g.If(s.leaving, leaving),
		g.If(s.lacksLinks, h.P(h.ID("links"), h.Class("notice warning"), g.Text(linksWarning))),
	}
}

func page(s *state, p plan) g.Node {
	top := messages(s)
	switch {
	case s.phase == Loading && !s.revising:
		return append(top, h.Section(h.ID("loading"), h.Class("card waiting"), progressBar(s.progress)))
	case s.finished() && len(s.runs()) == 0:
		return append(top, toolbar(s), results(s, p), helpDrawer(s), dropZone())
	case s.cohort == nil, len(s.cohort.Results()) > 0 && len(s.runs())+len(s.cohort.Notices())+len(s.cohort.Inputs()) == 0:
		return append(top, welcome(s))
	case len(s.runs()) == 0:
		return append(top, g.Iff(s.kept.keeper != nil, func() g.Node { return studyBar(s) }), nothingRead(s, p), dropZone())
	}
	setup := g.Group{h.Section(region("data"), h.Class("card")), h.Section(region("settings"), h.Class("card"))}
	if sharing := h.Section(region("sites"), h.Class("card")); s.shared.protocol != nil || s.shared.refusals != nil {
		setup = append(g.Group{sharing}, setup...)
	} else {
		setup = append(setup, sharing)
	}
	if s.finished() {
		return append(top, toolbar(s), results(s, p), helpDrawer(s), drawer(s, "setup", "Data and settings", s.drawer == "data" || s.drawer == "settings", setup))
	}
	return append(top, studyBar(s), g.Iff(s.phase == Running, func() g.Node { return running(s) }), h.Div(h.ID("setup"), h.Class("setup"), setup))
}

// button sends Pressed with the action. The host itself handles those that begin with "pick-".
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
