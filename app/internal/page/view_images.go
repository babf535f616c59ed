package page

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/internal/words"
)

// imagesBlock chooses the regions, and shows where they lie. It is folded while the images are passed over.
func imagesBlock(s *state, p plan) g.Node {
	images := s.cohort.Images()
	if images == nil {
		return nil
	}
	busy := g.If(s.phase == Running, h.Disabled())
	return h.Details(h.ID("images"), g.If(images.Runs > 0 || s.form["regions"] != "", g.Attr("open")), h.Summary(g.Text("Regions in the images")),
		h.FieldSet(h.Class("controls"), h.Aria("label", "Regions"), h.Data("enter", "extract"), busy, regionControls(s.form, images)),
		problems(p, "regions"), g.Map(imageFields, func(o *cohort.Option[cohort.Options]) g.Node { return problems(p, o.Name) }),
		h.Div(h.Class("buttons"), button("extract", "Extract", h.ID("extract"), g.If(len(s.runs()) == 0, h.Class("primary")), busy),
			g.If(images.Placements != nil && len(s.runs()) > 0, button("download-series", "Download the series", h.ID("download-series")))),
		g.Iff(images.Placements != nil, func() g.Node { return placement(s, images) }))
}

func regionControls(f form, images *cohort.Images) g.Node {
	sources, tables := []string{"", "The only atlas or table", "paper", "The paper’s 35 spheres"}, []string{"", "Automatic"}
	add := func(kind, label string, files []cohort.File) {
		for _, file := range files[:min(len(files), 100)] {
			sources = append(sources, kind+":"+file.Path, label+file.Name)
		}
	}
	add("atlas", "Atlas: ", images.Volumes)
	add("spheres", "Spheres at ", images.Coordinates)
	add("peaks", "Peaks of ", images.Volumes)
	if !slices.Contains(sources, f["regions"]) {
		sources = append(sources, f["regions"], "A file that cannot serve")
	}
	for _, file := range images.Tables[:min(len(images.Tables), 100)] {
		tables = append(tables, file.Path, file.Name)
	}
	kind := f.regionKind()
	if kind == "" && images.Extraction != nil {
		kind = images.Extraction.Regions
	}
	controls := g.Group{
		control("regions", "Regions from", selection(f, "regions", sources...)),
		g.If(kind == "atlas" && len(tables) > 2, control("region_names", "Names from", selection(f, "region_names", tables...))),
	}
	for _, o := range imageFieldsFor(kind) {
		input := textInput(f, o.Name, keypadFor(o), h.Placeholder("usual"), h.Title(o.Help))
		if o.Choices != nil {
			input = selection(f, o.Name, append([]string{"", "As usual"}, choicesFor(f, o)...)...)
		}
		controls = append(controls, g.If(isOffered(f, o), control(o.Name, strings.TrimSuffix(o.Label+", "+o.Unit, ", "), input)))
	}
	return controls
}

// placement shows the chosen run's slices and coverage, or those of an image that gave no run.
func placement(s *state, images *cohort.Images) g.Node {
	name, failed := s.form["placed"], []string{"", "The chosen run"}
	gave := map[string]bool{}
	for _, run := range s.runs() {
		gave[run.Name()] = true
	}
	for _, p := range images.Placements {
		if !gave[p.Image] {
			failed = append(failed, p.Image, p.Image+" (refused)")
		}
	}
	if len(gave) == 0 {
		failed = failed[2:]
	} else if name == "" || gave[name] {
		name = s.shownRun().Name()
	}
	p := images.Placements[max(slices.IndexFunc(images.Placements, func(p cohort.Placement) bool { return p.Image == name }), 0)]
	order := make([]int, len(images.Names))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Coverage[a], p.Coverage[b]) })
	percent := func(region int) string { return fmt.Sprintf("%.0f%%", 100*p.Coverage[region]) }
	head := func(label string) g.Node { return h.Th(g.Attr("scope", "col"), g.Text(label)) }
	return g.Group{
		g.If(len(failed) > 2, h.Div(h.Class("controls"), control("placed", "Slices of", selection(s.form, "placed", failed...)))),
		h.Figure(h.ID("slices"), g.Raw(report.Slices(p)),
			h.FigCaption(h.Class("quiet"), g.Text("The regions over the mean of "+p.Image+". If they miss the brain, the two are not in one space."))),
		h.Details(
			h.ID("coverage"),
			h.Summary(g.Textf("Coverage of %s: least %s, median %s", words.Count(len(order), "region"), percent(order[0]), percent(order[len(order)/2]))),
			h.Div(h.Class("drawn"), h.TabIndex("0"), h.Role("group"), h.Aria("label", "Coverage"), h.Table(
				h.THead(h.Tr(head("Region"), head("Voxels"), head("Covered by signal"))),
				h.TBody(g.Map(order, func(i int) g.Node {
					return h.Tr(h.Td(g.Text(images.Names[i])), h.Td(g.Text(strconv.Itoa(p.Voxels[i]))), h.Td(g.Text(percent(i))))
				})))),
		),
	}
}

// onlyImages reports whether the runs are all images, about whose reading there is nothing to choose.
func onlyImages(c *cohort.Cohort) bool {
	return c.Images() != nil && c.Images().Runs >= max(len(c.Runs()), 1)
}
