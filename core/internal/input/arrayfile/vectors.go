package arrayfile

import (
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

var manyRuns = regexp.MustCompile(`^(?i)(sub(j|ject)?s?|runs?)[-_]?[*(]`)

// areNodes reports whether a family has one array a node. Those are vectors, except that
// CONN keeps several components of a tissue or a covariate among them.
func (c *Container) areNodes(f family) (bool, *notice.Remark) {
	var wide []int
	vectors := 0
	for i, a := range f.arrays {
		if len(a.Sides()) == 1 {
			vectors++
		} else {
			wide = append(wide, i)
		}
	}
	if vectors < 2 || vectors <= len(wide) {
		return false, nil
	}
	if f.arrays[0].Nesting > 1 || manyRuns.MatchString(f.name) {
		return false, notice.VectorsOfSeveralRuns().At(notice.Place{Variable: f.name})
	}
	names := c.namesOf(len(f.arrays)).Names
	for _, i := range wide {
		if a := f.arrays[i]; names == nil || !timeseries.IsNuisance(names[i]) || len(a.Shape) != 2 || !c.ByColumn {
			return false, notice.NotOneVector().At(notice.Place{Variable: a.Name})
		}
	}
	return true, nil
}

// length returns the frames of a node's array.
func (a Array) length() float64 {
	if len(a.Sides()) == 2 && a.count() > 0 {
		return float64(a.Shape[0])
	}
	return a.count()
}

// regions reads arrays as the nodes of one run: of a matrix, its first column.
func (c *Container) regions(f family) (*timeseries.Series, *notice.Remark) {
	s := &timeseries.Series{
		Frames:  len(f.arrays),
		Nodes:   int(min(f.arrays[0].length(), timeseries.MaxValues+1)),
		Reading: variable(f.name) + ", with one array a node",
	}
	if problem := timeseries.TooManyValues(s.Nodes, s.Frames); problem != nil {
		return nil, problem
	}
	for _, a := range f.arrays {
		if a.length() != float64(s.Nodes) {
			return nil, notice.VectorOfOtherLength(a.length(), f.arrays[0].Name, s.Nodes).At(notice.Place{Variable: a.Name})
		} else if problem := timeseries.TooManyValues(int(min(a.count(), timeseries.MaxValues+1)), 1); problem != nil {
			return nil, problem
		}
		values, problem := a.Load()
		if problem != nil {
			return nil, problem
		}
		s.Values = append(s.Values, values[:s.Nodes]...)
	}
	s.Transpose()
	return s, nil
}

// namesFor returns the names of an array's nodes: those in its own element of a struct
// array, or at its place in another cell array, or else those of the whole file.
func (c *Container) namesFor(name string, count int) NameList {
	element, place := name[:strings.LastIndexByte(name, '.')+1], ""
	if at := strings.LastIndexByte(name, '{'); at >= 0 && strings.HasSuffix(name, "}") {
		place = name[at:]
	}
	var own Container
	for _, list := range c.Names {
		if field, found := strings.CutPrefix(list.Variable, element); found && element+place != "" && strings.HasSuffix(field, place) {
			own.Names = append(own.Names, NameList{field, list.Names})
		}
	}
	if list := own.namesOf(count); list.Names != nil {
		return NameList{indices.ReplaceAllString(element+list.Variable, "$1:$2"), slices.Clip(list.Names)}
	}
	return c.namesOf(count)
}

var indices = regexp.MustCompile(`([({])\d+([)}])`)

// centresOf returns the coordinates in CONN's cell array xyz, if it has them for every region.
func (c *Container) centresOf(names []string) (centres [][3]float64) {
	listed := slices.DeleteFunc(slices.Clone(c.Arrays), func(a Array) bool { return a.Family != "xyz{:}" })
	for i := 0; i < len(names) && len(listed) == len(names); i++ {
		var centre [3]float64
		if !timeseries.IsNuisance(names[i]) {
			if listed[i].count() != 3 {
				return nil
			}
			values, problem := listed[i].Load()
			if problem != nil || slices.ContainsFunc(values, timeseries.IsNotFinite) {
				return nil
			}
			centre = [3]float64(values)
		}
		centres = append(centres, centre)
	}
	return centres
}
