package comparison

import (
	"cmp"
	"slices"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
)

// effectColumns are those that [effectCells] fills.
const effectColumns = "estimate low high size size_low size_high p_corrected p_uncorrected"

func effectCells(e *result.Effect) []any {
	if e == nil {
		return make([]any, 8)
	}
	return []any{e.Estimate, e.Interval[0], e.Interval[1], e.Size, e.SizeInterval[0], e.SizeInterval[1], e.Corrected, e.P}
}

func files(v exhibit.View) []exhibit.File {
	c := of(v.Result)
	if c == nil {
		return nil
	}
	files := []exhibit.File{v.TSV("comparison", "measure pattern subjects "+effectColumns+" unit compared covariates", testRows)}
	if c.Network == nil {
		return files
	}
	return append(files,
		v.TSV("comparison_network", "subjects p permutations compared covariates sites", func(_ *result.Result, add func(...any)) {
			add(len(c.Subjects), c.Network.P, c.Network.Permutations, figure.Asked(c), covariatesOf(c), c.Sites)
		}),
		v.TSV("comparison_blocks", "network_a network_b name_a name_b "+effectColumns, blockEffectRows),
		v.TSV("comparison_edges", "node_a node_b name_a name_b estimate p_corrected", edgeEffectRows))
}

func covariatesOf(c *result.Comparison) string {
	return cmp.Or(strings.Join(c.Covariates, ", "), "none")
}

func testRows(r *result.Result, add func(...any)) {
	c := r.Individual.Comparison
	for _, t := range c.Tests {
		var pattern any
		if t.Pattern > 0 {
			pattern = t.Pattern
		}
		_, unit := figure.Measure(r.Individual, t)
		add(slices.Concat([]any{t.Measure, pattern, t.Subjects}, effectCells(t.Effect), []any{unit, figure.Asked(c), covariatesOf(c)})...)
	}
}

func blockEffectRows(r *result.Result, add func(...any)) {
	for _, block := range r.Individual.Comparison.Blocks {
		a, b := block.Networks[0], block.Networks[1]
		add(append([]any{a, b, r.Networks.Names[a-1], r.Networks.Names[b-1]}, effectCells(block.Effect)...)...)
	}
}

func edgeEffectRows(r *result.Result, add func(...any)) {
	edges := r.Individual.Comparison.Edges
	for a, row := range edges.Difference {
		for b := a + 1; b < len(row); b++ {
			add(a+1, b+1, r.Nodes[a], r.Nodes[b], row[b], edges.P[a][b])
		}
	}
}
