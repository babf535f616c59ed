package multisite

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/model/normative"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/reference"
	"brainstates/core/internal/words"
)

// referenceGroup is one run of each of its subjects, with their covariates.
type referenceGroup struct {
	result.Reference
	runs       []step.Run
	covariates [][]float64 // a list for each
}

var isAge = regexp.MustCompile(`(?i)^age([_ ](at_scan|years|in_years))?$`).MatchString

// withAgeAndMotion adds those two to some covariates that lack them, as far as they are given.
func withAgeAndMotion(columns []string, c *cohort.Cohort, runs []step.Run) []string {
	all := c.ParticipantColumns()
	if result.All(runs, func(run step.Run) bool { return run.Source.Motion != nil }) {
		all = append(all, "motion")
	}
	for _, kind := range []func(string) bool{isAge, comparison.IsMotion} {
		if at := slices.IndexFunc(all, kind); at >= 0 && !slices.ContainsFunc(columns, kind) {
			columns = append(slices.Clip(columns), all[at])
		}
	}
	return columns
}

// chooseReference returns the group that a plan names, or why it cannot be a reference.
func (r rules) chooseReference(pass *step.Pass, plan Plan) (*referenceGroup, error) {
	g, columns := &referenceGroup{}, append(pass.Cohort.ParticipantColumns(), "ses")
	g.Column, g.Level, _ = strings.Cut(plan.Reference, ":")
	if !slices.Contains(columns, g.Column) || g.Level == "" {
		return nil, fmt.Errorf("The reference %s is no column of the participants with a level, as in group:control. The columns are %s.", words.Quote(plan.Reference), words.List(columns, 16))
	}
	for _, runs := range step.BySubject(pass.Runs) { // one run, since a person is held against it with one
		if at := slices.IndexFunc(runs, func(run step.Run) bool { return comparison.Trait(run, g.Column) == g.Level }); at >= 0 {
			g.runs = append(g.runs, runs[at])
		}
	}
	if err := g.takeCovariates(pass, withAgeAndMotion(plan.Covariates, pass.Cohort, g.runs)); err != nil {
		return nil, err
	}
	g.Subjects = len(g.runs)
	if least := max(reference.LeastInReference, r.least); g.Subjects < least {
		return nil, fmt.Errorf("The reference has %s with %s in the column %s and all covariates, and needs at least %d. Check the level, or add subjects.",
			words.Count(g.Subjects, "subject"), words.Quote(g.Level), words.Quote(g.Column), least)
	}
	for i, values := range g.covariates {
		if err := r.checkCovariate(g.Covariates[i], values); err != nil {
			return nil, err
		}
	}
	if !normative.Describe(g.Subjects, g.covariates).IsSound() {
		return nil, fmt.Errorf("In the reference, one of %s follows from the others. Leave it out.", words.List(g.Covariates, 8))
	}
	if g.Covariates != nil {
		pass.Remark(notice.ReferenceCovariates(g.Covariates))
	}
	return g, checkParameters(1+len(g.Covariates), g.Subjects)
}

// takeCovariates keeps the columns that are numbers, and the runs that have them all.
func (g *referenceGroup) takeCovariates(pass *step.Pass, wanted []string) error {
	valuesOf := func(column string) (values []float64) {
		for _, run := range g.runs {
			values = append(values, comparison.Covariate(run, column))
		}
		return values
	}
	for _, column := range wanted {
		known := slices.DeleteFunc(valuesOf(column), math.IsNaN)
		if len(known) == 0 && len(g.runs) > 0 && !slices.Contains(pass.Cohort.ParticipantColumns(), column) {
			return fmt.Errorf("The participants have no column %s. Add it, or leave that covariate out.", words.Quote(column))
		}
		if err := comparison.CheckNumbers(g.runs, column); err != nil {
			return err
		}
		if len(known) > 0 && slices.Min(known) < slices.Max(known) {
			g.Covariates = append(g.Covariates, column)
		} else {
			pass.Remark(notice.CategoryNotInReference(column))
		}
	}
	var lacking []string
	g.runs = slices.DeleteFunc(g.runs, func(run step.Run) bool {
		lacks := slices.ContainsFunc(g.Covariates, func(column string) bool { return math.IsNaN(comparison.Covariate(run, column)) })
		if lacks {
			lacking = append(lacking, run.Subject())
		}
		return lacks
	})
	if slices.Sort(lacking); lacking != nil {
		pass.Remark(notice.ReferenceLacking(len(lacking), lacking))
	}
	for _, column := range g.Covariates {
		g.covariates = append(g.covariates, valuesOf(column))
	}
	return nil
}

