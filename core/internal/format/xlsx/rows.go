package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Row is a row of a worksheet that is not wholly empty.
type Row struct {
	Number int      // from 1
	Cells  []string // from column A to the last that is not empty, with "" for gaps
}

// Rows reads the worksheet b.Sheets[sheet]. A number is the text that the file
// stores, a truth value is TRUE or FALSE, and an error is its name, such as #N/A.
// A formula gives its stored result or else [Uncomputed].
func (b *Book) Rows(sheet int) ([]Row, error) {
	if sheet < 0 || sheet >= len(b.parts) {
		return nil, errors.New("xlsx: no such sheet")
	}
	g := grid{book: b}
	err := parse(b.parts[sheet], "worksheet", func(p *parser, element xml.StartElement) error {
		if element.Name.Local != "sheetData" {
			return nil
		}
		return p.children(func(row xml.StartElement) error { return g.readRow(p, row) })
	})
	if err != nil {
		return nil, err
	}
	for i, columns := range g.columns {
		if columns == nil {
			continue
		}
		cells := make([]string, int(columns[len(columns)-1]))
		for j, column := range columns {
			cells[column-1] = g.rows[i].Cells[j]
		}
		g.rows[i].Cells = cells
	}
	return g.rows, nil
}

// A grid gathers a worksheet's cells. Gaps take no memory until the whole sheet
// is known to be within the limits.
type grid struct {
	book    *Book
	rows    []Row      // without their gaps
	columns [][]uint16 // from 1, of the cells of each row that has gaps
	last    int        // the number of the row before
	cells   int        // gaps included
	text    int        // bytes, with a shared string counted at each use
}

// strayElement refuses what may wrap rows or cells, which must not go missing unsaid.
const strayElement = UnsupportedError("a sheet with something other than rows and cells in its grid")

func (g *grid) readRow(p *parser, row xml.StartElement) error {
	if row.Name.Local != "row" {
		return strayElement
	}
	number := 0 // until the row or one of its cells says
	if r := attribute(row, "r"); r != "" {
		number = rowNumber(r)
		if number == 0 {
			return FormatError(fmt.Sprintf("the row after row %d has an impossible number", g.last))
		}
	}
	var (
		cells   []string
		columns []uint16
		column  int
		width   int
	)
	err := p.children(func(cell xml.StartElement) error {
		if cell.Name.Local == "extLst" {
			return nil
		} else if cell.Name.Local != "c" {
			return strayElement
		}
		before := column
		column++
		if r := attribute(cell, "r"); r != "" {
			var in int
			column, in = address(r)
			if number == 0 {
				number = in
			}
			if in == 0 || in != number || column <= before {
				return FormatError(fmt.Sprintf("the cell %.12q is out of place", r))
			}
		}
		if column > maxColumns {
			return UnsupportedError("a sheet of more than 16,384 columns")
		}
		text, err := g.book.readCell(p, cell)
		if err != nil || text == "" {
			return err
		}
		cells, columns, width = append(cells, text), append(columns, uint16(column)), column
		g.text += len(text)
		if g.text > maxInflated {
			return UnsupportedError("a sheet with more than 1 GB of text")
		}
		return nil
	})
	if number == 0 {
		number = g.last + 1
	}
	switch g.cells += width; {
	case err != nil:
		return err
	case number <= g.last:
		return FormatError(fmt.Sprintf("row %d comes after row %d", number, g.last))
	case number > maxRows:
		return UnsupportedError("a sheet of more than 1,048,576 rows")
	case g.cells > maxCells:
		return UnsupportedError("a sheet of more than 50 million cells")
	}
	g.last = number
	if width == len(cells) {
		columns = nil
	}
	if width > 0 {
		g.rows, g.columns = append(g.rows, Row{number, slices.Clone(cells)}), append(g.columns, columns)
	}
	return nil
}

// address reads a reference such as AB12, and returns zeros for anything else.
func address(reference string) (column, row int) {
	letters := strings.ToUpper(strings.TrimRight(reference, "0123456789"))
	if letters == "" || len(letters) > 4 {
		return 0, 0
	}
	for _, letter := range letters {
		if letter < 'A' || letter > 'Z' {
			return 0, 0
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column, rowNumber(reference[len(letters):])
}

// rowNumber returns 0 for what is not the number of a row.
func rowNumber(text string) int {
	number, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0
	}
	return int(number)
}
