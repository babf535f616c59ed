package comparison

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/model/permutation"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/words"
)

// layout is a question, as it falls on a cohort's subjects.
type layout struct {
	result.Question
	kind result.Design
	// subjects holds each one's runs, or for a paired design those of each session.
	subjects    [][][]step.Run
	design      permutation.Design
	categorical []string // of the covariates
	lacking     []string // the subjects that a missing value leaves out
	others      []string // those in neither of the two groups
	numbers     []numberColumn
	// sites is the column of those that are allowed for, and confoundingSites one that cannot be.
	sites, confoundingSites string
}

func quoted(texts []string, most int) string {
	texts = slices.Clone(texts)
	for i, text := range texts {
		texts[i] = words.Quote(text)
	}
	return words.List(texts, most)
}

// newLayout returns why the question cannot be answered, if so. It keeps the order of the runs.
func newLayout(c *cohort.Cohort, runs []step.Run, q result.Question) (*layout, error) {
	l, columns := &layout{Question: q, kind: result.Groups}, c.ParticipantColumns()
	if q.Column == sessionColumn {
		l.kind = result.Paired
	}
	for i, column := range append([]string{q.Column}, q.Covariates...) {
		switch {
		case i > 0 && (column == q.Column || slices.Contains(q.Covariates[i:], column)):
			return nil, fmt.Errorf("%s is named twice in the comparison. Name it once.", words.Quote(column))
		case i > 0 && l.kind == result.Paired && (column != motionColumn || slices.Contains(columns, column)):
			return nil, fmt.Errorf(
				"%s is the same in both of a subject’s sessions, so pairing already removes it. Leave it out: only the runs’ motion can be a covariate here.",
				words.Quote(column),
			)
		case i == 0 && l.kind == result.Paired, slices.Contains(columns, column):
		case i > 0 && column == motionColumn:
			if !slices.ContainsFunc(runs, func(m step.Run) bool { return m.Source.Motion != nil }) {
				return nil, errors.New("No run’s head motion is known. Add their confounds, or a column of mean displacements to the participants.")
			}
		case columns == nil:
			return nil, fmt.Errorf(
				"The column %s is asked for, and no table of participants is in use. Add a participants.tsv that lists the runs’ subjects, or mend the one that a notice names. Sessions are compared as ses.",
				words.Quote(column),
			)
		default:
			return nil, fmt.Errorf("The participants have no column %s. They have %s. Sessions are compared as ses.", words.Quote(column), quoted(columns, 16))
		}
	}
	if err := l.chooseLevels(runs); err != nil {
		return nil, err
	}
	l.gatherSubjects(runs, !slices.Contains(columns, motionColumn))
	if err := l.checkSize(); err != nil {
		return nil, err
	}
	for _, column := range l.Covariates {
		if err := l.addCovariate(column, slices.Contains(columns, column)); err != nil {
			return nil, err
		}
	}
	l.design.Paired, l.design.Score = l.kind == result.Paired, l.kind == result.Score
	if !l.design.Estimable() {
		return nil, l.whyNotEstimable()
	}
	l.allowForSites(siteColumn(columns))
	return l, nil
}

func (l *layout) whyNotEstimable() error {
	for _, column := range l.numbers {
		if far := column.farOut(); far != "" {
			return fmt.Errorf("The participants’ column %s. Correct that, or write n/a if it stands for a missing value.", far)
		}
	}
	if l.Covariates == nil {
		return fmt.Errorf("All subjects, or all but one, have the same %s. Compare something else.", words.Quote(l.Column))
	}
	return fmt.Errorf("Allowing for %s leaves nothing of %s to test in %s. Leave out a covariate that says the same, or that has many categories.",
		quoted(l.Covariates, 8), words.Quote(l.Column), words.Count(len(l.subjects), "subject"))
}

