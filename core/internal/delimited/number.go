package delimited

import (
	"math"
	"strconv"
	"strings"
)

// Content is what a cell holds.
type Content int

// The contents of a cell.
const (
	Text    Content = iota // anything else, infinities too
	Missing                // nothing, or a word for nothing, such as n/a
	Whole                  // a number without a decimal mark
	Point                  // a number with a decimal point
	Comma                  // a number with a decimal comma
)

// IsNumber reports whether the cell holds a finite number.
func (c Content) IsNumber() bool { return c >= Whole }

// Number returns a cell's value, or NaN if it has none.
func Number(cell string) (float64, Content) {
	content := Whole
	if strings.IndexByte(cell, '.') >= 0 {
		content = Point
	} else if strings.IndexByte(cell, ',') >= 0 {
		content, cell = Comma, strings.Replace(cell, ",", ".", 1)
	}
	if rest, found := strings.CutPrefix(cell, "−"); found {
		cell = "-" + rest
	}
	value, err := strconv.ParseFloat(cell, 64)
	if err == nil && math.Abs(value) <= math.MaxFloat64 && strings.IndexByte(cell, '_') < 0 {
		return value, content
	}
	switch strings.ToLower(cell) {
	case "", "n/a", "na", "nan", "-nan", "#n/a", "null":
		return math.NaN(), Missing
	}
	return math.NaN(), Text
}
