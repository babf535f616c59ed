package bids

import (
	"path"
	"slices"
	"strings"
)

// identifying are the entities that tell one recording from another.
var identifying = []string{"sub", "ses", "task", "acq", "ce", "rec", "dir", "run", "echo"}

// Numbers that do not agree differ, or clash if they count the same thing.
const differ, clash = -1, -2

// closeness is how well a side file's name fits a run's. Earlier parts count first.
type closeness struct {
	subject int // 1 if both name the same
	home    int // 1 if the side file lies in a folder that has no other run

	entities, numbers, folders int
}

func (c closeness) compare(other closeness) int {
	return slices.Compare([]int{c.subject, c.home, c.entities, c.numbers, c.folders}, []int{other.subject, other.home, other.entities, other.numbers, other.folders})
}

// fit returns false if the side file names another recording than the run.
func fit(side, run Name) (c closeness, possible bool) {
	for c.folders < min(len(side.folders), len(run.folders)) && side.folders[c.folders] == run.folders[c.folders] {
		c.folders++
	}
	var settled [unknown + 1]bool
	for k, own := range side.marks {
		// A folder that holds both says nothing against the run.
		if other := run.marks[k]; own.value != "" && other.value != "" && own.depth >= c.folders {
			if own.value != other.value {
				return c, false
			}
			settled[k] = true
			c.entities++
		}
	}
	for _, key := range identifying {
		if a, b := side.Entities[key], run.Entities[key]; a != "" && b != "" && key != "run" {
			if a != b {
				return c, false
			} else if key == "sub" {
				settled[subject] = true
			} else if key != "ses" {
				c.entities++
			}
		}
	}
	for key, value := range side.Pairs {
		// Those two tell kinds of file apart, and the identifying ones were judged above.
		if other := run.Pairs[key]; other != "" && other != value && key != "desc" && key != "stat" && (entities[key] || key == "part" || key == "mod") && !slices.Contains(identifying, key) {
			return c, false
		}
	}
	if settled[subject] {
		c.subject = 1
	}
	open := func(numbers []number) []number {
		return slices.DeleteFunc(slices.Clone(numbers), func(n number) bool { return settled[n.kind] })
	}
	c.numbers = agreement(open(side.numbers), open(run.numbers))
	if at := c.folders; c.numbers <= 0 && at < min(len(side.folders), len(run.folders)) && areSiblings(side.folders[at], run.folders[at]) &&
		(c.subject == 0 || side.marks[subject].depth < at) {
		c.numbers = clash
	}
	return c, true
}

// areSiblings reports whether two folders differ only in a last number, as scan1 and scan2 do.
func areSiblings(a, b string) bool {
	x, y := strings.TrimRight(a, "0123456789"), strings.TrimRight(b, "0123456789")
	return x == y && x != a && y != b && withoutZeros(a[len(x):]) != withoutZeros(b[len(y):])
}

// agreement counts one name's numbers if all are in the other, in their order.
func agreement(a, b []number) int {
	if within(a, b) || within(b, a) {
		return min(len(a), len(b))
	}
	for _, x := range a {
		if slices.ContainsFunc(b, func(y number) bool { return x.label == y.label }) && !slices.Contains(b, x) {
			return clash
		}
	}
	maySayWhose := func(n number) bool { return n.kind == subject || n.kind == unknown }
	if slices.ContainsFunc(a, maySayWhose) && slices.ContainsFunc(b, maySayWhose) {
		return differ
	}
	return 0
}

func within(short, long []number) bool {
	for _, n := range long {
		if len(short) > 0 && short[0].value == n.value && (short[0].kind == n.kind || max(short[0].kind, n.kind) == unknown) {
			short = short[1:]
		}
	}
	return len(short) == 0
}

// Index finds the names that fit a name best, without trying every subject's.
type Index struct {
	names     []Name
	bySubject map[string][]int // "" for those that name none
	below     map[string][]int // by folder, at any depth
	all       []int
}

// NewIndex returns an index of the names.
func NewIndex(names []Name) *Index {
	x := &Index{names: names, bySubject: map[string][]int{}, below: map[string][]int{}}
	for i, name := range names {
		x.bySubject[name.Entities["sub"]], x.all = append(x.bySubject[name.Entities["sub"]], i), append(x.all, i)
		for depth := range name.folders {
			folder := path.Join(name.folders[:depth+1]...)
			x.below[folder] = append(x.below[folder], i)
		}
	}
	return x
}

// Best returns the places of the side files that fit a run best, which are several at a tie.
func (x *Index) Best(run Name) []int {
	best, _ := x.best(run, func(i int) (closeness, bool) { return fit(x.names[i], run) })
	return best
}

// Owners returns the places of the runs that a side file could belong to. A run is not
// the owner merely because the others are ruled out.
func (x *Index) Owners(side Name) []int {
	near, rivals := x.all, false
	for depth := range side.folders {
		if below := x.below[path.Join(side.folders[:depth+1]...)]; below != nil {
			near = below
		}
	}
	// None can beat the only run of its folder, so a folder a subject costs no search.
	if len(near) == 1 && len(x.all) > 1 && side.Entities["sub"] == "" {
		if c, possible := fit(side, x.names[near[0]]); possible && c.numbers != clash && (c.subject > 0 || side.marks[subject].value == "") {
			return near
		}
	}
	best, top := x.best(side, func(i int) (closeness, bool) {
		c, possible := fit(side, x.names[i])
		if len(near) == 1 && near[0] == i {
			c.home = 1
		}
		rivals = rivals || (possible && c.numbers > 0)
		return c, possible && (c.numbers >= 0 || (c.numbers == differ && c.subject > 0) || (c.home > 0 && len(x.all) > 1))
	})
	switch {
	case top.numbers == clash && (rivals || top.subject > 0):
		return nil
	case len(best) != 1, top.subject > 0, top.home > 0:
		return best
	case len(near) == 1, top.entities == 0 && top.numbers == 0:
		return nil
	}
	return best
}

func (x *Index) best(name Name, judge func(i int) (closeness, bool)) (best []int, top closeness) {
	tried := x.all
	if subject := name.Entities["sub"]; subject != "" {
		tried = slices.Concat(x.bySubject[subject], x.bySubject[""])
	}
	for _, i := range tried {
		c, possible := judge(i)
		if !possible {
			continue
		}
		if order := c.compare(top); best == nil || order > 0 {
			best, top = []int{i}, c
		} else if order == 0 {
			best = append(best, i)
		}
	}
	return best, top
}
