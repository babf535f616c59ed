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
	says := comparisonFinding(r)
	if slices.ContainsFunc(Notices(r), func(n cohort.Notice) bool { return n.Level == cohort.Warning }) {
		says += " The comparison has a warning: read it before you quote this."
	}
	return exhibit.Finding{Text: says}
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

// differingMeasures words the measures of change that stand their test, and counts all that were tested.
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
	blocks := slices.DeleteFunc(slices.Clone(c.Blocks), func(b result.Block) bool { return b.Effect == nil || b.Effect.Corrected > result.Level })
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
		return fmt.Sprintf("the network differs as a whole (p = %s), though no single edge or pair of networks stands its own test.", p)
	case len(blocks) == 0:
		return fmt.Sprintf("the network differs (p = %s), in %s.", p, where)
	default:
		clearest := slices.MaxFunc(blocks, func(a, b result.Block) int { return cmp.Compare(math.Abs(a.Effect.Size), math.Abs(b.Effect.Size)) })
		return fmt.Sprintf(
			"the network differs (p = %s), in %s. Most clearly, connectivity is %s %s.",
			p,
			where,
			direction(clearest.Effect),
			figure.BlockName(r.Networks, clearest),
		)
	}
}
