package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/words"
	"brainstates/core/study"
)

// switchingRuns counts those that visit more than one pattern.
func switchingRuns(r *study.Result) (count int) {
	for _, run := range r.Runs {
		if len(run.Own.Visits) > 1 {
			count++
		}
	}
	return count
}

func mostRunsSwitch(r *study.Result) bool { return 2*switchingRuns(r) >= len(r.Runs) }

// patternsAreFound reports whether there are several patterns that pass their checks.
func patternsAreFound(in *study.Individual) bool {
	return in != nil && len(in.Patterns) > 1 && (in.PatternTest == nil || in.PatternTest.Found)
}

// checks gives the outcome of both checks of the patterns.
func checks(t *study.PatternTest) string {
	p := "p = " + figure.P(t.P)
	if t.P <= hmm.LeastP {
		p = fmt.Sprint("p ≤ ", hmm.LeastP)
	}
	return fmt.Sprintf("%s against a stationary network; stability %.2f between halves of the %s", p, t.Stability, t.Halves)
}

// patternFinding says in a sentence or two what patterns there are. They must have been sought.
func patternFinding(r *study.Result) string {
	in := r.Individual
	k, test, switches := len(in.Patterns), in.PatternTest, "with switches in "+words.Count(switchingRuns(r), "run")
	switch {
	case test == nil && k == 1:
		return "No different patterns were found to recur."
	case test == nil:
		return fmt.Sprintf("There are %d recurring patterns (split-half stability %.2f), %s.", k, in.Trials[k-2].Stability, switches)
	case test.Descriptive && test.Found:
		return fmt.Sprintf("As asked, there are %d descriptive patterns, %s. They pass both checks (%s).", k, switches, checks(test))
	case test.Descriptive:
		return fmt.Sprintf("As asked, there are %d descriptive patterns, %s. They do not pass both checks (%s).", k, switches, checks(test))
	case test.Found && !mostRunsSwitch(r):
		return fmt.Sprintf("There are %d patterns (%s) that mostly tell runs apart, %s.", k, checks(test), switches)
	case test.Found:
		return fmt.Sprintf("There are %d recurring patterns (%s), %s.", k, checks(test), switches)
	case test.P <= hmm.Level:
		return fmt.Sprintf("No different patterns were found to recur: the network is not stationary, but the halves find other patterns (%s).", checks(test))
	}
	return fmt.Sprintf("No different patterns were found to recur (at best, %s).", checks(test))
}

// patternExhibits returns those that say what the patterns are, if there are several.
func (r Report) patternExhibits() (all []Exhibit) {
	result, in := r.Result, r.Result.Individual
	if len(in.Conditions) > 0 {
		all = append(all, figureOf("pattern-conditions", "pattern-conditions", "Patterns and conditions",
			fmt.Sprintf("The patterns are fitted without the events. Each run is then held against its own (column %s), allowing %g s for the blood’s response. Frames outside any event count as rest.",
				words.Quote(result.Settings.ConditionColumn), result.Settings.ResponseDelay),
			func() string { return figure.ConditionShares(in, r.width()) }))
	}
	if len(in.Profiles) > 0 {
		all = append(all,
			tableOf("profiles", "patterns", "What sets each pattern apart",
				"How far a pattern’s mean (activation) and its covariance (connectivity) lie from those of all frames, in nats a frame. A pattern that is mostly activation is little evidence that connectivity changes.",
				func() shown { return showProfiles(result) }),
			figureOf("activation", "pattern-activation", "Activation", "Each node’s mean over the pattern’s frames.", func() string { return figure.Activation(result, r.width()) }))
	}
	if len(in.Patterns) > 1 {
		all = append(all, tableOf("measures", "runs", "Time in each pattern", "Means over runs, with standard deviations; the file has each run’s values. "+definitions, func() shown { return showMeasures(result) }))
	}
	if len(in.Trials) > 0 {
		all = append(all, tableOf("trials", "pattern_trials", "How many patterns", trialsCaption(in.PatternTest), func() shown { return showTrials(in) }))
	}
	return all
}

