// Package delimited reads and writes tables as text.
//
// It reads RFC 4180, and departs from it as real files do: cells may be
// separated by tabs, semicolons, bars or spaces; lines may end in any way; blank
// lines and lines that begin with # or % are passed over; and the text may be UTF-8,
// UTF-16, or in a code page of one byte a letter. A quoted cell may span a few lines.
// Accented letters come out in the composed form of Unicode, however they were stored.
package delimited

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// ErrNotText reports a file that holds binary data.
var ErrNotText = errors.New("not a text file")

// Row is one line of a table.
type Row struct {
	Line  int // in the file, from 1
	text  string
	cells []string // of a sheet, in place of the text
}

// Table is a text file cut into rows, whose cells are split on demand.
type Table struct {
	Rows []Row
	// Comment is the last comment before the rows, where AFNI puts its header.
	// Its Line is 0 if there is none.
	Comment Row
	// Legacy says that the text was not Unicode, and no code page was named.
	Legacy bool
	// Padded says that every row ends with a separator, which makes no cell.
	Padded bool

	separator byte // ' ' stands for any stretch of white space
	width     int  // of a sheet
}

// Parse decodes a file and finds its separator. Text that is not Unicode is taken
// to be in the code page, which is one of [CodePages] or empty for Windows-1252.
func Parse(data []byte, codePage string) (*Table, error) {
	t := &Table{}
	var err error
	if data, t.Legacy, err = decode(data, codePage); err != nil || bytes.IndexByte(data, 0) >= 0 {
		return nil, ErrNotText
	}
	text := strings.TrimRight(strings.TrimLeft(string(norm.NFC.Bytes(data)), "\ufeff"), "\x1a")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	for next := 1; text != ""; {
		row, lines := firstRow(text)
		line := next
		text, next = text[min(len(row)+1, len(text)):], next+lines
		if lines > 1 {
			row = strings.ReplaceAll(row, "\n", " ")
		}
		switch trimmed := strings.TrimLeft(row, " "); {
		case trimmed == "":
		case line == 1 && len(trimmed) == len("sep=;") && strings.HasPrefix(trimmed, "sep="): // Excel's hint
		case (trimmed[0] != '#' && !strings.HasPrefix(trimmed, "% ")) || isSpreadsheetError(trimmed):
			t.Rows = append(t.Rows, Row{Line: line, text: row})
		case len(t.Rows) == 0:
			t.Comment = Row{Line: line, text: strings.TrimPrefix(strings.TrimPrefix(trimmed, "# "), "% ")}
		}
	}
	t.findSeparator()
	return t, nil
}

// firstRow returns the first line, or the few that a quoted cell in it spans.
func firstRow(text string) (row string, lines int) {
	const mostLines = 8
	first, _, _ := strings.Cut(text, "\n")
	open := strings.LastIndexByte(first, '"')
	if strings.Count(first, `"`)%2 == 0 || strings.HasPrefix(first, "#") || (open > 0 && !strings.Contains("\t;|,", first[open-1:open])) {
		return first, 1
	}
	for row, lines = first, 2; len(row) < len(text) && lines <= mostLines; lines++ {
		next, _, _ := strings.Cut(text[len(row)+1:], "\n")
		row = text[:len(row)+1+len(next)]
		if strings.Count(next, `"`)%2 == 1 {
			return row, lines
		}
	}
	return first, 1
}

// Add appends a row of a sheet, which has at least one cell. All of them are as
// wide as the widest.
func (t *Table) Add(line int, cells []string) {
	for i, cell := range cells {
		cells[i] = norm.NFC.String(strings.TrimSpace(cell))
	}
	t.Rows, t.width = append(t.Rows, Row{Line: line, cells: cells}), max(t.width, len(cells))
}

// isSpreadsheetError tells a row that begins with a cell such as #N/A from a comment.
func isSpreadsheetError(row string) bool {
	for _, code := range []string{"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"} {
		if strings.HasPrefix(row, code) {
			return true
		}
	}
	return false
}

