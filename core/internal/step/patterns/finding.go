package patterns

import (
	"fmt"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func finding(r *result.Result) exhibit.Finding {
	if r.Individual == nil || len(r.Individual.Patterns) == 0 {
		return exhibit.Finding{}
	}
	found := exhibit.Finding{Text: patternFinding(r), Headline: headline(r)}
	if found.Headline == "" {
		return found
	}
	found.Summary = "A pattern is a state of activity and connectivity that comes back, in the same run or in others."
	if conditions(r) != nil {
		found.Summary += " They were found without knowing the task."
	} else if len(r.Runs) > 1 {
		found.Summary += " Each run switches at its own times."
	}
	return found
}

// conditions returns those that the patterns stand for, or nil unless every pattern stands for one.
func conditions(r *result.Result) (names []string) {
	for _, pattern := range r.Individual.Patterns {
		if pattern.Name == "" {
			return nil
		} else if !slices.Contains(names, pattern.Name) {
			names = append(names, pattern.Name)
		}
	}
	if len(names) < 2 {
		return nil
	}
	return names
}

// headline is what the runs' patterns show, if those stand for conditions or the runs share no boundary.
func headline(r *result.Result) string {
	in := r.Individual
	found := len(in.Patterns) > 1 && (in.PatternTest == nil || (in.PatternTest.Found && !in.PatternTest.OfProtocol))
	names := conditions(r)
	if !found || !MostRunsSwitch(r) || (len(r.Boundaries) > 0 && names == nil) {
		return ""
	}
	says := fmt.Sprintf("These %d runs move among %d recurring patterns", len(r.Runs), len(in.Patterns))
	if len(r.Runs) == 1 {
		says = fmt.Sprintf("This run moves among %d recurring patterns", len(in.Patterns))
	}
	if names != nil {
		says += ", which match " + words.List(names, 8)
	}
	return says + "."
}

// switchingRuns counts those that visit more than one pattern.
func switchingRuns(r *result.Result) (count int) {
	for _, run := range r.Runs {
		if len(run.Own.Visits) > 1 {
			count++
		}
	}
	return count
}

// MostRunsSwitch reports whether at least half the runs visit several patterns.
func MostRunsSwitch(r *result.Result) bool { return 2*switchingRuns(r) >= len(r.Runs) }

// checks gives the outcome of both checks of the patterns.
func checks(t *result.PatternTest) string {
	p := "p = " + figure.P(t.P)
	if t.P <= hmm.LeastP {
		p = fmt.Sprint("p ≤ ", hmm.LeastP)
	}
	return fmt.Sprintf("%s against a stationary network; stability %.2f between halves of the %s", p, t.Stability, t.Halves)
}

// patternFinding says in a sentence or two what patterns there are. They must have been sought.
func patternFinding(r *result.Result) string {
	in := r.Individual
	k, test, switches := len(in.Patterns), in.PatternTest, "with switches in "+words.Count(switchingRuns(r), "run")
	switch {
	case test == nil && k == 1:
		return "No different patterns were found to recur."
	case test == nil:
		return fmt.Sprintf("There are %d recurring patterns (split-half stability %.2f), %s.", k, in.Trials[k-2].Stability, switches)
	case test.OfProtocol:
		return fmt.Sprintf("The protocol gives %d patterns, %s. They were checked only where it was made (%s).", k, switches, checks(test))
	case test.Descriptive && test.Found:
		return fmt.Sprintf("As asked, there are %d descriptive patterns, %s. They pass both checks (%s).", k, switches, checks(test))
	case test.Descriptive:
		return fmt.Sprintf("As asked, there are %d descriptive patterns, %s. They do not pass both checks (%s).", k, switches, checks(test))
	case test.Found && !MostRunsSwitch(r):
		return fmt.Sprintf("There are %d patterns (%s) that mostly tell runs apart, %s.", k, checks(test), switches)
	case test.Found:
		return fmt.Sprintf("There are %d recurring patterns (%s), %s.", k, checks(test), switches)
	case test.P <= hmm.Level:
		return fmt.Sprintf("No different patterns were found to recur: the network is not stationary, but the halves find other patterns (%s).", checks(test))
	}
	return fmt.Sprintf("No different patterns were found to recur (at best, %s).", checks(test))
}
