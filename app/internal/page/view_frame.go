package page

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// What stands around a result: its toolbar, its drawers and the question before it is dropped.

func toolbar(s *state) g.Node {
	opens := func(name, label string) g.Node {
		return button("drawer", label, h.ID("open-"+name), h.Data("value", name), h.Class("small"), h.Aria("haspopup", "dialog"))
	}
	if s.presenting {
		return h.Div(h.ID("toolbar"), h.Class("toolbar"), h.P(h.Class("quiet"), g.Text("← and → step through the result. ↑ goes back to the finding’s figure.")),
			button("present", "End the presentation", h.ID("present"), h.Class("small")))
	}
	return h.Div(h.ID("toolbar"), h.Class("toolbar"), g.Iff(len(s.runs()) > 0, func() g.Node { return studyBar(s) }),
		h.Nav(h.Class("buttons"), h.Aria("label", "This result"),
			g.If(len(s.runs()) > 0, g.Group{opens("data", "Data"), opens("settings", "Settings")}),
			h.A(h.Href("#save"), h.Class("button small"), g.Text("Save")),
			button("present", "Present", h.ID("present"), h.Class("small")), opens("help", "Help"),
			button("start-over", "Start over", h.ID("start-over"), h.Class("small"))))
}

func drawer(s *state, id, label string, open bool, content ...g.Node) g.Node {
	return h.Div(h.ID(id), h.Class("drawer"), h.Role("dialog"), h.Aria("label", label), h.Data("shows", s.drawer), g.If(!open, h.Hidden("")),
		button("drawer", "Close", h.ID("close-"+id), h.Class("small close")), g.Group(content))
}

var leaving = h.Div(h.ID("leaving"), h.Class("floating card"), h.Role("alertdialog"), h.Aria("labelledby", "leaving-question"),
	h.P(h.ID("leaving-question"), g.Text("Start over? This result is not kept on this computer, and only what you have downloaded will remain.")),
	h.Div(h.Class("buttons"), button("stay", "No, keep working", h.ID("stay"), h.Class("primary")), button("leave", "Yes, start over", h.ID("leave"))))

// glossary has the terms of a result, in the order in which they are met, each with its heading in the manual's glossary and its meaning.
var glossary = [][3]string{
	{"Run, frame, node", "run", "One recording, one of its time points, and one of its brain regions."},
	{"Edge", "edge", "The correlation between two nodes. All edges together are the connectivity."},
	{"Change, or boundary", "boundary", "A time at which the signals change, and which has passed a test that is corrected over the whole run."},
	{"Kinds of change", "kinds of change", "In activation, only the level of the signals was found to change. In amplitude, the size of their swings does. In connectivity, their correlations do."},
	{"Segment", "segment", "The time from one change to the next."},
	{"Network", "network", "One of a few groups of nodes that go together throughout the study. It keeps its colour in every figure."},
	{"Community", "community", "A group of nodes that go together during one segment, pattern or state."},
	{"Pattern", "pattern", "A state of activity and connectivity that comes back at any time, in any run. It is a state of a hidden Markov model."},
	{"Change point and state", "change point and state", "A peak and a trough of the curve by which Bian et al. judge how well one network fits each window."},
	{"Certainty", "certainty", "How often a node stays in its community when the subjects are resampled."},
}

func helpDrawer(s *state) g.Node {
	return drawer(s, "help", "Help", s.drawer == "help", h.Section(h.Class("card"), h.H2(g.Text("The words of a result")),
		h.P(h.A(h.ID("help-manual"), h.Href("#manual-tutorial"), h.Class("button small"), g.Text("Open the manual"))),
		h.Dl(g.Map(glossary, func(term [3]string) g.Node {
			return g.Group{h.Dt(termLink(term[1], term[0])), h.Dd(g.Text(term[2]))}
		}))))
}
