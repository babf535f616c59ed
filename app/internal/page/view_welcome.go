package page

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/simulate"
	"brainstates/core/sites"
	"brainstates/internal/words"
)

func welcome(s *state) g.Node {
	return h.Section(
		h.ID("welcome"),
		h.Class("welcome"),
		h.H2(g.Text("Find when the brain’s networks change")),
		h.P(
			h.Class("lead"),
			g.Text("Give it the regional time series of an fMRI study. It fits communities to a sliding window, and shows where one network gives way to another."),
		),
		dropZone(),
		keptStudies(s),
		h.P(h.Class("example"), h.Span(g.Text("No data at hand? See a simulated study of")),
			button("demo", "A task", h.ID("demo-task"), h.Data("value", "task")), button("demo", "Patients and controls", h.ID("demo-groups-button"), h.Data("value", "groups"))),
		h.P(h.Class("example quiet"), button("example", "Load the paper’s simulation", h.ID("example"), h.Class("link")),
			button("pick-study-file", "Import a study", h.ID("import-study"), h.Class("link"))),
		simulator(s),
		h.P(h.Class("quiet"), g.Text("Your files stay on this computer: the whole analysis runs in this browser tab, and nothing is uploaded.")),
	)
}

// simulator is the form of a simulation other than the paper's.
func simulator(s *state) g.Node {
	_, errs := s.form.sketch()
	p := plan{errors: errs}
	return h.Details(h.ID("simulator"), h.Summary(g.Text("Design your own simulation")),
		h.Div(h.Class("card"), h.Data("enter", "simulate"),
			h.Div(h.Class("fields"), g.Map(simulate.AllOptions(), func(o *cohort.Option[simulate.Plan]) g.Node { return optionField(s.form, p, o) })),
			problems(p, "sketch"),
			h.Div(h.Class("launch"), button("simulate", "Simulate", h.ID("simulate"), h.Class("primary"), g.If(len(errs) > 0, h.Disabled())))))
}

func dropZone() g.Node {
	return h.Div(h.ID("drop"), h.Class("drop"),
		h.Div(h.Class("emblem"), h.Aria("hidden", "true")),
		h.P(h.Class("prompt"), g.Text("Drop files or folders here")),
		h.Div(h.Class("buttons"), button("pick-files", "Choose files", h.Class("primary")), button("pick-folder", "Choose a folder")),
		h.P(h.Class("quiet"), g.Text("Text, Excel, MATLAB, NumPy or CIFTI files; a zip; or a BIDS derivatives folder."), h.Br(),
			g.Text("Or preprocessed NIfTI images, with an atlas, coordinates, a statistical map or a task’s events."), h.Br(),
			g.Text("Add an events.tsv to name the states, MNI coordinates to see them in the brain, and a participants.tsv to compare groups."), h.Br(),
			g.Text("Or drop a result.json or a study file to open it again, or several sites’ summaries to combine them.")),
	)
}

func nothingRead(s *state, p plan) g.Node {
	title := "No time series could be read"
	if images := s.cohort.Images(); images != nil && images.Runs > 0 && images.Extraction == nil {
		title = "Choose the regions of " + words.Count(images.Runs, "image")
	}
	var contents g.Node
	if s.shared.protocol != nil {
		contents = contentsList(sites.Contents(s.shared.protocol))
		if len(s.cohort.Files()) == 1 {
			title = "This is a protocol. Add the runs that are to follow it."
		}
	} else if s.cohort.Summaries() != nil {
		title = "No summary could be used"
	}
	return h.Section(h.ID("nothing"), h.Class("card"),
		h.Div(h.Class("heading"), h.H2(g.Text(title)), button("start-over", "Start over")),
		refusalList("summary-refusals", s.shared.refusals...), contents,
		noticeList("data-notices", s.cohort.Notices(), 4),
		g.If(len(s.cohort.Inputs()) > 0 && !onlyImages(s.cohort), h.P(g.Text("Side files were read. Add the time series that go with them."))),
		selections(s), imagesBlock(s, p), activationBlock(s, p), g.If(!onlyImages(s.cohort), readingChoices(s)), cleaning(s, p), fileList(s.cohort),
	)
}
