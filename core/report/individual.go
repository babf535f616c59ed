package report

import (
	"fmt"
	"slices"
	"strconv"

	"brainstates/core/cohort"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/words"
	"brainstates/core/study"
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
	in, changing := r.Individual, 0
	if in == nil {
		return ""
	}
	for _, run := range r.Runs {
		changing += min(len(run.Own.Boundaries), 1)
	}
	says := fmt.Sprintf("Boundaries of their own were found in %d of %s.", changing, words.Count(len(r.Runs), "run"))
	if len(in.Patterns) > 0 {
		says = patternFinding(r) + " " + says
	}
	if in.Comparison != nil {
		says = comparisonFinding(r) + " " + says
	}
	if slices.ContainsFunc(ComparisonNotices(r), func(n cohort.Notice) bool { return n.Level == cohort.Warning }) {
		says += " The comparison has a warning: read it before you quote this."
	}
	return says
}

const definitions = "A visit is an unbroken stretch in one pattern. Occupancy is a pattern’s share of the run. Dwell time is the mean length of its visits, the run’s first and last included, " +
	"though its ends cut those short. The switching rate counts changes of pattern. Censored frames do not end a visit; a gap of under 20 of them counts as time in the visits beside it, and a longer one in none of these measures."

// EachRun returns the exhibits on all runs' own boundaries and patterns, if they were sought.
func (r Report) EachRun() []Exhibit {
	result, in := r.Result, r.Result.Individual
	if in == nil {
		return nil
	}
	caption := "A boundary is corrected over its own run alone, so about one run in twenty has a false one. "
	if in.PatternTest == nil {
		caption += "Segments are searched once more before they are given to patterns, so a switch may lack a boundary. Visits under about 20 frames are missed."
	} else {
		caption += "Patterns are learnt from all runs together, so they find switches that have no boundary. Visits under about 10 frames are missed."
	}
	visits := figureOf("visits", "visits", "Runs over time", caption, func() string { return figure.Visits(result, r.width()) })
	return append([]Exhibit{visits}, r.patternExhibits()...)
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
