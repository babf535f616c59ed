package delimited

import (
	"math"
	"strconv"
	"strings"
)

// AppendHeader appends a line of tab-separated names. They stay text: tabs and
// line breaks become spaces, and a name that a spreadsheet would take for a
// formula gets a leading apostrophe.
func AppendHeader(line []byte, names ...string) []byte {
	for i, name := range names {
		if i > 0 {
			line = append(line, '\t')
		}
		name = strings.TrimSpace(strings.Map(func(r rune) rune { return max(r, ' ') }, name))
		if name != "" && strings.IndexByte("=+-@", name[0]) >= 0 {
			name = "'" + name
		}
		if strings.Contains(name, `"`) || (i == 0 && strings.HasPrefix(name, "#")) {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		line = append(line, name...)
	}
	return append(line, '\n')
}

// AppendRow appends a line of tab-separated values, with n/a for NaN. They have
// that many significant digits, or with -1 all that it takes to read them back.
func AppendRow(line []byte, digits int, values ...float64) []byte {
	for i, v := range values {
		if i > 0 {
			line = append(line, '\t')
		}
		if math.IsNaN(v) {
			line = append(line, "n/a"...)
		} else {
			line = strconv.AppendFloat(line, v, 'g', digits, 64)
		}
	}
	return append(line, '\n')
}
