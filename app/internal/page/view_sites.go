package page

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/sites"
)

func refusalList(id string, refusals ...string) g.Node {
	refusals = slices.DeleteFunc(slices.Clone(refusals), func(says string) bool { return says == "" })
	return g.If(len(refusals) > 0, h.Div(h.ID(id), h.Class("notices"), h.Role("alert"),
		g.Map(refusals, func(says string) g.Node { return h.P(h.Class("notice error"), g.Text(says)) })))
}

func contentsList(parts [][2]string) g.Node {
	return h.Dl(h.Class("contents"), g.Map(parts, func(part [2]string) g.Node { return g.Group{h.Dt(g.Text(part[0])), h.Dd(g.Text(part[1]))} }))
}

// sitesCard lets a lead site make a protocol, and any site answer one.
func sitesCard(s *state, p plan) g.Node {
	busy := g.If(s.phase == Running, h.Disabled())
	protocol := s.shared.protocol
	if protocol == nil {
		return g.Group{
			refusalList("protocol-refusals", s.shared.refusals...),
			g.If(s.shared.refusals != nil, h.Div(button("drop-protocol", "Put the protocol aside", busy))),
			h.Details(h.ID("sharer"), g.If(s.shared.drafting, g.Attr("open")), h.Summary(g.Text("Several sites, or one person against a reference")), protocolForm(s, p, busy)),
		}
	}
	return g.Group{
		h.Div(h.Class("heading"), h.H2(g.Text("These runs follow a protocol")), button("drop-protocol", "Put it aside", h.ID("drop-protocol"), h.Class("small"), busy)),
		refusalList("protocol-refusals", s.shared.refusals...),
		g.If(protocol.Question != nil, h.Div(h.Class("controls"), h.Data("enter", "summarise"),
			control("site_name", "This site’s name", textInput(s.form, "site_name", h.Class("long"))),
			button("summarise", "Prepare the summary", h.ID("summarise"), h.Class("primary"), busy),
			h.Span(h.Class("quiet"), g.Text("You will see every number before you save it.")))),
		refusalList("sites-refusal", s.shared.refused),
		g.If(protocol.Reference != nil, h.P(g.Text("Press Run to hold each run against the protocol’s reference."))),
		contentsList(sites.Contents(protocol)),
	}
}

func protocolForm(s *state, p plan, busy g.Node) g.Node {
	questions, references := []string{"", "None"}, []string{"", "None"}
	for _, q := range s.askable.questions {
		questions = append(questions, questionKey(q), questionLabel(q))
	}
	for _, group := range s.askable.references {
		references = append(references, group, strings.Replace(group, ":", ": ", 1))
	}
	var covariates g.Group
	for i, name := range s.askable.covariates {
		if s.mayShare(name) {
			covariates = append(covariates, checkbox(s.form, sharedCovariatePrefix+strconv.Itoa(i), sharedCovariatePrefix+name, name))
		}
	}
	return h.Div(h.Class("panel"),
		h.P(g.Text("A protocol is a small text file that fixes these nodes, their networks and this cleaning. Other sites drop it in beside their own runs, and send back a summary that holds no subject. To combine summaries, start over and drop them in.")),
		g.If(s.cohort.ParticipantColumns() == nil, h.P(h.Class("quiet"), g.Text("For a question or a reference, add a participants.tsv."))),
		h.Div(h.Class("controls"),
			control("shared_question", "Question for every site", selection(s.form, "shared_question", questions...)),
			control("shared_reference", "Reference group for single runs", selection(s.form, "shared_reference", references...)),
			g.If(covariates != nil, h.FieldSet(h.Class("ticks"), h.Legend(g.Text("Allow for")), covariates))),
		h.Div(h.Class("fields"), g.Map(planFields, func(o *cohort.Option[sites.Plan]) g.Node { return optionField(s.form, p, o) })),
		refusalList("sites-refusal", s.shared.refused),
		h.Div(h.Class("launch"), button("make-protocol", "Prepare the protocol", h.ID("make-protocol"), h.Class("primary"), busy),
			h.Span(h.Class("quiet"), g.Text("You will see every number before you save it."))))
}

// review shows all of a file that is to leave the site.
func review(file *sites.Outgoing, read *cohort.Cohort) g.Node {
	notices := slices.Concat(slices.DeleteFunc(read.Notices(), func(n cohort.Notice) bool { return n.Level == cohort.Info }), file.Notices)
	return h.Section(h.ID("review"), h.Class("card"),
		h.H2(h.ID("review-title"), h.Class("finding"), h.TabIndex("-1"), g.Text("This is all that will leave your site")),
		contentsList(file.Contents),
		h.P(h.Class("notice warning"), g.Text(file.Warning)),
		h.Div(h.Class("buttons"), button("save-outgoing", "Save "+file.Name, h.ID("save-outgoing"), h.Class("primary")), button("close-outgoing", "Back", h.ID("close-outgoing")),
			h.Span(h.Class("quiet"), g.Text("It is saved on this computer. The page sends nothing."))),
		g.If(len(notices) > 0, g.Group{h.H3(g.Text("For you, and not in the file")), noticeList("review-notices", notices, 4)}),
		g.If(file.Table != "", g.Group{h.H3(h.ID("review-measures"), g.Text("Its measures")), scrolling("review-measures", g.Raw(file.Table))}),
		h.H3(h.ID("review-text"), g.Text("The whole file")), scrolling("review-text", h.Pre(h.ID("outgoing-text"), g.Text(string(file.Text)))))
}

// scrolling is a box for long content, which the element with that id names.
func scrolling(label string, content g.Node) g.Node {
	return h.Div(h.Class("scrolling"), h.TabIndex("0"), h.Role("group"), h.Aria("labelledby", label), content)
}

// combinedCard shows what the sites' summaries say together.
func combinedCard(p *panel) g.Node {
	shown := report.Sites{Combined: p.shared.combined}
	findings := shown.Findings()
	return g.Group{
		h.Div(h.Class("toolbar"), h.Div(h.Class("buttons"), button("pick-files", "Add summaries", h.Class("small")), button("start-over", "Start over", h.ID("start-over"), h.Class("small")))),
		h.Section(h.ID("combined"), h.Class("card"),
			h.H2(h.ID("finding"), h.Class("finding"), h.TabIndex("-1"), g.Text(findings.Headline)), h.P(h.Class("summary"), g.Text(findings.Summary)),
			g.If(p.shared.refusals != nil, h.P(g.Text("This result leaves out:"))), refusalList("summary-refusals", p.shared.refusals...),
			noticeList("data-notices", p.cohort.Notices(), 2),
			p.exhibits("", shown.Exhibits())),
		h.Section(h.ID("save"), h.Class("card"), h.Div(h.Class("buttons"), h.H2(g.Text("Save")),
			download(archiveName, "Everything", h.ID("download-all"), h.Class("primary")), download("report.html", "Report"), download("combined.json", "combined.json", h.ID("download-combined")))),
	}
}

// referencePanel shows one run's sheet.
func referencePanel(p *panel) g.Node {
	return g.Group{
		g.If(len(p.result.Runs) > 1, h.Div(h.Class("controls"), runChooser(p.state))),
		p.exhibits("", p.exhibitsAt("reference")[p.pickedRun():][:1]),
		noticeList("reference-notices", p.noticesAt("reference"), 3),
	}
}
