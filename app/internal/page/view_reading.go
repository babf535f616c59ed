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

var entityNames = map[string]string{"task": "Task", "ses": "Session", "atlas": "Atlas", "seg": "Atlas", "acq": "Acquisition", "dir": "Direction", "space": "Space", "desc": "Description"}

// selections lets the user pick among tasks, sessions and atlases.
func selections(s *state) g.Node {
	all := s.cohort.Selections()
	return g.If(len(all) > 0, h.FieldSet(h.Class("controls"), h.Aria("label", "Which runs"), g.If(s.phase == Running, h.Disabled()), g.Map(all, func(one cohort.Selection) g.Node {
		var options []string
		for _, value := range one.Values {
			options = append(options, value, value)
		}
		label, known := entityNames[one.Key]
		if !known {
			label = one.Key
		}
		return control(selectPrefix+one.Key, label, selection(s.form, selectPrefix+one.Key, append(options, "all", "All, mixed")...))
	})))
}

// readingChoices offers to overrule each guess, for all files or for one.
func readingChoices(s *state) g.Node {
	usual, scope := "Automatic", s.form["scope"]
	if scope != "" {
		usual = "As for all files"
	}
	variables, axes, cube := []string{}, []string{"", usual}, s.form["axes"] != ""
	for _, file := range s.cohort.Files() {
		if scope == "" || file.Path == scope {
			variables, cube = append(variables, file.Variables...), cube || file.Cube
		}
	}
	named := []string{"", usual}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(append(variables, s.form["variable"])))) {
		if name != "" {
			named = append(named, name, name)
		}
	}
	for _, order := range cohort.AxisOrders() {
		axes = append(axes, order, strings.ReplaceAll(order, "-", " × "))
	}
	encodings := []string{"", usual}
	for _, name := range cohort.Encodings() {
		encodings = append(encodings, name, name)
	}
	legacy := s.form["encoding"] != "" || slices.ContainsFunc(s.cohort.Notices(), report.DoubtsEncoding)
	pick := func(name, label string, options ...string) g.Node {
		return control(name, label, selection(s.form, name, options...))
	}
	return h.FieldSet(h.Class("controls"), h.Aria("label", "How files are read"), g.If(s.phase == Running, h.Disabled()),
		pick("scope", "How to read", scopes(s.cohort)...),
		pick("layout", "Layout", "", usual, "frames-by-nodes", "Frames in rows", "nodes-by-frames", "Nodes in rows"),
		pick("header", "Header", "", usual, "yes", "First row is names", "no", "No header"),
		pick("index", "Index column", "", usual, "no", "There is none"),
		g.If(len(named) > 4 || s.form["variable"] != "", pick("variable", "Variable or sheet", named...)),
		g.If(cube, pick("axes", "Axes", axes...)),
		g.If(legacy, pick("encoding", "Encoding", encodings...)),
		g.If(scope != "", pick("kind", "It holds", "", "What it seems to", "series", "A time series")),
	)
}

var regressions = []string{
	"", "None", "motion6", "6 motion parameters", "motion24", "24 motion parameters", "wm-csf", "White matter and CSF", "global", "Global signal",
	"motion24,wm-csf", "24 motion, white matter and CSF", "motion24,acompcor", "24 motion and aCompCor", "9p", "9p: 6 motion, tissues, global", "36p", "36p: those, expanded",
}

func cleaning(s *state, p plan) g.Node {
	input := func(name, label, unit, advice string) g.Node { return field(s.form, p, name, label, unit, advice) }
	presets := regressions
	if own := s.form["regress"]; !slices.Contains(presets, own) {
		presets = append(slices.Clip(presets), own, own)
	}
	used := slices.ContainsFunc([]string{"drop_first", "max_motion", "detrend", "high_pass", "low_pass", "regress", "exclude", "nuisance"}, func(name string) bool { return s.form[name] != "" })
	return h.Details(h.ID("cleaning"), g.If(used, g.Attr("open")), h.Summary(g.Text("Cleaning")),
		h.FieldSet(h.Class("fields"), h.Aria("label", "Cleaning"), h.Data("enter", "clean"), g.If(s.phase == Running, h.Disabled()),
			input("drop_first", "Drop the first", "frames", "The other frames keep their numbers."),
			input("max_motion", "Censor above", "mm", "Of framewise displacement, from each run’s confounds."),
			input("high_pass", "High-pass", "Hz", "Such as 0.01. A filter needs the TR."),
			input("low_pass", "Low-pass", "Hz", "Such as 0.1. It leaves a window fewer independent frames."),
			g.If(len(s.runs()) == 0, input("tr", "TR", "seconds", "The time between frames.")),
			choice(s.form, "detrend", "Trend", "", "Keep", "yes", "Remove"),
			choice(s.form, "regress", "Regress out", presets...),
			h.Div(h.Class("long"), input("exclude", "Leave out", "", "Nodes by name or number, with commas between.")),
			choice(s.form, "nuisance", "GlobSig, WM…", "", "Are no nodes", "keep", "Are nodes")),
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
	return g.If(others > 0, h.Details(h.ID("file-list"), h.Summary(g.Text("What became of "+words.Count(len(files), "file"))),
		h.Div(h.Class("drawn"), h.TabIndex("0"), h.Role("group"), h.Aria("label", "Files"), h.Table(h.TBody(g.Map(files[:min(len(files), most)], func(file cohort.File) g.Node {
			return h.Tr(h.Td(g.Text(file.Use)), h.Td(g.Text(file.Name)), h.Td(g.If(file.Runs != nil, g.Text("for "+words.List(file.Runs, 1)))))
		}))), g.If(len(files) > most, h.P(h.Class("quiet"), g.Textf("And %d more.", len(files)-most))))))
}
