package stateview

import (
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
)

func variationTables(v exhibit.View) []exhibit.File {
	noun := figure.Noun(v.Result)
	if figure.Variation(v.Result) == nil {
		return nil
	}
	return []exhibit.File{
		v.TSV(FileName(v, "run_labels"), "run "+noun+" node community", ownLabelRows),
		v.TSV(FileName(v, "membership"), noun+" node name community probability", membershipRows),
		v.TSV(FileName(v, "flexibility"), "node name flexibility", flexibilityRows),
		v.TSV(FileName(v, "allegiance"), "node_a node_b allegiance", allegianceRows),
	}
}

func ownLabelRows(r *result.Result, add func(...any)) {
	for _, run := range r.Runs {
		for i, labels := range figure.OwnLabels(r, run) {
			for node, community := range labels {
				add(run.Name, r.States[i].Frame, node+1, community)
			}
		}
	}
}

func membershipRows(r *result.Result, add func(...any)) {
	variation := figure.Variation(r)
	for i, s := range r.States {
		for node := 0; node < len(r.Nodes) && s.Network != nil; node++ {
			for label, share := range variation.Membership[i][node] {
				add(result.ID(s), node+1, r.Nodes[node], s.Communities[label], share)
			}
		}
	}
}

func flexibilityRows(r *result.Result, add func(...any)) {
	for node, share := range figure.Variation(r).Flexibility {
		add(node+1, r.Nodes[node], share)
	}
}

func allegianceRows(r *result.Result, add func(...any)) {
	for a, row := range figure.Variation(r).Allegiance {
		for b := a + 1; b < len(row); b++ {
			add(a+1, b+1, row[b])
		}
	}
}
