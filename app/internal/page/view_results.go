package page

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/internal/words"
)

func running(s *state) g.Node {
	return h.Section(h.ID("outcome"), h.Class("card"), progressBar(s.progress),
		g.Iff(s.result != nil && s.result.Boundaries != nil, func() g.Node {
			return g.Group{
				h.H2(h.ID("first-finding"), h.Class("finding"), g.Text(report.Finding(s.result))),
				h.P(h.Class("summary"), g.Text("This is a first result. Its warnings and the other parts follow.")),
			}
		}),
		g.If(s.result == nil, h.P(h.Class("placeholder quiet"), g.Text("The curve appears when the first run is finished."))),
		g.Iff(s.result != nil, func() g.Node { return plot(s) }),
		g.If(s.early, h.Div(region("panel"), h.Class("panel"))))
}

func results(s *state, p plan) g.Node {
	all := report.FindingsOf(s.result)
	return g.Group{
		h.Section(h.ID("outcome"), h.Class("card"), h.Data("tab", s.tab),
			h.H2(h.ID("finding"), h.Class("finding"), h.TabIndex("-1"), g.Text(all.Headline)),
			h.P(h.ID("summary"), h.Class("summary"), g.If(s.isExample && s.result.Truth == nil, g.Text("The data are simulated. ")), g.Text(all.Summary+" "), nextSteps(s)),
			noticeList("result-notices", leadingNotices(s, p), 1),
			h.Div(h.Class("pinned"), plot(s), tabs(s)),
			h.Div(region("panel"), h.Class("panel"), h.Role("tabpanel"), h.Aria("labelledby", "tab-"+s.tab))),
		h.Section(h.ID("save"), h.Class("card"), saveCard(s)),
		g.If(s.refusal != "", h.P(h.ID("refusal"), h.Class("floating notice error"), h.Role("alert"), g.Text(s.refusal+" "), button("dismiss", "Close"))),
		g.If(s.revising, h.Div(h.ID("revising"), h.Class("floating card"), progressBar(s.progress))),
	}
}

// nextSteps points to the warnings that qualify the finding, and to what else the study lends itself to.
func nextSteps(s *state) g.Node {
	link := func(tab, label string) g.Node {
		return g.Group{button("tab", label, h.Data("value", tab), h.Class("link")), g.Text(" ")}
	}
	warnings := slices.DeleteFunc(s.noticesAt(""), func(n cohort.Notice) bool { return n.Level == cohort.Info })
	r := s.result
	compared := r.Individual != nil && r.Individual.Comparison != nil
	return g.Group{
		g.If(len(warnings) > 0, link(tabChecks, "Read "+words.Count(len(warnings), "warning")+" before you quote this.")),
		g.If(s.editable() && !compared && len(s.askable.questions) > 0, link(tabCompare, "Compare groups or sessions.")),
		g.If(s.editable() && r.Individual == nil && r.Boundaries != nil, button("each-run", "Look for patterns that recur.", h.ID("each-run"), h.Class("link"))),
	}
}

func (s *state) noticesAt(place string) []cohort.Notice {
	return slices.DeleteFunc(slices.Clone(s.result.Notices), func(n cohort.Notice) bool { return report.PlaceOf(n) != place })
}

// leadingNotices returns the few that stand above the figure: what was left out, and what the result is no longer of.
func leadingNotices(s *state, p plan) []cohort.Notice {
	var says string
	switch {
	case s.opened != "" && s.result == s.kept.restored:
		says = "Opened from " + s.opened + ". To change its states, press Run under Settings, which replaces it by this release’s result."
	case s.opened != "":
		says = "Opened from " + s.opened + ". To change its states, add the files that it was made from and press Run."
	case !s.revising && !p.gives(s.result):
		says = "The settings have changed since this result. Press Run to apply them."
	default:
		return s.noticesAt("finding")
	}
	return append([]cohort.Notice{{Level: cohort.Info, Message: says}}, s.noticesAt("finding")...)
}

func tabs(s *state) g.Node {
	tab := func(name, label string) g.Node {
		return button("tab", label, h.ID("tab-"+name), h.Data("value", name), h.Role("tab"), h.Aria("selected", strconv.FormatBool(s.tab == name)))
	}
	r := s.result
	return h.Div(h.Class("tablist"), h.Role("tablist"), h.Aria("label", "Parts of the result"),
		g.If(s.hasSheets(), tab(tabReference, "Reference")),
		g.If(s.views[ofSegments] != nil || s.views[ofPatterns] != nil, tab(tabNetworks, "Networks")),
		g.If(r.Individual != nil || s.editable(), tab(tabEach, "Each run")),
		g.If((r.Individual != nil && r.Individual.Comparison != nil) || s.editable(), tab(tabCompare, "Compare")),
		tab(tabPaper, "As in the paper"), tab(tabChecks, "Checks"))
}

func saveCard(s *state) g.Node {
	return g.Group{
		h.Div(h.Class("buttons"), h.Role("group"), h.Aria("label", "Downloads"), h.H2(g.Text("Save")),
			download(archiveName, "Everything", h.ID("download-all"), h.Class("primary")),
			download("report.html", "Report"), download("result.json", "result.json", h.ID("download-result")),
			h.Span(h.Class("quiet"), g.Text("Figure for a paper")), downloads("the figure for a paper", "figures/summary.svg"),
			g.If(s.result.Boundaries != nil, g.Group{h.Span(h.Class("quiet"), g.Text("Timeline")), downloads("the timeline of the changes", "figures/changes.svg")})),
		h.Div(h.Class("buttons"),
			checkbox(s.form, "numbered", "numbered", "In all downloads, replace the names of files and subjects with numbers"),
			g.If(s.form["numbered"] != "", download(keyName, "Key to the numbers", h.ID("download-key"), h.Class("small")))),
	}
}
