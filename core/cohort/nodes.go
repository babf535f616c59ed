package cohort

import (
	"fmt"
	"slices"
	"strings"

	"brainstates/core/internal/source"
	"brainstates/internal/words"
)

// matchNodes refuses the runs whose nodes are not those of most runs, and sets
// the columns of the others to the nodes that are usable in all of them. The model
// is the run whose order of nodes they follow.
func matchNodes(runs []*source.Run, notices *noticeList) (matched []*source.Run, model *source.Run, nodes []string) {
	if len(runs) == 0 {
		return nil, nil, nil
	}
	model = typicalRun(runs)
	unusable := make([]bool, model.Summary.Nodes)
	for _, run := range runs {
		columns := columnsLike(run, model, notices)
		if columns == nil {
			continue
		}
		run.Stored.Columns = columns
		matched = append(matched, run)
		leaveOut := func(bad []int, why string) {
			var names []string
			for _, column := range bad {
				node := slices.Index(columns, column)
				unusable[node] = true
				names = append(names, words.Quote(source.Name(model.Summary.Names, node)))
			}
			if len(names) > 0 {
				notices.add(Warning, run.Stored.Name, "%s %s, and left out of every run: %s. To keep the other runs whole, leave this run out.",
					words.Count(len(names), "node"), why, words.List(names, 8))
			}
		}
		leaveOut(run.Summary.Missing, "missing")
		leaveOut(run.Summary.Constant, "constant")
	}
	for _, run := range matched {
		var usable []int
		for node, column := range run.Stored.Columns {
			if !unusable[node] {
				usable = append(usable, column)
			}
		}
		run.Stored.Columns = usable
	}
	for node, out := range unusable {
		if !out {
			nodes = append(nodes, source.Name(model.Summary.Names, node))
		}
	}
	remarkOnNuisance(model, nodes, notices)
	return matched, model, nodes
}

var nuisanceNames = []string{"globsig", "global", "global_signal", "brain", "wm", "white_matter", "csf", "vent", "framewise_displacement"}

func remarkOnNuisance(model *source.Run, nodes []string, notices *noticeList) {
	var suspects []string
	for _, node := range nodes {
		if slices.Contains(nuisanceNames, strings.ToLower(node)) {
			suspects = append(suspects, words.Quote(node))
		}
	}
	if len(suspects) > 0 {
		notices.add(Warning, model.Stored.Name, "Analysed as nodes, though named like nuisance signals: %s. Remove any column that is no region.", words.List(suspects, 8))
	}
}

// typicalRun returns the first run that has the commonest number of nodes (at a
// tie, the larger) and, among those, the commonest names if any has names.
func typicalRun(runs []*source.Run) *source.Run {
	byCount, byNames := map[int]int{}, map[string]int{}
	keys := make([]string, len(runs))
	for i, run := range runs {
		byCount[run.Summary.Nodes]++
		if run.Summary.Names != nil {
			keys[i] = strings.Join(slices.Sorted(slices.Values(run.Summary.Names)), "\n") + "\n"
			byNames[keys[i]]++
		}
	}
	rank := func(i int) []int {
		return []int{byCount[runs[i].Summary.Nodes], runs[i].Summary.Nodes, byNames[keys[i]]}
	}
	best := 0
	for i := range runs {
		if slices.Compare(rank(i), rank(best)) > 0 {
			best = i
		}
	}
	return runs[best]
}

// columnsLike returns where the run has each node of the model, or nil with a
// notice if it has other nodes.
func columnsLike(run, model *source.Run, notices *noticeList) []int {
	name, own, wanted := run.Stored.Name, run.Summary.Names, model.Summary.Names
	refuse := func(cause string) []int {
		notices.add(Error, name, "%s. All runs need the same nodes: extract it with the same atlas, or leave it out.", cause)
		return nil
	}
	if run.Summary.Nodes != model.Summary.Nodes {
		return refuse(fmt.Sprintf("It has %d nodes, and %s has %d", run.Summary.Nodes, model.Stored.Name, model.Summary.Nodes))
	}
	columns := make([]int, model.Summary.Nodes)
	for i := range columns {
		columns[i] = i
	}
	if own == nil && wanted != nil {
		notices.add(Info, name, "Nodes without names were taken to be those of %s, in the same order.", model.Stored.Name)
	}
	if own == nil || slices.Equal(own, wanted) {
		return columns
	}
	places := map[string][]int{}
	for column, node := range own {
		places[node] = append(places[node], column)
	}
	for i, node := range wanted {
		if len(places[node]) == 0 {
			return refuse(fmt.Sprintf("It lacks the node %s of %s", words.Quote(node), model.Stored.Name))
		}
		columns[i], places[node] = places[node][0], places[node][1:]
	}
	notices.add(Info, name, "The nodes are in another order than in %s, and were matched by name.", model.Stored.Name)
	return columns
}
