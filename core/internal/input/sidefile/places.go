package sidefile

import (
	"regexp"
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/tabular"
	"brainstates/core/internal/notice"
)

// Places is a table of nodes: their names, their coordinates, or both.
type Places struct {
	Names       []string     // or nil
	Coordinates [][3]float64 // in MNI millimetres, or nil
	Indices     []string     // the nodes' numbers in their atlas, or nil
	Networks    []string     `json:",omitempty"` // the nodes' in their atlas, or nil
	Radii       bool         `json:",omitempty"` // it has a column of those, which is not read
	Peaks       bool         `json:",omitempty"` // it has a column that tells the contrast in which each is a peak
}

// Len returns the number of nodes.
func (p *Places) Len() int { return max(len(p.Names), len(p.Coordinates)) }

var (
	networkColumns = []string{"network", "network_label", "network_name", "networks"}
	coordinateFile = regexp.MustCompile(`coord|centroid|cent(er|re)s|xyz|\.node$`)
	nameFile       = regexp.MustCompile(`label|name|node|roi|region|atlas|dseg|order|parcel|aal`)
)

// placesLayout says where a table of nodes has what, or -1.
type placesLayout struct {
	headed bool
	name   int
	axes   [3]int
}

func findPlaces(g *tabular.Grid, base string) (l placesLayout, found bool) {
	header, body := g.Cells(0), g.Sample(min(1, len(g.Rows)-1))
	l = placesLayout{name: -1, axes: [3]int{-1, -1, -1}}
	if g.Width >= 20 {
		return l, false
	}
	var numeric []int // the columns of numbers
	longest := 0
	for c := range g.Width {
		if !tabular.IsTextColumn(body, c) {
			numeric = append(numeric, c)
		} else if len(body[0][c]) > longest && c < len(body[len(body)-1]) {
			l.name, longest = c, len(body[0][c])
		}
	}
	axes, placed := tabular.PlaceColumns(header)
	for _, name := range slices.Backward(tabular.NameColumns) {
		if c := tabular.ColumnNamed(header, name); c >= 0 && (tabular.IsTextColumn(body, c) || name == "name") {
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
	if len(numeric) > 3 && numeric[0] == 0 && tabular.IsRowNumbers(body) {
		numeric = numeric[1:]
	}
	switch {
	case placed:
		l.axes, l.headed = axes, true
	case storage.Ending(base) == ".node" && g.Width >= 3:
		l.axes = [3]int{0, 1, 2}
	case len(numeric) == 3 && !tabular.IsWords(header) && (coordinateFile.MatchString(base) || (l.name >= 0 && has(numeric, negative) && len(body) > 3)):
		l.axes = [3]int(numeric)
	default: // names alone, perhaps with labels and colours
		return l, l.name >= 0 && len(body) > 1 && !has(numeric, measured) && len(numeric) < 8 && (l.headed || nameFile.MatchString(base))
	}
	return l, true
}

func IsPlaces(g *tabular.Grid, base string) bool {
	_, found := findPlaces(g, base)
	return found
}

// ReadPlaces reads a table of nodes, with or without a header, or a BrainNet .node file.
func ReadPlaces(g *tabular.Grid, base string) (File, *notice.Remark) {
	l, _ := findPlaces(g, base)
	places := &Places{Radii: tabular.AnyColumn(g.Cells(0), "radius", "radius_mm", "radii") >= 0, Peaks: tabular.AnyColumn(g.Cells(0), "peak_of") >= 0}
	if g.Width > 1 && l.axes[0] < 0 && !l.headed && len(g.Table.Rows) > 1 &&
		tabular.CountCells(g.Cells(0), delimited.Whole) < tabular.CountCells(g.Cells(1), delimited.Whole) {
		l.headed = true
	}
	index := tabular.AnyColumn(g.Cells(0), "index", "id", "roi_id", "roi_label", "label_id", "number")
	if index < 0 && l.axes[0] < 0 && l.name > 0 {
		index = 0
	}
	network := tabular.AnyColumn(g.Cells(0), networkColumns...)
	if problem := g.Records(l.headed, "the table", func(r int, cells []string) *notice.Remark {
		if index >= 0 {
			places.Indices = append(places.Indices, tabular.WithoutDecimals(cells[index:index+1])...)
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
			at[axis], is = delimited.Number(cells[c])
			if !is.IsNumber() {
				return notice.NotACoordinate(cells[c]).At(g.Place(r, c))
			}
		}
		places.Coordinates = append(places.Coordinates, at)
		return nil
	}); problem != nil && l.axes[0] < 0 {
		return File{}, notice.HoldsText()
	} else if problem != nil {
		return File{}, problem
	}
	if !slices.ContainsFunc(places.Names, func(name string) bool { return name != "-" && name != "" }) {
		places.Names = nil
	}
	if tabular.CountCells(places.Indices, delimited.Whole) < len(places.Indices) {
		places.Indices = nil
	}
	if places.Len() == 0 {
		return File{}, notice.NoNodes()
	}
	found := File{Side: Side{Places: places}}
	if !l.headed && l.axes[0] >= 0 && storage.Ending(base) != ".node" {
		found.Remarks = append(found.Remarks, notice.CoordinatesWithoutHeader())
	}
	return found, nil
}
