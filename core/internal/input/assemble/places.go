package assemble

import (
	"math"
	"regexp"
	"slices"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/words"
)

// placeNodes gives the cohort's nodes the coordinates and networks in the files, and their
// names too if the runs have none. model is the run that the others were matched to.
func (r *reader) placeNodes(files []*entry, model *source.Run) {
	for i := 0; i < len(files) && model == nil; i++ {
		files[i].use = "a table of " + words.Count(files[i].found.Places.Len(), "node")
	}
	if model == nil || len(r.cohort.Nodes) == 0 {
		return
	}
	c := r.cohort
	if own := model.Summary.Coordinates; own != nil {
		r.setCoordinates(model.Stored.Name, pick(own, model.Stored.Columns))
	}
	var placer, namer, grouper *entry
	var coordinates [][3]float64
	var names, networks []string
	for _, file := range files {
		places := file.found.Places
		nameless := timeseries.Unnamed(model.Summary.Names) || rowsByIndex(model, places) != nil
		if places.Coordinates == nil && places.Networks == nil && !nameless {
			r.notices.add(file.name, notice.NamesNotNeeded())
			continue
		}
		rows := r.rowsOf(file, model)
		if rows == nil {
			continue
		}
		rival := func(other *entry) {
			r.notices.add(file.name, notice.TwoNodeTables(other.name))
		}
		if places.Coordinates != nil {
			if placer != nil && !slices.Equal(coordinates, pick(places.Coordinates, rows)) {
				rival(placer)
				return
			}
			placer, coordinates = file, pick(places.Coordinates, rows)
		}
		if places.Names != nil && nameless {
			if namer != nil && !slices.Equal(names, pick(places.Names, rows)) {
				rival(namer)
				return
			}
			namer, names = file, pick(places.Names, rows)
		}
		if places.Networks != nil {
			if grouper != nil && !slices.Equal(networks, pick(places.Networks, rows)) {
				rival(grouper)
				return
			}
			grouper, networks = file, pick(places.Networks, rows)
		}
	}
	if grouper != nil {
		c.Networks, grouper.use = networks, "networks"
	}
	if namer != nil {
		c.Nodes, namer.use = names, "names"
	}
	if placer != nil && r.setCoordinates(placer.name, coordinates) {
		placer.use = "coordinates"
	}
}

func (r *reader) setCoordinates(file string, coordinates [][3]float64) bool {
	if why := whyNotMNI(coordinates); why != "" {
		r.notices.add(file, notice.NotMNI(why))
		return false
	}
	r.cohort.Coordinates = coordinates
	return true
}

// rowsOf returns the row of each of the cohort's nodes in a table, or nil with a notice.
func (r *reader) rowsOf(file *entry, model *source.Run) (rows []int) {
	places := file.found.Places
	rows = rowsByName(r.cohort.Nodes, places.Names)
	if rows != nil {
		return rows
	}
	rows = rowsByIndex(model, places)
	if rows != nil {
		return pick(rows, model.Stored.Columns)
	}
	if len(places.Names) > 1 && timeseries.IsBackground(places.Names[0]) {
		return r.rowsAfterBackground(file, model)
	}
	return r.rowsInOrder(file, places, model)
}

// rowsAfterBackground is rowsOf for a table whose first row is an atlas's background. The runs
// may have a column for that, which is then constant.
func (r *reader) rowsAfterBackground(file *entry, model *source.Run) []int {
	places := *file.found.Places
	if places.Len() == model.Summary.Nodes && !slices.Contains(model.Stored.Columns, 0) {
		return r.rowsInOrder(file, &places, model)
	}
	if places.Len() == model.Summary.Nodes {
		r.notices.add(file.name, notice.BackgroundShiftsNames(places.Names[0], places.Len()-1, model.Summary.Nodes))
		return nil
	}
	r.notices.add(file.name, notice.BackgroundLeftOut(places.Names[0]))
	places.Names, places.Coordinates = places.Names[1:], nil
	return shifted(r.rowsInOrder(file, &places, model), 1)
}

// rowsInOrder is rowsOf for a table that lists the nodes in the order of the runs' columns.
func (r *reader) rowsInOrder(file *entry, places *sidefile.Places, model *source.Run) (rows []int) {
	nodes := r.cohort.Nodes
	var regions []int // the columns that a table without nuisance signals would list
	for column := range model.Summary.Nodes {
		if !timeseries.IsNuisance(timeseries.Name(model.Summary.Names, column)) {
			regions = append(regions, column)
		}
	}
	rows = model.Stored.Columns
	if places.Len() == len(regions) {
		rows = nil
		for _, column := range model.Stored.Columns {
			rows = append(rows, slices.Index(regions, column))
		}
	}
	if (places.Len() != len(regions) && places.Len() != model.Summary.Nodes) || slices.Contains(rows, -1) {
		r.notices.add(file.name, notice.NodesOfOtherCount(places.Len(), model.Summary.Nodes))
		return nil
	}
	if places.Names != nil && slices.Equal(pick(places.Names, rows), nodes) {
		return rows
	}
	if timeseries.Unnamed(model.Summary.Names) && !slices.IsSortedFunc(places.Indices, compareNatural) {
		r.notices.add(file.name, notice.NodesOutOfOrder())
		return nil
	}
	if timeseries.Unnamed(model.Summary.Names) || places.Names == nil {
		r.notices.add(file.name, notice.NodesInOrder())
		return rows
	}
	for i, node := range nodes {
		if at := slices.Index(places.Names, node); at >= 0 && places.Names[rows[i]] != node {
			r.notices.add(file.name, notice.NodesPartlyNamed(node, at+1, rows[i]+1))
			return nil
		}
	}
	r.notices.add(file.name, notice.NodesMatchedByOrder(nodes[0], places.Names[rows[0]]))
	return rows
}

// rowsByIndex returns the row of each of a run's columns, if their names are the table's indices.
// Names that may only count the columns must account for every row but a background's.
func rowsByIndex(run *source.Run, places *sidefile.Places) []int {
	names := run.Summary.Names
	rows, listed := rowsByName(labelNumbers(names), places.Indices), places.Len()
	if slices.Contains(places.Indices, "0") && !slices.Contains(names, "0") {
		listed--
	}
	if timeseries.MatchByPlace(names, names) && listed != len(names) {
		return nil
	}
	return rows
}

// numberedName matches an atlas's label as programs head a column with it: #2001, Mean_2001 or ROI_2001.
var numberedName = regexp.MustCompile(`(?i)^(?:#|x|(?:nz)?mean_|(?:roi|label|region|parcel)[ _-]?)0*(\d+)$`)

// labelNumbers returns the numbers in such names, or the names unless all are such.
func labelNumbers(names []string) (numbers []string) {
	for _, name := range names {
		match := numberedName.FindStringSubmatch(name)
		if match == nil {
			return names
		}
		numbers = append(numbers, match[1])
	}
	return numbers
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

// whyNotMNI judges coordinates by the box around the template's brain.
func whyNotMNI(coordinates [][3]float64) notice.Phrase {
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
