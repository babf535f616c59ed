package source

import (
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/notice"
)

// grid is a text table without its titles, footers and empty margins.
type grid struct {
	table      *delimited.Table
	rows       []delimited.Row
	left, full int      // the empty columns before it, and a row's cells with both margins
	width      int      // cells in a row
	header     []string // once found: as wide as a row, or nil
	remarks    []*notice.Remark
	emptyRows  int // that were left out right after the last values
}

// sampleRows is how many rows show what a table's columns hold.
const sampleRows = 25

func newGrid(table *delimited.Table) *grid {
	g := &grid{table: table, rows: table.Rows}
	if table.Legacy {
		g.remark(notice.NotUnicode())
	}
	widths := map[int]int{}
	for r := min(1, len(g.rows)-1); r < min(len(g.rows), sampleRows); r++ {
		n := len(table.Cells(g.rows[r]))
		if widths[n]++; widths[n] > widths[g.full] || (widths[n] == widths[g.full] && n > g.full) {
			g.full = n
		}
	}
	g.width = g.full
	g.trimRows()
	g.trimColumns()
	return g
}

func (g *grid) remark(r *notice.Remark) { g.remarks = append(g.remarks, r) }

// cells returns a row. One of another width than the rest, or with something in a margin, is whole.
func (g *grid) cells(r int) []string { return g.cellsIn(nil, r) }

// cellsIn may overwrite room to hold them.
func (g *grid) cellsIn(room []string, r int) []string {
	cells := g.table.CellsIn(room, g.rows[r])
	if len(cells) == g.full && filled(cells[:g.left])+filled(cells[g.left+g.width:]) == 0 {
		return cells[g.left:][:g.width]
	}
	return cells
}

func filled(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

func numbersIn(cells []string) int {
	return len(cells) - count(cells, delimited.Text) - count(cells, delimited.Missing)
}

// isWords reports whether most of a row's filled cells are text.
func isWords(cells []string) bool { return 2*count(cells, delimited.Text) > filled(cells) }

// trimRows drops titles, footers and the empty rows around them.
func (g *grid) trimRows() {
	const mostTitles = 20
	isNote := func(cells []string) bool {
		first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
		return first >= 0 && count(cells[first:first+1], delimited.Text) == 1 && g.width > 1 && (filled(cells) == 1 || 2*filled(cells) < g.width)
	}
	start := 0
	for r := 0; r < min(len(g.rows)-1, mostTitles); r++ {
		cells, next := g.cells(r), g.cells(r+1)
		aboveHeader := isWords(next) && len(next) >= g.width-1 && len(next) <= g.width
		switch {
		case filled(cells) == 0:
			if aboveHeader || isNote(next) || start == r && r > 0 {
				start = r + 1
			}
			continue
		case aboveHeader && len(cells) == g.width && isSpanning(cells) && !isSideHeader(next):
		case isNote(cells), aboveHeader && isSideHeader(next) && !isSideHeader(cells), aboveHeader && !isNote(next) && len(cells) != len(next) && isWords(cells):
			start = r + 1
			g.remark(notice.TitleLine(g.rows[r].Line))
			continue
		}
		break
	}
	g.rows = g.rows[start:]
	end := len(g.rows)
	for end > 1 && len(g.rows)-end < 1<<20 && (filled(g.cells(end-1)) == 0 || (len(g.rows)-end < mostTitles && isNote(g.cells(end-1)) && end > 2 && !isWords(g.cells(1)))) {
		end--
	}
	if end < len(g.rows) {
		g.remark(notice.TrailingRows())
	}
	for end+g.emptyRows < len(g.rows) && filled(g.cells(end+g.emptyRows)) == 0 {
		g.emptyRows++
	}
	g.rows = g.rows[:end]
}

// isSpanning reports whether a row has names that each stand over several columns.
func isSpanning(cells []string) bool {
	for c := 2; c < len(cells); c++ {
		if cells[c] != "" && cells[c-1] != "" {
			return false
		}
	}
	return filled(cells) > 1 && count(cells, delimited.Text) == filled(cells) && filled(cells[2:]) > 0
}

// trimColumns drops the columns at either side that have no name and no value.
func (g *grid) trimColumns() {
	used := make([]bool, g.full)
	for i := range min(len(g.rows), sampleRows) {
		for c, cell := range g.cells(i * len(g.rows) / min(len(g.rows), sampleRows)) {
			if c < g.full && cell != "" {
				used[c] = true
			}
		}
	}
	if first := slices.Index(used, true); first >= 0 {
		g.left = first
		for g.width = g.full - first; !used[first+g.width-1]; {
			g.width--
		}
	}
	if (g.width < g.full || g.table.Padded) && !isWords(g.cells(0)) {
		g.remark(notice.Padding())
	}
}

// sample returns the rows from one on, as many as show what the columns hold.
func (g *grid) sample(from int) (rows [][]string) {
	for r := from; r < len(g.rows) && len(rows) < sampleRows; r++ {
		if cells := g.cells(r); filled(cells) > 0 {
			rows = append(rows, cells)
		}
	}
	return rows
}

// isProse reports whether every row is mostly words.
func (g *grid) isProse() bool {
	for r := range g.rows {
		if cells := g.cells(r); 2*count(cells, delimited.Text) < len(cells) {
			return false
		}
	}
	return true
}

func (g *grid) place(r, column int) notice.Place {
	place := notice.Place{Line: g.rows[r].Line, Column: g.left + column + 1}
	if g.header != nil {
		place.Name = g.header[column]
	}
	return place
}

// ragged refuses a row of the wrong width. what is the thing to leave out.
func (g *grid) ragged(r int, what notice.Phrase) *Problem {
	return notice.RaggedRow(len(g.cells(r)), g.width, what).At(notice.Place{Line: g.rows[r].Line})
}

// records calls use with each row of a side file that is not empty, after any header.
func (g *grid) records(headed bool, what notice.Phrase, use func(r int, cells []string) *Problem) *Problem {
	for r := range g.rows {
		cells := g.cells(r)
		switch {
		case filled(cells) == 0:
		case headed && r == 0 && len(cells) > g.width && filled(cells[g.width:]) == 0: // as FSL ends one
			g.header = cells[:g.width]
		case len(cells) != g.width:
			return g.ragged(r, what)
		case headed && r == 0:
			g.header = cells
		case headed && r == 1 && len(g.rows) > 2 && numbersIn(cells) == 0 && numbersIn(g.cells(2)) > 1:
			g.remark(notice.UnitsLine(g.rows[r].Line))
		default:
			if problem := use(r, cells); problem != nil {
				return problem
			}
		}
	}
	return nil
}
