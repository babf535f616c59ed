package comparison

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
)

const sessionColumn, motionColumn = "ses", "motion"

// leastTested is the fewest subjects of a design, or of each of its groups.
var leastTested = map[result.Design]int{result.Groups: 5, result.Paired: 6, result.Score: 10}

// traitOf returns a run's value in a column, or "".
func traitOf(m step.Run, column string) string {
	if column == sessionColumn {
		return m.Source.Session
	}
	return m.Source.Traits[column]
}

// IsMotion reports whether a column is named like the runs' mean head motion.
var IsMotion = regexp.MustCompile(`(?i)^((mean_|head_)?motion|(func_)?mean[_ ]?fd|fd([_ ]?mean)?|mean_framewise_displacement)$`).MatchString

// motionOf returns the mean displacement, censored frames included, or NaN.
func motionOf(m step.Run) float64 {
	return stat.Mean(slices.DeleteFunc(slices.Clone(m.Source.Motion), math.IsNaN), nil)
}

// reference matches the values that others are usually compared with.
var reference = regexp.MustCompile(`(?i)^(pre(op|test|treatment)?|before|baseline|bl|controls?|ctrl|hc|healthy|placebo|sham)$`)

// levelsOf returns a column's values, and whether all are numbers, which are then in their order.
// Of words, those of a reference come first.
func levelsOf(runs []step.Run, column string) (levels []string, numeric bool) {
	seen := map[string]bool{}
	for _, m := range runs {
		seen[traitOf(m, column)] = true
	}
	delete(seen, "")
	rank := func(level string) int {
		if reference.MatchString(level) {
			return 0
		}
		return 1
	}
	levels = slices.SortedFunc(maps.Keys(seen), func(a, b string) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(a, b))
	})
	numeric = result.All(levels, func(level string) bool { return !math.IsNaN(number(level)) })
	if numeric {
		slices.SortStableFunc(levels, func(a, b string) int { return cmp.Compare(number(a), number(b)) })
	}
	return levels, numeric
}

// mostlyNumbers reports whether over half of the levels are numbers, and returns those that are not.
func mostlyNumbers(levels []string) (mostly bool, texts []string) {
	texts = slices.DeleteFunc(slices.Clone(levels), func(level string) bool { return !math.IsNaN(number(level)) })
	return 2*len(texts) < len(levels), texts
}

func number(cell string) float64 {
	v, _ := delimited.Number(cell)
	return v
}

// Questions returns those that the cohort's sessions and participants lend themselves to, and the possible covariates.
func Questions(c *cohort.Cohort) (questions []result.Question, covariates []string) {
	const mostPaired = 5 // levels
	runs := step.RunsOf(c)
	for _, column := range append([]string{sessionColumn}, c.ParticipantColumns()...) {
		levels, _ := levelsOf(runs, column)
		// A column of numbers with a slip in it is offered too, so that testing it names the slip.
		numeric, _ := mostlyNumbers(levels)
		if len(levels) > 1 && column != sessionColumn {
			covariates = append(covariates, column)
		}
		if len(levels) > 2 && numeric && column != sessionColumn {
			questions = append(questions, result.Question{Column: column})
		}
		for i := 0; i < len(levels) && len(levels) <= mostPaired; i++ {
			for _, other := range levels[i+1:] {
				questions = append(questions, result.Question{Column: column, Levels: []string{levels[i], other}})
				if column == sessionColumn { // whose names need not tell their order
					questions = append(questions, result.Question{Column: column, Levels: []string{other, levels[i]}})
				}
			}
		}
	}
	if !slices.Contains(covariates, motionColumn) && slices.ContainsFunc(runs, func(m step.Run) bool { return m.Source.Motion != nil }) {
		covariates = append(covariates, motionColumn)
	}
	return questions, covariates
}