func trialsCaption(test *study.PatternTest) string {
	if test == nil {
		return "Patterns are fitted to half the subjects. Gain is how much of the change within the others’ runs they predict. The smallest number about as good as the best is taken, or one if its gain is not clearly above zero. Stability compares the two halves’ patterns: 1 is the same, 0 is chance."
	}
	return fmt.Sprintf("Patterns are fitted to half the %s, and tried on the other half and on stationary copies of it. Gain is how much more the real runs gain from switching, and excess how much likelier they are, in nats a frame. "+
		"Stability compares the two halves’ patterns: 1 is the same, 0 is chance. A number passes with p ≤ %g and a stability of %g or more. Unless one is set, the smallest that passes with about the largest excess is taken.",
		test.Halves, hmm.Level, hmm.LeastStability)
}

func showProfiles(r *study.Result) shown {
	t := shown{header: []string{"Pattern", "Mostly in", "Set apart by", "Activation", "Connectivity", "Most active nodes"}}
	for p, profile := range r.Individual.Profiles {
		share := profile.Activation / max(profile.Activation+profile.Connectivity, 1e-12)
		nodes := make([]int, len(r.Nodes))
		for node := range nodes {
			nodes[node] = node
		}
		slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(profile.Mean[b], profile.Mean[a]) })
		var active []string
		for _, node := range nodes[:min(3, len(nodes))] {
			if profile.Mean[node] >= figure.FaintActivation {
				active = append(active, fmt.Sprintf("%s (%+.2f)", r.Nodes[node], profile.Mean[node]))
			}
		}
		s := r.Individual.Patterns[p]
		t.add(figure.Short(s), s.Name, percent(share)+" activation, "+percent(1-share)+" connectivity",
			fmt.Sprintf("%.2f", profile.Activation), fmt.Sprintf("%.2f", profile.Connectivity), cmp.Or(strings.Join(active, ", "), "none"))
	}
	return t
}

func showMeasures(r *study.Result) shown {
	dwell, _ := figure.Units(r.Individual)
	t := shown{header: []string{"Pattern", "Runs that visit it", "Occupancy, %", "Dwell time, " + dwell}}
	spread := func(values []float64) string {
		if len(values) < 2 {
			return strings.Trim(fmt.Sprintf("%.1f", values), "[]")
		}
		return fmt.Sprintf("%.1f (%.1f)", stat.Mean(values, nil), stat.StdDev(values, nil))
	}
	for p, s := range r.Individual.Patterns {
		var shares, stays []float64
		switches := make([]int, len(r.Individual.Patterns))
		for _, run := range r.Runs {
			shares, stays = append(shares, 100*run.Own.Occupancy[p]), append(stays, run.Own.Dwell[p])
			for q, count := range run.Own.Transitions[p] {
				switches[q] += count
			}
		}
		cells := []string{figure.Short(s), strconv.Itoa(s.Runs), spread(shares), spread(slices.DeleteFunc(stays, math.IsNaN))}
		for q, count := range switches {
			cells = append(cells, map[bool]string{true: strconv.Itoa(count)}[p != q])
		}
		t.header = append(t.header, "Switches to "+figure.Short(s))
		t.add(cells...)
	}
	return t
}

func showTrials(in *study.Individual) shown {
	t, taken := shown{header: []string{"Patterns", "Gain", "Corrected p", "Excess", "Stability", "Taken"}}, map[int]string{len(in.Patterns): "yes"}
	t.add("1", "0", "", "", "", taken[1])
	for _, trial := range in.Trials {
		gain, p, excess := fmt.Sprintf("%.1f%%", 100*trial.Gain), "", ""
		if in.PatternTest != nil {
			gain, p, excess = fmt.Sprintf("%.3f", trial.Gain), fmt.Sprintf("%.3f", trial.P), fmt.Sprintf("%.3f", trial.Excess)
		}
		t.add(strconv.Itoa(trial.Patterns), gain, p, excess, fmt.Sprintf("%.2f", trial.Stability), taken[trial.Patterns])
	}
	return t
}

func (r Report) patternTables() (files []File) {
	in := r.Result.Individual
	if len(in.Patterns) > 0 {
		files = append(files, r.tsv("visits", "run pattern first last frames", visitRows))
	}
	if len(in.Trials) > 0 {
		files = append(files, r.tsv("pattern_trials", "patterns gain stability p excess", trialRows))
	}
	if len(in.Profiles) > 0 {
		header := "run frame"
		for p := range in.Profiles {
			header += fmt.Sprint(" pattern_", p+1)
		}
		files = append(files, r.tsv("pattern_probabilities", header, probabilityRows), r.tsv("pattern_activation", "pattern node name mean", activationRows))
	}
	if len(in.Conditions) > 0 {
		files = append(files, r.tsv("pattern_conditions", "condition frames pattern share", conditionShareRows))
	}
	return files
}

