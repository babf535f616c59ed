package page

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/internal/words"
)

var entityNames = map[string]string{
	"task":  "Task",
	"ses":   "Session",
	"atlas": "Atlas",
	"seg":   "Atlas",
	"acq":   "Acquisition",
	"dir":   "Direction",
	"space": "Space",
	"desc":  "Description",
}

// selections lets the user pick among tasks, sessions and atlases.
func selections(s *state) g.Node {
	all := s.cohort.Selections()
	return g.If(
		len(all) > 0,
		h.FieldSet(h.Class("controls"), h.Aria("label", "Which runs"), g.If(s.phase == Running, h.Disabled()), g.Map(all, func(one cohort.Selection) g.Node {
			var options []string
			for _, value := range one.Values {
				options = append(options, value, value)
			}
			label, known := entityNames[one.Key]
			if !known {
				label = one.Key
			}
			return control(selectPrefix+one.Key, label, selection(s.form, selectPrefix+one.Key, append(options, "all", "All, mixed")...))
		})),
	)
}

// readingChoices offers to overrule each guess, for all files or for one.
func readingChoices(s *state) g.Node {
	usual, scope := "Automatic", s.form["scope"]
	if scope != "" {
		usual = "As for all files"
	}
	var variables []string
	cube := false
	for _, file := range s.cohort.Files() {
		if scope == "" || file.Path == scope {
			variables, cube = append(variables, file.Variables...), cube || file.Cube
		}
	}
	variables = slices.Compact(slices.Sorted(slices.Values(variables)))
	// These are hidden unless they are set, or a file gives cause.
	hidden := map[string]bool{
		"variable": len(variables) < 2, "axes": !cube, "kind": scope == "",
		"encoding": !slices.ContainsFunc(s.cohort.Notices(), report.DoubtsEncoding),
	}
	controls := g.Group{control("scope", "How to read", selection(s.form, "scope", scopes(s.cohort)...))}
	for _, o := range fileFields {
		options := []string{"", usual}
		for _, name := range variables {
			if o.Name == "variable" && name != s.form[o.Name] && name != "" {
				options = append(options, name, name)
			}
		}
		options = append(options, choicesFor(s.form, o)...)
		controls = append(controls, g.If(!hidden[o.Name] || s.form[o.Name] != "", control(o.Name, o.Label, selection(s.form, o.Name, options...))))
	}
	return h.FieldSet(h.Class("controls"), h.Aria("label", "How files are read"), g.If(s.phase == Running, h.Disabled()), controls)
}

func cleaning(s *state, p plan) g.Node {
	fieldOf := func(o *cohort.Option[cohort.Options]) g.Node { return optionField(s.form, p, o) }
	used := slices.ContainsFunc(cleaningFields, func(o *cohort.Option[cohort.Options]) bool { return s.form[o.Name] != "" })
	return h.Details(h.ID("cleaning"), g.If(used, g.Attr("open")), h.Summary(g.Text("Cleaning")),
		h.FieldSet(h.Class("fields"), h.Aria("label", "Cleaning"), h.Data("enter", "clean"), g.If(s.phase == Running, h.Disabled()),
			g.Map(cleaningFields, fieldOf), g.If(len(s.runs()) == 0, g.Map(trField, fieldOf))),
		problems(p, "cleaning"),
		button("clean", "Apply", h.ID("clean"), g.If(s.phase == Running, h.Disabled())))
}

// fileList says what became of each file.
func fileList(c *cohort.Cohort) g.Node {
	const most = 500
	files, others := c.Files(), 0
	for _, file := range files {
		if file.Use != "time series" {
			others++
		}
	}
	slices.SortStableFunc(files, func(a, b cohort.File) int { return strings.Compare(a.Use, b.Use) })
	return g.If(others > 0, h.Details(
		h.ID("file-list"),
		h.Summary(g.Text("What became of "+words.Count(len(files), "file"))),
		h.Div(
			h.Class("drawn"),
			h.TabIndex("0"),
			h.Role("group"),
			h.Aria("label", "Files"),
			h.Table(h.TBody(g.Map(files[:min(len(files), most)], func(file cohort.File) g.Node {
				return h.Tr(h.Td(g.Text(file.Use)), h.Td(g.Text(file.Name)), h.Td(g.If(file.Runs != nil, g.Text("for "+words.List(file.Runs, 1)))))
			}))),
			g.If(len(files) > most, h.P(h.Class("quiet"), g.Textf("And %d more.", len(files)-most))),
		),
	))
}
