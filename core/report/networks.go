package report

import (
	"fmt"
	"slices"
	"strconv"

	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/words"
	"brainstates/core/study"
)

// Networks returns the exhibits on the cohort's networks, if it has any.
func (r Report) Networks() (all []Exhibit) {
	result := r.Result
	if result.Networks == nil {
		return nil
	}
	if result.Coordinates != nil {
		all = append(all, figureOf("networks", "networks", "Networks in the brain", "MNI space, seen through an outline of the Colin 27 template.", func() string { return figure.Networks(result) }))
	}
	caption := "They are those that the input gives."
	if stability := result.Networks.Stability; stability != nil {
		caption = fmt.Sprintf("They are found in the correlations of the whole runs. Those of two halves of the data agree with an index of %.2f, where 1 is the same and 0 is chance.", *stability)
	}
	return append(all, tableOf("networks", "networks", "Nodes by network", caption, func() shown { return showNetworks(result) }))
}

func showNetworks(r *study.Result) shown {
	const most = 40
	t, nodes := shown{header: []string{"Network", "Name", "Size", "Nodes"}}, make([][]string, r.Networks.K)
	for node, label := range r.Networks.Labels {
		nodes[label-1] = append(nodes[label-1], r.Nodes[node])
	}
	for i, name := range r.Networks.Names {
		t.add(strconv.Itoa(i+1), name, strconv.Itoa(len(nodes[i])), words.List(nodes[i], most))
	}
	return t
}

func networkRows(r *study.Result, add func(...any)) {
	for node, label := range r.Networks.Labels {
		add(node+1, r.Nodes[node], label, r.Networks.Names[label-1])
	}
}

func isCoarse(s study.State) bool { return s.Network != nil && s.Coarse }

func (p *paragraph) cohortNetworks(r *study.Result) {
	n := r.Networks
	if n == nil {
		return
	}
	if n.Stability == nil {
		p.say("The nodes were divided into the %d networks that the input gives.", n.K)
	} else {
		p.say("The nodes were divided into %d networks by spectral clustering of the whole runs’ mean correlations, at the number from 2 to %d with the highest signed modularity; two halves of the data agreed with an adjusted Rand index of %.2f.",
			n.K, community.MostNetworks, *n.Stability)
	}
	if slices.ContainsFunc(slices.Concat(r.Segments, r.OfPatterns().States), isCoarse) {
		p.say("Where the edges of a segment or pattern fell into no few clear blocks, its communities are those networks, and a node was moved only if the block model fitted it better in another across subjects (p ≤ 0.05, corrected over all moves).")
	}
}
