package source

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/notice"
)

// mostHeaderRows bounds a header that spans rows.
const mostHeaderRows = 6

// findHeader takes the header off the rows, and names the columns by it.
func (g *grid) findHeader(choice string) *Problem {
	body := g.sample(min(mostHeaderRows+1, len(g.rows)/2))
	lead := 0 // the columns of text before the values
	for lead < g.width-1 && isTextColumn(body, lead) {
		lead++
	}
	past := func(r int) []string {
		cells := g.cells(r)
		return cells[min(lead, len(cells)):]
	}
	rows := 0
	for r := 0; r < min(len(g.rows)-1, mostHeaderRows); r++ {
		cells := past(r)
		// Above or below the names may be rows of numbers, as pandas writes for several levels.
		numbered := len(cells) > 2 && count(cells[1:], delimited.Whole) == filled(cells[1:]) && filled(cells) > 0
		if isWords(cells) && (r == 0 || 2*filled(cells) > len(cells) || isSpanning(cells)) || (numbered && lead == 0 && count(cells[:1], delimited.Text) == 1 && (r > 0 || count(g.cells(1)[:1], delimited.Text) == 1)) {
			rows = r + 1
		} else if !numbered && filled(cells) > 0 {
			break
		}
	}
	if rows == 0 && (choice == HeaderYes || isWords(past(0))) {
		rows = 1
	} else if rows == 0 && choice == "" && len(g.rows) > 1 && isNumberedHeader(past(0), past(1)) {
		rows = 1
		g.remark(notice.WholeNumberHeader())
	}
	decimal := rows == 0 && choice == "" && len(g.rows) > 1 && isDecimalHeader(past(0), past(1))
	if decimal {
		rows = 1
		g.remark(notice.RisingNumberHeader())
	}
	if choice == HeaderNo {
		return nil
	}
	if rows == 0 {
		if names := g.table.Cells(g.table.Comment); g.table.Comment.Line > 0 && g.width > 2 && len(names) == g.width && distinct(names) && !slices.ContainsFunc(names, proseWord.MatchString) {
			if g.header = names; !strings.HasPrefix(names[len(names)-1], "#") { // as AFNI marks every name
				g.remark(notice.CommentAsHeader(g.table.Comment.Line))
			}
		}
		return nil
	}

	var levels [][]string
	for r := range rows {
		cells := g.cells(r)
		if decimal {
			cells = withoutDecimals(cells)
		}
		if len(cells) == g.width-1 && (lead > 0 || isRowNumbers(body)) {
			cells = append([]string{""}, cells...) // as R writes row names
		}
		if len(cells) != g.width {
			return g.ragged(r, "this run")
		}
		levels = append(levels, cells)
	}
	if g.header, g.rows = joinLevels(levels), g.rows[rows:]; rows > 1 {
		g.remark(notice.HeaderOfRows(rows))
	}
	// With an index, a frame without values still has its number, so an empty row is none.
	if len(body) > 1 && (lead > 0 || isRowNumbers(body)) {
		if rows > 1 && lead == 0 {
			g.header[0] = ""
		}
		table := g.table
		g.rows = slices.DeleteFunc(slices.Clone(g.rows), func(row delimited.Row) bool { return filled(table.Cells(row)) == 0 })
	}
	return nil
}

// joinLevels joins the rows of a header with slashes. A name stands over the empty cells
// after it, and a row that is the same throughout, such as units, adds nothing.
func joinLevels(levels [][]string) []string {
	if len(levels) == 1 {
		return levels[0]
	}
	names := make([]string, len(levels[0]))
	for l, level := range levels {
		if rest := slices.Compact(slices.Clone(level[min(1, len(level)-1):])); len(rest) == 1 && len(level) > 2 {
			continue
		}
		for c, cell := range level {
			if cell == "" && c > 0 && l < len(levels)-1 {
				level[c] = level[c-1]
			}
			names[c] = strings.Trim(names[c]+"/"+level[c], "/")
		}
	}
	return names
}

// isNumberedHeader judges a first row of whole numbers by the second. One word among
// measurements makes no header: that is a damaged frame.
func isNumberedHeader(first, second []string) bool {
	whole := count(first, delimited.Whole)
	if whole < 3 || 2*whole <= len(first) || whole+count(first, delimited.Text)+count(first, delimited.Missing) < len(first) || !distinct(first) {
		return false
	}
	measured := 2*count(second, delimited.Whole) < len(second)
	return (measured || isSerial(first[len(first)-whole:])) && !slices.ContainsFunc(first, func(cell string) bool { return strings.HasPrefix(cell, "-") })
}

// proseWord matches what a sentence or a setting has, and a node's name has not.
var proseWord = regexp.MustCompile(`^([Tt]he|of|with|from|by|for|and|in|on|to|is|are|was|using|(?i:extracted|created|generated|written|saved|exported))$|[:=,]$`)

// withoutDecimals rewrites the cells such as 3.0 or 3e+00 as whole numbers.
func withoutDecimals(cells []string) []string {
	cells = slices.Clone(cells)
	for c, cell := range cells {
		if v, _ := delimited.Number(cell); v == math.Round(v) {
			cells[c] = strconv.FormatFloat(v, 'f', 0, 64)
		}
	}
	return cells
}

// isDecimalHeader reports whether a first row is an atlas's labels, written as 1.0, 2.0 and so on.
func isDecimalHeader(first, second []string) bool {
	first = withoutDecimals(first)
	var labels [][]string
	for c, cell := range first {
		if c > 0 || cell != "" {
			labels = append(labels, []string{cell})
		}
	}
	return len(labels) > 3 && isRowNumbers(labels) && isNumberedHeader(first, withoutDecimals(second))
}

func distinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

func stem(name string) string { return strings.TrimRight(name, "0123456789") }

// isSerial reports whether names only count, as in 0, 1, 2 or V1, V2, V3.
func isSerial(names []string) bool {
	var firstNumber int
	for i, name := range names {
		number, err := strconv.Atoi(name[len(stem(name)):])
		if i == 0 {
			firstNumber = number
		}
		if err != nil || stem(name) != stem(names[0]) || number != firstNumber+i {
			return false
		}
	}
	return true
}

// Unnamed reports whether nodes have no names, or only numbers in their own order.
func Unnamed(names []string) bool { return isSerial(names) }

// MatchByPlace reports whether two runs' names only count their columns, and so cannot
// tell which nodes are the same. ROI_2 to ROI_9 and ROI_1 to ROI_8 can.
func MatchByPlace(a, b []string) bool {
	counts := func(names []string) bool {
		return isSerial(names) && slices.Contains([]string{"", "1"}, strings.TrimLeft(names[0][len(stem(names[0])):], "0"))
	}
	return len(a) == 0 || len(b) == 0 || (counts(a) && counts(b) && (stem(a[0]) != stem(b[0]) || isBland(a) || stem(a[0]) == "node "))
}

func isTextColumn(rows [][]string, column int) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(cells []string) bool {
		return column >= len(cells) || count(cells[column:column+1], delimited.Text) == 0
	})
}

// isRowNumbers reports whether the first column is whole numbers that rise.
func isRowNumbers(rows [][]string) bool {
	last := -1
	for _, cells := range rows {
		n, err := strconv.Atoi(cells[0])
		if err != nil || n <= last {
			return false
		}
		last = n
	}
	return true
}
