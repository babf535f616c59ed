package comparison

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step/patterns"
	"brainstates/core/internal/words"
)

// Notices returns those of a result that concern its comparison.
func Notices(r *result.Result) []cohort.Notice {
	return slices.DeleteFunc(slices.Clone(r.Notices), func(n cohort.Notice) bool { return notice.TopicOf(n) != notice.Comparison })
}

func finding(r *result.Result) exhibit.Finding {
	if of(r) == nil {
		return exhibit.Finding{}
	}
	found := lead(r)
	found.Text = comparisonFinding(r)
	if slices.ContainsFunc(Notices(r), func(n cohort.Notice) bool { return n.Level == cohort.Warning }) {
		const caution = " The comparison has a warning: read it before you quote this."
		found.Text, found.Summary = found.Text+caution, found.Summary+caution
	}
	return found
}

// lead returns the headline and its summary.
func lead(r *result.Result) exhibit.Finding {
	c := r.Individual.Comparison
	across, where := "with "+c.Column, "with a higher "+c.Column
	switch c.Kind {
	case result.Groups:
		across, where = fmt.Sprintf("between the %s and %s groups", c.Levels[1], c.Levels[0]), "in the "+c.Levels[1]+" group"
	case result.Paired:
		across, where = fmt.Sprintf("between the %s and %s sessions", c.Levels[1], c.Levels[0]), "in the "+c.Levels[1]+" session"
	}
	among := "Among " + words.Count(len(c.Subjects), "subject") + ", "
	measures, _ := differingMeasures(r.Individual)
	overTime := "Changes over time were not found to differ."
	if measures != nil {
		overTime = fmt.Sprintf("Changes over time differ: %s, %s.", where, measures[0])
		if len(r.Individual.Patterns) > 1 && !patterns.MostRunsSwitch(r) {
			overTime = "Most runs stay in one pattern, so this is a stable difference."
		}
	}
	switch {
	case c.Network != nil && c.Network.P <= result.Level:
		summary := "It is spread thinly, and no single edge or pair of networks differs significantly."
		if blocks := differingBlocks(c); blocks != nil {
			summary = fmt.Sprintf("Most clearly, it is %s %s %s.", direction(blocks[0].Effect), figure.BlockName(r.Networks, blocks[0]), where)
		} else if edges := figure.Differing(c.Edges.Difference, c.Edges.P); edges != nil {
			summary = fmt.Sprintf("It differs significantly in %s. The one that differs most, from %s to %s, is %s %s.",
				words.Count(len(edges), "edge"), r.Nodes[edges[0].A], r.Nodes[edges[0].B], direction(&result.Effect{Estimate: edges[0].Weight}), where)
		}
		return exhibit.Finding{Headline: fmt.Sprintf("%sconnectivity differs %s (p = %s).", among, across, figure.P(c.Network.P)), Summary: summary + " " + overTime}
	case measures != nil:
		found := exhibit.Finding{Headline: fmt.Sprintf("%sthe changes over time differ %s.", among, across), Summary: fmt.Sprintf("For one, %s, %s.", where, measures[0])}
		if c.Network != nil {
			found.Summary += fmt.Sprintf(" The whole runs’ connectivity was not found to differ (p = %s).", figure.P(c.Network.P))
		}
		return found
	case c.Network != nil && (differingBlocks(c) != nil || figure.Differing(c.Edges.Difference, c.Edges.P) != nil):
		return exhibit.Finding{
			Headline: fmt.Sprintf("%sconnectivity as a whole was not found to differ %s (p = %s).", among, across, figure.P(c.Network.P)),
			Summary:  "Some edges or pairs of networks do differ by their own tests. Take those as a lead, and not as a finding.",
		}
	}
	return exhibit.Finding{
		Headline: fmt.Sprintf("%sno difference was found %s.", among, across),
		Summary:  "That does not show that there is none. The comparison’s intervals say how large a difference may remain.",
	}
}

// differingBlocks returns those that are significant, the largest effect first.
func differingBlocks(c *result.Comparison) (blocks []result.Block) {
	for _, b := range c.Blocks {
		if b.Effect != nil && b.Effect.Corrected <= result.Level {
			blocks = append(blocks, b)
		}
	}
	slices.SortStableFunc(blocks, func(a, b result.Block) int { return cmp.Compare(math.Abs(b.Effect.Size), math.Abs(a.Effect.Size)) })
	return blocks
}

// comparisonFinding says first whether the network differs, and then whether its changes do.
func comparisonFinding(r *result.Result) string {
	c := r.Individual.Comparison
	opening := "With a higher " + c.Column
	switch c.Kind {
	case result.Groups:
		opening = fmt.Sprintf("Where %s is %s, compared with %s", c.Column, c.Levels[1], c.Levels[0])
	case result.Paired:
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
	case len(r.Individual.Patterns) > 1 && !patterns.MostRunsSwitch(r):
		says += fmt.Sprintf(
			"Also, %s, corrected over %s. Most runs stay in one pattern, so occupancy shows a stable difference and no change over time.",
			list,
			measures,
		)
	default:
		says += fmt.Sprintf("Its changes over time differ: %s, corrected over %s.", list, measures)
	}
	if found == nil && c.Network.P > result.Level {
		says += " That does not show that there is no difference."
	}
	return says
}

func direction(e *result.Effect) string {
	if e.Estimate > 0 {
		return "higher"
	}
	return "lower"
}

// differingMeasures words the measures of change that are significant, and counts all that were tested.
func differingMeasures(in *result.Individual) (found []string, tested int) {
	for _, t := range in.Comparison.Tests {
		if t.Effect == nil {
			continue
		}
		tested++
		if t.Effect.Corrected <= result.Level {
			name, _ := figure.Measure(in, t)
			found = append(found, fmt.Sprintf("%s is %s (p = %s)", strings.ToLower(name), direction(t.Effect), figure.P(t.Effect.Corrected)))
		}
	}
	return found, tested
}

// networkFinding goes on a sentence with the test of the whole network, and then says where it differs.
func networkFinding(r *result.Result) string {
	c := r.Individual.Comparison
	blocks := differingBlocks(c)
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
	case c.Network.P > result.Level && anywhere:
		return fmt.Sprintf("the network as a whole was not found to differ (p = %s), though their own tests show a difference in %s.", p, where)
	case c.Network.P > result.Level:
		return fmt.Sprintf("the network was not found to differ (p = %s).", p)
	case !anywhere:
		return fmt.Sprintf("the network differs as a whole (p = %s), though no single edge or pair of networks is significant.", p)
	case len(blocks) == 0:
		return fmt.Sprintf("the network differs (p = %s), in %s.", p, where)
	default:
		clearest := blocks[0]
		return fmt.Sprintf(
			"the network differs (p = %s), in %s. Most clearly, connectivity is %s %s.",
			p,
			where,
			direction(clearest.Effect),
			figure.BlockName(r.Networks, clearest),
		)
	}
}
