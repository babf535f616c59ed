package page

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/report"
	"brainstates/core/study"
)

// panel lays out the open tab, and notes each exhibit that it leaves a region for.
type panel struct {
	*state
	placed []placed
}

// placed is an exhibit with the id of its region, and all that its drawing depends on besides the result.
type placed struct {
	report.Exhibit
	id, of string
}

// termsOf has the headings in the manual's glossary that each tab needs.
var termsOf = map[string][]string{
	tabNetworks:  {"boundary", "kinds of change", "segment", "node", "edge", "network", "community", "certainty"},
	tabEach:      {"run", "pattern", "visit", "stability"},
	tabCompare:   {"edge", "network", "visit", "corrected p"},
	tabPaper:     {"change point and state", "PPDI and CDE", "window", "community", "certainty"},
	tabReference: {"protocol and summary", "pattern", "corrected p"},
	tabChecks:    {"notice", "frame", "window", "stability"},
}

func (p *panel) content() g.Node {
	var links g.Group
	for _, term := range termsOf[p.tab] {
		links = append(links, g.Text(" "), termLink(term, term))
	}
	return g.Group{p.tabContent(), g.If(links != nil && !p.presenting, h.P(h.Class("terms quiet"), g.Text("In the glossary:"), links))}
}

// termLink opens the manual's glossary at a heading.
func termLink(heading, label string) g.Node {
	return h.A(h.Href("#manual-glossary--"+strings.ReplaceAll(strings.ToLower(heading), " ", "-")), g.Text(label))
}

func (p *panel) tabContent() g.Node {
	switch p.tab {
	case tabReference:
		return referencePanel(p)
	case tabEach:
		return eachRunPanel(p)
	case tabCompare:
		return comparisonPanel(p)
	case tabPaper:
		return paperPanel(p)
	case tabChecks:
		return checksPanel(p)
	}
	return networksPanel(p)
}

// checkKinds are the exhibits that stand under Checks, and nowhere else.
var checkKinds = []string{"states-table", "local-fit", "trials-table"}

func isCheck(e report.Exhibit) bool { return slices.Contains(checkKinds, e.Kind) }

func withoutChecks(all []report.Exhibit) []report.Exhibit { return slices.DeleteFunc(all, isCheck) }

// fold is a heading that opens and closes. What it hides is not drawn.
func (p *panel) fold(name, title string, content func() g.Node) g.Node {
	open := slices.Contains(p.unfolded, name)
	return h.Div(h.ID(name), h.Class("fold"),
		h.H3(button("unfold", title, h.ID("unfold-"+name), h.Data("value", name), h.Aria("expanded", strconv.FormatBool(open)))), g.Iff(open, content))
}

// aside returns the lesser finding of a step as a paragraph with that id, if it has one.
func aside(r *study.Result, step study.Step, id string) g.Node {
	for _, aside := range report.FindingsOf(r).Asides {
		if aside.Step == step {
			return h.P(h.ID(id), g.Text(aside.Text))
		}
	}
	return nil
}

func paperPanel(p *panel) g.Node {
	r := p.result
	return g.Group{
		aside(r, study.StepScan, "peaks"),
		h.P(h.Class("quiet"), g.Text(report.Caveat)),
		h.Div(h.Class("buttons"), download("tables/cde.tsv", "CDE curves", h.Class("small")), download("tables/ppdi.tsv", "PPDI curves", h.Class("small")),
			h.Span(h.Class("quiet"), g.Text("Timeline")), downloads("the timeline", "figures/timeline.svg")),
		p.exhibits("", slices.DeleteFunc(p.exhibitsAt("changes"), func(e report.Exhibit) bool { return e.Kind == "boundaries-table" })),
		g.If(p.editable(), h.Details(h.ID("sweeper"), h.Summary(g.Text("Do the change points persist under other settings?")),
			h.Div(h.Class("controls"), h.Data("enter", "sweep"),
				control("sweep_windows", "Other windows", textInput(p.form, "sweep_windows", h.Class("long"))),
				control("sweep_communities", "Other numbers of communities", textInput(p.form, "sweep_communities", h.Class("long"))),
				button("sweep", "Sweep", h.ID("sweep")), h.Span(h.Class("quiet"), g.Text("Each value repeats the scan once."))))),
		h.Section(h.ID("state"), stateCard(p)),
		g.Iff(len(p.viewedReport().Overview()) > 0, func() g.Node { return h.Section(h.ID("overview"), overviewCard(p)) }),
		g.Iff(len(r.Contrasts) > 0 || (p.editable() && len(sides(r)) > 1), func() g.Node { return h.Section(h.ID("contrasts"), contrastCard(p)) }),
	}
}

func checksPanel(p *panel) g.Node {
	r := p.result
	notices := slices.Concat(p.noticesAt(""), p.noticesAt("checks"))
	content := g.Group{
		aside(r, "scores", "score"),
		g.If(len(notices) == 0, h.P(g.Text("No notice was raised."))),
		noticeList("check-notices", notices, 8),
		h.P(h.Class("quiet"), g.Textf("Window of %d frames · %d communities · smoothing over %d · %s engine · seed %d",
			r.Settings.Window, r.Settings.Communities, r.Settings.Smooth, r.Settings.Engine, r.Settings.Seed)),
	}
	for i, section := range p.sections() {
		checks := slices.DeleteFunc(slices.Clone(section.Exhibits), func(e report.Exhibit) bool { return !isCheck(e) })
		if len(checks) > 0 {
			content = append(content, h.Section(h.H2(g.Text(section.Title)), p.exhibits(fmt.Sprint("-", i), checks)))
		}
	}
	return content
}
