package patterns

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/exhibit/stateview"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func sections(v exhibit.View) []exhibit.Section {
	if v.Result.Individual == nil {
		return nil
	}
	own := exhibit.Section{Place: exhibit.EachRun, Title: "Each run on its own", Exhibits: patternExhibits(v)}
	return append(stateview.Sections(v.Of(v.Result.OfPatterns()), "All patterns"), own)
}

// patternExhibits returns those that say what the patterns are, if there are several.
func patternExhibits(v exhibit.View) (all []exhibit.Exhibit) {
	r, in := v.Result, v.Result.Individual
	if len(in.Conditions) > 0 {
		all = append(all, exhibit.Figure(
			"pattern-conditions",
			"pattern-conditions",
			"Patterns and conditions",
			fmt.Sprintf(
				"The patterns are fitted without the events. Each run is then held against its own (column %s), allowing %g s for the blood’s response. Frames outside any event count as rest.",
				words.Quote(r.Settings.ConditionColumn),
				r.Settings.ResponseDelay,
			),
			func() string { return figure.ConditionShares(in, v.Width) },
		))
	}
	if len(in.Profiles) > 0 {
		all = append(
			all,
			exhibit.Table(
				"profiles",
				"patterns",
				"What sets each pattern apart",
				"How far a pattern’s mean (activation) and its covariance (connectivity) lie from those of all frames, in nats a frame. A pattern that is mostly activation is little evidence that connectivity changes.",
				func() exhibit.Shown { return showProfiles(r) },
			),
			exhibit.Figure(
				"activation",
				"pattern-activation",
				"Activation",
				"Each node’s mean over the pattern’s frames.",
				func() string { return figure.Activation(r, v.Width) },
			),
		)
	}
	if len(in.Patterns) > 1 {
		all = append(
			all,
			exhibit.Table(
				"measures",
				"runs",
				"Time in each pattern",
				"Means over runs, with standard deviations; the file has each run’s values. "+definitions,
				func() exhibit.Shown { return showMeasures(r) },
			),
		)
	}
	if len(in.Trials) > 0 {
		all = append(all, exhibit.Table("trials", "pattern_trials", "How many patterns", trialsCaption(in.PatternTest), func() exhibit.Shown { return showTrials(in) }))
	}
	return all
}

func trialsCaption(test *result.PatternTest) string {
	if test == nil {
		return "Patterns are fitted to half the subjects. Gain is how much of the change within the others’ runs they predict. The smallest number about as good as the best is taken, or one if its gain is not clearly above zero. Stability compares the two halves’ patterns: 1 is the same, 0 is chance."
	}
	return fmt.Sprintf(
		"Patterns are fitted to half the %s, and tried on the other half and on stationary copies of it. Gain is how much more the real runs gain from switching, and excess how much likelier they are, in nats a frame. "+
			"Stability compares the two halves’ patterns: 1 is the same, 0 is chance. A number passes with p ≤ %g and a stability of %g or more. Unless one is set, the smallest that passes with about the largest excess is taken.",
		test.Halves,
		hmm.Level,
		hmm.LeastStability,
	)
}

func showProfiles(r *result.Result) exhibit.Shown {
	t := exhibit.Shown{Header: []string{"Pattern", "Mostly in", "Set apart by", "Activation", "Connectivity", "Most active nodes"}}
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
		t.Add(figure.Short(s), s.Name, exhibit.Percent(share)+" activation, "+exhibit.Percent(1-share)+" connectivity",
			fmt.Sprintf("%.2f", profile.Activation), fmt.Sprintf("%.2f", profile.Connectivity), cmp.Or(strings.Join(active, ", "), "none"))
	}
	return t
}

func showMeasures(r *result.Result) exhibit.Shown {
	dwell, _ := figure.Units(r.Individual)
	t := exhibit.Shown{Header: []string{"Pattern", "Runs that visit it", "Occupancy, %", "Dwell time, " + dwell}}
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
			cells = append(cells, strconv.Itoa(count))
			if p == q {
				cells[len(cells)-1] = ""
			}
		}
		t.Header = append(t.Header, "Switches to "+figure.Short(s))
		t.Add(cells...)
	}
	return t
}

func showTrials(in *result.Individual) exhibit.Shown {
	t, taken := exhibit.Shown{Header: []string{"Patterns", "Gain", "Corrected p", "Excess", "Stability", "Taken"}}, map[int]string{len(in.Patterns): "yes"}
	t.Add("1", "0", "", "", "", taken[1])
	for _, trial := range in.Trials {
		gain, p, excess := fmt.Sprintf("%.1f%%", 100*trial.Gain), "", ""
		if in.PatternTest != nil {
			gain, p, excess = fmt.Sprintf("%.3f", trial.Gain), fmt.Sprintf("%.3f", trial.P), fmt.Sprintf("%.3f", trial.Excess)
		}
		t.Add(strconv.Itoa(trial.Patterns), gain, p, excess, fmt.Sprintf("%.2f", trial.Stability), taken[trial.Patterns])
	}
	return t
}
