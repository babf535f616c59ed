package page

import (
	"cmp"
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
		g.Iff(s.result != nil && s.result.Boundaries != nil, func() g.Node { return h.P(g.Text(report.Finding(s.result))) }),
		g.If(s.result == nil, h.P(h.Class("placeholder quiet"), g.Text("The curve appears when the first run is finished."))),
		g.Iff(s.result != nil, func() g.Node { return plot(s) }))
}

func results(s *state, p plan) g.Node {
	r := s.result
	return g.Group{
		h.Section(h.ID("outcome"), h.Class("card"),
			findings(r),
			h.P(h.Class("quiet"), g.Textf("Window of %d frames · %d communities · smoothing over %d · %s engine · seed %d",
				r.Settings.Window, r.Settings.Communities, r.Settings.Smooth, r.Settings.Engine, r.Settings.Seed),
				g.If(len(s.runs()) > 0, g.Group{g.Text(" · "), h.A(h.Href("#setup"), g.Text("Data and settings"))})),
			noticeList("result-notices", resultNotices(s, p)),
			plot(s),
			h.Div(region("beneath"), h.Class("beneath"))),
		g.If(r.Individual != nil, h.Section(region("each"), h.Class("card"))),
		g.If(r.Individual != nil && (r.Individual.Comparison != nil || s.editable()), h.Section(region("comparison"), h.Class("card"))),
		h.Section(region("state"), h.Class("card")),
		g.If(len(s.viewedReport().Overview()) > 0, h.Section(region("overview"), h.Class("card"))),
		g.Map(plainCards(s), func(card Region) g.Node { return h.Section(region(card.ID), h.Class("card")) }),
		g.If(len(r.Contrasts) > 0 || (s.editable() && len(sides(r)) > 1), h.Section(region("contrasts"), h.Class("card"))),
		g.If(s.refusal != "", h.P(h.ID("refusal"), h.Class("floating notice error"), h.Role("alert"), g.Text(s.refusal+" "), button("dismiss", "Close"))),
		g.If(s.revising, h.Div(h.ID("revising"), h.Class("floating card"), progressBar(s.progress))),
	}
}

// asideIDs gives the lesser findings of some steps their elements' ids.
var asideIDs = map[study.Step]string{study.StepScan: "peaks", "scores": "score"}

func findings(r *study.Result) g.Node {
	all := report.FindingsOf(r)
	return g.Group{
		h.H2(h.ID("finding"), h.Class("finding"), h.TabIndex("-1"), g.Text(all.Headline)),
		g.If(
			all.Text != "",
			h.P(h.ID("own-finding"), h.Class("own-finding"), g.Text(all.Text+" "), g.If(r.Individual != nil, h.A(h.Href("#each"), g.Text("See each run")))),
		),
		g.Map(all.Asides, func(aside report.Aside) g.Node {
			return h.P(g.If(asideIDs[aside.Step] != "", h.ID(asideIDs[aside.Step])), h.Class("quiet"), g.Text(aside.Text))
		}),
	}
}

// plainCards returns a card for each section that has no controls.
func plainCards(s *state) (cards []Region) {
	for i, section := range s.sections() {
		if section.Place == "networks" || section.Place == "" {
			card := g.Group{h.H2(g.Text(section.Title)), exhibits("", section.Exhibits)}
			cards = append(cards, Region{cmp.Or(string(section.Place), fmt.Sprint("section-", i)), render(card), false})
		}
	}
	return cards
}

// resultCards returns the regions that results leaves open. A host passes over those
// that are not on the page.
func resultCards(s *state) []Region {
	cards := []Region{
		{"beneath", render(beneath(s)), false},
		{"state", render(stateCard(s)), false},
		{"overview", render(overviewCard(s)), false},
		{"contrasts", render(contrastCard(s)), false},
	}
	if s.result.Individual != nil {
		cards = append(cards, Region{"each", render(eachRunCard(s)), false}, Region{"comparison", render(comparisonCard(s)), false})
	}
	return append(cards, plainCards(s)...)
}

func resultNotices(s *state, p plan) []cohort.Notice {
	r := s.result
	if s.opened != "" {
		remedy := "add the files that it was made from and press Run."
		if r == s.kept.restored {
			remedy = "press Run, which replaces it by this release’s result."
		}
		return append([]cohort.Notice{{Level: cohort.Info, Message: "Opened from " + s.opened + ". To change its states, " + remedy}}, r.Notices...)
	}
	ofData := p.cohort.Notices()
	notices := slices.DeleteFunc(slices.Clone(r.Notices), func(n cohort.Notice) bool { return slices.Contains(ofData, n) })
	if grave := slices.DeleteFunc(ofData, func(n cohort.Notice) bool { return n.Level == cohort.Info }); len(grave) > 0 {
		notices = append(
			notices,
			cohort.Notice{Level: cohort.Warning, Message: "This result is subject to " + words.Count(len(grave), "notice") + " under Data, below."},
		)
	}
	if !s.revising && !p.gives(r) {
		notices = append(notices, cohort.Notice{Level: cohort.Info, Message: "The settings have changed since this result. Press Run to apply them."})
	}
	return notices
}

