package exhibit

import (
	"fmt"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
)

// Shown is a table for people to read. A column with no cells is left out.
type Shown struct {
	Header []string
	rows   [][]string
}

// Add appends a row.
func (t *Shown) Add(cells ...string) { t.rows = append(t.rows, cells) }

// HTML returns it as an element, or nothing if it has no row.
func (t Shown) HTML() string {
	row := func(cells []string, cell func(...g.Node) g.Node) (nodes g.Group) {
		for c, text := range cells {
			if slices.ContainsFunc(t.rows, func(cells []string) bool { return cells[c] != "" }) {
				nodes = append(nodes, cell(g.Text(text)))
			}
		}
		return g.Group{h.Tr(nodes)}
	}
	var out strings.Builder
	if len(t.rows) > 0 {
		_ = h.Table(
			h.THead(row(t.Header, h.Th)),
			h.TBody(g.Map(t.rows, func(cells []string) g.Node { return row(cells, h.Td) })),
		).Render(
			&out,
		) // a strings.Builder never fails
	}
	return out.String()
}

// FirstRows returns the markup of a table with at most that many rows, and how many it has left out. Any other stays whole.
func FirstRows(markup string, most int) (string, int) {
	rows := strings.SplitAfter(markup, "</tr>") // the header, the rows and the end
	left := len(rows) - 2 - most
	if left <= 0 {
		return markup, 0
	}
	return strings.Join(rows[:most+1], "") + rows[len(rows)-1], left
}

// Differing lists the largest differences that are significant.
func Differing(r *result.Result, difference, p result.Matrix) Shown {
	t, links := Shown{Header: []string{"Node", "Other node", "Difference", "Corrected p"}}, figure.Differing(difference, p)
	for _, link := range links[:min(len(links), 15)] {
		t.Add(r.Nodes[link.A], r.Nodes[link.B], ThreeDigits(link.Weight), fmt.Sprintf("%.4f", p[link.A][link.B]))
	}
	return t
}
