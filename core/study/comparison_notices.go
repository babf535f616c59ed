package study

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/internal/words"
)

// remarkOnComparison begins each notice with "The comparison", by which the report finds them.
func (a *analysis) remarkOnComparison(l *layout) {
	if l.lacking != nil {
		a.warn("The comparison leaves out %s for lack of a value or a session: %s. Fill those in, or use fewer covariates.", words.Count(len(l.lacking), "subject"), words.List(l.lacking, 8))
	}
	if l.others != nil {
		a.note("The comparison leaves out %s in neither group: %s.", words.Count(len(l.others), "subject"), words.List(l.others, 8))
	}
	if l.confoundingSites != "" {
		a.warn("The comparison cannot be told from a difference between sites: too little of it lies within any one of the column %s. It is made without them, so the scanners may be what it finds.", words.Quote(l.confoundingSites))
	}
	for _, column := range l.numbers {
		if far := column.farOut(); far != "" {
			a.warn("The comparison has a value far from all others, which can decide its outcome: %s. Check it, and write n/a if it stands for a missing value.", far)
		} else if codes := column.codes(); codes != nil {
			a.warn("The comparison takes a column of a few whole numbers as a quantity: %s has only %s. If those stand for groups or sites, write them as words.", words.Quote(column.name), words.List(codes, len(codes)))
		}
	}
	runs := slices.Concat(slices.Concat(l.subjects...)...)
	switch {
	case slices.Contains(l.Covariates, motionColumn):
	case all(runs, func(m member) bool { return m.source.Motion != nil }):
		a.warn("The comparison does not allow for head motion, which is known. It makes boundaries, and often differs between groups. Add the covariate motion.")
	default:
		a.note("The comparison has no head motion from the runs’ own files. Motion makes boundaries, and often differs between groups. Unless a covariate holds it already, add all runs’ confounds, or a column of mean displacements.")
	}
	if l.followsRunCount() {
		a.warn("The comparison goes with the subjects’ number of runs. That alone can change occupancies, and a measure that is zero in most subjects is not tested. Give all subjects as many runs.")
	}
	// Boundaries are found more readily in more frames, and the ends of a run cut visits short.
	for _, of := range []struct {
		says  string
		value func(member) float64
	}{
		{"The comparison goes with the runs’ number of frames that are kept", func(m member) float64 { return float64(len(keptFrames(m.source.Summary))) }},
		{"The comparison goes with the runs’ TR", func(m member) float64 { return m.source.TR }},
	} {
		var values []float64
		for _, parts := range l.subjects {
			values = append(values, tested(perPart(parts, of.value)))
		}
		if l.design.Follows(values) {
			a.warn("%s. That alone changes rates and dwell times. Compare runs that are alike in it, or add it to the participants as a covariate.", of.says)
		}
	}
}

// numberColumn is a column of the participants that enters the model as it is, with a value a subject.
type numberColumn struct {
	name   string
	values []float64
}

// farOut names an end of the column that lies far from the other values, or is empty.
func (c numberColumn) farOut() string {
	const far = 6 // standard deviations
	for _, end := range []float64{slices.Max(c.values), slices.Min(c.values)} {
		rest := slices.DeleteFunc(slices.Clone(c.values), func(v float64) bool { return v == end })
		if mean, spread := stat.MeanStdDev(rest, nil); len(rest) > len(c.values)/2 && slices.Min(rest) < slices.Max(rest) && math.Abs(end-mean) > far*spread {
			return fmt.Sprintf("%s holds %g, and else %g to %g", words.Quote(c.name), end, slices.Min(rest), slices.Max(rest))
		}
	}
	return ""
}

// codes returns the column's values if they could be those of three or more categories.
func (c numberColumn) codes() (codes []string) {
	const most = 6
	levels := slices.Compact(slices.Sorted(slices.Values(c.values)))
	if len(levels) < 3 || len(levels) > min(most, len(c.values)/3) || !all(levels, func(v float64) bool { return v == math.Round(v) }) {
		return nil
	}
	for _, v := range levels {
		codes = append(codes, fmt.Sprint(v))
	}
	return codes
}
