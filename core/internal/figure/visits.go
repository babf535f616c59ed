package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// patternHues, after Tol's muted set, differ in lightness too, and from the communities' first colours.
var patternHues = [...]uint32{
	0x5e4fa2, 0xddcc77, 0xcc6677, 0x44aa99, 0x882255, 0x88ccee, 0x117733, 0x999933, 0xaa4499, 0x777777,
	0x332288, 0xeedd88, 0xee8866, 0x225555, 0x663333, 0xbbccee, 0xaaaa00, 0xffaabb, 0x77aadd, 0xcccccc,
}

func patternHue(pattern int) color.RGBA { return rgb(patternHues[(pattern-1)%len(patternHues)]) }

func patternName(pattern int) string { return "P" + strconv.Itoa(pattern) }

// patternChip is a box in a pattern's colour, with its name if that fits.
func patternChip(x, y, width, height float64, pattern int) g.Node {
	return labelledBox(x, y, width, height, patternHue(pattern), patternName(pattern))
}

// visitRow draws a run's boundaries, gaps for its censored frames, and its visits if there are several patterns.
func visitRow(run result.RunResult, x scale, y, height float64) g.Node {
	box := func(first, last int) (from, width float64) {
		return x.at(float64(first) - 0.5), x.at(float64(last)+0.5) - x.at(float64(first)-0.5)
	}
	from, width := box(1, len(run.CDE))
	row, visits := g.Group{tip(run.Name), crisp}, run.Own.Visits
	if len(run.Own.Occupancy) < 2 {
		row, visits = append(row, rect(from, y, width, height, muted.fill(), g.Attr("fill-opacity", "0.25"))), nil
	}
	for _, v := range visits {
		from, width = box(v.First, v.Last)
		row = append(row, patternChip(from, y, width, height, v.Pattern))
	}
	var gaps, ticks []byte
	for _, frame := range run.Censored {
		from, width = box(frame, frame)
		gaps = fmt.Appendf(gaps, "M%sh%sv%sh-%[2]sz", point(from, y), format(width), format(height))
	}
	for _, b := range run.Own.Boundaries {
		ticks = fmt.Appendf(ticks, "M%sv%s", point(x.at(float64(b.Frame)+0.5), y), format(height))
	}
	return g.El("g", row, g.If(gaps != nil, g.El("path", g.Attr("d", string(gaps)), ground.fill())),
		g.If(ticks != nil, g.El("path", g.Attr("d", string(ticks)), ink.stroke(1.5), g.Attr("stroke-linecap", "butt"))))
}

// legend names the patterns' colours and the mark of a boundary, from x on.
func legend(in *result.Individual, x, y, width float64) g.Group {
	nodes := g.Group{line(x, y-6, x, y+6, ink.stroke(1.5)), text(x+7, y, "start", "Boundary", muted.fill())}
	if len(in.Patterns) < 2 {
		return nodes
	}
	return append(nodes, patternKey(in, x+146, y, width-margin))
}

// rowGroup is runs that are drawn together.
type rowGroup struct {
	title string
	runs  []result.RunResult
}

// rowGroups sorts the runs by what is compared, if anything is.
func rowGroups(r *result.Result) []rowGroup {
	c := r.Individual.Comparison
	if c == nil {
		return []rowGroup{{"", r.Runs}}
	}
	xs, groups := map[string]float64{}, []rowGroup{{title: "By rising " + c.Column}, {}, {title: "Not compared"}}
	for _, s := range c.Subjects {
		xs[s.Subject] = s.X
	}
	for i, level := range c.Levels {
		groups[i].title = c.Column + ": " + level
	}
	for _, run := range slices.SortedStableFunc(slices.Values(r.Runs), func(a, b result.RunResult) int { return cmp.Compare(xs[a.Subject], xs[b.Subject]) }) {
		x, compared := xs[run.Subject]
		at := map[result.Design]int{result.Groups: int(x), result.Paired: slices.Index(c.Levels, run.Own.Session)}[c.Kind]
		if !compared || at < 0 {
			at = 2
		}
		groups[at].runs = append(groups[at].runs, run)
	}
	return slices.DeleteFunc(groups, func(group rowGroup) bool { return group.runs == nil })
}

// Visits has a row for each run, which shows its patterns over time.
func Visits(r *result.Result, width float64) string {
	const mostRows = 400
	every, detail := (len(r.Runs)+mostRows-1)/mostRows, "A row for each run"
	if every > 1 {
		detail = fmt.Sprintf("A row for one run in %d, of %d", every, len(r.Runs))
	}
	var names []string
	for _, run := range r.Runs {
		names = append(names, run.Name)
	}
	row, room, gap := min(20, max(720/float64(len(names)), 12)), widest(names, 11, width/4), 2.0
	if len(names) > mostNamed {
		row, room, gap = max(float64(720*every/len(names)), 2), 0, 0
	}
	x, y := scale{0.5, float64(len(r.Group.CDE)) + 0.5, margin + max(room+8, 48), width - margin - 8}, float64(below)
	var nodes g.Group
	for _, group := range rowGroups(r) {
		if group.title != "" {
			nodes, y = append(nodes, fitted(x.from, y+9, fontSize, "start", group.title, x.to-x.from, ink.fill(), bold)), y+20
		}
		for i := 0; i < len(group.runs); i, y = i+every, y+row {
			nodes = append(nodes, visitRow(group.runs[i], x, y, row-gap),
				g.If(room > 0, fitted(x.from-8, y+(row-gap)/2, 11, "end", group.runs[i].Name, room, ink.fill())))
		}
		y += 4
	}
	title := "Patterns over time"
	if test := r.Individual.PatternTest; test != nil && test.Descriptive {
		title = "Descriptive patterns over time"
	}
	if len(r.Individual.Patterns) < 2 {
		title = "Boundaries over time"
	}
	return document(
		width,
		y+54,
		title+" in each run",
		heading(width, title, detail+"; censored frames are left blank"),
		nodes,
		axis(x, y, "Frame"),
		legend(r.Individual, margin+48, y+40, width),
	)
}