func beneath(s *state) g.Node {
	return g.Group{
		h.P(h.Class("quiet"), g.Text(report.Caveat)),
		h.Div(h.Class("buttons"), h.Role("group"), h.Aria("label", "Downloads"),
			h.Span(h.Class("quiet"), g.Text("Download")),
			download(archiveName, "Everything", h.ID("download-all"), h.Class("primary")),
			download("report.html", "Report"), download("result.json", "result.json", h.ID("download-result")),
			download("tables/cde.tsv", "CDE curves"), download("tables/ppdi.tsv", "PPDI curves"),
			h.Span(h.Class("quiet"), g.Text("Timeline")), downloads("the timeline", "figures/timeline.svg")),
		h.Div(h.Class("buttons"),
			checkbox(s.form, "numbered", "numbered", "In all downloads, replace the names of files and subjects with numbers"),
			g.If(s.form["numbered"] != "", download(keyName, "Key to the numbers", h.ID("download-key"), h.Class("small")))),
		exhibits("", s.exhibitsAt("changes")),
		g.If(s.editable(), h.Details(h.ID("sweeper"), h.Summary(g.Text("Do the change points persist under other settings?")),
			h.Div(h.Class("controls"), h.Data("enter", "sweep"),
				control("sweep_windows", "Other windows", textInput(s.form, "sweep_windows", h.Class("long"))),
				control("sweep_communities", "Other numbers of communities", textInput(s.form, "sweep_communities", h.Class("long"))),
				button("sweep", "Sweep", h.ID("sweep")), h.Span(h.Class("quiet"), g.Text("Each value repeats the scan once."))))),
		eachRunOffer(s),
	}
}

// plot is the timeline, with a cursor that pointer and keys move.
func plot(s *state) g.Node {
	reading := "Point at the curve, or select it and use the arrow keys, to read its values."
	if s.editable() {
		reading = "Point to read values. Click a state to open it, drag it to move it, and double-click to add one. Arrow keys and Enter work too."
	}
	if s.grab.moved {
		reading = fmt.Sprintf("Move the state at frame %d to frame %d", s.grab.state, s.cursor)
	} else if s.cursor > 0 {
		reading = readout(s.result, s.cursor, s.chosen)
	}
	x := strconv.FormatFloat(s.timeline().X(s.cursor), 'f', 1, 64)
	return g.Group{
		h.Div(
			h.ID("plot"),
			h.Class("plot"),
			g.If(s.finished() && s.cursor > 0 && s.stateNear(s.timeline().X(s.cursor)) > 0, h.Data("near", "")),
			h.TabIndex("0"),
			h.Role("slider"),
			h.Aria("label", "Frame of the timeline"),
			h.Aria("valuemin", "1"),
			h.Aria("valuemax", strconv.Itoa(len(s.result.Group.CDE))),
			h.Aria("valuenow", strconv.Itoa(max(s.cursor, 1))),
			h.Aria("valuetext", reading),
			h.Div(region("timeline")),
			g.If(s.cursor > 0, h.SVG(h.Class("cursor"), h.Aria("hidden", "true"),
				g.El("line", g.Attr("x1", x), g.Attr("x2", x), g.Attr("y1", "28"), g.Attr("y2", "100%")))),
		),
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
	if frame <= len(r.Group.Motion) && !math.IsNaN(r.Group.Motion[frame-1]) {
		parts = append(parts, fmt.Sprintf("motion %.2f mm", r.Group.Motion[frame-1]))
	}
	for _, run := range r.Runs {
		if run.Name == chosen && frame <= len(run.CDE) && !math.IsNaN(run.CDE[frame-1]) {
			parts = append(parts, fmt.Sprintf("%s %.4f", run.Name, run.CDE[frame-1]))
		}
	}
	if slices.ContainsFunc(r.ChangePoints, func(p study.ChangePoint) bool { return p.Frame == frame }) {
		parts = append(parts, "change point")
	}
	for _, b := range r.Boundaries {
		if b.Frame == frame {
			parts = append(parts, fmt.Sprintf("boundary of %s, p = %.3f", b.Kind, b.P))
		}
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
