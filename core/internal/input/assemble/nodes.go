package assemble

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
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
	nameOf := func(node int) string { return timeseries.Name(model.Summary.Names, node) }
	unusable := r.excluded(model)
	excluded := slices.Clone(unusable)
	for _, e := range runs {
		columns := r.columnsLike(e, model)
		if columns == nil {
			continue
		}
		e.run.Stored.Columns = columns
		matched = append(matched, e)
		leaveOut := func(why notice.Phrase, bad ...int) {
			var names []string
			for node := 0; node < len(columns) && len(bad) > 0; node++ {
				if _, found := slices.BinarySearch(bad, columns[node]); found && !excluded[node] {
					unusable[node], names = true, append(names, nameOf(node))
				}
			}
			if len(names) > 0 {
				r.notices.add(e.name, notice.NodesLeftOut(len(names), why, names))
			}
		}
		leaveOut("missing", append([]int{absent}, e.run.Summary.Missing...)...)
		leaveOut("constant", e.run.Summary.Constant...)
	}
	var usable []int
	for node, out := range unusable {
		if !out {
			usable, r.cohort.Nodes = append(usable, node), append(r.cohort.Nodes, nameOf(node))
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
		name := timeseries.Name(model.Summary.Names, node)
		for _, wanted := range r.options.Exclude {
			if norm.NFC.String(wanted) == name || (wanted == strconv.Itoa(node+1) && !slices.Contains(model.Summary.Names, wanted)) {
				out[node], found[wanted] = true, true
			}
		}
		if !out[node] && timeseries.IsNuisance(name) {
			out[node], nuisance = !r.options.KeepNuisance, append(nuisance, name)
		}
	}
	if nuisance != nil && r.options.KeepNuisance {
		r.notices.add(model.Stored.Name, notice.NuisanceKept(nuisance))
	} else if nuisance != nil {
		r.notices.add(model.Stored.Name, notice.NuisanceLeftOut(nuisance))
	}
	for _, wanted := range r.options.Exclude {
		if !found[wanted] {
			r.notices.add(model.Stored.Name, notice.NoSuchNode(wanted))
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
	refuse := func(cause *notice.Remark) []int {
		r.refuse(e, cause.And(notice.UseTheSameNodes()))
		return nil
	}
	columns := make([]int, model.Summary.Nodes)
	for i := range columns {
		columns[i] = i
	}
	if timeseries.MatchByPlace(own, wanted) || slices.Equal(own, wanted) {
		if e.run.Summary.Nodes != model.Summary.Nodes {
			return refuse(notice.OtherNodeCount(e.run.Summary.Nodes, model.Stored.Name, model.Summary.Nodes))
		}
		if !slices.Equal(own, wanted) {
			r.notices.add(e.name, notice.UnnamedNodes(model.Stored.Name))
		}
		return columns
	}

	if len(own) == len(wanted) && timeseries.Unnamed(own) && timeseries.Unnamed(wanted) && slices.ContainsFunc([]string{own[0], wanted[0]}, countsFromZero) {
		return refuse(notice.OtherFirstNode(own[0], model.Stored.Name, wanted[0]))
	}

	places, lacked := map[string][]int{}, []string{}
	for column, node := range own {
		places[node] = append(places[node], column)
	}
	for i, node := range wanted {
		if len(places[node]) == 0 {
			columns[i], lacked = absent, append(lacked, node)
		} else {
			columns[i], places[node] = places[node][0], places[node][1:]
		}
	}
	var extra []string
	for _, node := range own {
		if len(places[node]) > 0 {
			extra = append(extra, node)
		}
	}
	repeats := func(names []string) bool {
		return len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names)
	}
	switch {
	case repeats(own) || repeats(wanted):
		return refuse(notice.RepeatedNodeNames(model.Stored.Name))
	case 2*len(lacked) > len(wanted) || 2*len(extra) > len(own):
		return refuse(notice.FewSharedNodes(len(own)-len(extra), len(own), len(wanted), model.Stored.Name))
	case extra != nil:
		r.notices.add(e.name, notice.ExtraNodes(model.Stored.Name, extra))
	}
	r.notices.add(e.name, notice.NodesMatchedByName(model.Stored.Name))
	return columns
}

func countsFromZero(name string) bool {
	return strings.TrimRight(name, "0") == strings.TrimRight(name, "0123456789")
}

// WithNodes returns the cohort with only the nodes at those indices, in that order and with those names.
// The coordinates serve if it has none of its own.
func (c *Cohort) WithNodes(indices []int, names []string, coordinates [][3]float64) *Cohort {
	chosen := *c
	chosen.Nodes, chosen.Coordinates, chosen.Runs = names, coordinates, nil
	if c.Coordinates != nil {
		chosen.Coordinates = pick(c.Coordinates, indices)
	}
	if c.Networks != nil {
		chosen.Networks = pick(c.Networks, indices)
	}
	if len(indices) != len(c.Nodes) || !slices.IsSorted(indices) {
		chosen.Truth = nil
	}
	for _, run := range c.Runs {
		inner := *run
		inner.Stored.Columns = pick(run.Stored.Columns, indices)
		chosen.Runs = append(chosen.Runs, &inner)
	}
	return &chosen
}
