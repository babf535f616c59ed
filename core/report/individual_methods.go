package report

import (
	"slices"
	"strings"

	"brainstates/core/internal/figure"
	"brainstates/core/internal/pattern"
	"brainstates/core/study"
	"brainstates/internal/words"
)

func (p *paragraph) individual(r *study.Result) {
	in := r.Individual
	if in == nil {
		return
	}
	p.say("Each run’s own communities in the shared segments and states were inferred by a hierarchical model in which its labels vary around the group’s; flexibility is how often a label changes between successive segments, and allegiance how often two nodes share one.")
	p.say("Each run’s own boundaries were sought against surrogates with random signs in the cosine transform, at p ≤ %g corrected over that run.", study.Level)
	if len(in.Trials) > 0 {
		p.say("Its segments were searched once more for finer cuts, and the correlations of all runs’ segments were clustered by k-means with a random offset for each run, so that stable differences between runs make no pattern.")
		p.say("The number of patterns (%d) is the smallest that predicted held-out subjects about as well as the best over %d random halvings, or one unless that gain was above zero.", len(in.Patterns), pattern.Halvings)
	} else if len(in.Patterns) > 0 {
		p.say("Too few runs had a boundary to seek more than one pattern.")
	}
	if k := len(in.Patterns); k > 1 {
		p.say("The halves’ patterns agreed with an adjusted Rand index of %.2f. Each pattern’s communities were fitted like a segment’s, to windows of about %d frames from all its visits. %s",
			in.Trials[k-2].Stability, r.Settings.StateWindow, definitions)
	}
	if in.Comparison != nil {
		p.comparison(in)
	}
}

func (p *paragraph) comparison(in *study.Individual) {
	c, second := in.Comparison, 0
	var measures, covariates []string
	for _, t := range c.Tests {
		if name, _ := figure.Measure(in, t); t.Effect != nil {
			measures = append(measures, strings.ToLower(name))
		}
	}
	if measures == nil {
		return
	}
	for _, s := range c.Subjects {
		second += int(s.X)
	}
	all, how := words.Count(len(c.Subjects), "subject"), "permutations of the residuals (Freedman–Lane)"
	switch list := words.List(measures, len(measures)); c.Kind {
	case study.Groups:
		p.say("After averaging each subject’s runs, %s were compared between %d subjects whose %s was %s and %d for whom it was %s.", list, second, c.Column, c.Levels[1], len(c.Subjects)-second, c.Levels[0])
	case study.Paired:
		p.say("After averaging each subject’s runs of a session, %s were compared between sessions %s and %s within %s.", list, c.Levels[1], c.Levels[0], all)
		how = "sign flips of the residuals"
	default:
		p.say("After averaging each subject’s runs, %s were regressed on %s in %s.", list, c.Column, all)
	}
	for _, name := range c.Covariates {
		covariates = append(covariates, name+map[bool]string{true: " (as categories)"}[slices.Contains(c.Categorical, name)])
	}
	if covariates != nil {
		p.say("The linear model allowed for %s.", words.List(covariates, len(covariates)))
	}
	p.say("Two-sided p-values come from %d %s with a heteroscedasticity-consistent t, and were corrected over all those measures by the largest |t|; effect sizes are in residual standard deviations with Hedges’ correction, and their 95%% intervals are not corrected.", c.Permutations, how)
}
