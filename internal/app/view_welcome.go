package app

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

func welcome() g.Node {
	return h.Section(h.ID("welcome"), h.Class("welcome"),
		h.H2(g.Text("Find when the brain’s networks change")),
		h.P(h.Class("lead"), g.Text("Give it the regional time series of an fMRI study. It fits communities to a sliding window, and shows where one network gives way to another.")),
		dropZone(),
		h.P(h.Class("example"), h.Span(g.Text("No data at hand?")), button("example", "Try an example", h.ID("example"))),
		h.P(h.Class("quiet"), g.Text("Your files stay on this computer: the whole analysis runs in this browser tab, and nothing is uploaded.")),
	)
}

func dropZone() g.Node {
	return h.Div(h.ID("drop"), h.Class("drop"),
		h.Div(h.Class("emblem"), h.Aria("hidden", "true")),
		h.P(h.Class("prompt"), g.Text("Drop files or folders here")),
		h.Div(h.Class("buttons"), button("pick-files", "Choose files", h.Class("primary")), button("pick-folder", "Choose a folder")),
		h.P(h.Class("quiet"), g.Text("A text or .npy file for each run, or a folder with one file a region."), h.Br(),
			g.Text("Add an events.tsv to see the task’s blocks.")),
	)
}

func nothingRead(s *state) g.Node {
	return h.Section(h.ID("nothing"), h.Class("card"),
		h.Div(h.Class("heading"), h.H2(g.Text("No time series could be read")), button("start-over", "Start over")),
		noticeList("data-notices", s.cohort.Notices()),
		g.If(len(s.cohort.Events()) > 0, h.P(g.Text("The events were read. Add the time series that go with them."))),
		readingChoices(s),
	)
}
