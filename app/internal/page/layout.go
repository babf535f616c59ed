package page

import (
	"maps"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/internal/words"
)

// openRuns returns those for which nothing settles whether rows are frames.
func (s *state) openRuns() []cohort.Run {
	return slices.DeleteFunc(s.runs(), func(run cohort.Run) bool { return !run.HasOpenLayout() })
}

// answerLayout reads the files of those runs in the layout that the user has picked.
func (a *App) answerLayout(layout string) {
	open := a.openRuns()
	if len(open) == 0 || a.phase == Running {
		return
	}
	if len(open) == len(a.runs()) {
		a.options.Layout = layout
		a.read(a.files, nil)
		return
	}
	names := map[string]bool{}
	for _, run := range open {
		names[run.Name()] = true
		if at := strings.LastIndexByte(run.Name(), '#'); at >= 0 { // one of several in its file
			names[run.Name()[:at]] = true
		}
	}
	choices := map[string]cohort.Choices{}
	maps.Copy(choices, a.options.For)
	for _, file := range a.cohort.Files() {
		if own := choices[file.Path]; names[file.Name] {
			own.Layout = layout
			choices[file.Path] = own
		}
	}
	a.options.For = choices
	a.read(a.files, nil)
}

// layoutQuestion shows both readings of the first such run, and asks which is right.
func layoutQuestion(s *state) g.Node {
	open := s.openRuns()
	if len(open) == 0 {
		return nil
	}
	run, about := open[0], open[0].Name()
	if len(open) > 1 {
		about += " and " + words.Count(len(open)-1, "other run")
	}
	reading := func(picture, layout, label string, frames, nodes int) g.Node {
		size := words.Count(frames, "frame") + " of " + words.Count(nodes, "node")
		return h.Figure(
			h.Div(g.If(picture != "", h.Img(h.Src(picture), h.Alt("The values as "+size+", with a row a node")))),
			h.FigCaption(button("layout", label, h.Data("value", layout), g.If(s.phase == Running, h.Disabled())), g.Text(" "+size)))
	}
	return h.Section(h.ID("layout-question"), h.Aria("label", "Layout"),
		h.H3(g.Text("Are the rows of "+about+" frames or nodes?")),
		h.P(h.Class("quiet"), g.Text("Pick the reading with the right counts. Time runs from left to right, and fMRI usually shows streaks in that direction.")),
		h.Div(h.Class("readings"),
			reading(s.readings[0], "frames-by-nodes", "Rows are frames", run.Frames(), run.Nodes()),
			reading(s.readings[1], "nodes-by-frames", "Rows are nodes", run.Nodes(), run.Frames())))
}
