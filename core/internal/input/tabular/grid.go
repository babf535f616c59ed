package tabular

import (
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/notice"
)

// Grid is a text table without its titles, footers and empty margins.
type Grid struct {
	Table      *delimited.Table
	Rows       []delimited.Row
	left, full int      // the empty columns before it, and a row's cells with both margins
	Width      int      // cells in a row
	Header     []string // once found: as wide as a row, or nil
	Remarks    []*notice.Remark
	emptyRows  int // that were left out right after the last values
}

// SampleRows is how many rows show what a table's columns hold.
const SampleRows = 25

func NewGrid(table *delimited.Table) *Grid {
	g := &Grid{Table: table, Rows: table.Rows}
	if table.Legacy {
		g.AddRemark(notice.NotUnicode())
	}
	widths := map[int]int{}
	for r := min(1, len(g.Rows)-1); r < min(len(g.Rows), SampleRows); r++ {
		n := len(table.Cells(g.Rows[r]))
		widths[n]++
		if widths[n] > widths[g.full] || (widths[n] == widths[g.full] && n > g.full) {
			g.full = n
		}
	}
	g.Width = g.full
	g.trimRows()
	g.trimColumns()
	return g
}

func (g *Grid) AddRemark(r *notice.Remark) { g.Remarks = append(g.Remarks, r) }

// Cells returns a row. One of another width than the rest, or with something in a margin, is whole.
func (g *Grid) Cells(r int) []string { return g.cellsIn(nil, r) }

// cellsIn may overwrite room to hold them.
func (g *Grid) cellsIn(room []string, r int) []string {
	cells := g.Table.CellsIn(room, g.Rows[r])
	if len(cells) == g.full && Filled(cells[:g.left])+Filled(cells[g.left+g.Width:]) == 0 {
		return cells[g.left:][:g.Width]
	}
	return cells
}

func Filled(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

func NumbersIn(cells []string) int {
	return len(cells) - CountCells(cells, delimited.Text) - CountCells(cells, delimited.Missing)
}

// IsWords reports whether most of a row's filled cells are text.
func IsWords(cells []string) bool { return 2*CountCells(cells, delimited.Text) > Filled(cells) }

// trimRows drops titles, footers and the empty rows around them.
func (g *Grid) trimRows() {
	const mostTitles = 20
	isNote := func(cells []string) bool {
		first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
		return first >= 0 && CountCells(cells[first:first+1], delimited.Text) == 1 && g.Width > 1 && (Filled(cells) == 1 || 2*Filled(cells) < g.Width)
	}
	start := 0
	for r := 0; r < min(len(g.Rows)-1, mostTitles); r++ {
		cells, next := g.Cells(r), g.Cells(r+1)
		aboveHeader := IsWords(next) && len(next) >= g.Width-1 && len(next) <= g.Width
		switch {
		case Filled(cells) == 0:
			if aboveHeader || isNote(next) || start == r && r > 0 {
				start = r + 1
			}
			continue
		case aboveHeader && len(cells) == g.Width && isSpanning(cells) && !isSideHeader(next):
		case isNote(cells), aboveHeader && isSideHeader(next) && !isSideHeader(cells), aboveHeader && !isNote(next) && len(cells) != len(next) && IsWords(cells):
			start = r + 1
			g.AddRemark(notice.TitleLine(g.Rows[r].Line))
			continue
		}
		break
	}
	g.Rows = g.Rows[start:]
	end := len(g.Rows)
	for end > 1 && len(g.Rows)-end < 1<<20 && (Filled(g.Cells(end-1)) == 0 || (len(g.Rows)-end < mostTitles && isNote(g.Cells(end-1)) && end > 2 && !IsWords(g.Cells(1)))) {
		end--
	}
	if end < len(g.Rows) {
		g.AddRemark(notice.TrailingRows())
	}
	for end+g.emptyRows < len(g.Rows) && Filled(g.Cells(end+g.emptyRows)) == 0 {
		g.emptyRows++
	}
	g.Rows = g.Rows[:end]
}

// isSpanning reports whether a row has names that each stand over several columns.
func isSpanning(cells []string) bool {
	for c := 2; c < len(cells); c++ {
		if cells[c] != "" && cells[c-1] != "" {
			return false
		}
	}
	return Filled(cells) > 1 && CountCells(cells, delimited.Text) == Filled(cells) && Filled(cells[2:]) > 0
}

// trimColumns drops the columns at either side that have no name and no value.
func (g *Grid) trimColumns() {
	used := make([]bool, g.full)
	for i := range min(len(g.Rows), SampleRows) {
		for c, cell := range g.Cells(i * len(g.Rows) / min(len(g.Rows), SampleRows)) {
			if c < g.full && cell != "" {
				used[c] = true
			}
		}
	}
	if first := slices.Index(used, true); first >= 0 {
		g.left = first
		for g.Width = g.full - first; !used[first+g.Width-1]; {
			g.Width--
		}
	}
	if (g.Width < g.full || g.Table.Padded) && !IsWords(g.Cells(0)) {
		g.AddRemark(notice.Padding())
	}
}

// Sample returns the rows from one on, as many as show what the columns hold.
func (g *Grid) Sample(from int) (rows [][]string) {
	for r := from; r < len(g.Rows) && len(rows) < SampleRows; r++ {
		if cells := g.Cells(r); Filled(cells) > 0 {
			rows = append(rows, cells)
		}
	}
	return rows
}

// IsProse reports whether every row is mostly words.
func (g *Grid) IsProse() bool {
	for r := range g.Rows {
		if cells := g.Cells(r); 2*CountCells(cells, delimited.Text) < len(cells) {
			return false
		}
	}
	return true
}

func (g *Grid) Place(r, column int) notice.Place {
	place := notice.Place{Line: g.Rows[r].Line, Column: g.left + column + 1}
	if g.Header != nil {
		place.Name = g.Header[column]
	}
	return place
}

// Ragged refuses a row of the wrong width. what is the thing to leave out.
func (g *Grid) Ragged(r int, what notice.Phrase) *notice.Remark {
	return notice.RaggedRow(len(g.Cells(r)), g.Width, what).At(notice.Place{Line: g.Rows[r].Line})
}

// Records calls use with each row of a side file that is not empty, after any header.
func (g *Grid) Records(headed bool, what notice.Phrase, use func(r int, cells []string) *notice.Remark) *notice.Remark {
	for r := range g.Rows {
		cells := g.Cells(r)
		switch {
		case Filled(cells) == 0:
		case headed && r == 0 && len(cells) > g.Width && Filled(cells[g.Width:]) == 0: // as FSL ends one
			g.Header = cells[:g.Width]
		case len(cells) != g.Width:
			return g.Ragged(r, what)
		case headed && r == 0:
			g.Header = cells
		case headed && r == 1 && len(g.Rows) > 2 && NumbersIn(cells) == 0 && NumbersIn(g.Cells(2)) > 1:
			g.AddRemark(notice.UnitsLine(g.Rows[r].Line))
		default:
			if problem := use(r, cells); problem != nil {
				return problem
			}
		}
	}
	return nil
}
