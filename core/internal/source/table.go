package source

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/delimited"
	"brainstates/internal/words"
)

func textIn(table *delimited.Table) string { return "Text separated by " + table.Separator() }

// series reads the table as one run.
func (g *grid) series(choices Choices) (*Series, *Problem) {
	if problem := g.findHeader(choices.Header); problem != nil {
		return nil, problem
	}
	if len(g.rows) == 0 {
		return nil, refuse("", "It has a header and no values. Save it again, or leave it out.")
	}
	if problem := tooManyValues(len(g.rows), g.width); problem != nil {
		return nil, problem
	}
	columns, label, problem := g.sortColumns()
	if problem != nil {
		return nil, problem
	}
	s, labels, problem := g.values(columns, label)
	if problem != nil && g.isSymmetric() {
		return nil, connectivity()
	} else if problem != nil {
		return nil, problem
	}
	s.Guesses = g.guesses
	var clock []float64
	var numbers []string // of the rows, if they are nodes
	if choices.Index != IndexNo {
		if columns, problem = s.dropDesign(columns); problem != nil {
			return nil, problem
		}
		first := s.node(0)
		clock = s.dropClocks(func(node int) int { return g.left + columns[node] + 1 })
		if falls, _, _ := rise(first); falls == 0 && s.Nodes < len(columns) {
			numbers = atlasLabels(first)
		}
	}
	if s.isConnectivity() {
		return s, nil // to be refused as that
	}
	layout, problem := s.layoutByNames(choices.Layout, labels)
	if problem != nil {
		return nil, problem
	}
	s.Reading = textIn(g.table) + ", without a header"
	if g.header != nil {
		s.Reading = textIn(g.table) + ", with a header"
	}
	if s.orient(layout) {
		if s.Names = labels; labels == nil && numbers != nil {
			s.Names = numbers
			s.guess("The numbers in its first column were taken for the nodes’ labels.")
		}
		return s, nil
	}
	if s.EmptyRows = g.emptyRows; clock != nil {
		s.restoreGaps(clock, slices.Contains([]string{"", "unnamed:_0"}, plainName(g.header[0])))
	}
	return s, nil
}

// isSymmetric reports whether the cells, after any column of names, are a symmetric matrix
// whatever their diagonal, which Fisher's z makes infinite.
func (g *grid) isSymmetric() bool {
	n := len(g.rows)
	if g.width != n && g.width != n+1 {
		return false
	}
	values := make([]float64, 0, n)
	for r := range n {
		cells := g.cells(r)
		if len(cells) != g.width {
			return false
		}
		for _, cell := range cells[g.width-n:] {
			v, _ := delimited.Number(cell)
			values = append(values, v)
		}
	}
	return isSymmetric(n, func(i, j int) float64 { return values[i*n+j] })
}

var timestamp = regexp.MustCompile(`^[\d/. T-]*\d:\d\d[\d:.Z+-]*$`)

// sortColumns returns the columns of values, and that of the rows' names or -1. It
// leaves out text that is the same in every row, such as the name of an image.
func (g *grid) sortColumns() (columns []int, label int, problem *Problem) {
	sample, texts := g.sample(0), 0
	label = -1
	for c := range g.width {
		if isTextColumn(sample, c) {
			texts++
		}
	}
	for c := range g.width {
		if !isTextColumn(sample, c) {
			columns = append(columns, c)
			continue
		}
		cell, last := sample[0][c], g.cells(len(g.rows)-1)
		constant := len(sample) > 2 && !slices.ContainsFunc(append(sample, last), func(cells []string) bool { return c >= len(cells) || cells[c] != cell })
		switch {
		case 2*texts >= g.width && g.width > 2 && len(sample) > 2:
			return nil, 0, unrelated("Column %d holds text, such as %s, so it is no time series. If it is one, keep only a column a node.", g.left+c+1, words.Quote(cell))
		case timestamp.MatchString(cell), g.header != nil && slices.Contains(clockNames, plainName(g.header[c])) && label < 0, constant:
			g.guess("Column %d holds text that names no node, and was left out of the values.", g.left+c+1)
		case label < 0 && len(columns) == 0 && g.width > 1:
			label = c
		case len(sample) > 2 && g.width > 4:
			return nil, 0, refuse(fmt.Sprintf("column %d", g.left+c+1), "It holds text, such as %s. Keep only a column a node, or leave this run out.", words.Quote(cell))
		case len(sample) > 2:
			return nil, 0, unrelated("Column %d holds text, such as %s, so it is no time series. If it is one, keep only a column a node.", g.left+c+1, words.Quote(cell))
		default:
			columns = append(columns, c)
		}
	}
	if len(columns) == 0 {
		return nil, 0, refuse("", "It holds no values. Save it again, or leave it out.")
	}
	return columns, label, nil
}

