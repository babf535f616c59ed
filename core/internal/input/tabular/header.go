package tabular

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// mostHeaderRows bounds a header that spans rows.
const mostHeaderRows = 6

// findHeader takes the header off the rows, and names the columns by it.
func (g *Grid) findHeader(choice string) *notice.Remark {
	body := g.Sample(min(mostHeaderRows+1, len(g.Rows)/2))
	lead := 0 // the columns of text before the values
	for lead < g.Width-1 && IsTextColumn(body, lead) {
		lead++
	}
	past := func(r int) []string {
		cells := g.Cells(r)
		return cells[min(lead, len(cells)):]
	}
	rows := 0
	for r := 0; r < min(len(g.Rows)-1, mostHeaderRows); r++ {
		cells := past(r)
		// Above or below the names may be rows of numbers, as pandas writes for several levels.
		numbered := len(cells) > 2 && CountCells(cells[1:], delimited.Whole) == Filled(cells[1:]) && Filled(cells) > 0
		if IsWords(cells) && (r == 0 || 2*Filled(cells) > len(cells) || isSpanning(cells)) ||
			(numbered && lead == 0 && CountCells(cells[:1], delimited.Text) == 1 && (r > 0 || CountCells(g.Cells(1)[:1], delimited.Text) == 1)) {
			rows = r + 1
		} else if !numbered &&
			Filled(cells) > 0 {
			break
		}
	}
	if rows == 0 && (choice == timeseries.HeaderYes || IsWords(past(0))) {
		rows = 1
	} else if rows == 0 && choice == "" && len(g.Rows) > 1 && isNumberedHeader(past(0), past(1)) {
		rows = 1
		g.AddRemark(notice.WholeNumberHeader())
	}
	decimal := rows == 0 && choice == "" && len(g.Rows) > 1 && isDecimalHeader(past(0), past(1))
	if decimal {
		rows = 1
		g.AddRemark(notice.RisingNumberHeader())
	}
	if choice == timeseries.HeaderNo {
		return nil
	}
	if rows == 0 {
		if names := g.Table.Cells(
			g.Table.Comment,
		); g.Table.Comment.Line > 0 && g.Width > 2 && len(names) == g.Width && timeseries.AreDistinct(names) &&
			!slices.ContainsFunc(names, proseWord.MatchString) {
			g.Header = names
			if !strings.HasPrefix(names[len(names)-1], "#") { // as AFNI marks every name
				g.AddRemark(notice.CommentAsHeader(g.Table.Comment.Line))
			}
		}
		return nil
	}

	var levels [][]string
	for r := range rows {
		cells := g.Cells(r)
		if decimal {
			cells = WithoutDecimals(cells)
		}
		if len(cells) == g.Width-1 && (lead > 0 || IsRowNumbers(body)) {
			cells = append([]string{""}, cells...) // as R writes row names
		}
		if len(cells) != g.Width {
			return g.Ragged(r, "this run")
		}
		levels = append(levels, cells)
	}
	g.Header, g.Rows = joinLevels(levels), g.Rows[rows:]
	if rows > 1 {
		g.AddRemark(notice.HeaderOfRows(rows))
	}
	// With an index, a frame without values still has its number, so an empty row is none.
	if len(body) > 1 && (lead > 0 || IsRowNumbers(body)) {
		if rows > 1 && lead == 0 {
			g.Header[0] = ""
		}
		table := g.Table
		g.Rows = slices.DeleteFunc(slices.Clone(g.Rows), func(row delimited.Row) bool { return Filled(table.Cells(row)) == 0 })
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
	whole := CountCells(first, delimited.Whole)
	if whole < 3 || 2*whole <= len(first) || whole+CountCells(first, delimited.Text)+CountCells(first, delimited.Missing) < len(first) ||
		!timeseries.AreDistinct(first) {
		return false
	}
	measured := 2*CountCells(second, delimited.Whole) < len(second)
	return (measured || timeseries.IsSerial(first[len(first)-whole:])) && !slices.ContainsFunc(first, func(cell string) bool { return strings.HasPrefix(cell, "-") })
}

// proseWord matches what a sentence or a setting has, and a node's name has not.
var proseWord = regexp.MustCompile(`^([Tt]he|of|with|from|by|for|and|in|on|to|is|are|was|using|(?i:extracted|created|generated|written|saved|exported))$|[:=,]$`)

// WithoutDecimals rewrites the cells such as 3.0 or 3e+00 as whole numbers.
func WithoutDecimals(cells []string) []string {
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
	first = WithoutDecimals(first)
	var labels [][]string
	for c, cell := range first {
		if c > 0 || cell != "" {
			labels = append(labels, []string{cell})
		}
	}
	return len(labels) > 3 && IsRowNumbers(labels) && isNumberedHeader(first, WithoutDecimals(second))
}

// IsTextColumn reports whether a column holds text in every one of the rows.
func IsTextColumn(rows [][]string, column int) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(cells []string) bool {
		return column >= len(cells) || CountCells(cells[column:column+1], delimited.Text) == 0
	})
}

// IsRowNumbers reports whether the first column is whole numbers that rise.
func IsRowNumbers(rows [][]string) bool {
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
