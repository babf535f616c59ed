package comparison

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/words"
)

func remarkOnComparison(pass *step.Pass, l *layout) {
	if l.lacking != nil {
		pass.Remark(notice.SubjectsLacking(len(l.lacking), l.lacking))
	}
	if l.others != nil {
		pass.Remark(notice.SubjectsInNeitherGroup(len(l.others), l.others))
	}
	if l.confoundingSites != "" {
		pass.Remark(notice.SitesConfounded(l.confoundingSites))
	}
	for _, column := range l.numbers {
		if far := column.farOut(); far != "" {
			pass.Remark(notice.FarValue(far))
		} else if codes := column.codes(); codes != nil {
			pass.Remark(notice.CodedCategories(column.name, codes))
		}
	}
	runs := slices.Concat(slices.Concat(l.subjects...)...)
	switch {
	case slices.ContainsFunc(l.Covariates, IsMotion):
	case result.All(runs, func(m step.Run) bool { return m.Source.Motion != nil }):
		pass.Remark(notice.MotionNotAllowedFor())
	default:
		pass.Remark(notice.MotionNotKnown())
	}
	if l.followsRunCount() {
		pass.Remark(notice.FollowsRunCount())
	}
	// Boundaries are found more readily in more frames, and the ends of a run cut visits short.
	for _, of := range []struct {
		measure notice.Phrase
		value   func(step.Run) float64
	}{
		{"number of frames that are kept", func(m step.Run) float64 { return float64(len(m.Kept())) }},
		{"TR", func(m step.Run) float64 { return m.Source.TR }},
	} {
		var values []float64
		for _, parts := range l.subjects {
			values = append(values, tested(perPart(parts, of.value)))
		}
		if l.design.Follows(values) {
			pass.Remark(notice.FollowsTheRuns(of.measure))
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
	if len(levels) < 3 || len(levels) > min(most, len(c.values)/3) || !result.All(levels, func(v float64) bool { return v == math.Round(v) }) {
		return nil
	}
	for _, v := range levels {
		codes = append(codes, fmt.Sprint(v))
	}
	return codes
}
