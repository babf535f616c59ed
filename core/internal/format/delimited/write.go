package delimited

import (
	"math"
	"strconv"
	"strings"
)

// AppendHeader appends a line of tab-separated names, as [AppendCells] writes text.
func AppendHeader(line []byte, names ...string) []byte {
	for i, name := range names {
		line = appendText(separate(line, i), name, i == 0)
	}
	return append(line, '\n')
}

// AppendRow appends a line of tab-separated values, with n/a for NaN. They have
// that many significant digits, or with -1 all that it takes to read them back.
func AppendRow(line []byte, digits int, values ...float64) []byte {
	for i, v := range values {
		line = appendValue(separate(line, i), v, digits)
	}
	return append(line, '\n')
}

// AppendCells appends a line of strings, ints and float64s of nine digits, with n/a
// for nil, NaN and "". Text stays text: tabs and line breaks become spaces, and what
// a spreadsheet would take for a formula gets a leading apostrophe.
func AppendCells(line []byte, cells ...any) []byte {
	for i, cell := range cells {
		line = separate(line, i)
		if cell == nil || cell == "" {
			cell = math.NaN()
		}
		switch cell := cell.(type) {
		case string:
			line = appendText(line, cell, i == 0)
		case int:
			line = strconv.AppendInt(line, int64(cell), 10)
		case float64:
			line = appendValue(line, cell, 9)
		}
	}
	return append(line, '\n')
}

func separate(line []byte, column int) []byte {
	if column == 0 {
		return line
	}
	return append(line, '\t')
}

func appendText(line []byte, text string, first bool) []byte {
	text = strings.TrimSpace(strings.Map(func(r rune) rune { return max(r, ' ') }, text))
	if text != "" && strings.IndexByte("=+-@", text[0]) >= 0 {
		text = "'" + text
	}
	if strings.Contains(text, `"`) || (first && strings.HasPrefix(text, "#")) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(line, text...)
}

func appendValue(line []byte, v float64, digits int) []byte {
	if math.IsNaN(v) {
		return append(line, "n/a"...)
	}
	return strconv.AppendFloat(line, v, 'g', digits, 64)
}
