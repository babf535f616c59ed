package page

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/study"
)

func eachRunPanel(p *panel) g.Node {
	s := p.state
	if s.result.Individual == nil {
		return h.Div(h.Class("controls"), button("each-run", "Analyse each run on its own", h.ID("analyse-each"), h.Class("primary")),
			h.Span(h.Class("quiet"), g.Text("It finds patterns that recur at any time, also in runs that share no timing, as at rest.")))
	}
	return g.Group{
		h.Div(h.Class("heading"), h.H2(g.Text("Each run on its own")), download("tables/runs.tsv", "Download all runs’ measures", h.ID("download-runs"))),
		h.P(h.ID("own-finding"), g.Text(report.OwnFinding(s.result))),
		noticeList("each-notices", s.noticesAt("each"), 3),
		p.exhibits("", withoutChecks(s.exhibitsAt("each"))),
		h.Div(h.Class("controls"), runChooser(s)),
		p.exhibits("", []report.Exhibit{s.runPage(s.report())}),
	}
}

func runChooser(s *state) g.Node {
	var runs []string
	for i, run := range s.result.Runs {
		runs = append(runs, strconv.Itoa(i), run.Name)
	}
	return control("own_run", "Show the run", selection(s.form, "own_run", runs...))
}

func questionLabel(q study.Question) string {
	switch {
	case len(q.Levels) != 2:
		return q.Column + ", as a score"
	case q.Column == "ses":
		return "Sessions, paired: " + q.Levels[1] + " against " + q.Levels[0]
	}
	return q.Column + ": " + q.Levels[1] + " against " + q.Levels[0]
}

func comparisonPanel(p *panel) g.Node {
	s, shown := p.state, p.exhibitsAt("comparison")
	if at := slices.IndexFunc(shown, func(e report.Exhibit) bool { return e.Kind == "edge-brain" }); at > 0 {
		shown = slices.Concat(shown[at:at+1], shown[:at], shown[at+1:])
	}
	var card g.Group
	notices := report.ComparisonNotices(s.result)
	if s.editable() && len(s.askable.questions) == 0 {
		card = append(
			card,
			h.P(
				h.Class("quiet"),
				g.Text(
					"To compare groups or test a score, add a participants.tsv, with the column participant_id and one for each of those. To pair sessions, name the runs with ses-, and read all sessions.",
				),
			),
		)
	} else if s.editable() {
		var options []string
		for _, q := range s.askable.questions {
			options = append(options, questionKey(q), questionLabel(q))
		}
		var covariates g.Group
		for i, name := range s.askable.covariates {
			if allows(s.picked(), name) {
				covariates = append(covariates, checkbox(s.form, covariatePrefix+strconv.Itoa(i), covariatePrefix+name, name))
			}
		}
		card = append(
			card,
			h.Div(
				h.Class("controls"),
				control("question", "Compare", selection(s.form, "question", options...)),
				g.If(
					covariates != nil,
					h.FieldSet(h.Class("ticks"), h.Legend(g.Text("Allow for")), covariates),
				),
				button("compare", "Test", h.ID("compare"), h.Class("primary")),
				h.Span(h.Class("quiet"), g.Text("Choose the question before you look: p-values are not corrected over the questions that you try.")),
			),
		)
		if in := s.result.Individual; in != nil && in.Comparison != nil && !s.answers(in.Comparison) {
			notices = slices.Insert(
				notices,
				0,
				cohort.Notice{Level: cohort.Warning, Message: "What follows is of other choices than those above. Press Test to apply them."},
			)
		}
	}
	return append(card, noticeList("comparison-notices", notices, 2), p.exhibits("", shown),
		g.If(shown != nil, h.P(h.ID("own-finding"), g.Text(report.OwnFinding(s.result)))))
}
