package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/words"
	"brainstates/core/study"
)

// ComparisonNotices returns those of the result's that concern its comparison of participants.
func ComparisonNotices(r *study.Result) []cohort.Notice {
	return slices.DeleteFunc(slices.Clone(r.Notices), func(n cohort.Notice) bool { return notice.TopicOf(n) != notice.Comparison })
}

// comparisonFinding says first whether the network differs, and then whether its changes do.
func comparisonFinding(r *study.Result) string {
	c := r.Individual.Comparison
	opening := "With a higher " + c.Column
	switch c.Kind {
	case study.Groups:
		opening = fmt.Sprintf("Where %s is %s, compared with %s", c.Column, c.Levels[1], c.Levels[0])
	case study.Paired:
		opening = fmt.Sprintf("In session %s, compared with %s", c.Levels[1], c.Levels[0])
	}
	found, tested := differingMeasures(r.Individual)
	list, measures := words.List(found, len(found)), words.Count(tested, "measure")
	if c.Network == nil {
		switch {
		case tested == 0:
			return "No measure varies in enough subjects to be tested (" + figure.Asked(c) + ")."
		case found == nil:
			return fmt.Sprintf("No effect stands the test (%s; %s). That does not show that there is none.", figure.Asked(c), measures)
		}
		return fmt.Sprintf("%s, %s, corrected over %s.", opening, list, measures)
	}
	says := opening + ", " + networkFinding(r) + " "
	switch {
	case tested == 0:
		says += "No measure of its changes over time varies in enough subjects to be tested."
	case found == nil:
		says += fmt.Sprintf("Its changes over time were not found to differ (%s).", measures)
	case len(r.Individual.Patterns) > 1 && !mostRunsSwitch(r):
		says += fmt.Sprintf("Also, %s, corrected over %s. Most runs stay in one pattern, so occupancy shows a stable difference and no change over time.", list, measures)
	default:
		says += fmt.Sprintf("Its changes over time differ: %s, corrected over %s.", list, measures)
	}
	if found == nil && c.Network.P > study.Level {
		says += " That does not show that there is no difference."
	}
	return says
}

func direction(e *study.Effect) string {
	if e.Estimate > 0 {
		return "higher"
	}
	return "lower"
}

// differingMeasures words the measures of change that stand their test, and counts all that were tested.
func differingMeasures(in *study.Individual) (found []string, tested int) {
	for _, t := range in.Comparison.Tests {
		if t.Effect == nil {
			continue
		}
		tested++
		if t.Effect.Corrected <= study.Level {
			name, _ := figure.Measure(in, t)
			found = append(found, fmt.Sprintf("%s is %s (p = %s)", strings.ToLower(name), direction(t.Effect), figure.P(t.Effect.Corrected)))
		}
	}
	return found, tested
}

// networkFinding goes on a sentence with the test of the whole network, and then says where it differs.
func networkFinding(r *study.Result) string {
	c := r.Individual.Comparison
	blocks := slices.DeleteFunc(slices.Clone(c.Blocks), func(b study.Block) bool { return b.Effect == nil || b.Effect.Corrected > study.Level })
	edges := len(figure.Differing(c.Edges.Difference, c.Edges.P))
	var places []string
	if len(blocks) > 0 {
		places = append(places, fmt.Sprintf("%d of %s of networks", len(blocks), words.Count(len(c.Blocks), "pair")))
	}
	if edges > 0 {
		places = append(places, fmt.Sprintf("%d of %s", edges, words.Count(community.Edges(len(r.Nodes)), "edge")))
	}
	where := strings.Join(places, " and ")
	switch p, anywhere := figure.P(c.Network.P), len(blocks)+edges > 0; {
	case c.Network.P > study.Level && anywhere:
		return fmt.Sprintf("the network as a whole was not found to differ (p = %s), though their own tests show a difference in %s.", p, where)
	case c.Network.P > study.Level:
		return fmt.Sprintf("the network was not found to differ (p = %s).", p)
	case !anywhere:
		return fmt.Sprintf("the network differs as a whole (p = %s), though no single edge or pair of networks stands its own test.", p)
	case len(blocks) == 0:
		return fmt.Sprintf("the network differs (p = %s), in %s.", p, where)
	default:
		clearest := slices.MaxFunc(blocks, func(a, b study.Block) int { return cmp.Compare(math.Abs(a.Effect.Size), math.Abs(b.Effect.Size)) })
		return fmt.Sprintf("the network differs (p = %s), in %s. Most clearly, connectivity is %s %s.", p, where, direction(clearest.Effect), figure.BlockName(r.Networks, clearest))
	}
}

// Comparison returns the exhibits on the comparison of participants, if there is one.
func (r Report) Comparison() []Exhibit {
	in := r.Result.Individual
	if in == nil || in.Comparison == nil {
		return nil
	}
	size := map[study.Design]string{
		study.Groups: "Size is the difference in standard deviations (Hedges’ g)",
		study.Paired: "Size is the change in standard deviations of the subjects’ changes",
		study.Score:  "Size is the slope, in residual standard deviations for one of the score",
	}[in.Comparison.Kind]
	bar := map[study.Design]string{study.Groups: "A bar is a group’s mean. ", study.Paired: "A bar is a session’s mean. "}[in.Comparison.Kind]
	return append(r.networkComparison(size),
		figureOf("comparison", "comparison", "Changes over time, in every subject", "A subject counts once, with the mean of their runs. "+bar+size+", with its 95% interval.", func() string { return figure.Comparison(in, r.width()) }),
		tableOf("comparison", "comparison", "Tests of the changes over time", "Quote the corrected p. It covers these measures, and no other comparison that you try. The intervals are not corrected. Occupancies sum to one, so one’s rise is another’s fall.",
			func() shown { return showComparison(in) }))
}

