package arrayfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// Container is a file of arrays, among which the time series has to be chosen.
type Container struct {
	Format   string
	ByColumn bool // its arrays are stored with the first axis fastest
	Arrays   []Array
	Names    []NameList
	Unread   []Unread
}

type Array struct {
	Name, Family string
	Shape        []int
	Nesting      int // the axes of the cells and structs around it that are longer than 1
	// Row and Column are its place in a cell array with several of both, from 1, or 0.
	Row, Column int
	Load        func() ([]float64, *notice.Remark)
	// Plane, if set, loads one index of the first of three axes, row after row.
	Plane func(int) ([]float64, *notice.Remark)
}

type NameList struct {
	Variable string
	Names    []string
}

type Unread struct {
	Variable, Family string
	Problem          *notice.Remark
}

// Sides returns the lengths of the axes that are longer than 1.
func (a Array) Sides() []int {
	return slices.DeleteFunc(slices.Clone(a.Shape), func(n int) bool { return n == 1 })
}

func (a Array) count() float64 {
	n := 1.0
	for _, side := range a.Shape {
		n *= float64(side)
	}
	return n
}

// family is the arrays that make up a time series: one, or one a run, or one a node.
type family struct {
	name   string
	arrays []Array
}

func (f family) String() string {
	shape := strings.ReplaceAll(strings.Trim(fmt.Sprint(f.arrays[0].Shape), "[]"), " ", " x ")
	if len(f.arrays) > 1 {
		shape = fmt.Sprintf("%d of %s", len(f.arrays), shape)
	}
	return f.name + " (" + shape + ")"
}

// serial matches the names that numpy.savez and people give to one array a run.
var serial = regexp.MustCompile(`^(?i)(arr_|sub(?:j|ject)?[-_]?|run[-_]?|s)\d+$`)

// families returns those that have more than single values.
func (c *Container) families() []family {
	return slices.DeleteFunc(c.allFamilies(), func(f family) bool {
		return !slices.ContainsFunc(f.arrays, func(a Array) bool { return a.count() > 1 })
	})
}

func (c *Container) allFamilies() (all []family) {
	place := map[string]int{}
	for _, a := range c.Arrays {
		name := a.Family
		if match := serial.FindStringSubmatch(name); match != nil {
			name = match[1] + "*"
		}
		if _, found := place[name]; !found {
			place[name], all = len(all), append(all, family{name: name})
		}
		all[place[name]].arrays = append(all[place[name]].arrays, a)
	}
	for i, f := range all {
		if len(f.arrays) == 1 {
			all[i].name = f.arrays[0].Name
		}
	}
	return all
}

// modelOutput matches what toolboxes for hidden Markov models keep beside the series.
var modelOutput = regexp.MustCompile(`^(?i)(gamma|xi|vpath|indices)($|[^a-z])`)

// isPlausible passes over lone vectors, small arrays and connectivity matrices.
func (c *Container) isPlausible(f family) bool {
	a := f.arrays[slices.IndexFunc(f.arrays, func(a Array) bool { return a.count() > 1 })]
	sides := a.Sides()
	if modelOutput.MatchString(f.name) || slices.Max(sides) < timeseries.LeastFrames || len(sides) > 3 || (len(sides) == 1 && len(f.arrays) == 1) {
		return false
	}
	return len(slices.Compact(slices.Clone(sides))) == len(sides) || !c.isConnectivity(a)
}

// isConnectivity reports whether an array is one symmetric matrix or a stack of them.
func (c *Container) isConnectivity(a Array) bool {
	sides := a.Sides()
	if len(sides) < 2 || a.count() > maxArray {
		return false
	}
	values, problem := a.Load()
	if problem != nil {
		return false
	}
	stride := strides(sides, c.ByColumn)
	for axis := 1; axis < len(sides); axis++ {
		if n := sides[axis]; n == sides[axis-1] && timeseries.IsSymmetric(n, func(i, j int) float64 { return values[i*stride[axis-1]+j*stride[axis]] }) {
			return true
		}
	}
	return false
}

var seriesNames = regexp.MustCompile(`(?i)(^|[^a-z])(ts|tcs?|bold|time_?series|time_?courses?|roi_?signals?|signals?)($|[^a-z])`)

