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
	if value, content := plainNumber(cell); content != Text {
		return value, content
	}
	return anyNumber(cell)
}

// mostPlain is the most characters of a plain number, whose digits a float64 holds exactly.
const mostPlain = 15

var powersOfTen = [mostPlain]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// plainNumber reads a few digits with a point, as most cells are, and returns Text for
// all else. A quotient of two exact numbers is rounded correctly, so it agrees with anyNumber.
func plainNumber(cell string) (float64, Content) {
	sign := 1.0
	if cell != "" && cell[0] == '-' {
		sign, cell = -1, cell[1:]
	}
	if cell == "" || len(cell) > mostPlain || cell == "." {
		return 0, Text
	}
	digits, point := int64(0), -1
	for i := range len(cell) {
		if digit := cell[i] - '0'; digit <= 9 {
			digits = 10*digits + int64(digit)
		} else if cell[i] == '.' && point < 0 {
			point = i
		} else {
			return 0, Text
		}
	}
	if point < 0 {
		return sign * float64(digits), Whole
	}
	return sign * float64(digits) / powersOfTen[len(cell)-1-point], Point
}

func anyNumber(cell string) (float64, Content) {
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
