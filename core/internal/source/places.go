package source

import (
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/notice"
)

// Places is a table of nodes: their names, their coordinates, or both.
type Places struct {
	Names       []string     // or nil
	Coordinates [][3]float64 // in MNI millimetres, or nil
	Indices     []string     // the nodes' numbers in their atlas, or nil
	Networks    []string     `json:",omitempty"` // the nodes' in their atlas, or nil
	Radii       bool         `json:",omitempty"` // it has a column of those, which is not read
}

// Len returns the number of nodes.
func (p *Places) Len() int { return max(len(p.Names), len(p.Coordinates)) }

var (
	nameColumns    = []string{"name", "roi_name", "label", "labels", "region_name", "region", "roi", "node", "parcel"}
	networkColumns = []string{"network", "network_label", "network_name", "networks"}
	coordinateFile = regexp.MustCompile(`coord|centroid|cent(er|re)s|xyz|\.node$`)
	nameFile       = regexp.MustCompile(`label|name|node|roi|region|atlas|dseg|order|parcel|aal`)
)

// placeColumns returns the columns of x, y and z, if the header is that of coordinates. Tables
// of peaks also have voxel indices, and a statistic named Z.
func placeColumns(header []string) (axes [3]int, found bool) {
	if len(header) >= 20 || (len(header) >= 12 && anyColumn(header, nameColumns...) < 0) {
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
		if !slices.Contains([]string{l, "mni_" + l, l + "_mni", "mni" + l, l + "_mm", "centroid_" + l}, plainName(cell)) {
			continue
		}
		if all, cell = append(all, c), strings.ToLower(cell); strings.Contains(cell, "mni") || strings.Contains(cell, "mm") {
			stated = append(stated, c)
		}
	}
	if stated != nil {
		return stated
	}
	return all
}

// placesLayout says where a table of nodes has what, or -1.
type placesLayout struct {
	headed bool
	name   int
	axes   [3]int
}

func findPlaces(g *grid, base string) (l placesLayout, found bool) {
	header, body := g.cells(0), g.sample(min(1, len(g.rows)-1))
	l = placesLayout{name: -1, axes: [3]int{-1, -1, -1}}
	if g.width >= 20 {
		return l, false
	}
	var numeric []int // the columns of numbers
	longest := 0
	for c := range g.width {
		if !isTextColumn(body, c) {
			numeric = append(numeric, c)
		} else if len(body[0][c]) > longest && c < len(body[len(body)-1]) {
			l.name, longest = c, len(body[0][c])
		}
	}
	axes, placed := placeColumns(header)
	for _, name := range slices.Backward(nameColumns) {
		if c := column(header, name); c >= 0 && (isTextColumn(body, c) || name == "name") {
			l.name, l.headed = c, true
		}
	}
	has := func(columns []int, holds func(float64, delimited.Content) bool) bool {
		return slices.ContainsFunc(body, func(cells []string) bool {
			return slices.ContainsFunc(columns, func(c int) bool { return c < len(cells) && holds(delimited.Number(cells[c])) })
		})
	}
	negative := func(v float64, _ delimited.Content) bool { return v < 0 }
	measured := func(v float64, is delimited.Content) bool { return is > delimited.Whole || v < 0 }
	if len(numeric) > 3 && numeric[0] == 0 && isRowNumbers(body) {
		numeric = numeric[1:]
	}
	switch {
	case placed:
		l.axes, l.headed = axes, true
	case ending(base) == ".node" && g.width >= 3:
		l.axes = [3]int{0, 1, 2}
	case len(numeric) == 3 && !isWords(header) && (coordinateFile.MatchString(base) || (l.name >= 0 && has(numeric, negative) && len(body) > 3)):
		l.axes = [3]int(numeric)
	default: // names alone, perhaps with labels and colours
		return l, l.name >= 0 && len(body) > 1 && !has(numeric, measured) && len(numeric) < 8 && (l.headed || nameFile.MatchString(base))
	}
	return l, true
}

func isPlaces(g *grid, base string) bool {
	_, found := findPlaces(g, base)
	return found
}

// readPlaces reads a table of nodes, with or without a header, or a BrainNet .node file.
func readPlaces(g *grid, base string) (content, *Problem) {
	l, _ := findPlaces(g, base)
	places := &Places{Radii: anyColumn(g.cells(0), "radius", "radius_mm", "radii") >= 0}
	if g.width > 1 && l.axes[0] < 0 && !l.headed && len(g.table.Rows) > 1 && count(g.cells(0), delimited.Whole) < count(g.cells(1), delimited.Whole) {
		l.headed = true
	}
	index := anyColumn(g.cells(0), "index", "id", "roi_id", "roi_label", "label_id", "number")
	if index < 0 && l.axes[0] < 0 && l.name > 0 {
		index = 0
	}
	network := anyColumn(g.cells(0), networkColumns...)
	if problem := g.records(l.headed, "the table", func(r int, cells []string) *Problem {
		if index >= 0 {
			places.Indices = append(places.Indices, withoutDecimals(cells[index:index+1])...)
		}
		if l.name >= 0 {
			places.Names = append(places.Names, cells[l.name])
		}
		if network >= 0 && l.headed {
			places.Networks = append(places.Networks, cells[network])
		}
		if l.axes[0] < 0 {
			return nil
		}
		var at [3]float64
		for axis, c := range l.axes {
			var is delimited.Content
			if at[axis], is = delimited.Number(cells[c]); !is.IsNumber() {
				return notice.NotACoordinate(cells[c]).At(g.place(r, c))
			}
		}
		places.Coordinates = append(places.Coordinates, at)
		return nil
	}); problem != nil && l.axes[0] < 0 {
		return content{}, notice.HoldsText()
	} else if problem != nil {
		return content{}, problem
	}
	if !slices.ContainsFunc(places.Names, func(name string) bool { return name != "-" && name != "" }) {
		places.Names = nil
	}
	if count(places.Indices, delimited.Whole) < len(places.Indices) {
		places.Indices = nil
	}
	if places.Len() == 0 {
		return content{}, notice.NoNodes()
	}
	found := content{side: Side{Places: places}}
	if !l.headed && l.axes[0] >= 0 && ending(base) != ".node" {
		found.remarks = append(found.remarks, notice.CoordinatesWithoutHeader())
	}
	return found, nil
}
