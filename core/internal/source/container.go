package source

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/notice"
)

// leastFrames is the shortest side that makes an array a likely time series.
const leastFrames = 20

// container is a file of arrays, among which the time series has to be chosen.
type container struct {
	format   string
	byColumn bool // its arrays are stored with the first axis fastest
	arrays   []array
	names    []nameList
	unread   []unread
}

type array struct {
	name, family string
	shape        []int
	nesting      int // the axes of the cells and structs around it that are longer than 1
	load         func() ([]float64, *Problem)
	// plane, if set, loads one index of the first of three axes, row after row.
	plane func(int) ([]float64, *Problem)
}

type nameList struct {
	variable string
	names    []string
}

type unread struct {
	variable, family string
	problem          *Problem
}

// sides returns the lengths of the axes that are longer than 1.
func (a array) sides() []int {
	return slices.DeleteFunc(slices.Clone(a.shape), func(n int) bool { return n == 1 })
}

func (a array) count() float64 {
	n := 1.0
	for _, side := range a.shape {
		n *= float64(side)
	}
	return n
}

// family is the arrays that make up a time series: one, or one a run, or one a node.
type family struct {
	name   string
	arrays []array
}

func (f family) String() string {
	shape := strings.ReplaceAll(strings.Trim(fmt.Sprint(f.arrays[0].shape), "[]"), " ", " x ")
	if len(f.arrays) > 1 {
		shape = fmt.Sprintf("%d of %s", len(f.arrays), shape)
	}
	return f.name + " (" + shape + ")"
}

// serial matches the names that numpy.savez and people give to one array a run.
var serial = regexp.MustCompile(`^(?i)(arr_|sub(?:j|ject)?[-_]?|run[-_]?|s)\d+$`)

func (c *container) families() (all []family) {
	place := map[string]int{}
	for _, a := range c.arrays {
		name := a.family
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
			all[i].name = f.arrays[0].name
		}
	}
	return slices.DeleteFunc(all, func(f family) bool {
		return !slices.ContainsFunc(f.arrays, func(a array) bool { return a.count() > 1 })
	})
}

// isPlausible passes over lone vectors, small arrays and connectivity matrices.
func (c *container) isPlausible(f family) bool {
	a := f.arrays[slices.IndexFunc(f.arrays, func(a array) bool { return a.count() > 1 })]
	sides := a.sides()
	if slices.Max(sides) < leastFrames || len(sides) > 3 || (len(sides) == 1 && len(f.arrays) == 1) {
		return false
	}
	return len(slices.Compact(slices.Clone(sides))) == len(sides) || !c.isConnectivity(a)
}

// isConnectivity reports whether an array is one symmetric matrix or a stack of them.
func (c *container) isConnectivity(a array) bool {
	sides := a.sides()
	if len(sides) < 2 || a.count() > maxArray {
		return false
	}
	values, problem := a.load()
	if problem != nil {
		return false
	}
	stride := strides(sides, c.byColumn)
	for axis := 1; axis < len(sides); axis++ {
		if n := sides[axis]; n == sides[axis-1] && isSymmetric(n, func(i, j int) float64 { return values[i*stride[axis-1]+j*stride[axis]] }) {
			return true
		}
	}
	return false
}

var seriesNames = regexp.MustCompile(`(?i)(^|[^a-z])(ts|tcs?|bold|time_?series|time_?courses?|roi_?signals?|signals?)($|[^a-z])`)

// choose returns the wanted family or array, or else the one that alone looks like a
// time series, with the names of all that could be wanted.
func (c *container) choose(wanted string) (chosen family, offered []string, guess *notice.Remark, problem *Problem) {
	all := c.families()
	for _, f := range all {
		offered = append(offered, f.name)
	}
	if len(c.arrays) == 1 && c.arrays[0].name == "" {
		return family{arrays: c.arrays}, nil, nil, nil
	}
	for _, u := range c.unread {
		if u.variable == wanted || (wanted == "" && seriesNames.MatchString(u.variable)) {
			return family{}, offered, nil, u.at()
		}
	}
	if wanted != "" {
		for _, f := range all {
			if at := slices.IndexFunc(f.arrays, func(a array) bool { return a.name == wanted }); at >= 0 {
				return family{wanted, f.arrays[at : at+1]}, offered, nil, nil
			} else if f.name == wanted || strings.NewReplacer("{:}", "", "(:)", "").Replace(f.name) == wanted {
				return f, offered, nil, nil
			}
		}
		return family{}, offered, nil, noSuch("variable", wanted, offered)
	}

	likely, why := slices.DeleteFunc(slices.Clone(all), func(f family) bool { return !c.isPlausible(f) }), notice.Phrase("alone looks like a time series")
	if named := slices.DeleteFunc(slices.Clone(likely), func(f family) bool { return !seriesNames.MatchString(f.name) }); len(likely) > 1 && len(named) == 1 {
		likely, why = named, "alone is named like a time series"
	}
	switch {
	case len(likely) > 1:
		var described []string
		for _, f := range likely {
			described = append(described, f.String())
		}
		return family{}, offered, nil, ambiguous("variable", described)
	case len(likely) == 1 && len(all)+len(c.unread) > 1:
		return likely[0], offered, notice.VariableChosen(likely[0].name, why), nil
	case len(likely) == 0 && len(c.unread) > 0:
		return family{}, offered, nil, c.unread[0].at()
	case len(all) == 1:
		return all[0], offered, nil, nil
	case len(all) == 0:
		return family{}, offered, nil, notice.NoArray()
	}
	return family{}, offered, nil, notice.NoLikelyVariable(offered)
}

func (u unread) at() *Problem {
	return u.problem.At(notice.Place{Variable: u.variable})
}

func ambiguous(what notice.Phrase, options []string) *Problem {
	return notice.WhichVariable(what, options)
}

func noSuch(what notice.Phrase, wanted string, options []string) *Problem {
	if wanted == "" {
		return notice.NoVariable(what, options)
	}
	return notice.NoSuchVariable(what, wanted, options)
}

var nodeNames = regexp.MustCompile(`(?i)label|name|roi|region|node|parcel`)
var otherNames = regexp.MustCompile(`(?i)sub|participant|file|run|cond`)

// namesOf returns the one list of nodes' names that has that many, if there is one.
func (c *container) namesOf(count int) (found nameList) {
	for _, list := range c.names {
		if len(list.names) == count && nodeNames.MatchString(list.variable) && !otherNames.MatchString(list.variable) {
			if found.names != nil && !slices.Equal(found.names, list.names) {
				return nameList{}
			}
			found = list
		}
	}
	return found
}

// tr returns the value of a variable named TR, or 0.
func (c *container) tr() float64 {
	for _, a := range c.arrays {
		if (strings.EqualFold(a.name, "tr") || a.name == "RepetitionTime") && a.count() == 1 {
			if values, problem := a.load(); problem == nil && values[0] > 0 && values[0] < 1e9 {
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
