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

// eachRunOffer is shown under a result that lacks it.
func eachRunOffer(s *state) g.Node {
	return g.If(s.editable() && s.result.Individual == nil, h.Div(h.Class("controls"), button("each-run", "Analyse each run on its own", h.ID("each-run")),
		h.Span(h.Class("quiet"), g.Text("For runs that share no timing, as at rest, and to compare participants."))))
}

func eachRunCard(s *state) g.Node {
	var runs []string
	for i, run := range s.result.Runs {
		runs = append(runs, strconv.Itoa(i), run.Name)
	}
	return g.Group{
		h.Div(h.Class("heading"), h.H2(g.Text("Each run on its own")), download("tables/runs.tsv", "Download all runs’ measures", h.ID("download-runs"))),
		exhibits("", s.exhibitsAt("each")),
		h.Div(h.Class("controls"), control("own_run", "Show the run", selection(s.form, "own_run", runs...))),
		exhibits("", []report.Exhibit{s.runPage(s.report())}),
	}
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

func comparisonCard(s *state) g.Node {
	card, notices := g.Group{h.H2(g.Text("Compare participants"))}, report.ComparisonNotices(s.result)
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
			if s.allowable(name) {
				covariates = append(covariates, checkbox(s.form, covariatePrefix+strconv.Itoa(i), covariatePrefix+name, name))
			}
		}
		card = append(
			card,
			h.P(h.Class("quiet"), g.Text("Choose the question before you look: p-values are corrected over its measures, and not over the questions that you try.")),
			h.Div(
				h.Class("controls"),
				control("question", "Compare", selection(s.form, "question", options...)),
				g.If(
					covariates != nil,
					h.FieldSet(h.Class("ticks"), h.Legend(g.Text("Allow for")), covariates),
				),
				button("compare", "Test", h.ID("compare"), h.Class("primary")),
			),
		)
		if c := s.result.Individual.Comparison; c != nil && !s.answers(c) {
			notices = slices.Insert(
				notices,
				0,
				cohort.Notice{Level: cohort.Warning, Message: "What follows is of other choices than those above. Press Test to apply them."},
			)
		}
	}
	return append(card, noticeList("comparison-notices", notices), exhibits("", s.exhibitsAt("comparison")))
}