// checkSpelling refuses values that differ only in case, which would be taken for two categories.
func checkSpelling(column string, levels []string) error {
	seen := map[string]string{}
	for _, level := range levels {
		if other := seen[strings.ToLower(level)]; other != "" {
			return fmt.Errorf(
				"The participants’ column %s has both %s and %s. Write them alike, or make them differ by more than capitals.",
				words.Quote(column),
				words.Quote(other),
				words.Quote(level),
			)
		}
		seen[strings.ToLower(level)] = level
	}
	return nil
}

// checkNumbers refuses a column of numbers that holds something else, which would be misread.
func checkNumbers(column string, levels []string) error {
	marks := map[delimited.Content]bool{}
	for _, level := range levels {
		v, content := delimited.Number(level)
		marks[content] = true
		if v == -999 || v == -9999 {
			return fmt.Errorf("The participants’ column %s holds %s, which usually means a missing value. Write n/a for that.", words.Quote(column), level)
		}
	}
	if mostly, texts := mostlyNumbers(levels); mostly && len(texts) > 0 {
		return fmt.Errorf("The participants’ column %s holds %s among numbers. Write a number, or n/a.", words.Quote(column), quoted(texts, 3))
	} else if marks[delimited.Point] && marks[delimited.Comma] {
		return fmt.Errorf("The participants’ column %s has numbers with points and with commas. Use one decimal mark, and none for thousands.", words.Quote(column))
	}
	return nil
}

func (l *layout) chooseLevels(runs []step.Run) error {
	levels, numeric := levelsOf(runs, l.Column)
	name := "The participants’ column " + words.Quote(l.Column) + " has"
	if l.kind == result.Paired {
		name = "The runs’ sessions are"
	}
	if err := checkNumbers(l.Column, levels); err != nil && l.Levels == nil && l.kind != result.Paired {
		return err
	} else if err := checkSpelling(l.Column, levels); err != nil && l.kind != result.Paired {
		return err
	}
	switch {
	case len(levels) < 2 && l.kind == result.Paired:
		return errors.New("The runs that are read have no two sessions. Name them as BIDS does, with ses-, and select all sessions.")
	case len(levels) < 2:
		return fmt.Errorf("%s no two values among the runs’ subjects. Choose another.", name)
	case l.Levels != nil && (len(l.Levels) != 2 || l.Levels[0] == l.Levels[1] || !result.All(l.Levels, func(level string) bool { return slices.Contains(levels, level) })):
		return fmt.Errorf("%s %s. Choose two of those, not %s.", name, quoted(levels, 12), quoted(l.Levels, 3))
	case l.Levels != nil:
	case len(levels) == 2:
		l.Levels = levels
	case numeric && l.kind != result.Paired:
		l.kind = result.Score
	default:
		return fmt.Errorf("%s %s. Choose two, as in %s:%s.", name, quoted(levels, 12), l.Column, strings.Join(levels[:2], ","))
	}
	return nil
}

// gatherSubjects takes those who have all that the question needs, and gives them their X.
func (l *layout) gatherSubjects(runs []step.Run, motionOfRuns bool) {
	for _, own := range step.BySubject(runs) {
		name := own[0].Subject()
		value, x, parts := traitOf(own[0], l.Column), 1.0, [][]step.Run{own}
		switch l.kind {
		case result.Paired:
			parts = nil
			for _, session := range l.Levels {
				parts = append(parts, slices.DeleteFunc(slices.Clone(own), func(m step.Run) bool { return m.Source.Session != session }))
			}
		case result.Groups:
			x = float64(slices.Index(l.Levels, value))
			if x < 0 && value != "" {
				l.others = append(l.others, name)
				continue
			}
		case result.Score:
			x = number(value)
		}
		isWhole := func(m step.Run) bool {
			return traitOf(m, l.Column) != "" && result.All(l.Covariates, func(column string) bool {
				return traitOf(m, column) != "" || (column == motionColumn && motionOfRuns && !math.IsNaN(motionOf(m)))
			})
		}
		if result.All(parts, func(part []step.Run) bool { return len(part) > 0 && result.All(part, isWhole) }) {
			l.subjects, l.design.X = append(l.subjects, parts), append(l.design.X, x)
		} else {
			l.lacking = append(l.lacking, name)
		}
	}
	slices.Sort(l.lacking)
	slices.Sort(l.others)
	if l.kind == result.Score {
		l.numbers = append(l.numbers, numberColumn{l.Column, l.design.X})
	}
}