func visitRows(r *study.Result, add func(...any)) {
	for _, run := range r.Runs {
		for _, v := range run.Own.Visits {
			add(run.Name, v.Pattern, v.First, v.Last, v.Frames)
		}
	}
}

func patternRows(r *study.Result, add func(...any)) {
	for p, s := range r.Individual.Patterns {
		var activation, connectivity any
		if profiles := r.Individual.Profiles; profiles != nil {
			activation, connectivity = profiles[p].Activation, profiles[p].Connectivity
		}
		add(s.Pattern, s.Runs, s.K, s.Elbow, s.LogPosterior, s.Chains.AtMode, s.Chains.Agreement, s.Name, activation, connectivity)
	}
}

func trialRows(r *study.Result, add func(...any)) {
	for _, trial := range r.Individual.Trials {
		var p, excess any
		if r.Individual.PatternTest != nil {
			p, excess = trial.P, trial.Excess
		}
		add(trial.Patterns, trial.Gain, trial.Stability, p, excess)
	}
}

func probabilityRows(r *study.Result, add func(...any)) {
	for _, run := range r.Runs {
		for t := range run.CDE {
			cells := []any{run.Name, t + 1}
			for _, probabilities := range run.Own.Probabilities {
				cells = append(cells, probabilities[t])
			}
			add(cells...)
		}
	}
}

func activationRows(r *study.Result, add func(...any)) {
	for p, profile := range r.Individual.Profiles {
		for node, mean := range profile.Mean {
			add(p+1, node+1, r.Nodes[node], mean)
		}
	}
}

func conditionShareRows(r *study.Result, add func(...any)) {
	for _, c := range r.Individual.Conditions {
		for p, share := range c.Shares {
			add(c.Name, c.Frames, p+1, share)
		}
	}
}

func (p *paragraph) patterns(r *study.Result) {
	in, test := r.Individual, r.Individual.PatternTest
	switch {
	case test != nil:
		p.hiddenMarkovModel(test)
	case len(in.Trials) > 0:
		p.say("Its segments were searched once more for finer cuts, and the correlations of all runs’ segments were clustered by k-means with a random offset for each run, so that stable differences between runs make no pattern.")
		p.say("The number of patterns (%d) is the smallest that predicted held-out subjects about as well as the best over 5 random halvings, or one unless that gain was above zero.", len(in.Patterns))
	case len(in.Patterns) > 0:
		p.say("Too few runs had a boundary to seek more than one pattern.")
	}
	if k := len(in.Patterns); k > 1 && test == nil {
		p.say("The halves’ patterns agreed with an adjusted Rand index of %.2f.", in.Trials[k-2].Stability)
	}
	if len(in.Patterns) > 1 {
		p.say("Each pattern’s communities were fitted like a segment’s, to windows of about %d frames from all its visits. %s", r.Settings.StateWindow, definitions)
	}
}

func (p *paragraph) hiddenMarkovModel(test *study.PatternTest) {
	p.say("Patterns were sought as the states of one hidden Markov model, fitted without any events to %d frames of %s in %d principal components, after each subject’s own covariance was whitened out and each frame scaled to one length.",
		test.Frames, words.Count(test.Subjects, "subject"), test.Components)
	p.say("In %d random halvings of the %s, each half’s patterns were scored on the other half and on phase-randomised copies of it, and the labels of the two halves’ models were compared by the adjusted Rand index; patterns pass at a corrected p ≤ %g and an index of at least %g.",
		hmm.Halvings, test.Halves, hmm.Level, hmm.LeastStability)
	switch {
	case test.Descriptive:
		p.say("Their number (%d) was set by hand, so they are descriptive (%s).", test.Patterns, checks(test))
	case test.Found:
		p.say("Their number (%d) is the smallest that passed with about the largest excess likelihood over the copies (%s).", test.Patterns, checks(test))
	default:
		p.say("No number passed (nearest was %d: %s).", test.Patterns, checks(test))
		return
	}
	p.say("Each frame’s log likelihood was divided by %g times its run’s temporal dependence, the mean dwell time was %.0f frames, and every run’s frames were given to the pattern of highest posterior probability.", test.Tempering, test.Dwell)
}
