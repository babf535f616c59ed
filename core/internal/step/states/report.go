package states

import (
	"fmt"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/exhibit/stateview"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func sections(v exhibit.View) []exhibit.Section {
	return stateview.Sections(v, "All states, by the paper’s method")
}

func files(v exhibit.View) []exhibit.File {
	return append(stateview.Files(v), stateview.Summary(v))
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	r, states := v.Result, figure.Fitted(v.Result)
	if len(states) == 0 {
		return
	}
	var spans, byHand []string
	var ks []int
	resampled := 0
	for _, s := range states {
		choice := r.Settings.Choice(s.Frame)
		if choice.Span == result.Stretch {
			spans = append(spans, fmt.Sprintf("frames %d to %d at %d", s.First, s.Last, s.Frame))
		}
		ks = append(ks, s.K)
		if choice.Communities > 0 {
			byHand = append(byHand, fmt.Sprintf("%d at frame %d", s.K, s.Frame))
		}
		if s.AcrossSubjects != nil {
			resampled++
		}
	}
	over := fmt.Sprintf("%d frames around it", r.Settings.StateWindow)
	if slices.ContainsFunc(states, func(s result.State) bool {
		return r.Settings.Choice(s.Frame).Span == result.Window && s.First != s.Frame-r.Settings.StateWindow/2
	}) {
		over += " (moved inward at the ends of the runs)"
	}
	if len(spans) == len(states) {
		over = "its whole stretch between change points"
	} else if spans != nil {
		over += ", or in its whole stretch between change points (" + words.List(spans, len(spans)) + ")"
	}
	p.Say("A state’s matrix is the mean over runs of their correlations in %s.", over)
	rule := fmt.Sprintf(
		"the smallest at which its PPDI had made %g%% of its whole fall over K = 1 to %d, or 1 if it fell by under %g%%",
		100*community.ElbowShare,
		len(states[0].LocalFit),
		100*community.LeastFall,
	)
	switch {
	case byHand == nil:
		p.Say("Its number of communities (%s) is %s.", exhibit.Between(ks), rule)
	case len(byHand) < len(states):
		p.Say("Its number of communities (%s) is %s, except where set by hand (%s).", exhibit.Between(ks), rule, words.List(byHand, len(byHand)))
	default:
		p.Say("Its number of communities (%s) was set by hand.", exhibit.Between(ks))
	}
	p.Say("Labels are the highest posterior mode that %d independent searches reached, and were aligned across states by optimal assignment.", states[0].Chains.Count)
	if resampled > 0 {
		p.Say(
			"Each node’s certainty, and 95%% intervals of block means and variances, come from %d bootstrap resamples of the subjects; they concern correlations in spans of this length, which autocorrelation draws toward zero.",
			community.Thorough.Resamples,
		)
	}
	if resampled < len(states) {
		p.Say(
			"Where fewer than three subjects had a state’s frames, certainty and intervals are posterior summaries given the matrix, which understate the uncertainty.",
		)
	}
	p.Say("Networks are drawn with the %g%% of edges that are largest in absolute value.", v.Sparsity)
}
