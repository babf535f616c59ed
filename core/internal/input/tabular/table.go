package tabular

import (
	"regexp"
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// Series reads the table as one run.
func (g *Grid) Series(form string, choices timeseries.Choices) (*timeseries.Series, *notice.Remark) {
	if problem := g.findHeader(choices.Header); problem != nil {
		return nil, problem
	}
	if len(g.Rows) == 0 {
		return nil, notice.OnlyHeader()
	}
	if problem := timeseries.TooManyValues(len(g.Rows), g.Width); problem != nil {
		return nil, problem
	}
	columns, label, problem := g.sortColumns()
	if problem != nil {
		return nil, problem
	}
	columns = g.oneStatistic(columns)
	s, labels, problem := g.ReadValues(columns, label, "this run")
	if problem != nil && g.isSymmetric() {
		return nil, notice.ConnectivityMatrix()
	} else if problem != nil {
		return nil, problem
	}
	s.Remarks = g.Remarks
	var clock []float64
	var numbers []string // of the rows, if they are nodes
	if choices.Index != timeseries.IndexNo {
		if columns, problem = dropDesign(s, columns); problem != nil {
			return nil, problem
		}
		first := s.Node(0)
		clock = dropClocks(s, func(node int) int { return g.left + columns[node] + 1 })
		if falls, _, _ := rise(first); falls == 0 && s.Nodes < len(columns) {
			numbers = atlasLabels(first)
		}
	}
	if s.IsConnectivity() {
		return s, nil // to be refused as that
	}
	layout, problem := layoutByNames(s, choices.Layout, labels)
	if problem != nil {
		return nil, problem
	}
	s.Reading = form + ", without a header"
	if g.Header != nil {
		s.Reading = form + ", with a header"
	}
	if s.Orient(layout) {
		s.Names = labels
		if labels == nil && numbers != nil {
			s.Names = numbers
			s.AddRemark(notice.RowNumbersAsLabels())
		}
		return s, nil
	}
	s.EmptyRows = g.emptyRows
	if clock != nil {
		restoreGaps(s, clock)
	}
	return s, nil
}

// isSymmetric reports whether the cells, after any column of names, are a symmetric matrix
// whatever their diagonal, which Fisher's z makes infinite.
func (g *Grid) isSymmetric() bool {
	n := len(g.Rows)
	if g.Width != n && g.Width != n+1 {
		return false
	}
	values := make([]float64, 0, n)
	for r := range n {
		cells := g.Cells(r)
		if len(cells) != g.Width {
			return false
		}
		for _, cell := range cells[g.Width-n:] {
			v, _ := delimited.Number(cell)
			values = append(values, v)
		}
	}
	return timeseries.IsSymmetric(n, func(i, j int) float64 { return values[i*n+j] })
}

var timestamp = regexp.MustCompile(`^[\d/. T-]*\d:\d\d[\d:.Z+-]*$`)

// subBrick matches how AFNI names a volume, such as errts.nii_0[?].
var subBrick = regexp.MustCompile(`\d\[.*\]$`)

// thousands matches numbers such as 1,503.5, 1.503,5 or 1'503.
var thousands = regexp.MustCompile(`^-?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,}|(\.\d{3})+,\d+|(['’ \x{a0}\x{202f}]\d{3})+([.,]\d+)?)$`)

// namesRecordings reports whether a column is headed as telling whose a row is.
func (g *Grid) namesRecordings(column int) bool {
	if g.Header == nil {
		return false
	}
	name := timeseries.PlainName(g.Header[column])
	return name == "file" || slices.Contains(recordingNames, name)
}

// sortColumns returns the columns of values, and that of the rows' names or -1. It
// leaves out text that is the same in every row, such as the name of an image.
func (g *Grid) sortColumns() (columns []int, label int, problem *notice.Remark) {
	sample, texts := g.Sample(0), 0
	label = -1
	for c := range g.Width {
		if IsTextColumn(sample, c) {
			texts++
		}
	}
	for c := range g.Width {
		if !IsTextColumn(sample, c) {
			columns = append(columns, c)
			continue
		}
		cell, last := sample[0][c], g.Cells(len(g.Rows)-1)
		constant := len(sample) > 2 && !slices.ContainsFunc(append(sample, last), func(cells []string) bool { return c >= len(cells) || cells[c] != cell })
		switch {
		case thousands.MatchString(cell):
			return nil, 0, notice.ThousandsSeparators(cell).At(g.Place(0, c))
		case g.namesRecordings(c) && !constant && len(sample) > 2 && sample[1][c] == cell:
			return nil, 0, notice.RunColumnChanges(g.Header[c])
		case 2*texts >= g.Width && g.Width > 2 && len(sample) > 2:
			return nil, 0, notice.TextColumn(g.left+c+1, cell)
		case timestamp.MatchString(cell), subBrick.MatchString(cell), g.Header != nil && slices.Contains(clockNames, timeseries.PlainName(g.Header[c])) && label < 0, constant:
			g.AddRemark(notice.ConstantTextColumn(g.left + c + 1))
		case label < 0 && len(columns) == 0 && g.Width > 1:
			label = c
		case len(sample) > 2 && g.Width > 4:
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

// ReadValues parses those columns, with each row as a frame. what is the thing to leave out if one is bad.
func (g *Grid) ReadValues(columns []int, label int, what notice.Phrase) (s *timeseries.Series, labels []string, problem *notice.Remark) {
	s = &timeseries.Series{Frames: len(g.Rows), Nodes: len(columns)}
	for i := 0; i < len(columns) && g.Header != nil; i++ {
		s.Names = append(s.Names, g.Header[columns[i]])
	}
	mark := delimited.Whole // until a number shows its decimal mark
	room := make([]string, g.full+1)
	for r := range g.Rows {
		cells := g.cellsIn(room, r)
		if len(cells) != g.Width {
			return nil, nil, g.Ragged(r, what)
		}
		if r == SampleRows { // by now the width is more than one row's claim
			s.Values = slices.Grow(s.Values, s.Frames*s.Nodes-len(s.Values))
		}
		if label >= 0 {
			labels = append(labels, cells[label])
		}
		for _, c := range columns {
			value, content := delimited.Number(cells[c])
			switch {
			case content == delimited.Text && g.Header != nil && slices.Equal(cells[1:], g.Header[1:]):
				return nil, nil, notice.HeaderAgain().At(notice.Place{Line: g.Rows[r].Line})
			case content == delimited.Text && thousands.MatchString(cells[c]):
				return nil, nil, notice.ThousandsSeparators(cells[c]).At(g.Place(r, c))
			case content == delimited.Text:
				return nil, nil, notice.NotANumber(cells[c], what).At(g.Place(r, c))
			case content == delimited.Missing, content == delimited.Whole, content == mark:
			case mark == delimited.Whole:
				mark = content
			default:
				return nil, nil, notice.OtherDecimalMark(cells[c]).At(g.Place(r, c))
			}
			s.Values = append(s.Values, value)
		}
	}
	if mark == delimited.Comma {
		g.AddRemark(notice.DecimalCommas())
	}
	return s, labels, nil
}

// layoutByNames returns the user's choice, or else what the names show, or else "".
func layoutByNames(s *timeseries.Series, choice string, rows []string) (string, *notice.Remark) {
	columns := timeseries.AreOfNodes(s.Names) && CountCells(s.Names, delimited.Text) > 0
	switch {
	case choice != "":
		return choice, nil
	case timeseries.IsBland(rows) || (columns && timeseries.IsSerial(rows) && !timeseries.IsSerial(s.Names)):
		if rows != nil {
			s.AddRemark(notice.RowNumbers())
		}
		if columns {
			return timeseries.FramesByNodes, nil
		}
		return "", nil
	case !columns && 2*len(slices.Compact(slices.Sorted(slices.Values(rows)))) > len(rows):
		s.AddRemark(notice.NamesInFirstColumn(rows[0]))
		return timeseries.NodesByFrames, nil
	}
	return "", notice.TextInFirstColumn(rows[0])
}
