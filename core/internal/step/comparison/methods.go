package comparison

import (
	"slices"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func methods(p *exhibit.Paragraph, v exhibit.View) {
	in, c, second := v.Result.Individual, of(v.Result), 0
	if c == nil {
		return
	}
	var measures, covariates []string
	for _, t := range c.Tests {
		if name, _ := figure.Measure(in, t); t.Effect != nil {
			measures = append(measures, strings.ToLower(name))
		}
	}
	tested := measures
	if c.Network != nil {
		tested = append([]string{"the whole runs’ Fisher-transformed correlations"}, measures...)
	}
	if tested == nil {
		return
	}
	for _, s := range c.Subjects {
		second += int(s.X)
	}
	all, how := words.Count(len(c.Subjects), "subject"), "permutations of the residuals (Freedman–Lane)"
	switch list := words.List(tested, len(tested)); c.Kind {
	case result.Groups:
		p.Say(
			"After averaging each subject’s runs, %s were compared between %d subjects whose %s was %s and %d for whom it was %s.",
			list,
			second,
			c.Column,
			c.Levels[1],
			len(c.Subjects)-second,
			c.Levels[0],
		)
	case result.Paired:
		p.Say("After averaging each subject’s runs of a session, %s were compared between sessions %s and %s within %s.", list, c.Levels[1], c.Levels[0], all)
		how = "sign flips of the residuals"
	default:
		p.Say("After averaging each subject’s runs, %s were regressed on %s in %s.", list, c.Column, all)
	}
	for _, name := range c.Covariates {
		if slices.Contains(c.Categorical, name) {
			name += " (as categories)"
		}
		covariates = append(covariates, name)
	}
	if covariates != nil {
		p.Say("The linear model allowed for %s.", words.List(covariates, len(covariates)))
	}
	if c.Sites != "" {
		p.Say("Each site (column %s) had its own intercept, and subjects were permuted only within sites.", c.Sites)
	}
	which, family := "Two-sided p-values", "all those measures"
	if c.Network != nil {
		p.Say(
			"The whole network was tested once, by the ratio of the standardised edges’ summed squared effects to their summed squared standard errors, in %d %s; the same permutations corrected each edge’s p-value by the largest |t|.",
			c.Network.Permutations,
			how,
		)
		which, family = "The other two-sided p-values", "the means within and between networks, and apart from those over the measures of change,"
	}
	p.Say(
		"%s come from %d %s with a heteroscedasticity-consistent t, and were corrected over %s by the largest |t|; effect sizes are in residual standard deviations with Hedges’ correction, and their 95%% intervals are not corrected.",
		which,
		c.Permutations,
		how,
		family,
	)
}
