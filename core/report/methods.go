package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/boundary"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/words"
	"brainstates/core/study"
)

const citation = "Bian L, Cui T, Yeo BTT, Fornito A, Razi A, Keith J (2021). Identification of brain states, transitions, and communities using functional MRI. arXiv:2101.10617."

// paragraph gathers sentences.
type paragraph []string

func (p *paragraph) say(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }

// methods says what was done, in a paragraph for a paper.
func (r Report) methods() string {
	var p paragraph
	p.scan(r.Result)
	if states := figure.Fitted(r.Result); len(states) > 0 {
		p.networks(r.Result, states)
		p.say("Networks are drawn with the %g%% of edges that are largest in absolute value.", r.sparsity())
	}
	p.boundaries(r.Result)
	p.cohortNetworks(r.Result)
	p.conditions(r.Result)
	p.individual(r.Result)
	return strings.Join(p, " ")
}

// between words the range of some numbers.
func between(numbers []int) string {
	if low, high := slices.Min(numbers), slices.Max(numbers); low < high {
		return fmt.Sprintf("%d to %d", low, high)
	}
	return strconv.Itoa(numbers[0])
}

func (p *paragraph) scan(r *study.Result) {
	s, subjects, lengths, timing := r.Settings, map[string]bool{}, []int{}, ""
	for _, run := range r.Runs {
		subjects[run.Subject], lengths = true, append(lengths, len(run.CDE))
	}
	if r.TR > 0 {
		timing = fmt.Sprintf(", TR = %g s", r.TR)
	}
	p.say("The time series of %s in %s of %s (%s frames%s) were analysed with brainstates %s, which implements the Bayesian change-point method of Bian et al. (2021).",
		words.Count(len(r.Nodes), "node"), words.Count(len(r.Runs), "run"), words.Count(len(subjects), "subject"), between(lengths), timing, r.Version)
	p.extraction(r.Extraction)
	p.cleaning(r)
	p.say("A Gaussian latent block model with K = %d communities (prior: ξ = %g, κ² = %g, ν = %g, ρ = %g, α = %g) was fitted to the Pearson correlations in a sliding window of %d frames.",
		s.Communities, s.Prior.Xi, s.Prior.Kappa2, s.Prior.Nu, s.Prior.Rho, s.Prior.Alpha, s.Window)
	how := "in closed form, at a Gibbs draw around the best of a carried chain and several restarts"
	if s.Engine == "paper" {
		how = "from 50 simulated replicates, three steps apart after 300 steps of a collapsed sampler"
	}
	p.say("Each window’s posterior predictive discrepancy index (PPDI) was estimated %s (seed %d), summed over %d frames into the cumulative discrepancy energy (CDE), and averaged over runs.", how, s.Seed, s.Smooth)
	p.say("Change points are the maxima of that curve, after extrema fewer than 8 frames apart were merged and neighbours that differ by under 0.002 were dropped.")
	if r.Group.Band == nil {
		p.say("They were not tested for significance.")
	} else {
		p.say("Each one’s prominence was held against the largest in %d means of circularly shifted runs, stepping down, and its interval comes from as many bootstrap resamples.", curve.Shifts)
	}
	var variants []string
	for _, v := range r.Sweep {
		variants = append(variants, fmt.Sprintf("W = %d with K = %d", v.Window, v.Communities))
	}
	if variants != nil {
		p.say("The scan was repeated at %s.", words.List(variants, len(variants)))
	}
	minima, byHand := stateFrames(r)
	if s.StatesAt == nil {
		p.say("States are the minima that remain.")
	} else if minima != nil {
		p.say("Of the minima that remain, those at frames %s were taken as states.", words.Numbers(minima, len(minima)))
	}
	if byHand != nil {
		p.say("States were placed by hand at frames %s.", words.Numbers(byHand, len(byHand)))
	}
}

func (p *paragraph) extraction(x *cohort.Extraction) {
	if x == nil {
		return
	}
	where, summary := "a region of a label atlas, which was resampled to each image by nearest neighbour", "mean"
	if around := map[string]string{
		"spheres": "a given coordinate", "paper": "one of the 35 coordinates of that paper",
		"peaks": fmt.Sprintf("a peak of a statistical map (the strongest local extrema beyond %g, at least %g mm apart and at most %d)", x.Threshold, x.Distance, x.Count),
	}[x.Regions]; around != "" {
		where = fmt.Sprintf("a sphere of radius %g mm around %s", x.Radius, around)
	}
	if x.Summary != summary {
		summary = "first eigenvariate (centred, not scaled, and signed like their mean)"
	}
	p.say("A node’s series was taken from the images as the %s of the voxels in %s.", summary, where)
}

