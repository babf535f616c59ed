package bids

import (
	"slices"
	"strings"
)

// identifying are the entities that tell one recording from another.
var identifying = []string{"sub", "ses", "task", "acq", "dir", "run", "echo"}

// closeness is how well a side file's name fits a run's. Earlier parts count first.
type closeness struct{ entities, numbers, folders int }

func (c closeness) compare(other closeness) int {
	return slices.Compare([]int{c.entities, c.numbers, c.folders}, []int{other.entities, other.numbers, other.folders})
}

// fit returns false if the side file names another recording than the run.
func fit(side, run Name) (c closeness, possible bool) {
	for _, key := range identifying {
		if a, b := side.Entities[key], run.Entities[key]; a != "" && b != "" {
			if a != b && (key != "run" || strings.TrimLeft(a, "0") != strings.TrimLeft(b, "0")) {
				return c, false
			}
			c.entities++
		}
	}
	if c.entities == 0 && len(side.numbers) > 0 && len(run.numbers) > 0 {
		// One name's numbers must all be in the other, in their order.
		if short, long := side.numbers, run.numbers; within(short, long) || within(long, short) {
			c.numbers = min(len(short), len(long))
		} else {
			c.numbers = -1
		}
	}
	for c.folders < min(len(side.folders), len(run.folders)) && side.folders[c.folders] == run.folders[c.folders] {
		c.folders++
	}
	return c, true
}

func within(short, long []string) bool {
	for _, number := range long {
		if len(short) > 0 && short[0] == number {
			short = short[1:]
		}
	}
	return len(short) == 0
}

// Index finds the names that fit a name best, without trying every subject's.
type Index struct {
	names     []Name
	bySubject map[string][]int // "" for those that name none
	all       []int
}

// NewIndex returns an index of the names.
func NewIndex(names []Name) *Index {
	x := &Index{names: names, bySubject: map[string][]int{}}
	for i, name := range names {
		x.bySubject[name.Entities["sub"]], x.all = append(x.bySubject[name.Entities["sub"]], i), append(x.all, i)
	}
	return x
}

// Best returns the places of the names that fit best, which are several at a tie.
// With strict, names whose numbers disagree do not fit at all.
func (x *Index) Best(name Name, strict bool) (best []int) {
	tried := x.all
	if subject := name.Entities["sub"]; subject != "" {
		tried = slices.Concat(x.bySubject[subject], x.bySubject[""])
	}
	var top closeness
	for _, i := range tried {
		c, possible := fit(name, x.names[i])
		if !possible || (strict && c.numbers < 0) {
			continue
		}
		if order := c.compare(top); best == nil || order > 0 {
			best, top = []int{i}, c
		} else if order == 0 {
			best = append(best, i)
		}
	}
	return best
}
