package study

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/format/delimited"
)

// Question asks whether the runs' networks and own measures differ between groups or sessions, or follow a score.
type Question struct {
	// Column is one of the participants' table, or "ses" for each subject's two sessions.
	Column string `json:"column"`
	// Levels picks two of its values; the second is compared with the first. Without them, a
	// column of two values gives groups, and one of more numbers is a score.
	Levels []string `json:"levels,omitempty"`
	// Covariates are other columns, or "motion" for the mean framewise displacement.
	Covariates []string `json:"covariates,omitempty"`
}

// Design is the kind of a comparison.
type Design string

// The designs.
const (
	Groups Design = "groups"
	Paired Design = "paired"
	Score  Design = "score"
)

const sessionColumn, motionColumn = "ses", "motion"

// leastTested is the fewest subjects of a design, or of each of its groups.
var leastTested = map[Design]int{Groups: 5, Paired: 6, Score: 10}

// trait returns a run's value in a column, or "".
func (m member) trait(column string) string {
	if column == sessionColumn {
		return m.source.Session
	}
	return m.source.Traits[column]
}

// motion returns the mean displacement, censored frames included, or NaN.
func (m member) motion() float64 {
	return stat.Mean(slices.DeleteFunc(slices.Clone(m.source.Motion), math.IsNaN), nil)
}

// reference matches the values that others are usually compared with.
var reference = regexp.MustCompile(`(?i)^(pre(op|test|treatment)?|before|baseline|bl|controls?|ctrl|hc|healthy|placebo|sham)$`)

// levelsOf returns a column's values, and whether all are numbers, which are then in their order.
// Of words, those of a reference come first.
func levelsOf(runs []member, column string) (levels []string, numeric bool) {
	seen := map[string]bool{}
	for _, m := range runs {
		seen[m.trait(column)] = true
	}
	delete(seen, "")
	rank := map[bool]int{false: 1}
	levels = slices.SortedFunc(maps.Keys(seen), func(a, b string) int {
		return cmp.Or(rank[reference.MatchString(a)]-rank[reference.MatchString(b)], cmp.Compare(a, b))
	})
	if numeric = all(levels, func(level string) bool { return !math.IsNaN(number(level)) }); numeric {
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
func Questions(c *cohort.Cohort) (questions []Question, covariates []string) {
	const mostPaired = 5 // levels
	runs := members(c)
	for _, column := range append([]string{sessionColumn}, c.ParticipantColumns()...) {
		levels, _ := levelsOf(runs, column)
		// A column of numbers with a slip in it is offered too, so that testing it names the slip.
		numeric, _ := mostlyNumbers(levels)
		if len(levels) > 1 && column != sessionColumn {
			covariates = append(covariates, column)
		}
		if len(levels) > 2 && numeric && column != sessionColumn {
			questions = append(questions, Question{Column: column})
		}
		for i := 0; i < len(levels) && len(levels) <= mostPaired; i++ {
			for _, other := range levels[i+1:] {
				questions = append(questions, Question{Column: column, Levels: []string{levels[i], other}})
				if column == sessionColumn { // whose names need not tell their order
					questions = append(questions, Question{Column: column, Levels: []string{other, levels[i]}})
				}
			}
		}
	}
	if !slices.Contains(covariates, motionColumn) && slices.ContainsFunc(runs, func(m member) bool { return m.source.Motion != nil }) {
		covariates = append(covariates, motionColumn)
	}
	return questions, covariates
}
