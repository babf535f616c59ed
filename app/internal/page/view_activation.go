package page

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/activation"
	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/internal/words"
)

// activationBlock asks for the contrasts whose peaks can be the regions.
func activationBlock(s *state, p plan) g.Node {
	images := s.cohort.Images()
	if images == nil || images.Runs == 0 {
		return nil
	}
	busy, masks := g.If(s.phase == Running, h.Disabled()), []string{"", "Found by brightness"}
	for _, file := range images.Volumes[:min(len(images.Volumes), 100)] {
		masks = append(masks, file.Path, file.Name)
	}
	return h.Details(h.ID("mapper"), g.If(s.mapping.asked, g.Attr("open")), h.Summary(g.Text("Find the regions from the task")), h.Div(h.Class("panel"),
		h.P(g.Text("A general linear model of each run’s events shows where the task activates the brain. Its peaks can be the nodes. Confounds, censoring and the high-pass are those under Cleaning.")),
		h.FieldSet(h.Class("fields"), h.Aria("label", "The model of the task"), h.Data("enter", "find-activation"), busy,
			g.Map(activationFields, func(o *cohort.Option[activation.Settings]) g.Node { return optionField(s.form, p, o) })),
		g.If(len(masks) > 2 || s.form["mask"] != "", h.Div(h.Class("controls"), control("mask", "Mask", selection(s.form, "mask", masks...)))),
		refusalList("activation-refusal", s.mapping.refused),
		h.Div(h.Class("buttons"), button("find-activation", "Find activation", h.ID("find-activation"), busy),
			g.If(s.mapping.result != nil, button("show-activation", "Show the last maps", h.ID("show-activation"), busy)))))
}

func activationCard(p *panel) g.Node {
	found := p.mapping.result
	shown := report.Activation{Result: found}
	findings := shown.Findings()
	return g.Group{
		h.Div(h.Class("toolbar"), h.Div(h.Class("buttons"), button("close-activation", "Back", h.ID("close-activation"), h.Class("small")))),
		h.Section(h.ID("activation"), h.Class("card"),
			h.H2(h.ID("finding"), h.Class("finding"), h.TabIndex("-1"), g.Text(findings.Headline)), h.P(h.Class("summary"), g.Text(findings.Summary)),
			g.If(len(found.Nodes) > 1, h.Div(h.Class("buttons"), button("use-peaks", "Use the "+words.Count(len(found.Nodes), "peak")+" as nodes", h.ID("use-peaks"), h.Class("primary")))),
			noticeList("activation-notices", found.Notices, 2),
			p.exhibits("", shown.Exhibits())),
		h.Section(h.ID("save"), h.Class("card"), h.Div(h.Class("buttons"), h.H2(g.Text("Save")),
			download(archiveName, "Everything, with the NIfTI maps", h.ID("download-all"), h.Class("primary")), download("report.html", "Report"), download("nodes.tsv", "nodes.tsv")),
			h.P(h.Class("quiet"), g.Text("A kept study holds the peaks that became its nodes, and not these maps."))),
	}
}