// findSeparator takes the first candidate that splits most of the leading rows.
// Commas come last, since they may be decimal.
func (t *Table) findSeparator() {
	sample := t.Rows[:min(len(t.Rows), 20)]
	for _, t.separator = range []byte("\t;|,") {
		split := 0
		for _, row := range sample {
			if len(t.split(nil, row.text)) > 1 {
				split++
			}
		}
		if 2*split > len(sample) && (t.separator != ',' || !hasDecimalCommas(sample)) {
			t.Padded = t.endsEveryRow()
			return
		}
	}
	t.separator = ' '
}

// hasDecimalCommas reports whether most rows are numbers such as 1,5 with spaces between.
func hasDecimalCommas(rows []Row) bool {
	found := 0
	for _, row := range rows {
		words := strings.Fields(row.text)
		if len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool {
			_, content := Number(word)
			return content == Text || content == Point || strings.HasSuffix(word, ",") || strings.HasPrefix(word, ",")
		}) {
			found++
		}
	}
	return 2*found > len(rows)
}

func (t *Table) endsEveryRow() bool {
	for _, row := range t.Rows {
		if text := strings.TrimRight(row.text, " "); text[len(text)-1] != t.separator {
			return false
		}
	}
	return true
}

// Separator names what separates the cells, in the plural.
func (t *Table) Separator() string {
	return map[byte]string{'\t': "tabs", ';': "semicolons", '|': "bars", ',': "commas", ' ': "spaces"}[t.separator]
}

// Cells splits a row, and trims the quotes and white space of each cell.
func (t *Table) Cells(row Row) []string { return t.CellsIn(nil, row) }

// CellsIn is like [Table.Cells], and may overwrite room to hold them.
func (t *Table) CellsIn(room []string, row Row) []string {
	if row.cells != nil {
		return append(append(room[:0], row.cells...), make([]string, t.width-len(row.cells))...)
	}
	cells := t.split(room, row.text)
	if last := len(cells) - 1; t.Padded && cells[last] == "" {
		return cells[:last]
	}
	return cells
}

// split is ours because encoding/csv cannot split on stretches of white space.
func (t *Table) split(room []string, text string) []string {
	spaces := t.separator == ' '
	if spaces && !strings.Contains(text, `"`) {
		return strings.Fields(text)
	}
	if spaces {
		text = strings.TrimSpace(strings.ReplaceAll(text, "\t", " "))
	}
	if cap(room) == 0 {
		room = make([]string, 0, strings.Count(text, string(t.separator))+1)
	}
	cells, start := room[:0], 0
	// Most cells have no quote and nothing to trim.
	for i := range len(text) {
		if c := text[i]; c == t.separator && !spaces {
			cells, start = append(cells, text[start:i]), i+1
		} else if c <= '"' || c >= utf8.RuneSelf {
			return t.splitQuoted(cells, text[start:])
		}
	}
	return append(cells, text[start:])
}

// splitQuoted appends the cells of any text.
func (t *Table) splitQuoted(cells []string, text string) []string {
	for {
		text = strings.TrimLeft(text, " ")
		end := closingQuote(text)
		if next := strings.IndexByte(text[end:], t.separator); next >= 0 {
			end += next
		} else {
			end = len(text)
		}
		cell := strings.TrimSpace(text[:end])
		if len(cell) > 1 && closingQuote(cell) == len(cell) {
			cell = strings.TrimSpace(strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`))
		}
		cells = append(cells, cell)
		if end == len(text) {
			return cells
		}
		text = text[end+1:]
	}
}

// closingQuote returns the length of the quoted string that text begins with, or 0.
func closingQuote(text string) int {
	if text == "" || text[0] != '"' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			i++
			if i == len(text) || text[i] != '"' {
				return i
			}
		}
	}
	return 0
}
