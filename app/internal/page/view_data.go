package page

import (
	"fmt"
	"path"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/internal/words"
)

func dataCard(s *state, p plan) g.Node {
	runs, shown := s.runs(), s.shownRun()
	shortest, longest := shown.Frames(), shown.Frames()
	for _, run := range runs {
		shortest, longest = min(shortest, run.Frames()), max(longest, run.Frames())
	}
	frames := words.Count(longest, "frame")
	if shortest < longest {
		frames = strconv.Itoa(shortest) + "–" + frames
	}
	remove := "Remove this run"
	if !strings.HasSuffix(shown.Files()[0], path.Base(shown.Name())) && len(shown.Files()) == 1 { // it is one of several in a file or an archive
		remove = "Remove this file"
	}
	busy := g.If(s.phase == Running, h.Disabled())
	return g.Group{
		h.Div(h.Class("heading"), h.H2(g.Text("Data")),
			h.Div(h.Class("buttons"), button("pick-files", "Add files", busy), button("pick-folder", "Add a folder", busy), button("start-over", "Start over", busy))),
		h.Ul(h.Class("counts"),
			figure(words.Count(len(runs), "run")), figure(frames), figure(words.Count(len(s.cohort.Nodes()), "node")),
			g.If(len(s.cohort.Events()) > 0, figure(words.Count(len(s.cohort.Events()), "event"))),
			g.If(s.cohort.Coordinates() != nil, figure("MNI coordinates")),
			g.If(s.cohort.ParticipantColumns() != nil, figure(words.Count(len(s.cohort.ParticipantColumns()), "column")+" on participants"))),
		g.Iff(s.isExample && s.cohort.Truth() != nil, func() g.Node { return simulated(s.cohort.Truth()) }),
		selections(s),
		noticeList("data-notices", p.cohort.Notices(), 4),
		layoutQuestion(s),
		h.Div(h.Class("chooser"),
			h.Label(h.For("chosen"), g.Text("Run")),
			h.Select(h.ID("chosen"), h.Name("chosen"), g.Map(runs, func(run cohort.Run) g.Node {
				return option(run.Name(), run.Name(), shown.Name())
			})),
			button("remove", remove, h.Data("value", shown.Name()), busy)),
		h.Figure(h.Class("carpet"),
			h.Span(h.Class("side"), g.Textf("Nodes 1–%d", shown.Nodes())),
			h.Div(region("carpet")),
			h.Div(h.Class("foot"), h.Span(g.Text("Frame 1")),
				h.Span(h.Class("ramp"), g.Text("−3"), h.I(), g.Text("+3 SD")), h.Span(g.Text(strconv.Itoa(shown.Frames())))),
			h.FigCaption(h.Class("quiet"), g.Text("Read as: "+shown.Reading()+"."))),
		imagesBlock(s, p), activationBlock(s, p), g.If(!onlyImages(s.cohort), readingChoices(s)), cleaning(s, p), fileList(s.cohort),
	}
}

func simulated(truth *cohort.Truth) g.Node {
	says := "its communities never change."
	if changes := truth.Changes(); len(changes) > 0 {
		says = "its communities change after frames " + words.Numbers(changes, 10) + "."
	}
	if truth.Delay > 0 {
		says += " The haemodynamic response makes each change " + words.Count(truth.Delay, "frame") + " late."
	}
	return h.P(h.Class("notice info"), g.Text("A simulated cohort, as in the paper: "+says))
}

// figure shows a count such as "100 runs" with its number large.
func figure(count string) g.Node {
	number, noun, _ := strings.Cut(count, " ")
	return h.Li(h.Strong(g.Text(number)), g.Text(" "+noun))
}

func carpet(s *state) g.Node {
	return g.If(s.carpet != "", h.Img(h.Src(s.carpet), h.Alt("The run’s values, with a row a node and a column a frame")))
}

// selection is a select, whose options come as value, label, value, label.
func selection(f form, name string, options ...string) g.Node {
	var nodes g.Group
	for i := 0; i < len(options); i += 2 {
		nodes = append(nodes, option(options[i], options[i+1], f[name]))
	}
	return h.Select(h.ID(name), h.Name(name), nodes)
}

func option(value, label, current string) g.Node {
	return h.Option(h.Value(value), g.If(value == current, h.Selected()), g.Text(label))
}

// noticeList shows about that many of the first notices, and folds the rest away.
func noticeList(id string, notices []cohort.Notice, inSight int) g.Node {
	list := func(notices []cohort.Notice) g.Node {
		return h.Ul(g.Map(notices, func(n cohort.Notice) g.Node {
			return h.Li(h.Class("notice "+string(n.Level)), h.Strong(g.Text(report.Heading(n.Level))), g.Text(" "+n.Message))
		}))
	}
	if len(notices) <= inSight+1 {
		return g.If(len(notices) > 0, h.Div(h.ID(id), h.Class("notices"), list(notices)))
	}
	return h.Div(h.ID(id), h.Class("notices"), list(notices[:inSight]),
		h.Details(h.Summary(g.Text(fmt.Sprint(len(notices)-inSight, " more notices"))), list(notices[inSight:])))
}