// sizes counts the subjects who have a value, in each group or else in all.
func (l *layout) sizes(values []float64) []int {
	sizes := make([]int, 1, 2)
	if l.kind == result.Groups {
		sizes = sizes[:2]
	}
	for i, v := range values {
		if !math.IsNaN(v) {
			sizes[(len(sizes)-1)*int(l.design.X[i])]++
		}
	}
	return sizes
}

func (l *layout) checkSize() error {
	sizes, who := l.sizes(l.design.X), "The comparison"
	least := slices.Min(sizes)
	if least >= leastTested[l.kind] {
		return nil
	} else if l.kind == result.Groups {
		who = "The group " + words.Quote(l.Levels[slices.Index(sizes, least)])
	}
	says := fmt.Sprintf("%s has %s, and a test needs at least %d.", who, words.Count(least, "subject"), leastTested[l.kind])
	if l.lacking != nil {
		return fmt.Errorf("%s Left out for lack of a value or a session: %s. Fill those in, or use fewer covariates.", says, words.List(l.lacking, 6))
	}
	return errors.New(says + " Add subjects, or compare something else.")
}

// addCovariate adds a number as it is, and a category as a column for each of its values.
func (l *layout) addCovariate(column string, ofParticipants bool) error {
	add := func(value func(parts [][]step.Run) float64) {
		values := make([]float64, len(l.subjects))
		for i, parts := range l.subjects {
			values[i] = value(parts)
		}
		l.design.Nuisance = append(l.design.Nuisance, values)
	}
	if !ofParticipants {
		add(func(parts [][]step.Run) float64 { return tested(perPart(parts, motionOf)) })
		return nil
	}
	levels, numeric := levelsOf(slices.Concat(slices.Concat(l.subjects...)...), column)
	if numeric {
		add(func(parts [][]step.Run) float64 { return number(traitOf(parts[0][0], column)) })
		l.numbers = append(l.numbers, numberColumn{column, l.design.Nuisance[len(l.design.Nuisance)-1]})
	} else {
		l.categorical = append(l.categorical, column)
	}
	if !numeric && 2*len(levels) > len(l.subjects) {
		return cmp.Or(
			checkNumbers(column, levels),
			fmt.Errorf("The covariate %s has %d categories in %s. Leave it out, or join some.", words.Quote(column), len(levels), words.Count(len(l.subjects), "subject")),
		)
	}
	for i := 1; i < len(levels) && !numeric; i++ {
		add(func(parts [][]step.Run) float64 {
			if traitOf(parts[0][0], column) == levels[i] {
				return 1
			}
			return 0
		})
	}
	return cmp.Or(checkNumbers(column, levels), checkSpelling(column, levels))
}

// perPart returns the mean of a value over each part's runs that have it.
func perPart(parts [][]step.Run, value func(step.Run) float64) (means []float64) {
	for _, runs := range parts {
		var values []float64
		for _, m := range runs {
			values = append(values, value(m))
		}
		means = append(means, stat.Mean(slices.DeleteFunc(values, math.IsNaN), nil))
	}
	return means
}

// tested returns a subject's one value, or the second session's less the first's.
func tested(means []float64) float64 {
	if len(means) == 2 {
		return means[1] - means[0]
	}
	return means[0]
}

// followsRunCount reports whether the question goes with how many runs a subject has.
func (l *layout) followsRunCount() bool {
	counts := make([]float64, len(l.subjects))
	for i, parts := range l.subjects {
		counts[i] = float64(len(parts[len(parts)-1]))
		if l.kind == result.Paired {
			counts[i] -= float64(len(parts[0]))
		}
	}
	return l.design.Follows(counts)
}
