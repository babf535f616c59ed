package source

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/delimited"
)

// isHeader judges a table's first row by it and the second, neither with its row
// label. A header of numbers is a guess. One word among measurements makes no
// header: that is a damaged frame.
func isHeader(first, second []string) (header, guessed bool) {
	text, whole := count(first, delimited.Text), count(first, delimited.Whole)
	blank := count(first, delimited.Missing)
	if 2*blank > len(first) { // a title, perhaps
		return false, false
	}
	if 2*text > len(first)-blank {
		return true, false
	}
	if whole < 3 || text+whole+blank < len(first) || !distinct(first) {
		return false, false
	}
	measured := 2*count(second, delimited.Whole) < len(second)
	header = (measured || isSerial(first[len(first)-whole:])) && !slices.ContainsFunc(first, isNegative)
	return header, header
}

func isNegative(cell string) bool { return strings.HasPrefix(cell, "-") }

func distinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// isSerial reports whether names only count, as in 0, 1, 2 or V1, V2, V3.
func isSerial(names []string) bool {
	var firstStem string
	var firstNumber int
	for i, name := range names {
		stem := strings.TrimRight(name, "0123456789")
		number, err := strconv.Atoi(name[len(stem):])
		if i == 0 {
			firstStem, firstNumber = stem, number
		}
		if err != nil || stem != firstStem || number != firstNumber+i {
			return false
		}
	}
	return true
}

var clockNames = []string{"frame", "frames", "index", "t", "time", "times", "time_s", "time (s)", "seconds", "timepoint", "tr", "volume", "scan", "unnamed: 0"}

// clockColumns returns the columns that count frames or time, and are no nodes:
// those so named that only rise, and a first one that alone rises evenly.
func clockColumns(s *Series) (columns []int, uneven bool) {
	for c := range s.Nodes {
		named := s.Names != nil && (slices.Contains(clockNames, strings.ToLower(s.Names[c])) || (c == 0 && s.Names[c] == ""))
		if !named && (c > 0 || s.Nodes == 1) {
			continue
		}
		rises, evenly := rise(s, c)
		if !named && evenly {
			_, nextToo := rise(s, 1)
			evenly = !nextToo
		}
		if evenly || (named && rises) {
			columns, uneven = append(columns, c), uneven || !evenly
		}
	}
	return columns, uneven
}

func rise(s *Series, column int) (rises, evenly bool) {
	if s.Frames < 4 {
		return false, false
	}
	at := func(frame int) float64 { return s.Values[frame*s.Nodes+column] }
	usual := (at(s.Frames-1) - at(0)) / float64(s.Frames-1)
	evenly = true
	for frame := 1; frame < s.Frames; frame++ {
		step := at(frame) - at(frame-1)
		if !(step > 0) {
			return false, false
		}
		evenly = evenly && math.Abs(step-usual) < usual/5
	}
	return true, evenly
}
