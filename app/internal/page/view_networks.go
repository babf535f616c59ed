package page

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/report"
	"brainstates/core/study"
)

// networksPanel shows the chosen segment, pattern or boundary, and folds the rest away.
func networksPanel(p *panel) g.Node {
	state, found := p.shownState()
	if !found || state.Network == nil {
		return h.P(h.Class("quiet"), g.Text("No network was fitted."))
	}
	stage := p.boundaryExhibits()
	if stage == nil {
		stage = p.viewedReport().Stage(state, p.camera)
	}
	noun := p.kind[:len(p.kind)-1]
	content := g.Group{
		stageControls(p.state),
		h.Div(h.ID("stage"), h.Class("stage"), p.exhibits("", stage)),
		h.Div(h.Class("controls"), viewControls(p.state), nodeReadout(p.state, state)),
	}
	if p.early {
		return content
	}
	content = append(content,
		brainOffer(p.state),
		noticeList("network-notices", p.noticesAt("networks"), 2),
		p.fold("details", "More on this "+noun, func() g.Node {
			return p.exhibits("", slices.DeleteFunc(p.viewedReport().State(state), func(e report.Exhibit) bool {
				return slices.ContainsFunc(stage, func(staged report.Exhibit) bool { return staged.Kind == e.Kind })
			}))
		}),
		p.fold("overview", "All "+p.kind+" side by side", func() g.Node { return overviewCard(p) }),
		g.If(len(p.result.Boundaries) > 0, p.fold("changes", "Table of the changes", func() g.Node {
			return p.exhibits("", slices.DeleteFunc(p.exhibitsAt("changes"), func(e report.Exhibit) bool { return e.Kind != "boundaries-table" }))
		})),
	)
	for i, section := range p.sections() {
		switch section.Place {
		case "networks":
			content = append(content, p.fold("networks", section.Title, func() g.Node { return p.exhibits("", section.Exhibits) }))
		case "":
			content = append(content, h.Section(h.ID("section-"+strconv.Itoa(i)), h.H2(g.Text(section.Title)), p.exhibits("", section.Exhibits)))
		}
	}
	return content
}

func stageControls(s *state) g.Node {
	pressed := func(is bool) g.Node { return h.Aria("pressed", strconv.FormatBool(is)) }
	view := func(kind, label string) g.Node {
		return button("view", label, h.ID("view-"+kind), h.Data("value", kind), h.Class("small"), pressed(s.kind == kind))
	}
	several, play := len(s.viewed().States) > 1, "Play"
	if s.playing {
		play = "Pause"
	}
	var turns g.Group
	for _, camera := range cameras {
		turns = append(turns, button("camera", camera.name, h.Data("value", camera.name), h.Class("small"), pressed(s.camera == camera.Camera)))
	}
	return h.Div(h.Class("heading tabs"),
		h.Div(h.Class("buttons"),
			g.If(several, g.Group{
				button("play", play, h.ID("play"), h.Class("small primary")),
				button("previous", "‹ Back", h.ID("previous"), h.Class("small")), button("next", "Next ›", h.ID("next"), h.Class("small")),
			}),
			g.If(several && s.kind == ofPatterns, g.Map(s.viewed().States, func(pattern study.State) g.Node {
				return button("state", stateName(s.kind, pattern), h.Data("value", strconv.Itoa(pattern.Frame)), h.Class("small"), pressed(pattern.Frame == s.shown))
			}))),
		g.If(s.views[ofSegments] != nil && len(s.result.OfPatterns().States) > 1,
			h.Div(h.Class("buttons"), h.Role("group"), h.Aria("label", "The kind of network"), view(ofSegments, "Between changes"), view(ofPatterns, "Patterns that recur"))),
		g.If(s.result.Coordinates != nil,
			h.Div(h.Class("buttons"), h.Role("group"), h.Aria("label", "View of the brain"), h.Span(h.Class("quiet"), g.Text("Drag the brain to turn it")), turns)))
}

var atlasTitles = map[string]string{"aal116": "AAL’s 116 regions", "aal90": "AAL’s first 90 regions", "harvard-oxford96": "Harvard-Oxford’s 96 cortical regions, left and right in turn"}

// brainOffer says how a result without coordinates can get a brain.
func brainOffer(s *state) g.Node {
	if s.result.Coordinates != nil {
		return nil
	}
	if s.editable() && s.cohort.LikelyAtlas() != "" {
		atlas := s.cohort.LikelyAtlas()
		return h.P(h.ID("brain-offer"), h.Class("notice"), g.Text("Are the columns "+atlasTitles[atlas]+", in the atlas’s order? Only their number suggests it. "),
			button("positions", "Yes, show them in the brain", h.ID("positions"), h.Data("value", atlas), h.Class("small")))
	}
	return h.P(h.ID("brain-offer"), h.Class("quiet"), g.Text("To see the network in the brain, drop in its atlas image, or a table with the columns name, x, y and z."))
}