// values parses those columns, with each row as a frame.
func (g *grid) values(columns []int, label int) (s *Series, labels []string, problem *Problem) {
	s = &Series{Frames: len(g.rows), Nodes: len(columns)}
	for i := 0; i < len(columns) && g.header != nil; i++ {
		s.Names = append(s.Names, g.header[columns[i]])
	}
	mark := delimited.Whole // until a number shows its decimal mark
	room := make([]string, g.full+1)
	for r := range g.rows {
		cells := g.cellsIn(room, r)
		if len(cells) != g.width {
			return nil, nil, g.ragged(r, "this run")
		}
		if r == sampleRows { // by now the width is more than one row's claim
			s.Values = slices.Grow(s.Values, s.Frames*s.Nodes-len(s.Values))
		}
		if label >= 0 {
			labels = append(labels, cells[label])
		}
		for _, c := range columns {
			value, content := delimited.Number(cells[c])
			switch {
			case content == delimited.Text && g.header != nil && slices.Equal(cells[1:], g.header[1:]):
				return nil, nil, refuse(fmt.Sprintf("line %d", g.rows[r].Line), "The header comes again, so two runs seem to be joined in this file. Save each as a file of its own.")
			case content == delimited.Text:
				return nil, nil, refuse(g.place(r, c), "%s is not a number. Correct the cell or leave this run out.", words.Quote(cells[c]))
			case content == delimited.Missing, content == delimited.Whole, content == mark:
			case mark == delimited.Whole:
				mark = content
			default:
				return nil, nil, refuse(g.place(r, c), "%s has another decimal mark than the numbers before it. Use only points or only commas, and no thousands separators.",
					words.Quote(cells[c]))
			}
			s.Values = append(s.Values, value)
		}
	}
	if mark == delimited.Comma {
		g.guess("Commas in numbers were read as decimal marks. If they separate thousands, save without them.")
	}
	return s, labels, nil
}

// blandStems begin the names that programs give to any column, and frames' names.
var blandStems = []string{"", "v", "x", "var", "column", "col", "t", "tr", "time", "frame", "vol", "volume"}

func isBland(names []string) bool {
	return len(names) == 0 || isSerial(names) && slices.Contains(blandStems, strings.Trim(plainName(stem(names[0])), "_")) && !strings.HasPrefix(names[0], "#")
}

// layoutByNames returns the user's choice, or else what the names show, or else "".
func (s *Series) layoutByNames(choice string, rows []string) (string, *Problem) {
	columns := !isBland(s.Names) && count(s.Names, delimited.Text) > 0
	switch {
	case choice != "":
		return choice, nil
	case isBland(rows) || (columns && isSerial(rows) && !isSerial(s.Names)):
		if rows != nil {
			s.guess("The first column numbers the rows, and was left out of the values.")
		}
		return map[bool]string{true: FramesByNodes}[columns], nil
	case !columns && 2*len(slices.Compact(slices.Sorted(slices.Values(rows)))) > len(rows):
		s.guess("The first column holds names, such as %s, so each row was read as a node. If rows are frames, change the layout.", words.Quote(rows[0]))
		return NodesByFrames, nil
	}
	return "", refuse("", "The first column holds text, such as %s, and it is unclear whether rows are frames or nodes. Choose the layout, or remove that column.", words.Quote(rows[0]))
}
