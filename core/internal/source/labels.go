package source

import (
	"slices"
	"strings"

	"brainstates/core/internal/delimited"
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

// readLabels takes rows of any length, as atlases' own tables have them.
func readLabels(table *delimited.Table) (content, *Problem) {
	var rows [][]string
	for _, row := range table.Rows {
		if cells := table.Cells(row); filled(cells) > 0 && table.Separator() == "spaces" {
			rows = append(rows, joinWords(cells))
		} else if filled(cells) > 0 {
			rows = append(rows, cells)
		}
	}
	// Titles and a header have no number. In a bare list only a known word tells a header.
	numbered := slices.IndexFunc(rows, func(cells []string) bool { return count(cells, delimited.Whole) > 0 })
	var header []string
	if numbered > 0 {
		header, rows = rows[numbered-1], rows[numbered:]
	} else if numbered < 0 && len(rows) > 0 && anyColumn(rows[0], nameColumns...) >= 0 {
		header, rows = rows[0], rows[1:]
	}
	if len(rows) > 0 && len(header) == len(rows[0])-1 { // R leaves out the name of its row names
		header = append([]string{""}, header...)
	}
	cell := func(cells []string, c int) string {
		return append(cells[min(c, len(cells)):len(cells):len(cells)], "")[0]
	}
	found, name, best := &LabelTable{}, -1, []int{0, 0, 0}
	for c := 0; len(rows) > 0 && c < min(len(rows[0]), 20); c++ {
		labels, texts, letters := make([]int, len(rows)), map[string]bool{}, 0
		for r, cells := range rows {
			labels[r] = -1
			if v, is := delimited.Number(cell(cells, c)); is.IsNumber() && v >= 0 && v < 1<<31 && v == float64(int(v)) {
				labels[r] = int(v)
			} else if is == delimited.Text {
				texts[cells[c]], letters = true, letters+len(cells[c])
			}
		}
		if given := slices.DeleteFunc(slices.Clone(labels), func(l int) bool { return l < 0 }); 2*len(given) > len(rows) && distinctNumbers(given) {
			found.Columns = append(found.Columns, LabelColumn{c + 1, labels})
		}
		// A known heading counts first, then how many names differ, then their length.
		heading := slices.Index(nameColumns, plainName(cell(header, c)))
		if rank := []int{(len(nameColumns) - heading) % (len(nameColumns) + 1), len(texts), letters}; len(texts) > 0 && slices.Compare(rank, best) > 0 {
			name, best = c, rank
		}
	}
	if name < 0 {
		return content{}, refuse("", "It has no column of names. Give a table with each region’s label and name, or leave it out.")
	}
	for _, cells := range rows {
		found.Names = append(found.Names, cell(cells, name))
	}
	return content{side: Side{Labels: found}}, nil
}

func distinctNumbers(numbers []int) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(numbers)))) == len(numbers)
}

// joinWords makes one cell of neighbouring words, for names with spaces in a table of spaces.
func joinWords(cells []string) (joined []string) {
	for i, cell := range cells {
		if i > 0 && count(cells[i-1:i+1], delimited.Text) == 2 {
			joined[len(joined)-1] = strings.Join([]string{joined[len(joined)-1], cell}, " ")
		} else {
			joined = append(joined, cell)
		}
	}
	return joined
}