// choose returns the wanted family or array, or else the one that alone looks like a
// time series, with the names of all that could be wanted.
func (c *Container) choose(wanted string) (chosen family, offered []string, guess *notice.Remark, problem *notice.Remark) {
	all := c.families()
	for _, f := range all {
		offered = append(offered, f.name)
	}
	for _, f := range all {
		for _, side := range f.sides() {
			offered = append(offered, side.name)
			if side.name == wanted {
				return side, offered, nil, nil
			}
		}
	}
	if len(c.Arrays) == 1 && c.Arrays[0].Name == "" {
		return family{arrays: c.Arrays}, nil, nil, nil
	}
	for _, u := range c.Unread {
		if u.Variable == wanted || (wanted == "" && seriesNames.MatchString(u.Variable)) {
			return family{}, offered, nil, u.at()
		}
	}
	if wanted != "" {
		for _, f := range all {
			if at := slices.IndexFunc(f.arrays, func(a Array) bool { return a.Name == wanted }); at >= 0 {
				return family{wanted, f.arrays[at : at+1]}, offered, nil, nil
			} else if f.name == wanted || strings.NewReplacer("{:}", "", "(:)", "").Replace(f.name) == wanted {
				return f, offered, nil, nil
			}
		}
		return family{}, offered, nil, NoSuch("variable", wanted, offered)
	}

	likely, why := slices.DeleteFunc(slices.Clone(all), func(f family) bool { return !c.isPlausible(f) }), notice.Phrase("alone looks like a time series")
	if named := slices.DeleteFunc(slices.Clone(likely), func(f family) bool { return !seriesNames.MatchString(f.name) }); len(likely) > 1 && len(named) == 1 {
		likely, why = named, "alone is named like a time series"
	}
	if listed := slices.DeleteFunc(slices.Clone(likely), func(f family) bool { return !c.isListedData(f) }); len(likely) > 1 && len(listed) == 1 {
		likely, why = listed, "has an array for each of its names"
	}
	switch {
	case len(likely) > 1:
		var described []string
		for _, f := range likely {
			described = append(described, f.String())
		}
		return family{}, offered, nil, Ambiguous("variable", described)
	case len(likely) == 1 && len(all)+len(c.Unread) > 1:
		return likely[0], offered, notice.VariableChosen(likely[0].name, why), nil
	case len(likely) == 0 && len(c.Unread) > 0:
		return family{}, offered, nil, c.Unread[0].at()
	case len(all) == 1 && !modelOutput.MatchString(all[0].name):
		return all[0], offered, nil, nil
	case len(all) == 0:
		return family{}, offered, nil, notice.NoArray()
	}
	return family{}, offered, nil, notice.NoLikelyVariable(offered)
}

// isListedData tells CONN's regions: a cell array named data, with an element for each name.
func (c *Container) isListedData(f family) bool {
	return f.name == "data{:}" && c.namesOf(len(f.arrays)).Names != nil
}

func (u Unread) at() *notice.Remark {
	return u.Problem.At(notice.Place{Variable: u.Variable})
}

func Ambiguous(what notice.Phrase, options []string) *notice.Remark {
	return notice.WhichVariable(what, options)
}

func NoSuch(what notice.Phrase, wanted string, options []string) *notice.Remark {
	if wanted == "" {
		return notice.NoVariable(what, options)
	}
	return notice.NoSuchVariable(what, wanted, options)
}

var nodeNames = regexp.MustCompile(`(?i)label|name|roi|region|node|parcel`)
var otherNames = regexp.MustCompile(`(?i)sub|participant|file|run|cond`)

// namesOf returns the one list of nodes' names that has that many, if there is one.
func (c *Container) namesOf(count int) (found NameList) {
	for _, list := range c.Names {
		if len(list.Names) == count+1 && timeseries.IsBackground(list.Names[0]) {
			list.Names = list.Names[1:]
		}
		if len(list.Names) == count && nodeNames.MatchString(list.Variable) && !otherNames.MatchString(list.Variable) {
			if found.Names != nil && !slices.Equal(found.Names, list.Names) {
				return NameList{}
			}
			found = list
		}
	}
	return found
}

// tr returns the value of a variable named TR, or 0.
func (c *Container) tr() float64 {
	for _, a := range c.Arrays {
		if (strings.EqualFold(a.Name, "tr") || a.Name == "RepetitionTime") && a.count() == 1 {
			if values, problem := a.Load(); problem == nil && values[0] > 0 && values[0] < 1e9 {
				return values[0]
			}
		}
	}
	return 0
}

func strides(shape []int, byColumn bool) []int {
	stride, step := make([]int, len(shape)), 1
	for i := range shape {
		axis := len(shape) - 1 - i
		if byColumn {
			axis = i
		}
		stride[axis], step = step, step*shape[axis]
	}
	return stride
}

// Limits on a file of arrays.
const (
	maxArray = 64_000_000 // values of an array that is loaded whole
	maxRuns  = 100_000
)
