package source

import (
	"fmt"
	"slices"

	"brainstates/core/internal/delimited"
	"brainstates/internal/words"
)

// grid is a text table with its parts told apart.
type grid struct {
	table   *delimited.Table
	rows    []delimited.Row // of values
	width   int             // cells in a row, with its label
	header  []string        // as wide as a row, or nil
	labels  []string        // the first column if it is text, or nil
	guesses []string
}

const legacyGuess = "Not Unicode, so read as Windows-1252. If names look wrong, save as UTF-8."

// readTable reads a text table as one run.
func readTable(table *delimited.Table, choices Choices) (*Series, *Problem) {
	g := &grid{table: table, rows: table.Rows}
	if table.Legacy {
		g.guess(legacyGuess)
	}
	if problem := g.findParts(choices.Header); problem != nil {
		return nil, problem
	}
	if table.Padded && g.header == nil {
		g.guess("Every row ends with a separator, which was taken as padding and not as a missing node.")
	}
	s, problem := g.values()
	if problem != nil {
		return nil, problem
	}
	g.dropClocks(s)
	layout, problem := g.layout(choices.Layout, s.Names)
	if problem != nil {
		return nil, problem
	}
	s.Reading = "Text separated by " + table.Separator() + ", without a header"
	if g.header != nil {
		s.Reading = "Text separated by " + table.Separator() + ", with a header"
	}
	if layout == NodesByFrames {
		s.Names = g.labels
	}
	s.orient(layout)
	s.Guesses = g.guesses
	return s, nil
}

func (g *grid) guess(format string, args ...any) {
	g.guesses = append(g.guesses, fmt.Sprintf(format, args...))
}

// findParts sets the width, the labels and the header.
func (g *grid) findParts(choice string) *Problem {
	body := g.rows[min(1, len(g.rows)-1):]
	sample := make([][]string, min(len(body), 25))
	widths := map[int]int{}
	for i := range sample {
		sample[i] = g.table.Cells(body[i])
		if widths[len(sample[i])]++; widths[len(sample[i])] > widths[g.width] {
			g.width = len(sample[i])
		}
	}
	skip := 0
	for c := range g.width {
		switch {
		case !isTextColumn(sample, c):
		case c == 0 && g.width > 1:
			skip, g.labels = 1, []string{}
		case len(sample) > 2 && g.width > 4*count(sample[0], delimited.Text)+1:
			return refuse(fmt.Sprintf("column %d", c+1), "It holds text, such as %s. Keep only a column a node, or leave this run out.", words.Quote(sample[0][c]))
		case len(sample) > 2:
			return unrelated("Column %d holds text, such as %s, so it is no time series. If it is one, keep only a column a node.",
				c+1, words.Quote(sample[0][c]))
		}
	}

	first := g.table.Cells(g.rows[0])
	header, guessed := isHeader(first[min(skip, len(first)):], sample[0][min(skip, len(sample[0])):])
	switch {
	case choice == HeaderNo:
	case header || choice == HeaderYes:
		if guessed && choice == "" {
			g.guess("The first row is all whole numbers, and was taken for a header. If it is data, say that there is no header.")
		}
		if len(first) == g.width-1 && (skip == 1 || isRowNumbers(sample)) {
			first = append([]string{""}, first...) // as R writes row names
		}
		if len(first) != g.width {
			return g.ragged(g.rows[0], len(first))
		}
		g.header, g.rows = first, g.rows[1:]
	case g.table.Comment.Line > 0 && g.width > 2:
		if names := g.table.Cells(g.table.Comment); len(names) == g.width && distinct(names) {
			g.header = names
		}
	}
	if len(g.rows) == 0 {
		return refuse("", "It has a header and no values. Save it again, or leave it out.")
	}
	return tooManyValues(len(g.rows), g.width)
}

func isTextColumn(rows [][]string, column int) bool {
	for _, cells := range rows {
		if column >= len(cells) || count(cells[column:column+1], delimited.Text) == 0 {
			return false
		}
	}
	return true
}

func isRowNumbers(rows [][]string) bool {
	var firsts []string
	for _, cells := range rows {
		firsts = append(firsts, cells[:min(1, len(cells))]...)
	}
	return isSerial(firsts)
}