func (p *paragraph) cleaning(r *study.Result) {
	c, steps := r.Cleaning, []string{}
	for _, step := range []struct {
		done bool
		says string
	}{
		{c.DropFirst > 0, "the first " + words.Count(c.DropFirst, "frame") + " were dropped"},
		{c.MaxMotion > 0, fmt.Sprintf("frames with a framewise displacement over %g mm were censored", c.MaxMotion)},
		{c.Detrend, "linear trends were removed"},
		{c.HighPass > 0, fmt.Sprintf("frequencies below %g Hz were removed", c.HighPass)},
		{c.LowPass > 0, fmt.Sprintf("frequencies above %g Hz were removed", c.LowPass)},
		{c.Regress != nil, "confounds (" + strings.Join(c.Regress, ", ") + ") were regressed out"},
	} {
		if step.done {
			steps = append(steps, step.says)
		}
	}
	if len(steps) > 0 {
		p.say("In each run, %s.", words.List(steps, len(steps)))
	}
	if c.HighPass > 0 || c.LowPass > 0 {
		p.say("The filter was a zero-phase Butterworth of order 5, applied to signals and confounds alike after censored frames were interpolated.")
	}
	censored, all, uneven := 0, 0, false
	for _, run := range r.Runs {
		censored, all, uneven = censored+len(run.Censored), all+len(run.CDE), uneven || len(run.CDE) != len(r.Group.CDE)
	}
	if censored > 0 {
		p.say("In all, %d of %d frames were censored. Windows reached past them to hold their full number of frames, and were left out if they then spanned over 1.5 times their width.", censored, all)
	}
	if censored > 0 || uneven {
		p.say("As not every run has every frame, each run’s curve was centred on its own mean before averaging.")
	}
}

func (p *paragraph) networks(r *study.Result, states []study.State) {
	var spans, byHand []string
	var ks []int
	resampled := 0
	for _, s := range states {
		choice := r.Settings.Choice(s.Frame)
		if choice.Span == study.Stretch {
			spans = append(spans, fmt.Sprintf("frames %d to %d at %d", s.First, s.Last, s.Frame))
		}
		if ks = append(ks, s.K); choice.Communities > 0 {
			byHand = append(byHand, fmt.Sprintf("%d at frame %d", s.K, s.Frame))
		}
		if s.AcrossSubjects != nil {
			resampled++
		}
	}
	over := fmt.Sprintf("%d frames around it", r.Settings.StateWindow)
	if slices.ContainsFunc(states, func(s study.State) bool {
		return r.Settings.Choice(s.Frame).Span == study.Window && s.First != s.Frame-r.Settings.StateWindow/2
	}) {
		over += " (moved inward at the ends of the runs)"
	}
	if len(spans) == len(states) {
		over = "its whole stretch between change points"
	} else if spans != nil {
		over += ", or in its whole stretch between change points (" + words.List(spans, len(spans)) + ")"
	}
	p.say("A state’s matrix is the mean over runs of their correlations in %s.", over)
	rule := fmt.Sprintf("the smallest at which its PPDI had made %g%% of its whole fall over K = 1 to %d, or 1 if it fell by under %g%%", 100*community.ElbowShare, len(states[0].LocalFit), 100*community.LeastFall)
	switch {
	case byHand == nil:
		p.say("Its number of communities (%s) is %s.", between(ks), rule)
	case len(byHand) < len(states):
		p.say("Its number of communities (%s) is %s, except where set by hand (%s).", between(ks), rule, words.List(byHand, len(byHand)))
	default:
		p.say("Its number of communities (%s) was set by hand.", between(ks))
	}
	p.say("Labels are the highest posterior mode that %d independent searches reached, and were aligned across states by optimal assignment.", states[0].Chains.Count)
	if resampled > 0 {
		p.say("Each node’s certainty, and 95%% intervals of block means and variances, come from %d bootstrap resamples of the subjects; they concern correlations in spans of this length, which autocorrelation draws toward zero.", community.Thorough.Resamples)
	}
	if resampled < len(states) {
		p.say("Where fewer than three subjects had a state’s frames, certainty and intervals are posterior summaries given the matrix, which understate the uncertainty.")
	}
}

func (p *paragraph) boundaries(r *study.Result) {
	if r.Boundaries == nil {
		return
	}
	null := "circular shifts of the runs against one another"
	if len(r.Runs) < boundary.LeastShifted {
		null = "surrogates with random signs in the cosine transform"
	}
	p.say("Boundaries were sought with a Gaussian likelihood ratio between neighbouring windows of several widths, on whitened principal components whose tails were made Gaussian, and kept at p ≤ %g, corrected over frames and widths by %d %s.",
		study.Level, boundary.Surrogates, null)
	if len(r.Boundaries) > 0 {
		p.say("One was called connectivity if it still stood once the evoked response was removed and each side rescaled to unit variance.")
	}
	if len(r.Segments) > 0 {
		p.say("The segments between them were fitted by a block model without the diagonal, with the smallest number of communities that predicted held-out data within one standard error of the best; their certainty comes from %d resamples where there are three subjects.", community.Brisk.Resamples)
	}
	p.say("The CDE and the correlation matrices include co-activation by any task.")
}

func (p *paragraph) conditions(r *study.Result) {
	if slices.ContainsFunc(r.States, func(s study.State) bool { return s.Condition != "" }) {
		p.say("States were named and grouped by the events (column %s) that fill most of their frames, allowing %g s for the haemodynamic response; frames outside any event count as rest.",
			r.Settings.ConditionColumn, r.Settings.ResponseDelay)
	}
	var pairs []string
	for _, c := range r.Contrasts {
		pairs = append(pairs, fmt.Sprintf("%s against %s, in windows of %d frames, %d permutations", c.A, c.B, c.Window, c.Permutations))
	}
	if pairs != nil {
		p.say("Correlations were contrasted edge by edge (%s) with a two-sided paired permutation test over subjects, corrected over edges by the largest |t|; as the states’ frames were chosen from the same data, the test is optimistic.", strings.Join(pairs, "; "))
	}
}
