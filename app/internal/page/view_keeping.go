package page

import (
	"cmp"
	"fmt"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/internal/keep"
	"brainstates/internal/words"
)

// studyBar says whether the open study is stored, and offers to change that.
func studyBar(s *state) g.Node {
	k := s.kept
	export := button("export-study", "Export study", h.ID("export-study"), h.Data("value", thisStudy), h.Class("small"))
	bar := func(state string, content ...g.Node) g.Node {
		return h.Section(
			h.ID("study"),
			h.Class("study"),
			h.Aria("label", "This study"),
			h.Data("state", state),
			h.Data("tasks", strconv.Itoa(k.tasks.Stored())),
			g.Group(content),
		)
	}
	if k.keeper == nil {
		return bar("unkept", h.P(h.Class("quiet"), g.Text("This study is not stored on this computer, and ends with this tab. "+s.shelf.cannot)),
			g.If(s.shelf.cannot == "", button("keep", "Keep on this computer", h.ID("keep"), h.Class("small"))), export)
	}
	state, says := "kept", "Kept in this browser, where anyone who uses it can open it."
	switch {
	case k.problem != "" && k.stored:
		state, says = "failed", "The latest work is not kept; the earlier is."
	case k.problem != "":
		state, says = "failed", "Not kept."
	case k.saving && k.progress.total > 0:
		state, says = "saving", fmt.Sprintf("Storing the files: %d%%", 100*k.progress.done/k.progress.total)
	case k.saving:
		state, says = "saving", "Storing…"
	}
	return bar(
		state,
		nameInput("study_name", s.form["study_name"]),
		h.P(h.Class("quiet"), g.Text(says)),
		export,
		button("start-over", "Close", h.ID("close-study"), h.Class("small")),
		eraseButton(thisStudy),
		erasing(s, thisStudy),
		g.If(
			k.problem != "",
			h.Div(h.ID("keep-problem"), h.Class("notice error"), h.Role("alert"), g.Text(k.problem+" "), button("keep", "Try again", h.Class("small"))),
		),
	)
}

func nameInput(field, name string, more ...g.Node) g.Node {
	return h.Input(
		h.ID(field),
		h.Name(field),
		h.Type("text"),
		h.Aria("label", "Name of the study"),
		h.AutoComplete("off"),
		g.Attr("spellcheck", "false"),
		h.MaxLength("120"),
		h.Value(name),
		g.Group(more),
	)
}

func eraseButton(id string) g.Node {
	return button("ask-erase", "Erase", h.Data("value", id), h.Class("small"))
}

func erasing(s *state, id string) g.Node {
	return g.If(s.shelf.erasing == id, h.Div(h.Class("notice warning buttons"), h.Role("alert"),
		h.Span(g.Text("Erase this browser’s copy of its files and results, for good?")),
		button("erase-study", "Yes, erase", h.Data("value", id), h.Class("small")), button("ask-erase", "No", h.Class("small"))))
}

// keptStudies lists the studies that this browser keeps.
func keptStudies(s *state) g.Node {
	if len(s.shelf.studies) == 0 {
		return nil
	}
	return h.Section(h.ID("studies"), h.Class("card"),
		h.H3(g.Text("Kept on this computer")),
		h.Ul(g.Map(s.shelf.studies, func(one keep.Summary) g.Node {
			field, open, stage := renamePrefix+one.ID, "Open", "not yet run"
			if one.Running {
				open, stage = "Resume", "stopped while running"
			} else if one.HasResult {
				stage = "finished"
			}
			row := g.Group{h.Class("study"), h.ID("study-" + one.ID)}
			if one.Problem != nil {
				return h.Li(row, nameInput(field, one.Name, h.ReadOnly()), h.P(h.Class("quiet"), g.Text(one.Problem.Error())), eraseButton(one.ID), erasing(s, one.ID))
			}
			return h.Li(row, nameInput(field, cmp.Or(s.form[field], one.Name)),
				h.P(h.Class("quiet"), g.Textf("%s, %.1f MB, %s", words.Count(one.Files, "file"), float64(one.Size)/1e6, stage), h.Br(), g.Text(one.Saved)),
				button("open-study", open, h.Data("value", one.ID), h.Class("small primary")),
				button("export-study", "Export", h.Data("value", one.ID), h.Class("small")), eraseButton(one.ID), erasing(s, one.ID))
		})))
}
