package networks

import (
	"fmt"
	"slices"
	"strconv"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func sections(v exhibit.View) []exhibit.Section {
	return []exhibit.Section{{Place: exhibit.Networks, Title: "The cohort’s networks", Exhibits: exhibits(v)}}
}

func exhibits(v exhibit.View) (all []exhibit.Exhibit) {
	r := v.Result
	if r.Networks == nil {
		return nil
	}
	if r.Coordinates != nil {
		all = append(
			all,
			exhibit.Figure(
				"networks",
				"networks",
				"Networks in the brain",
				figure.BrainCaption,
				func() string { return figure.Networks(r) },
			),
		)
	}
	caption := "They are those that the input gives."
	if stability := r.Networks.Stability; stability != nil {
		caption = fmt.Sprintf(
			"They are found in the correlations of the whole runs. Those of two halves of the data agree with an index of %.2f, where 1 is the same and 0 is chance.",
			*stability,
		)
	}
	return append(all, exhibit.Table("networks", "networks", "Nodes by network", caption, func() exhibit.Shown { return showNetworks(r) }))
}

func files(v exhibit.View) []exhibit.File {
	if v.Result.Networks == nil {
		return nil
	}
	return []exhibit.File{v.TSV("networks", "node name network network_name", networkRows)}
}

func showNetworks(r *result.Result) exhibit.Shown {
	const most = 40
	t, nodes := exhibit.Shown{Header: []string{"Network", "Name", "Size", "Nodes"}}, make([][]string, r.Networks.K)
	for node, label := range r.Networks.Labels {
		nodes[label-1] = append(nodes[label-1], r.Nodes[node])
	}
	for i, name := range r.Networks.Names {
		t.Add(strconv.Itoa(i+1), name, strconv.Itoa(len(nodes[i])), words.List(nodes[i], most))
	}
	return t
}

func networkRows(r *result.Result, add func(...any)) {
	for node, label := range r.Networks.Labels {
		add(node+1, r.Nodes[node], label, r.Networks.Names[label-1])
	}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	r := v.Result
	n := r.Networks
	if n == nil {
		return
	}
	if n.Stability == nil {
		p.Say("The nodes were divided into the %d networks that the input gives.", n.K)
	} else {
		p.Say(
			"The nodes were divided into %d networks by spectral clustering of the whole runs’ mean correlations, at the number from 2 to %d with the highest signed modularity; two halves of the data agreed with an adjusted Rand index of %.2f.",
			n.K,
			community.MostNetworks,
			*n.Stability,
		)
	}
	if slices.ContainsFunc(slices.Concat(r.Segments, r.OfPatterns().States), result.IsCoarse) {
		p.Say(
			"Where the edges of a segment or pattern fell into no few clear blocks, its communities are those networks, and a node was moved only if the block model fitted it better in another across subjects (p ≤ 0.05, corrected over all moves).",
		)
	}
}