// networkComparison returns the exhibits on where the whole runs' networks differ.
func (r Report) networkComparison(size string) (all []Exhibit) {
	result, c := r.Result, r.Result.Individual.Comparison
	if c.Network == nil {
		return nil
	}
	all = []Exhibit{
		figureOf("block-effects", "comparison-blocks", "Where the network differs",
			fmt.Sprintf("The test of the whole network gives p = %s. A cell is the mean of the whole runs’ edges within a network or between two. %s.", figure.P(c.Network.P), size),
			func() string { return figure.BlockEffects(result) }),
		figureOf("edge-effects", "comparison-edges", "Edge by edge", "Nodes are sorted by network. The p-values are corrected over all edges, so a difference that is spread thinly may show in none.",
			func() string { return figure.EdgeEffects(result) }),
	}
	differs := len(figure.Differing(c.Edges.Difference, c.Edges.P)) > 0
	if differs && result.Coordinates != nil {
		all = append(all, figureOf("edge-brain", "comparison-brain", "The edges that differ, in the brain", "MNI space, seen through an outline of the Colin 27 template.", func() string { return figure.EdgesInBrain(result) }))
	}
	all = append(all, tableOf("block-effects", "comparison_blocks", "Tests of the pairs of networks", "In Fisher z. The corrected p covers all pairs. The intervals are not corrected.",
		func() shown { return showBlockEffects(result) }))
	if differs {
		all = append(all, tableOf("edge-effects", "comparison_edges", "The edges that differ most", "In Fisher z. The file has all edges.", func() shown { return showDiffering(result, c.Edges.Difference, c.Edges.P) }))
	}
	return all
}

func threeDigits(v float64) string {
	text := fmt.Sprintf("%#.3g", v)
	if math.Abs(v) >= 99.95 {
		text = fmt.Sprintf("%.0f", v)
	}
	return strings.ReplaceAll(text, "-", "−")
}

// effectsTable returns a table whose rows end in [shownEffect].
func effectsTable(c *study.Comparison, header ...string) shown {
	estimate := "Difference (95%)"
	if c.Kind == study.Score {
		estimate = "Slope (95%)"
	}
	return shown{header: append(header, estimate, "Size (95%)", "Corrected p", "Uncorrected")}
}

func shownEffect(e *study.Effect) []string {
	if e == nil {
		return []string{"not tested", "", "", ""}
	}
	return []string{threeDigits(e.Estimate) + " (" + threeDigits(e.Interval[0]) + " to " + threeDigits(e.Interval[1]) + ")", figure.Size(e), figure.P(e.Corrected), figure.P(e.P)}
}

func showComparison(in *study.Individual) shown {
	t := effectsTable(in.Comparison, "Measure", "Subjects")
	for _, test := range in.Comparison.Tests {
		name, unit := figure.Measure(in, test)
		t.add(append([]string{name + ", " + unit, strconv.Itoa(test.Subjects)}, shownEffect(test.Effect)...)...)
	}
	return t
}

func showBlockEffects(r *study.Result) shown {
	t := effectsTable(r.Individual.Comparison, "Edges")
	for _, b := range r.Individual.Comparison.Blocks {
		t.add(append([]string{figure.BlockName(r.Networks, b)}, shownEffect(b.Effect)...)...)
	}
	return t
}

// effectColumns are those that [effectCells] fills.
const effectColumns = "estimate low high size size_low size_high p_corrected p_uncorrected"

func effectCells(e *study.Effect) []any {
	if e == nil {
		return make([]any, 8)
	}
	return []any{e.Estimate, e.Interval[0], e.Interval[1], e.Size, e.SizeInterval[0], e.SizeInterval[1], e.Corrected, e.P}
}

func (r Report) comparisonTables() []File {
	c := r.Result.Individual.Comparison
	if c == nil {
		return nil
	}
	files := []File{r.tsv("comparison", "measure pattern subjects "+effectColumns+" unit compared covariates", testRows)}
	if c.Network == nil {
		return files
	}
	return append(files,
		r.tsv("comparison_network", "subjects p permutations compared covariates sites", func(_ *study.Result, add func(...any)) {
			add(len(c.Subjects), c.Network.P, c.Network.Permutations, figure.Asked(c), covariatesOf(c), c.Sites)
		}),
		r.tsv("comparison_blocks", "network_a network_b name_a name_b "+effectColumns, blockEffectRows),
		r.tsv("comparison_edges", "node_a node_b name_a name_b estimate p_corrected", edgeEffectRows))
}

func covariatesOf(c *study.Comparison) string {
	return cmp.Or(strings.Join(c.Covariates, ", "), "none")
}

func testRows(r *study.Result, add func(...any)) {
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

func blockEffectRows(r *study.Result, add func(...any)) {
	for _, block := range r.Individual.Comparison.Blocks {
		a, b := block.Networks[0], block.Networks[1]
		add(append([]any{a, b, r.Networks.Names[a-1], r.Networks.Names[b-1]}, effectCells(block.Effect)...)...)
	}
}

func edgeEffectRows(r *study.Result, add func(...any)) {
	edges := r.Individual.Comparison.Edges
	for a, row := range edges.Difference {
		for b := a + 1; b < len(row); b++ {
			add(a+1, b+1, r.Nodes[a], r.Nodes[b], row[b], edges.P[a][b])
		}
	}
}
