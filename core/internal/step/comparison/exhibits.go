package comparison

import (
	"fmt"
	"strconv"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
)

func sections(v exhibit.View) []exhibit.Section {
	return []exhibit.Section{{Place: exhibit.Comparison, Title: "Comparison of participants", Exhibits: exhibits(v)}}
}

func exhibits(v exhibit.View) []exhibit.Exhibit {
	in := v.Result.Individual
	if in == nil || in.Comparison == nil {
		return nil
	}
	size := map[result.Design]string{
		result.Groups: "Size is the difference in standard deviations (Hedges’ g)",
		result.Paired: "Size is the change in standard deviations of the subjects’ changes",
		result.Score:  "Size is the slope, in residual standard deviations for one of the score",
	}[in.Comparison.Kind]
	bar := map[result.Design]string{result.Groups: "A bar is a group’s mean. ", result.Paired: "A bar is a session’s mean. "}[in.Comparison.Kind]
	return append(
		networkComparison(v, size),
		exhibit.Figure(
			"comparison",
			"comparison",
			"Changes over time, in every subject",
			"A subject counts once, with the mean of their runs. "+bar+size+", with its 95% interval.",
			func() string { return figure.Comparison(in, v.Width) },
		),
		exhibit.Table(
			"comparison",
			"comparison",
			"Tests of the changes over time",
			"Quote the corrected p. It covers these measures, and no other comparison that you try. The intervals are not corrected. Occupancies sum to one, so one’s rise is another’s fall.",
			func() exhibit.Shown { return showComparison(in) },
		),
	)
}

// networkComparison returns the exhibits on where the whole runs' networks differ.
func networkComparison(v exhibit.View, size string) (all []exhibit.Exhibit) {
	r, c := v.Result, v.Result.Individual.Comparison
	if c.Network == nil {
		return nil
	}
	all = []exhibit.Exhibit{
		exhibit.Figure(
			"block-effects",
			"comparison-blocks",
			"Where the network differs",
			fmt.Sprintf(
				"The test of the whole network gives p = %s. A cell is the mean of the whole runs’ edges within a network or between two. %s.",
				figure.P(c.Network.P),
				size,
			),
			func() string { return figure.BlockEffects(r) },
		),
		exhibit.Figure(
			"edge-effects",
			"comparison-edges",
			"Edge by edge",
			"Nodes are sorted by network. The p-values are corrected over all edges, so a difference that is spread thinly may show in none.",
			func() string { return figure.EdgeEffects(r) },
		),
	}
	differs := len(figure.Differing(c.Edges.Difference, c.Edges.P)) > 0
	if differs && r.Coordinates != nil {
		all = append(
			all,
			exhibit.Figure(
				"edge-brain",
				"comparison-brain",
				"The edges that differ, in the brain",
				figure.BrainCaption,
				func() string { return figure.EdgesInBrain(r) },
			),
		)
	}
	all = append(
		all,
		exhibit.Table(
			"block-effects",
			"comparison_blocks",
			"Tests of the pairs of networks",
			"In Fisher z. The corrected p covers all pairs. The intervals are not corrected.",
			func() exhibit.Shown { return showBlockEffects(r) },
		),
	)
	if differs {
		all = append(
			all,
			exhibit.Table(
				"edge-effects",
				"comparison_edges",
				"The edges that differ most",
				"In Fisher z. The file has all edges.",
				func() exhibit.Shown { return exhibit.Differing(r, c.Edges.Difference, c.Edges.P) },
			),
		)
	}
	return all
}

// effectsTable returns a table whose rows end in [shownEffect].
func effectsTable(c *result.Comparison, header ...string) exhibit.Shown {
	estimate := "Difference (95%)"
	if c.Kind == result.Score {
		estimate = "Slope (95%)"
	}
	return exhibit.Shown{Header: append(header, estimate, "Size (95%)", "Corrected p", "Uncorrected")}
}

func shownEffect(e *result.Effect) []string {
	if e == nil {
		return []string{"not tested", "", "", ""}
	}
	return []string{
		exhibit.ThreeDigits(e.Estimate) + " (" + exhibit.ThreeDigits(e.Interval[0]) + " to " + exhibit.ThreeDigits(e.Interval[1]) + ")",
		figure.Size(e),
		figure.P(e.Corrected),
		figure.P(e.P),
	}
}

func showComparison(in *result.Individual) exhibit.Shown {
	t := effectsTable(in.Comparison, "Measure", "Subjects")
	for _, test := range in.Comparison.Tests {
		name, unit := figure.Measure(in, test)
		t.Add(append([]string{name + ", " + unit, strconv.Itoa(test.Subjects)}, shownEffect(test.Effect)...)...)
	}
	return t
}

func showBlockEffects(r *result.Result) exhibit.Shown {
	t := effectsTable(r.Individual.Comparison, "Edges")
	for _, b := range r.Individual.Comparison.Blocks {
		t.Add(append([]string{figure.BlockName(r.Networks, b)}, shownEffect(b.Effect)...)...)
	}
	return t
}
