package multisite

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/permutation"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/words"
)

// The rules that keep a file from telling of single subjects.
const (
	// subjectsAParameter is the fewest subjects for each parameter of a linear model.
	subjectsAParameter = 3
	// mostShare is the largest part of an estimate's weight that one subject may have.
	mostShare = 0.5
)

// rules holds the smallest group that a file may tell of.
type rules struct{ least int }

// checkLevels refuses a column of which too few subjects have some level.
func (r rules) checkLevels(column string, levels []string) error {
	counts := map[string]int{}
	for _, level := range levels {
		counts[level]++
	}
	for _, level := range slices.Sorted(maps.Keys(counts)) {
		if counts[level] < r.least {
			return fmt.Errorf("Only %s %s in the column %s, and a file that leaves the site needs at least %d in every group and level. Leave those subjects out, join levels, or ask for a protocol without that column.",
				haveOrHas(counts[level]), words.Quote(level), words.Quote(column), r.least)
		}
	}
	return nil
}

func haveOrHas(subjects int) string {
	if subjects == 1 {
		return "1 subject has"
	}
	return words.Count(subjects, "subject") + " have"
}

func checkParameters(parameters, subjects int) error {
	if subjects < subjectsAParameter*parameters {
		return fmt.Errorf("The model has %d parameters for %d subjects, and a file that leaves the site needs %d subjects for each. Add subjects, or ask for a protocol with fewer covariates.",
			parameters, subjects, subjectsAParameter)
	}
	return nil
}

// checkDesign refuses a question on the subjects whose value is not NaN, or returns its fit.
func (r rules) checkDesign(layout comparison.Layout, values []float64) (*permutation.Fit, error) {
	subjects := countKnown(values)
	if subjects < r.least {
		return nil, r.tooFew(subjects)
	}
	for _, category := range layout.Categories() {
		var levels []string
		for i, level := range category.Levels {
			if !math.IsNaN(values[i]) {
				levels = append(levels, level)
			}
		}
		if err := r.checkLevels(category.Column, levels); err != nil {
			return nil, err
		}
	}
	fit := layout.Design().Fit(values)
	if fit == nil || fit.LargestShare > mostShare {
		return nil, fmt.Errorf("The answer on %s would rest mostly on one subject, whose value there or in a covariate lies far from the others’. Check that value, or leave that subject out.",
			words.Quote(layout.Question().Column))
	}
	return fit, checkParameters(fit.Parameters, subjects)
}

func (r rules) tooFew(subjects int) error {
	return fmt.Errorf("The runs are of %s, and a file that leaves the site needs at least %d. Add subjects.", words.Count(subjects, "subject"), r.least)
}

// mayTell reports whether enough subjects have a measure, lack it, and differ from its commonest value.
// Else it could be held against the other measures, or be read, for what a few subjects have.
func (r rules) mayTell(values []float64) bool {
	known, counts, commonest := countKnown(values), map[float64]int{}, 0
	for _, value := range values {
		if !math.IsNaN(value) {
			counts[value]++
			commonest = max(commonest, counts[value])
		}
	}
	lacking := len(values) - known
	return (lacking == 0 || lacking >= r.least) && known-commonest >= r.least-1 && (commonest == 1 || known-commonest >= r.least)
}

func countKnown(values []float64) int { return len(values) - floats.Count(math.IsNaN, values) }
