package source

import (
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/notice"
)

// series reads the table as one run.
func (g *grid) series(form string, choices Choices) (*Series, *Problem) {
	if problem := g.findHeader(choices.Header); problem != nil {
		return nil, problem
	}
	if len(g.rows) == 0 {
		return nil, notice.OnlyHeader()
	}
	if problem := tooManyValues(len(g.rows), g.width); problem != nil {
		return nil, problem
	}
	columns, label, problem := g.sortColumns()
	if problem != nil {
		return nil, problem
	}
	s, labels, problem := g.values(columns, label, "this run")
	if problem != nil && g.isSymmetric() {
		return nil, connectivity()
	} else if problem != nil {
		return nil, problem
	}
	s.Remarks = g.remarks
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
	s.Reading = form + ", without a header"
	if g.header != nil {
		s.Reading = form + ", with a header"
	}
	if s.orient(layout) {
		if s.Names = labels; labels == nil && numbers != nil {
			s.Names = numbers
			s.remark(notice.RowNumbersAsLabels())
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
			return nil, 0, notice.TextColumn(g.left+c+1, cell)
		case timestamp.MatchString(cell), g.header != nil && slices.Contains(clockNames, plainName(g.header[c])) && label < 0, constant:
			g.remark(notice.ConstantTextColumn(g.left + c + 1))
		case label < 0 && len(columns) == 0 && g.width > 1:
			label = c
		case len(sample) > 2 && g.width > 4:
			return nil, 0, notice.TextAmongValues(cell).At(notice.Place{Column: g.left + c + 1})
		case len(sample) > 2:
			return nil, 0, notice.TextColumn(g.left+c+1, cell)
		default:
			columns = append(columns, c)
		}
	}
	if len(columns) == 0 {
		return nil, 0, notice.NoValues()
	}
	return columns, label, nil
}

// values parses those columns, with each row as a frame. what is the thing to leave out if one is bad.
func (g *grid) values(columns []int, label int, what notice.Phrase) (s *Series, labels []string, problem *Problem) {
	s = &Series{Frames: len(g.rows), Nodes: len(columns)}
	for i := 0; i < len(columns) && g.header != nil; i++ {
		s.Names = append(s.Names, g.header[columns[i]])
	}
	mark := delimited.Whole // until a number shows its decimal mark
	room := make([]string, g.full+1)
	for r := range g.rows {
		cells := g.cellsIn(room, r)
		if len(cells) != g.width {
			return nil, nil, g.ragged(r, what)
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
				return nil, nil, notice.HeaderAgain().At(notice.Place{Line: g.rows[r].Line})
			case content == delimited.Text:
				return nil, nil, notice.NotANumber(cells[c], what).At(g.place(r, c))
			case content == delimited.Missing, content == delimited.Whole, content == mark:
			case mark == delimited.Whole:
				mark = content
			default:
				return nil, nil, notice.OtherDecimalMark(cells[c]).At(g.place(r, c))
			}
			s.Values = append(s.Values, value)
		}
	}
	if mark == delimited.Comma {
		g.remark(notice.DecimalCommas())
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
			s.remark(notice.RowNumbers())
		}
		return map[bool]string{true: FramesByNodes}[columns], nil
	case !columns && 2*len(slices.Compact(slices.Sorted(slices.Values(rows)))) > len(rows):
		s.remark(notice.NamesInFirstColumn(rows[0]))
		return NodesByFrames, nil
	}
	return "", notice.TextInFirstColumn(rows[0])
}
