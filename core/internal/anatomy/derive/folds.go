package main

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/anatomy"
)

// border is a fold, as the line between two groups of AAL's gyri. A gyrus is the label of its left half.
type border struct {
	name       string
	main       bool
	one, other []int
}

var sulci = []border{
	{"central", true, []int{1}, []int{57}},
	{"lateral", true, []int{79, 81, 83}, []int{1, 11, 13, 15, 17, 29, 57, 63}},
	{"superior temporal", true, []int{81, 83}, []int{85, 87}},
	{"precentral", true, []int{1}, []int{3, 7, 11}},
	{"postcentral", true, []int{57}, []int{59, 61, 63}},
	{"superior frontal", true, []int{3}, []int{7}},
	{"inferior frontal", true, []int{7, 9}, []int{11, 13, 15}},
	{"intraparietal", true, []int{49, 59}, []int{51, 61, 65}},
	{"inferior temporal", false, []int{85, 87}, []int{89}},
	{"parieto-occipital", false, []int{59, 67}, []int{45, 49}},
	{"angular", false, []int{61, 63}, []int{65}},
	{"anterior occipital", false, []int{65, 85}, []int{51}},
	{"lateral occipital", false, []int{51}, []int{53}},
	{"ascending ramus", false, []int{11}, []int{13}},
	{"horizontal ramus", false, []int{13}, []int{15}},
	{"occipitotemporal", false, []int{53, 89}, []int{55}},
	{"collateral", false, []int{55}, []int{39, 47}},
	{"olfactory", false, []int{5}, []int{27}},
}

var fissures = []border{
	{"horizontal", true, []int{91}, []int{93}},
	{"superior posterior", false, []int{99}, []int{91}},
	{"ansoparamedian", false, []int{93}, []int{101}},
	{"prepyramidal", false, []int{101}, []int{103}},
}

// trace finds those borders on one side of a part's surface.
func trace(part anatomy.Part, aal volume, borders []border, side float64) (folds []anatomy.Fold) {
	const rings, deepest, fromMidline = 240, 9, 7
	gyri, places := make([]int, 2*rings*rings), make([]anatomy.Point, 2*rings*rings)
	for i := range gyri {
		ring := i / (2 * rings)
		direction := anatomy.Direction(float64(ring), float64(i%(2*rings)), rings)
		places[i] = along(part.Centre, direction, part.Radius(direction))
		for depth := 1.0; depth < deepest && gyri[i] == 0 && side*places[i][0] > fromMidline; depth++ {
			if label := int(aal.at(along(places[i], direction, -depth))); label > 0 {
				gyri[i] = label - (label+1)%2
			}
		}
	}
	for _, b := range borders {
		var points []anatomy.Point
		for i, gyrus := range gyri {
			// A sulcus may leave a gap between the gyri.
			for _, step := range []int{2, -2, 4 * rings, -4 * rings, 4, -4, 8 * rings, -8 * rings} {
				if j := i + step; j >= 0 && j < len(gyri) && slices.Contains(b.one, gyrus) && slices.Contains(b.other, gyri[j]) {
					points = append(points, mean([]anatomy.Point{places[i], places[j]}))
				}
			}
		}
		if line := lineThrough(points); len(line) > 3 {
			folds = append(folds, anatomy.Fold{Name: b.name, Main: b.main, Points: line})
		}
	}
	return folds
}

// lineThrough averages the points in slabs along their principal axis, and returns the longest unbroken stretch.
func lineThrough(points []anatomy.Point) (longest []anatomy.Point) {
	const slab, widestGap = 3.0, 13
	var components stat.PC
	table := mat.NewDense(max(len(points), 1), 3, nil)
	for i, p := range points {
		table.SetRow(i, p[:])
	}
	if len(points) < 10 || !components.PrincipalComponents(table, nil) {
		return nil
	}
	var axes mat.Dense
	components.VectorsTo(&axes)
	slabs := map[int][]anatomy.Point{}
	for i, p := range points {
		at := int(math.Floor(mat.Dot(table.RowView(i), axes.ColView(0)) / slab))
		slabs[at] = append(slabs[at], p)
	}
	var line []anatomy.Point
	for _, at := range slices.Sorted(maps.Keys(slabs)) {
		p := mean(slabs[at])
		if len(line) > 0 && floats.Distance(p[:], line[len(line)-1][:], 2) > widestGap {
			line = nil
		}
		line = append(line, p)
		if len(line) > len(longest) {
			longest = line
		}
	}
	return longest
}