func (g *grid) ragged(row delimited.Row, cells int) *Problem {
	return refuse(fmt.Sprintf("line %d", row.Line), "This row has %s where the others have %d columns. Correct the row or leave this run out.",
		words.Count(cells, "cell"), g.width)
}

// values parses the cells, with each row as a frame.
func (g *grid) values() (*Series, *Problem) {
	skip := 0
	if g.labels != nil {
		skip = 1
	}
	s := &Series{Frames: len(g.rows), Nodes: g.width - skip}
	if g.header != nil {
		s.Names = g.header[skip:]
	}
	mark := delimited.Whole // until a number shows its decimal mark
	for r, row := range g.rows {
		cells := g.table.Cells(row)
		if len(cells) != g.width {
			return nil, g.ragged(row, len(cells))
		}
		if r == 25 { // by now the width is more than one row's claim
			s.Values = slices.Grow(s.Values, s.Frames*s.Nodes-len(s.Values))
		}
		g.labels = append(g.labels, cells[:skip]...)
		for c := skip; c < len(cells); c++ {
			value, content := delimited.Number(cells[c])
			switch {
			case content == delimited.Text:
				return nil, refuse(g.place(row, c), "%s is not a number. Correct the cell or leave this run out.", words.Quote(cells[c]))
			case content == delimited.Missing, content == delimited.Whole, content == mark:
			case mark == delimited.Whole:
				mark = content
			default:
				return nil, refuse(g.place(row, c), "%s has another decimal mark than the numbers before it. Use only points or only commas, and no thousands separators.",
					words.Quote(cells[c]))
			}
			s.Values = append(s.Values, value)
		}
	}
	if mark == delimited.Comma {
		g.guess("Commas in numbers were read as decimal marks. If they separate thousands, save without them.")
	}
	if s.Nodes == 0 {
		return nil, refuse("", "It holds no values. Save it again, or leave it out.")
	}
	return s, nil
}

func (g *grid) place(row delimited.Row, column int) string {
	place := fmt.Sprintf("line %d, column %d", row.Line, column+1)
	if g.header != nil {
		place += " (" + words.Quote(g.header[column]) + ")"
	}
	return place
}

func (g *grid) dropClocks(s *Series) {
	clocks, uneven := clockColumns(s)
	if len(clocks) == 0 || len(clocks) == s.Nodes {
		return
	}
	for _, c := range clocks {
		g.guess("Column %d counts rows or time, and was left out of the values.", c+1+g.width-s.Nodes)
	}
	if uneven {
		g.guess("That count has gaps, and the rows were taken as following one another. If frames were cut out, put them back as rows of n/a.")
	}
	s.Values, s.Names = without(s.Values, s.Nodes, clocks), without(s.Names, s.Nodes, clocks)
	s.Nodes -= len(clocks)
}

// without returns a matrix of that width less the given columns.
func without[T any](matrix []T, width int, columns []int) (kept []T) {
	for i, v := range matrix {
		if !slices.Contains(columns, i%width) {
			kept = append(kept, v)
		}
	}
	return kept
}

// layout returns the user's choice, or else what the names show, or else "".
func (g *grid) layout(choice string, columns []string) (string, *Problem) {
	namedColumns := columns != nil && !isSerial(columns)
	switch {
	case choice != "":
		return choice, nil
	case g.labels == nil && (namedColumns || count(columns, delimited.Text) > 0):
		return FramesByNodes, nil
	case g.labels == nil:
		return "", nil
	case namedColumns && isSerial(g.labels):
		g.guess("The first column numbers the frames, and was left out of the values.")
		return FramesByNodes, nil
	case !namedColumns && distinct(g.labels) && (!isSerial(g.labels) || count(columns, delimited.Text) == 0):
		g.guess("The first column holds names, such as %s, so each row was read as a node. If rows are frames, change the layout.", words.Quote(g.labels[0]))
		return NodesByFrames, nil
	}
	return "", refuse("", "The first column holds text, such as %s, and it is unclear whether rows are frames or nodes. Choose the layout, or remove that column.",
		words.Quote(g.labels[0]))
}
