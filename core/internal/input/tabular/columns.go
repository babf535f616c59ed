package tabular

import (
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/timeseries"
)

// isSideHeader reports whether a row is the header of events or of coordinates.
func isSideHeader(cells []string) bool {
	_, placed := PlaceColumns(cells)
	return placed || AnyColumn(cells, OnsetNames...) >= 0
}

// ColumnNamed returns where a header has the name, in any case, or -1.
func ColumnNamed(header []string, name string) int {
	return slices.IndexFunc(header, func(cell string) bool { return timeseries.PlainName(cell) == name })
}

// AnyColumn returns where a header has the first of these names that it has, or -1.
func AnyColumn(header []string, names ...string) int {
	plain := make([]string, len(header))
	for c, cell := range header {
		plain[c] = timeseries.PlainName(cell)
	}
	for _, name := range names {
		if c := slices.Index(plain, name); c >= 0 {
			return c
		}
	}
	return -1
}

func CountCells(cells []string, want delimited.Content) int {
	n := 0
	for _, cell := range cells {
		if _, got := delimited.Number(cell); got == want {
			n++
		}
	}
	return n
}

var NameColumns = []string{"name", "roi_name", "label", "labels", "region_name", "region", "roi", "node", "parcel"}

// PlaceColumns returns the columns of x, y and z, if the header is that of coordinates. Tables
// of peaks also have voxel indices, and a statistic named Z.
func PlaceColumns(header []string) (axes [3]int, found bool) {
	if len(header) >= 20 || (len(header) >= 12 && AnyColumn(header, NameColumns...) < 0) {
		return axes, false
	}
	for _, letters := range []string{"xyz", "ras"} {
		var columns [3][]int
		for axis, letter := range letters {
			columns[axis] = axisColumns(header, string(letter))
		}
		var triples [][3]int
		for _, x := range columns[0] {
			if slices.Contains(columns[1], x+1) && slices.Contains(columns[2], x+2) {
				triples = append(triples, [3]int{x, x + 1, x + 2})
			}
		}
		if len(triples) == 1 {
			return triples[0], true
		} else if len(columns[0]) == 1 && len(columns[1]) == 1 && len(columns[2]) == 1 {
			return [3]int{columns[0][0], columns[1][0], columns[2][0]}, true
		}
	}
	return axes, false
}

// axisColumns returns those that are named for an axis, and of those only the ones in MNI millimetres if any says so.
func axisColumns(header []string, l string) (all []int) {
	var stated []int
	for c, cell := range header {
		if !slices.Contains([]string{l, "mni_" + l, l + "_mni", "mni" + l, l + "_mm", "centroid_" + l}, timeseries.PlainName(cell)) {
			continue
		}
		all, cell = append(all, c), strings.ToLower(cell)
		if strings.Contains(cell, "mni") || strings.Contains(cell, "mm") {
			stated = append(stated, c)
		}
	}
	if stated != nil {
		return stated
	}
	return all
}

var OnsetNames, DurationNames = []string{"onset", "onsets"}, []string{"duration", "durations"}