// mostCovariateShare is the largest part of a covariate's variance that one subject of a reference may make.
// Past it, the slopes would be that subject's values.
const mostCovariateShare = 0.8

func (r rules) checkCovariate(column string, values []float64) error {
	var levels []string
	mean, variance := stat.MeanVariance(values, nil)
	for _, value := range values {
		if (value-mean)*(value-mean) > mostCovariateShare*variance*float64(len(values)-1) {
			return fmt.Errorf("In the reference, the value %g in %s lies so far from the others that the protocol would describe that subject. Check it, or leave that subject out.", value, words.Quote(column))
		}
		levels = append(levels, fmt.Sprint(value))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(values)))) == 2 {
		return r.checkLevels(column, levels)
	}
	return nil
}

// fitReference takes the values of all runs, in the cohort's order.
func (r rules) fitReference(pass *step.Pass, g *referenceGroup, values [][]float64) *result.Reference {
	ref, whole := g.Reference, normative.Describe(g.Subjects, g.covariates)
	ref.Means = roundedAll(whole.Means, 3)
	for _, row := range whole.Covariance {
		ref.Covariance = append(ref.Covariance, roundedAll(row, 4))
	}
	scanners := map[string]bool{}
	for _, run := range g.runs {
		ref.Frames += run.KeptCount()
		ref.Scanner = reference.ScannerCode(comparison.Scanner(pass.Cohort, run))
		scanners[ref.Scanner] = true
	}
	ref.Frames /= len(g.runs)
	if len(scanners) > 1 {
		ref.Scanner = ""
	}
	measures := result.MeasuresIn(pass.Settings.Protocol)
	for at, measure := range measures {
		var own []float64
		for _, run := range g.runs {
			own = append(own, reference.NearNormal(measure, values[run.Index][at]))
		}
		if norm, fitted := r.fitNorm(g.covariates, ref.Means, own); fitted {
			norm.Measure = measure
			ref.Norms = append(ref.Norms, norm)
		}
	}
	if withheld := len(measures) - len(ref.Norms); withheld > 0 {
		pass.Remark(notice.MeasuresWithheld(withheld))
	}
	return &ref
}

// fitNorm fits the subjects who have the measure, and gives its mean at those values of the covariates.
func (r rules) fitNorm(all [][]float64, at, values []float64) (_ result.Norm, fitted bool) {
	covariates, known := make([][]float64, len(all)), []float64{}
	for subject, value := range values {
		if math.IsNaN(value) {
			continue
		}
		known = append(known, value)
		for i := range all {
			covariates[i] = append(covariates[i], all[i][subject])
		}
	}
	if !r.mayTell(values) || len(known) < max(reference.LeastInReference, r.least) || checkParameters(1+len(all), len(known)) != nil {
		return result.Norm{}, false
	}
	group := normative.Describe(len(known), covariates)
	if !group.IsSound() || slices.ContainsFunc(covariates, func(own []float64) bool { return r.checkCovariate("", own) != nil }) {
		return result.Norm{}, false
	}
	norm := group.Fit(covariates, known)
	mean := norm.Mean + floats.Dot(norm.Slopes, at) - floats.Dot(norm.Slopes, group.Means)
	return result.Norm{Subjects: len(known), Mean: rounded(mean, 4), Slopes: roundedAll(norm.Slopes, 3), Spread: rounded(norm.Spread, 3)}, norm.Spread > leastError
}

func roundedAll(values []float64, digits int) (all []float64) {
	for _, value := range values {
		all = append(all, rounded(value, digits))
	}
	return all
}

// References returns the groups that are large enough for one, each as a column and a level.
func References(c *cohort.Cohort) (groups []string) {
	subjects := step.BySubject(step.RunsOf(c))
	for _, column := range append(c.ParticipantColumns(), "ses") {
		counts := map[string]int{}
		for _, runs := range subjects {
			levels := map[string]bool{}
			for _, run := range runs {
				levels[comparison.Trait(run, column)] = true
			}
			for level := range levels {
				counts[level]++
			}
		}
		for _, level := range slices.Sorted(maps.Keys(counts)) {
			if level != "" && counts[level] >= reference.LeastInReference {
				groups = append(groups, column+":"+level)
			}
		}
	}
	return groups
}
