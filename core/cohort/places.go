package cohort

import (
	"math"
	"reflect"
	"slices"

	"brainstates/core/internal/source"
	"brainstates/internal/words"
)

// placeNodes gives the cohort's nodes the coordinates in the files, and their
// names too if the runs have none. model is the run that the others were matched to.
func (c *Cohort) placeNodes(files []*entry, model *source.Run, notices *noticeList) {
	if len(files) == 0 || model == nil {
		return
	}
	file, places := files[0].name, files[0].found.Places
	for _, other := range files[1:] {
		if !reflect.DeepEqual(other.found.Places, places) {
			notices.add(Warning, other.name, "Its nodes differ from those of %s, so neither is used. Keep one table of nodes.", file)
			return
		}
	}
	rows := rowsByName(c.nodes, places.Names)
	switch {
	case rows != nil:
	case len(places.Coordinates) != model.Summary.Nodes:
		notices.add(Warning, file, "Not used. It lists %s and the runs have %d, and their names do not match. Give a row for each node.",
			words.Count(len(places.Coordinates), "node"), model.Summary.Nodes)
		return
	case model.Summary.Names == nil || places.Names == nil:
		rows = model.Stored.Columns
		notices.add(Info, file, "Its rows were taken to be the nodes of the runs, in the same order.")
		if places.Names != nil {
			c.nodes = pick(places.Names, rows)
		}
	default:
		rows = model.Stored.Columns
		for i, node := range c.nodes {
			if at := slices.Index(places.Names, node); at >= 0 && places.Names[rows[i]] != node {
				notices.add(Warning, file, "Not used. It has only some of the runs' names, and has %s in row %d where the runs have it in column %d. Give the nodes the same names in both.",
					words.Quote(node), at+1, rows[i]+1)
				return
			}
		}
		notices.add(Warning, file, "Its names are not those of the runs, so its rows were matched by order: %s is placed as %s, and so on. Check that the order is the same.",
			words.Quote(c.nodes[0]), words.Quote(places.Names[rows[0]]))
	}
	coordinates := pick(places.Coordinates, rows)
	if why := whyNotMNI(coordinates); why != "" {
		notices.add(Warning, file, "No brain is drawn: %s. Give MNI coordinates in millimetres.", why)
		return
	}
	c.coordinates = coordinates
}

// rowsByName returns each node's row, or nil unless every one has exactly one.
func rowsByName(nodes, names []string) (rows []int) {
	rowOf := map[string]int{}
	for row, name := range names {
		if _, twice := rowOf[name]; twice {
			row = -1
		}
		rowOf[name] = row
	}
	for _, node := range nodes {
		row, found := rowOf[node]
		if !found || row < 0 {
			return nil
		}
		rows = append(rows, row)
	}
	return rows
}

func pick[T any](all []T, indices []int) (picked []T) {
	for _, i := range indices {
		picked = append(picked, all[i])
	}
	return picked
}

// whyNotMNI judges coordinates by the box around the template's brain.
func whyNotMNI(coordinates [][3]float64) string {
	reach := 0.0
	for _, at := range coordinates {
		if math.Abs(at[0]) > 90 || at[1] < -126 || at[1] > 90 || at[2] < -80 || at[2] > 108 {
			return "some of its points lie outside the head, as voxel indices would"
		}
		reach = max(reach, math.Abs(at[0]), math.Abs(at[1]), math.Abs(at[2]))
	}
	switch {
	case reach < 10:
		return "all its points lie within 10 of the origin, as if in metres"
	case len(coordinates) > 9 && !slices.ContainsFunc(coordinates, func(at [3]float64) bool { return min(at[0], at[1], at[2]) < 0 }):
		return "none of its coordinates is negative, as if they were voxel indices"
	}
	return ""
}
