package patterns

import (
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func methods(p *exhibit.Paragraph, v exhibit.View) {
	r := v.Result
	if r.Individual == nil {
		return
	}
	in, test := r.Individual, r.Individual.PatternTest
	switch {
	case test != nil:
		if test.OfProtocol {
			p.Say("The runs were decoded with the pattern model of a protocol, which was made from other data as follows.")
		}
		hiddenMarkovModel(p, test)
	case len(in.Trials) > 0:
		p.Say(
			"Its segments were searched once more for finer cuts, and the correlations of all runs’ segments were clustered by k-means with a random offset for each run, so that stable differences between runs make no pattern.",
		)
		p.Say(
			"The number of patterns (%d) is the smallest that predicted held-out subjects about as well as the best over 5 random halvings, or one unless that gain was above zero.",
			len(in.Patterns),
		)
	case len(in.Patterns) > 0:
		p.Say("Too few runs had a boundary to seek more than one pattern.")
	}
	if k := len(in.Patterns); k > 1 && test == nil {
		p.Say("The halves’ patterns agreed with an adjusted Rand index of %.2f.", in.Trials[k-2].Stability)
	}
	if len(in.Patterns) > 1 {
		p.Say("Each pattern’s communities were fitted like a segment’s, to windows of about %d frames from all its visits. %s", r.Settings.StateWindow, definitions)
	}
}

func hiddenMarkovModel(p *exhibit.Paragraph, test *result.PatternTest) {
	p.Say(
		"Patterns were sought as the states of one hidden Markov model, fitted without any events to %d frames of %s in %d principal components, after each subject’s own covariance was whitened out and each frame scaled to one length.",
		test.Frames,
		words.Count(test.Subjects, "subject"),
		test.Components,
	)
	p.Say(
		"In %d random halvings of the %s, each half’s patterns were scored on the other half and on phase-randomised copies of it, and the labels of the two halves’ models were compared by the adjusted Rand index; patterns pass at a corrected p ≤ %g and an index of at least %g.",
		hmm.Halvings,
		test.Halves,
		hmm.Level,
		hmm.LeastStability,
	)
	switch {
	case test.Descriptive:
		p.Say("Their number (%d) was set by hand, so they are descriptive (%s).", test.Patterns, checks(test))
	case test.Found:
		p.Say("Their number (%d) is the smallest that passed with about the largest excess likelihood over the copies (%s).", test.Patterns, checks(test))
	default:
		p.Say("No number passed (nearest was %d: %s).", test.Patterns, checks(test))
		return
	}
	p.Say(
		"Each frame’s log likelihood was divided by %g times its run’s temporal dependence, the mean dwell time was %.0f frames, and every run’s frames were given to the pattern of highest posterior probability.",
		test.Tempering,
		test.Dwell,
	)
}

const definitions = "A visit is an unbroken stretch in one pattern. Occupancy is a pattern’s share of the run. Dwell time is the mean length of its visits, the run’s first and last included, " +
	"though its ends cut those short. The switching rate counts changes of pattern. Censored frames do not end a visit; a gap of under 20 of them counts as time in the visits beside it, and a longer one in none of these measures."
