package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/figure"
	"brainstates/core/study"
	"brainstates/internal/words"
)

// OfPatterns returns the report whose [Report.Overview] and [Report.State] show the patterns.
func (r Report) OfPatterns() Report {
	r.Result = r.Result.OfPatterns()
	return r
}

// parts returns the reports of all that has networks.
func (r Report) parts() []Report { return []Report{r.OfPatterns(), r.OfSegments(), r} }

// OwnFinding says what the runs show on their own, and what a comparison found, or is empty.
func OwnFinding(r *study.Result) string {
	in, changing, switching := r.Individual, 0, 0
	if in == nil {
		return ""
	}
	for _, run := range r.Runs {
		changing, switching = changing+min(len(run.Own.Boundaries), 1), switching+min(max(len(run.Own.Visits)-1, 0), 1)
	}
	says := fmt.Sprintf("Boundaries of their own were found in %d of %s", changing, words.Count(len(r.Runs), "run"))
	switch k := len(in.Patterns); k {
	case 0:
		says += "."
	case 1:
		says += ", and no different patterns were found to recur."
	default:
		says += fmt.Sprintf(". There are %d recurring patterns (split-half stability %.2f), with switches in %s.", k, in.Trials[k-2].Stability, words.Count(switching, "run"))
	}
	if in.Comparison != nil {
		says += " " + comparisonFinding(in)
	}
	if slices.ContainsFunc(ComparisonNotices(r), func(n cohort.Notice) bool { return n.Level == cohort.Warning }) {
		says += " The comparison has a warning: read it before you quote this."
	}
	return says
}

// ComparisonNotices returns those of the result's that concern its comparison of participants.
func ComparisonNotices(r *study.Result) []cohort.Notice {
	return slices.DeleteFunc(slices.Clone(r.Notices), func(n cohort.Notice) bool { return n.File != "" || !strings.HasPrefix(n.Message, "The comparison ") })
}

func comparisonFinding(in *study.Individual) string {
	c, tested := in.Comparison, 0
	opening := "With a higher " + c.Column
	switch c.Kind {
	case study.Groups:
		opening = fmt.Sprintf("Where %s is %s, compared with %s", c.Column, c.Levels[1], c.Levels[0])
	case study.Paired:
		opening = fmt.Sprintf("In session %s, compared with %s", c.Levels[1], c.Levels[0])
	}
	var found []string
	for _, t := range c.Tests {
		if t.Effect == nil {
			continue
		}
		if tested++; t.Effect.Corrected <= study.Level {
			name, _ := figure.Measure(in, t)
			found = append(found, fmt.Sprintf("%s is %s (p = %s)", strings.ToLower(name), map[bool]string{false: "lower", true: "higher"}[t.Effect.Estimate > 0], figure.P(t.Effect.Corrected)))
		}
	}
	switch {
	case tested == 0:
		return "No measure varies in enough subjects to be tested (" + figure.Asked(c) + ")."
	case found == nil:
		return fmt.Sprintf("No effect stands the test (%s; %s). That does not show that there is none.", figure.Asked(c), words.Count(tested, "measure"))
	}
	return fmt.Sprintf("%s, %s, corrected over %s.", opening, words.List(found, len(found)), words.Count(tested, "measure"))
}

const definitions = "A visit is an unbroken stretch in one pattern. Occupancy is a pattern’s share of the run. Dwell time is the mean length of its visits, the run’s first and last included, " +
	"though its ends cut those short. The switching rate counts changes of pattern. Censored frames do not end a visit; a gap of under 20 of them counts as time in the visits beside it, and a longer one in none of these measures."

// EachRun returns the exhibits on all runs' own boundaries and patterns, if they were sought.
func (r Report) EachRun() []Exhibit {
	result, in := r.Result, r.Result.Individual
	if in == nil {
		return nil
	}
	all := []Exhibit{figureOf("visits", "visits", "Runs over time",
		"A boundary is corrected over its own run alone, so about one run in twenty has a false one. Segments are searched once more before they are given to patterns, so a switch may lack a boundary. Visits under about 20 frames are missed.",
		func() string { return figure.Visits(result, r.width()) })}
	if len(in.Patterns) > 1 {
		all = append(all, tableOf("measures", "runs", "Time in each pattern", "Means over runs, with standard deviations; the file has each run’s values. "+definitions, func() shown { return showMeasures(result) }))
	}
	if len(in.Trials) > 0 {
		all = append(all, tableOf("trials", "pattern_trials", "How many patterns",
			"Patterns are fitted to half the subjects. Gain is how much of the change within the others’ runs they predict. The smallest number about as good as the best is taken, or one if its gain is not clearly above zero. Stability compares the two halves’ patterns: 1 is the same, 0 is chance.",
			func() shown { return showTrials(in) }))
	}
	return all
}

