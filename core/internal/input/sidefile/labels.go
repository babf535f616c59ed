package sidefile

import (
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/tabular"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// LabelTable is the names of an atlas's regions. Only the atlas can tell which column has their labels.
type LabelTable struct {
	Names []string
	// Columns are those that might, with a whole number for each name, or -1.
	Columns []LabelColumn
}

// LabelColumn is one of a table's columns, from 1.
type LabelColumn struct {
	Number int
	Labels []int
}

// ReadLabels takes rows of any length, as atlases' own tables have them.
func ReadLabels(table *delimited.Table) (File, *notice.Remark) {
	header, rows := labelRows(table)
	found, best := &LabelTable{}, []int{0, 0, 0, 0, 0}
	var sides []string
	for c := 0; len(rows) > 0 && c < min(len(rows[0]), 20); c++ {
		cells, labels, texts, letters := make([]string, len(rows)), make([]int, len(rows)), map[string]bool{}, 0
		for r := range rows {
			cells[r], labels[r] = cellOf(rows[r], c), -1
			if v, is := delimited.Number(cells[r]); is.IsNumber() && v >= 0 && v < 1<<31 && v == float64(int(v)) {
				labels[r] = int(v)
			} else if is == delimited.Text && cells[r][0] != '#' { // which is a colour
				texts[cells[r]], letters = true, letters+len(cells[r])
			}
		}
		heading := timeseries.PlainName(cellOf(header, c))
		if given := slices.DeleteFunc(slices.Clone(labels), func(l int) bool { return l < 0 }); 2*len(given) > len(rows) && distinctNumbers(given) {
			// A column that is headed as labels goes before one that may only count the rows.
			at := len(found.Columns) * (1 - oneIf(slices.Contains(labelHeadings, heading)))
			found.Columns = slices.Insert(found.Columns, at, LabelColumn{c + 1, labels})
		}
		named := slices.Contains(tabular.NameColumns, heading) || strings.Contains(heading, "name")
		rank := []int{oneIf(named && len(texts) == len(rows)), oneIf(named), oneIf(heading == "name"), len(texts), letters}
		if slices.Contains([]string{"hemi", "hemisphere", "side", "lr"}, heading) {
			sides = cells
		} else if len(texts) > 0 && slices.Compare(rank, best) > 0 {
			found.Names, best = cells, rank
		}
	}
	if found.Names == nil {
		return File{}, notice.NoNameColumn()
	}
	for i := 0; i < len(sides) && best[3] < len(rows); i++ { // names repeat, for the left and the right
		found.Names[i] = strings.TrimSpace(found.Names[i] + " " + sides[i])
	}
	return File{Side: Side{Labels: found}}, nil
}

// labelHeadings lacks "index", which pandas gives to whatever counted the rows before.
var labelHeadings = []string{"id", "label", "value", "roi_id", "label_id", "roi_label", "intensity"}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func cellOf(cells []string, c int) string {
	if c < len(cells) {
		return cells[c]
	}
	return ""
}

func distinctNumbers(numbers []int) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(numbers)))) == len(numbers)
}

// labelRows returns a row for each region, with its name whole.
func labelRows(table *delimited.Table) (header []string, rows [][]string) {
	spaced := table.Separator() == "spaces"
	for _, row := range table.Rows {
		if cells := table.Cells(row); tabular.Filled(cells) > 0 {
			rows = append(rows, cells)
		}
	}
	hasNumber := func(cells []string) bool { return tabular.CountCells(cells, delimited.Whole) > 0 }
	if len(rows) > 1 && len(rows)%2 == 0 && len(rows[1]) == 5 && tabular.NumbersIn(rows[1]) == 5 && len(rows[len(rows)-1]) == 5 && spaced {
		for i := range len(rows) / 2 { // Workbench has a line for the name, and one for the label and its colour
			rows[i] = append([]string{strings.Join(rows[2*i], " ")}, rows[2*i+1][0])
		}
		return nil, rows[:len(rows)/2]
	}
	for i := 0; i < len(rows) && spaced; i++ {
		rows[i] = joinWords(rows[i])
	}
	// Titles and a header have no number. In a bare list only a known word tells a header.
	first := slices.IndexFunc(rows, hasNumber)
	switch bare := 2*len(slices.DeleteFunc(slices.Clone(rows), hasNumber)) > len(rows); {
	case !bare && first > 0:
		header, rows = rows[first-1], rows[first:]
	case bare && tabular.AnyColumn(rows[0], tabular.NameColumns...) >= 0:
		header, rows = rows[0], rows[1:]
	case bare && table.Separator() != "tabs":
		between := ", "
		if spaced {
			between = " "
		}
		for i, cells := range rows {
			rows[i] = []string{strings.Join(cells, between)}
		}
	}
	if len(rows) > 0 && len(header) == len(rows[0])-1 { // R leaves out the name of its row names
		header = append([]string{""}, header...)
	}
	return header, rows
}

// joinWords makes one cell of all from the first word to the last, for names with spaces in a table of spaces.
func joinWords(cells []string) []string {
	first, last := -1, -1
	for c := range cells {
		if tabular.CountCells(cells[c:c+1], delimited.Text) == 1 && cells[c][0] != '#' {
			last = c
			if first < 0 {
				first = c
			}
		}
	}
	if first < 0 {
		return cells
	}
	return slices.Concat(cells[:first], []string{strings.Join(cells[first:last+1], " ")}, cells[last+1:])
}
