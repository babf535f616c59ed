package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	g "maragu.dev/gomponents"

	"brainstates/core/internal/result"
)

// A sheet has the width of an A4 page, and at most so many rows of blocks and of patterns' measures.
const (
	sheetWidth                        = 794
	mostBlockRows, mostPatternRows    = 36, 13
	sheetRow, sheetNames, sheetColumn = 15.0, 220.0, 275.0
)

// Sheet is one run against the reference of the result's protocol, on one page, under some notes and warnings.
func Sheet(r *result.Result, run result.RunResult, notes, warnings []string) string {
	p := r.Settings.Protocol
	content, y := paragraph(margin, below+4, sheetWidth-2*margin, strings.Join(notes, " "), ink.fill())
	more, y := paragraph(margin, y+2, 0.88*(sheetWidth-2*margin), strings.Join(warnings, " "), change.fill(), bold)
	content = append(content, more)
	if p.Patterns != nil {
		x := scale{0.5, float64(len(run.CDE)) + 0.5, 72, sheetWidth - margin - 8}
		content = append(content, text(margin, y+12, "start", "Patterns over time", ink.fill(), bold), visitRow(run, x, y+24, 22), axis(x, y+50, "Frame"))
		y += 78
	}
	standings := map[result.Measure]result.Standing{}
	var ofPatterns []result.Measure
	for _, s := range result.StandingsOf(run) {
		standings[s.Measure] = s
		if s.Networks[0] == 0 {
			ofPatterns = append(ofPatterns, s.Measure)
		}
	}
	both := func(pair [2]int) []result.Measure {
		return []result.Measure{{Of: result.OfBlock, Networks: pair}, {Of: result.OfRelativeBlock, Networks: pair}}
	}
	table := sheetTable{standings: standings, y: y}
	for _, pair := range result.BlocksOf(&p.Networks) {
		table.rows = append(table.rows, both(pair))
	}
	content = append(content, table.draw(&p.Networks, mostBlockRows, "Connectivity", "Relative to the run’s mean edge"))
	if ofPatterns != nil {
		table.rows = slices.Collect(slices.Chunk(ofPatterns, 1))
		content = append(content, table.draw(&p.Networks, mostPatternRows, "Patterns"))
	}
	key, height := networkKey(&p.Networks, table.y+14, sheetWidth)
	detail := "Each measure’s z and percentile. The band holds 95% of the reference. A marked dot lies outside after correction."
	return document(sheetWidth, height, run.Name+" against the reference", heading(sheetWidth, run.Name+" against the reference", detail), content, key)
}

// sheetTable has a row of measures side by side, each on a scale of z.
type sheetTable struct {
	standings map[result.Measure]result.Standing
	rows      [][]result.Measure
	y         float64 // where the next is drawn
}

// furthest keeps that many rows, those with the largest z, in their order.
func (t *sheetTable) furthest(most int) {
	size := func(row []result.Measure) float64 {
		return max(math.Abs(t.standings[row[0]].Z), math.Abs(t.standings[row[len(row)-1]].Z))
	}
	sorted := slices.SortedStableFunc(slices.Values(t.rows), func(a, b []result.Measure) int { return cmp.Compare(size(b), size(a)) })
	t.rows = slices.DeleteFunc(t.rows, func(row []result.Measure) bool {
		return !slices.ContainsFunc(sorted[:most], func(kept []result.Measure) bool { return kept[0] == row[0] })
	})
}

func (t *sheetTable) draw(n *result.Networks, most int, titles ...string) (nodes g.Group) {
	const reach = 5
	if len(t.rows) > most {
		nodes = append(nodes, text(margin, t.y+12, "start", fmt.Sprintf("The %d furthest out of %d", most, len(t.rows)), muted.fill()))
		t.furthest(most)
	}
	top := t.y + 22
	bottom := top + sheetRow*float64(len(t.rows))
	for column, title := range titles {
		left := margin + sheetNames + sheetColumn*float64(column)
		x := scale{-reach, reach, left + 14, left + sheetColumn - 52}
		nodes = append(nodes, text(x.from, t.y+12, "start", title, ink.fill(), bold),
			rect(x.at(-1.96), top, x.at(1.96)-x.at(-1.96), bottom-top, muted.fill(), g.Attr("fill-opacity", "0.2")), line(x.at(0), top, x.at(0), bottom, ground.stroke(1)))
		for z := -4.0; z <= 4; z += 2 {
			nodes = append(nodes, sized(x.at(z), bottom+9, 10, "middle", decimals(z, 0), muted.fill()))
		}
		for i, row := range t.rows {
			s, found := t.standings[row[column]]
			if !found {
				continue
			}
			y, colour, radius := top+sheetRow*(float64(i)+0.5), ink, 3.0
			if s.P <= Level {
				colour, radius = change, 5
			}
			says := fmt.Sprintf("%s: %s %s, z = %s, corrected p = %s", MeasureName(n, s.Measure), brief(s.Value), MeasureUnit(s.Measure), decimals(s.Z, 1), P(s.P))
			nodes = append(nodes, line(x.from, y, x.to+8, y, muted.stroke(0.5), g.Attr("stroke-opacity", "0.25")), g.El("circle", number("cx", x.at(min(max(s.Z, -reach), reach))), number("cy", y), number("r", radius), colour.fill(), tip(says)),
				sized(x.to+40, y, 11, "end", percentile(s.Percentile), colour.fill(), g.If(s.P <= Level, bold)))
		}
	}
	for i, row := range t.rows {
		nodes = append(nodes, measureLabel(n, row[0], top+sheetRow*(float64(i)+0.5), sheetNames))
	}
	t.y = bottom + 20
	return nodes
}

// measureLabel names a measure at the left margin, a block with the chips of its networks.
func measureLabel(n *result.Networks, m result.Measure, y, room float64) g.Node {
	if m.Networks[0] == 0 {
		return fitted(margin, y, 11, "start", Capital(strings.TrimPrefix(MeasureName(n, m), "the ")), room, ink.fill())
	}
	name := n.Names[m.Networks[0]-1]
	if m.Networks[0] != m.Networks[1] {
		name += " – " + n.Names[m.Networks[1]-1]
	}
	return g.Group{
		chip(margin, y-6, 15, 12, m.Networks[0]), chip(margin+16, y-6, 15, 12, m.Networks[1]),
		sized(margin+36, y, 11, "start", fit(name, 11, room-36), ink.fill(), tip(name)),
	}
}

// Capital begins words of this program with a capital.
func Capital(words string) string { return strings.ToUpper(words[:1]) + words[1:] }

func percentile(p float64) string {
	switch {
	case p < 0.1:
		return "<0.1"
	case p > 99.9:
		return ">99.9"
	case p < 1 || p > 99:
		return decimals(p, 1)
	}
	return decimals(p, 0)
}
