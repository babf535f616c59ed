package source

import (
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/notice"
)

var manyRuns = regexp.MustCompile(`^(?i)(sub(j|ject)?s?|runs?)[-_]?[*(]`)

// areNodes reports whether a family has one array a node. Those are vectors, except that
// CONN keeps several components of a tissue or a covariate among them.
func (c *container) areNodes(f family) (bool, *Problem) {
	var wide []int
	vectors := 0
	for i, a := range f.arrays {
		if len(a.sides()) == 1 {
			vectors++
		} else {
			wide = append(wide, i)
		}
	}
	if vectors < 2 || vectors <= len(wide) {
		return false, nil
	}
	if f.arrays[0].nesting > 1 || manyRuns.MatchString(f.name) {
		return false, notice.VectorsOfSeveralRuns().At(notice.Place{Variable: f.name})
	}
	names := c.namesOf(len(f.arrays)).names
	for _, i := range wide {
		if a := f.arrays[i]; names == nil || !IsNuisance(names[i]) || len(a.shape) != 2 || !c.byColumn {
			return false, notice.NotOneVector().At(notice.Place{Variable: a.name})
		}
	}
	return true, nil
}

// length returns the frames of a node's array.
func (a array) length() float64 {
	if len(a.sides()) == 2 && a.count() > 0 {
		return float64(a.shape[0])
	}
	return a.count()
}

// regions reads arrays as the nodes of one run: of a matrix, its first column.
func (c *container) regions(f family) (*Series, *Problem) {
	s := &Series{Frames: len(f.arrays), Nodes: int(min(f.arrays[0].length(), maxValues+1)), Reading: variable(f.name) + ", with one array a node"}
	if problem := tooManyValues(s.Nodes, s.Frames); problem != nil {
		return nil, problem
	}
	for _, a := range f.arrays {
		if a.length() != float64(s.Nodes) {
			return nil, notice.VectorOfOtherLength(a.length(), f.arrays[0].name, s.Nodes).At(notice.Place{Variable: a.name})
		} else if problem := tooManyValues(int(min(a.count(), maxValues+1)), 1); problem != nil {
			return nil, problem
		}
		values, problem := a.load()
		if problem != nil {
			return nil, problem
		}
		s.Values = append(s.Values, values[:s.Nodes]...)
	}
	s.transpose()
	return s, nil
}

// namesFor returns the names of an array's nodes: those in its own element of a struct
// array, or at its place in another cell array, or else those of the whole file.
func (c *container) namesFor(name string, count int) nameList {
	element, place := name[:strings.LastIndexByte(name, '.')+1], ""
	if at := strings.LastIndexByte(name, '{'); at >= 0 && strings.HasSuffix(name, "}") {
		place = name[at:]
	}
	var own container
	for _, list := range c.names {
		if field, found := strings.CutPrefix(list.variable, element); found && element+place != "" && strings.HasSuffix(field, place) {
			own.names = append(own.names, nameList{field, list.names})
		}
	}
	if list := own.namesOf(count); list.names != nil {
		return nameList{indices.ReplaceAllString(element+list.variable, "$1:$2"), slices.Clip(list.names)}
	}
	return c.namesOf(count)
}

var indices = regexp.MustCompile(`([({])\d+([)}])`)
