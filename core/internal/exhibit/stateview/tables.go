package stateview

import (
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Summary returns the table with a row for each state or segment.
func Summary(v exhibit.View) exhibit.File {
	return v.TSV(
		FileName(v, "states"),
		"frame seconds cde name condition first last runs k elbow log_posterior chains_at_mode chain_agreement adjusted_rand",
		stateRows,
	)
}

// Files returns the tables of their networks, and their files for other programs.
func Files(v exhibit.View) (files []exhibit.File) {
	noun, measure := figure.Noun(v.Result), "ppdi"
	if noun != "state" {
		measure = "held_out_error"
	}
	if len(figure.Fitted(v.Result)) > 0 {
		files = append(files,
			v.TSV(FileName(v, "local_fit"), noun+" k "+measure, localFitRows),
			v.TSV(FileName(v, "labels"), noun+" node name community certainty_across_subjects certainty_given_matrix true_community", labelRows),
			v.TSV(FileName(v, "blocks"), noun+" community_a community_b basis mean mean_low mean_high variance variance_low variance_high", blockRows),
			v.TSV(FileName(v, "edges"), noun+" node_a node_b correlation", edgeRows))
	}
	if len(v.Result.Conditions) > 0 {
		files = append(files, v.TSV(FileName(v, "conditions"), "condition "+noun+"s group communities node name", conditionRows))
	}
	return slices.Concat(files, variationTables(v), viewerFiles(v))
}

func stateRows(r *result.Result, add func(...any)) {
	for _, s := range r.States {
		network := make([]any, 9)
		if s.Network != nil {
			network = []any{s.First, s.Last, s.Runs, s.K, s.Elbow, s.LogPosterior, s.Chains.AtMode, s.Chains.Agreement, exhibit.OrMissing(s.AdjustedRand)}
		}
		add(append([]any{s.Frame, exhibit.OrMissing(exhibit.Seconds(r, s.Frame)), r.Group.CDE[s.Frame-1], s.Name, s.Condition}, network...)...)
	}
}

func localFitRows(r *result.Result, add func(...any)) {
	for _, s := range figure.Fitted(r) {
		for i, ppdi := range s.LocalFit {
			add(result.ID(s), i+1, ppdi)
		}
	}
}

func labelRows(r *result.Result, add func(...any)) {
	for _, s := range figure.Fitted(r) {
		var truths []int
		if r.Truth != nil {
			truths = figure.TrueCommunities(r, s)
		}
		for node, name := range r.Nodes {
			var across, truth any
			if s.AcrossSubjects != nil {
				across = s.AcrossSubjects.Nodes[node]
			}
			if truths != nil {
				truth = truths[node]
			}
			add(result.ID(s), node+1, name, s.Community(node), across, s.GivenMatrix.Nodes[node], truth)
		}
	}
}

func blockRows(r *result.Result, add func(...any)) {
	for _, s := range figure.Fitted(r) {
		groups := figure.Communities(s.Network)
		for i, a := range groups {
			for _, b := range groups[i:] {
				for basis, c := range []*result.Certainty{s.AcrossSubjects, &s.GivenMatrix} {
					if at := func(m result.Matrix) float64 { return m[a.Label][b.Label] }; c != nil {
						add(result.ID(s), a.Community, b.Community, []string{"across_subjects", "given_matrix"}[basis],
							at(c.Mean.Value), at(c.Mean.Low), at(c.Mean.High), at(c.Variance.Value), at(c.Variance.Low), at(c.Variance.High))
					}
				}
			}
		}
	}
}

func edgeRows(r *result.Result, add func(...any)) {
	for _, s := range figure.Fitted(r) {
		for a, row := range s.Matrix {
			for b := a + 1; b < len(row); b++ {
				add(result.ID(s), a+1, b+1, row[b])
			}
		}
	}
}

func conditionRows(r *result.Result, add func(...any)) {
	for _, c := range r.Conditions {
		for group, core := range c.Together {
			for _, node := range core.Nodes {
				add(c.Name, words.JoinNumbers(c.States), group+1, words.JoinNumbers(core.Communities), node, r.Nodes[node-1])
			}
		}
	}
}
