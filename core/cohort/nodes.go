package cohort

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/source"
	"brainstates/internal/words"
)

// absent stands for the column of a node that a run lacks.
const absent = -1

// matchNodes refuses the runs whose nodes are not those of most runs, and sets the
// columns of the others to the nodes that are usable in all of them. The model is
// the run whose order of nodes they follow.
func (r *reader) matchNodes(runs []*entry) (matched []*entry, model *source.Run) {
	if len(runs) == 0 {
		return nil, nil
	}
	model = typicalRun(runs)
	nameOf := func(node int) string { return source.Name(model.Summary.Names, node) }
	unusable := r.excluded(model)
	excluded := slices.Clone(unusable)
	for _, e := range runs {
		columns := r.columnsLike(e, model)
		if columns == nil {
			continue
		}
		e.run.Stored.Columns = columns
		matched = append(matched, e)
		leaveOut := func(why string, bad ...int) {
			var names []string
			for node := 0; node < len(columns) && len(bad) > 0; node++ {
				if _, found := slices.BinarySearch(bad, columns[node]); found && !excluded[node] {
					unusable[node], names = true, append(names, words.Quote(nameOf(node)))
				}
			}
			if len(names) > 0 {
				r.notices.add(Warning, e.name, "%s %s, and left out of every run: %s. To keep the other runs whole, leave this run out.",
					words.Count(len(names), "node"), why, words.List(names, 8))
			}
		}
		leaveOut("missing", append([]int{absent}, e.run.Summary.Missing...)...)
		leaveOut("constant", e.run.Summary.Constant...)
	}
	var usable []int
	for node, out := range unusable {
		if !out {
			usable, r.cohort.nodes = append(usable, node), append(r.cohort.nodes, nameOf(node))
		}
	}
	for _, e := range matched {
		e.run.Stored.Columns = pick(e.run.Stored.Columns, usable)
	}
	return matched, model
}

// excluded tells, node by node, whether the user or its name leaves it out.
func (r *reader) excluded(model *source.Run) []bool {
	out, found := make([]bool, model.Summary.Nodes), map[string]bool{}
	var nuisance []string
	for node := range out {
		name := source.Name(model.Summary.Names, node)
		for _, wanted := range r.options.Exclude {
			if wanted == name || (wanted == strconv.Itoa(node+1) && !slices.Contains(model.Summary.Names, wanted)) {
				out[node], found[wanted] = true, true
			}
		}
		if !out[node] && source.IsNuisance(name) {
			out[node], nuisance = !r.options.KeepNuisance, append(nuisance, words.Quote(name))
		}
	}
	if nuisance != nil && r.options.KeepNuisance {
		r.notices.add(Warning, model.Stored.Name, "Analysed as nodes, though named like nuisance signals: %s.", words.List(nuisance, 8))
	} else if nuisance != nil {
		r.notices.add(Info, model.Stored.Name, "Left out of every run, for being named like nuisance signals: %s. If they are regions, say to keep them.", words.List(nuisance, 8))
	}
	for _, wanted := range r.options.Exclude {
		if !found[wanted] {
			r.notices.add(Warning, model.Stored.Name, "It has no node %s to leave out. Give a name from its header, or a number.", words.Quote(wanted))
		}
	}
	return out
}

// typicalRun returns the first run that has the commonest number of nodes (at a
// tie, the larger) and, among those, the commonest names if any has names.
func typicalRun(runs []*entry) *source.Run {
	byCount, byNames := map[int]int{}, map[string]int{}
	keys := make([]string, len(runs))
	for i, e := range runs {
		byCount[e.run.Summary.Nodes]++
		if e.run.Summary.Names != nil {
			keys[i] = strings.Join(slices.Sorted(slices.Values(e.run.Summary.Names)), "\n") + "\n"
			byNames[keys[i]]++
		}
	}
	rank := func(i int) []int {
		nodes := runs[i].run.Summary.Nodes
		return []int{byCount[nodes], nodes, byNames[keys[i]]}
	}
	best := 0
	for i := range runs {
		if slices.Compare(rank(i), rank(best)) > 0 {
			best = i
		}
	}
	return runs[best].run
}

// columnsLike returns where the run has each node of the model, or refuses it.
func (r *reader) columnsLike(e *entry, model *source.Run) []int {
	own, wanted := e.run.Summary.Names, model.Summary.Names
	refuse := func(cause string) []int {
		r.refuse(e, "%s. All runs need the same nodes: extract it with the same atlas, or leave it out.", cause)
		return nil
	}
	columns := make([]int, model.Summary.Nodes)
	for i := range columns {
		columns[i] = i
	}
	if source.MatchByPlace(own, wanted) || slices.Equal(own, wanted) {
		if e.run.Summary.Nodes != model.Summary.Nodes {
			return refuse(fmt.Sprintf("It has %d nodes, and %s has %d, with no names to match them by", e.run.Summary.Nodes, model.Stored.Name, model.Summary.Nodes))
		}
		if !slices.Equal(own, wanted) {
			r.notices.add(Info, e.name, "Nodes without names were taken to be those of %s, in the same order.", model.Stored.Name)
		}
		return columns
	}

	if len(own) == len(wanted) && source.Unnamed(own) && source.Unnamed(wanted) && slices.ContainsFunc([]string{own[0], wanted[0]}, countsFromZero) {
		return refuse(fmt.Sprintf("Its nodes count from %s and those of %s from %s, so it is unclear which is which", words.Quote(own[0]), model.Stored.Name, words.Quote(wanted[0])))
	}

	places, lacked := map[string][]int{}, []string{}
	for column, node := range own {
		places[node] = append(places[node], column)
	}
	for i, node := range wanted {
		if len(places[node]) == 0 {
			columns[i], lacked = absent, append(lacked, words.Quote(node))
		} else {
			columns[i], places[node] = places[node][0], places[node][1:]
		}
	}
	var extra []string
	for _, node := range own {
		if len(places[node]) > 0 {
			extra = append(extra, words.Quote(node))
		}
	}
	repeats := func(names []string) bool {
		return len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names)
	}
	switch {
	case repeats(own) || repeats(wanted):
		return refuse("Its nodes differ from those of " + model.Stored.Name + ", and names that repeat cannot be matched")
	case 2*len(lacked) > len(wanted) || 2*len(extra) > len(own):
		return refuse(fmt.Sprintf("It shares only %d of its %d nodes with the %d of %s", len(own)-len(extra), len(own), len(wanted), model.Stored.Name))
	case extra != nil:
		r.notices.add(Warning, e.name, "Left out, as %s lacks them: %s.", model.Stored.Name, words.List(extra, 8))
	}
	r.notices.add(Info, e.name, "The nodes are not in the columns that %s has them in, and were matched by name.", model.Stored.Name)
	return columns
}

func countsFromZero(name string) bool {
	return strings.TrimRight(name, "0") == strings.TrimRight(name, "0123456789")
}
