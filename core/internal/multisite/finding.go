package multisite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// ranked returns all effects, the clearest first.
func ranked(c *result.Combined) []result.CombinedEffect {
	all := slices.Concat(c.Blocks, c.RelativeBlocks, c.Patterns)
	slices.SortStableFunc(all, func(a, b result.CombinedEffect) int { return cmp.Compare(a.Uncorrected, b.Uncorrected) })
	return all
}

func significant(all []result.CombinedEffect) []result.CombinedEffect {
	return slices.DeleteFunc(slices.Clone(all), func(e result.CombinedEffect) bool { return e.P > result.Level })
}

func subjectsOf(c *result.Combined) (subjects int) {
	for _, site := range c.Sites {
		subjects += site.Subjects
	}
	return subjects
}

// direction says which way an effect goes, after the name of its measure.
func direction(q result.SharedQuestion, e result.CombinedEffect) string {
	side, slope := "higher", "rises"
	if e.Estimate < 0 {
		side, slope = "lower", "falls"
	}
	switch q.Kind {
	case result.Groups:
		return fmt.Sprintf("is %s in the %s group than in the %s group", side, q.Levels[1], q.Levels[0])
	case result.Paired:
		return fmt.Sprintf("is %s in session %s than in session %s", side, q.Levels[1], q.Levels[0])
	}
	return slope + " with " + q.Column
}

// anyEffect words an effect in either direction.
func anyEffect(q result.SharedQuestion) string {
	switch q.Kind {
	case result.Groups:
		return fmt.Sprintf("differs significantly between the %s and %s groups", q.Levels[1], q.Levels[0])
	case result.Paired:
		return fmt.Sprintf("differs significantly between the sessions %s and %s", q.Levels[1], q.Levels[0])
	}
	return "goes significantly with " + q.Column
}

// Finding says in a sentence what the sites show together, and in a few more how far that holds.
func Finding(c *result.Combined) (headline, summary string) {
	all, q := ranked(c), c.Protocol.Question
	best, over := all[0], fmt.Sprintf("Over %s and %d subjects", words.Count(len(c.Sites), "site"), subjectsOf(c))
	name := figure.MeasureName(&c.Protocol.Networks, best.Measure)
	var says exhibit.Paragraph
	if best.P > result.Level {
		headline = fmt.Sprintf("%s, none of %d measures %s.", over, len(all), anyEffect(q))
		says.Say("That does not show that there is none. Nearest is %s: %s, corrected p = %s.", name, figure.WithInterval(result.Estimated{Estimate: best.Estimate, Interval: best.Interval}), figure.ExactP(best.P))
	} else {
		headline = fmt.Sprintf("%s, %s %s (corrected p = %s).", over, name, direction(q, best), figure.ExactP(best.P))
		says.Say("Significant after correction: %d of %d measures.", len(significant(all)), len(all))
		sayHowFar(&says, best)
	}
	if best.Of == result.OfRelativeBlock {
		says.Say("Relative connectivity is that less the mean of all the run’s edges.")
	}
	if q.Covariates != nil {
		says.Say("Each site allows for %s.", words.List(q.Covariates, 12))
	}
	var byOrder []string
	for _, site := range c.Sites {
		if site.Constant != nil {
			says.Say("At %s, all subjects have the same %s.", site.Name, words.List(site.Constant, 4))
		}
		if site.ByOrder {
			byOrder = append(byOrder, site.Name)
		}
	}
	if byOrder != nil {
		says.Say("The nodes of %s were matched by their order alone.", words.List(byOrder, 6))
	}
	if len(c.Sites) == 1 {
		says.Say("This is one site alone. Add the other summaries.")
	}
	return headline, strings.Join(says, " ")
}

// sayHowFar tells whether the sites agree on an effect, and whether it needs any one of them.
func sayHowFar(says *exhibit.Paragraph, e result.CombinedEffect) {
	if e.Random == nil {
		return
	}
	var needed []string
	agreeing := 0
	for _, site := range e.Sites {
		if site.Without.P > result.Level {
			needed = append(needed, site.Name)
		}
		if site.Estimate*e.Estimate > 0 {
			agreeing++
		}
	}
	says.Say("This one goes the same way at %d of %d sites (I² = %.0f%%).", agreeing, len(e.Sites), 100**e.Heterogeneity)
	if needed == nil {
		says.Say("It stays significant without any one site.")
	} else {
		says.Say("It is no longer significant without %s.", strings.Replace(words.List(needed, 6), " and ", " or ", 1))
	}
	if e.Random.Interval[0]*e.Random.Interval[1] <= 0 {
		says.Say("Its random-effects interval includes zero, so it may not hold at other sites.")
	}
}

// Methods says what was done, for a paper.
func Methods(c *result.Combined) string {
	o := c.Protocol
	var p exhibit.Paragraph
	p.Say("%s followed one protocol (fingerprint %s) with brainstates, which fixed %d nodes, their %d networks and the cleaning.", words.Count(len(c.Sites), "site"), shortFingerprint(o.Fingerprint), len(o.Networks.Labels), o.Networks.K)
	p.Say("For each run, the Fisher-transformed correlations were averaged within each network and between each pair, plain and less the mean of all edges.")
	if o.Patterns > 0 {
		p.Say("Frames were given to %d patterns by the lead site’s hidden Markov model, for the patterns’ occupancy and, where the TR was known, their dwell times and the switching rate.", o.Patterns)
	}
	p.Say("A subject counted once, with the mean of their runs. Each site estimated the effect (%s) by least squares with HC2 errors, and shared only those estimates.", describeQuestion(o.Question))
	p.Say("They were averaged with the weights 1/[(XᵀX)⁻¹] of the sites’ designs, tested by t with Satterthwaite’s degrees of freedom, and corrected over all %d measures by Holm’s method. Intervals are not corrected.", len(ranked(c)))
	p.Say("Heterogeneity is I² by Cochran’s Q. Random effects follow DerSimonian and Laird, with the interval of Hartung and Knapp. The analysis was repeated without each site. Summaries were combined with brainstates %s.", c.Version)
	return strings.Join(p, " ")
}