// Comparison returns the exhibits on the comparison of participants, if there is one.
func (r Report) Comparison() []Exhibit {
	in := r.Result.Individual
	if in == nil || in.Comparison == nil {
		return nil
	}
	size := map[study.Design]string{
		study.Groups: "A bar is a group’s mean. Size is the difference in standard deviations (Hedges’ g)",
		study.Paired: "A bar is a session’s mean. Size is the change in standard deviations of the subjects’ changes",
		study.Score:  "Size is the slope, in residual standard deviations for one of the score",
	}[in.Comparison.Kind]
	return []Exhibit{
		figureOf("comparison", "comparison", "Every subject", "A subject counts once, with the mean of their runs. "+size+", with its 95% interval.", func() string { return figure.Comparison(in, r.width()) }),
		tableOf("comparison", "comparison", "Tests", "Quote the corrected p. It covers these measures, and no other comparison that you try. The intervals are not corrected. Occupancies sum to one, so one’s rise is another’s fall.",
			func() shown { return showComparison(in) }),
	}
}

// Run returns the page of the run at that index, which must have an Own. Its File is the one that
// [Report.Files] has, also if that is [Report.Numbered].
func (r Report) Run(index int) Exhibit {
	result, run := r.Result, r.Result.Runs[index]
	if r.Numbered {
		index = slices.IndexFunc(byValue(result.Runs), func(other study.RunResult) bool { return other.Name == run.Name })
	}
	return figureOf("run", fmt.Sprintf("runs/run-%0*d", max(3, len(strconv.Itoa(len(result.Runs)))), index+1), "One run",
		"Its own curve, its boundaries with their 95% intervals, and its visits.", func() string { return figure.Run(result, run, r.width()) })
}

// variation returns the exhibits on the runs' own communities in the states, if those were fitted.
func (r Report) variation() []Exhibit {
	result, noun := r.Result, figure.Noun(r.Result)
	if figure.Variation(result) == nil {
		return nil
	}
	return []Exhibit{
		figureOf("membership", r.own("membership"), "Membership and flexibility",
			"Each run has its own labels, which leave the group’s only as far as its frames demand. Flexibility is how often a node’s community changes from one "+noun+" to the next.",
			func() string { return figure.Membership(result, r.width()) }),
		figureOf("allegiance", r.own("allegiance"), "Allegiance", "How often two nodes share a community, by the runs’ own labels.", func() string { return figure.Allegiance(result) }),
	}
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
	t, taken := shown{header: []string{"Patterns", "Gain", "Stability", "Taken"}}, map[int]string{len(in.Patterns): "yes"}
	t.add("1", "0%", "", taken[1])
	for _, trial := range in.Trials {
		t.add(strconv.Itoa(trial.Patterns), fmt.Sprintf("%.1f%%", 100*trial.Gain), fmt.Sprintf("%.2f", trial.Stability), taken[trial.Patterns])
	}
	return t
}

func threeDigits(v float64) string {
	text := fmt.Sprintf("%#.3g", v)
	if math.Abs(v) >= 99.95 {
		text = fmt.Sprintf("%.0f", v)
	}
	return strings.ReplaceAll(text, "-", "−")
}

func showComparison(in *study.Individual) shown {
	t := shown{header: []string{"Measure", "Subjects", "Difference (95%)", "Size (95%)", "Corrected p", "Uncorrected"}}
	if in.Comparison.Kind == study.Score {
		t.header[2] = "Slope (95%)"
	}
	for _, test := range in.Comparison.Tests {
		name, unit := figure.Measure(in, test)
		cells := []string{"not tested", "", "", ""}
		if e := test.Effect; e != nil {
			cells = []string{threeDigits(e.Estimate) + " (" + threeDigits(e.Interval[0]) + " to " + threeDigits(e.Interval[1]) + ")", figure.Size(e), figure.P(e.Corrected), figure.P(e.P)}
		}
		t.add(append([]string{name + ", " + unit, strconv.Itoa(test.Subjects)}, cells...)...)
	}
	return t
}
