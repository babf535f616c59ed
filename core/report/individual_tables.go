package report

import (
	"cmp"
	"strings"

	"brainstates/core/internal/figure"
	"brainstates/core/study"
)

func (r Report) individualTables() []File {
	in := r.Result.Individual
	if in == nil {
		return nil
	}
	files := []File{
		r.tsv("runs", "run subject session measure pattern to_pattern value unit", measureRows),
		r.tsv("run_boundaries", "run frame p interval_low interval_high", ownBoundaryRows),
	}
	if len(in.Patterns) > 0 {
		files = append(files, r.tsv("visits", "run pattern first last frames", visitRows))
	}
	if len(in.Trials) > 0 {
		files = append(files, r.tsv("pattern_trials", "patterns gain stability", trialRows))
	}
	if in.Comparison != nil {
		files = append(files, r.tsv("comparison", "measure pattern subjects estimate low high size size_low size_high p_corrected p_uncorrected unit compared covariates", testRows))
	}
	return files
}

func (r Report) variationTables() []File {
	noun := figure.Noun(r.Result)
	if figure.Variation(r.Result) == nil {
		return nil
	}
	return []File{
		r.tsv(r.own("run_labels"), "run "+noun+" node community", ownLabelRows),
		r.tsv(r.own("membership"), noun+" node name community probability", membershipRows),
		r.tsv(r.own("flexibility"), "node name flexibility", flexibilityRows),
		r.tsv(r.own("allegiance"), "node_a node_b allegiance", allegianceRows),
	}
}

// measureRows has a row for each value of each run.
func measureRows(r *study.Result, add func(...any)) {
	for _, run := range r.Runs {
		own := run.Own
		row := func(measure string, pattern, to, value any) {
			_, unit := figure.Measure(r.Individual, study.Test{Measure: measure})
			if measure == "transitions" {
				unit = "count"
			}
			add(run.Name, run.Subject, own.Session, measure, pattern, to, value, unit)
		}
		for p := range own.Occupancy {
			row("occupancy", p+1, nil, own.Occupancy[p])
			row("dwell", p+1, nil, own.Dwell[p])
			for q, count := range own.Transitions[p] {
				if p != q {
					row("transitions", p+1, q+1, count)
				}
			}
		}
		if own.Occupancy != nil {
			row("switching_rate", nil, nil, own.SwitchingRate)
		}
		if row("boundary_rate", nil, nil, own.BoundaryRate); own.Flexibility != nil {
			row("flexibility", nil, nil, *own.Flexibility)
		}
	}
}

func ownBoundaryRows(r *study.Result, add func(...any)) {
	for _, run := range r.Runs {
		for _, b := range run.Own.Boundaries {
			add(run.Name, b.Frame, b.P, b.Interval[0], b.Interval[1])
		}
	}
}

func visitRows(r *study.Result, add func(...any)) {
	for _, run := range r.Runs {
		for _, v := range run.Own.Visits {
			add(run.Name, v.Pattern, v.First, v.Last, v.Frames)
		}
	}
}

func patternRows(r *study.Result, add func(...any)) {
	for _, s := range r.Individual.Patterns {
		add(s.Pattern, s.Runs, s.K, s.Elbow, s.LogPosterior, s.Chains.AtMode, s.Chains.Agreement)
	}
}

func trialRows(r *study.Result, add func(...any)) {
	for _, trial := range r.Individual.Trials {
		add(trial.Patterns, trial.Gain, trial.Stability)
	}
}

func testRows(r *study.Result, add func(...any)) {
	c := r.Individual.Comparison
	for _, t := range c.Tests {
		cells := make([]any, 8)
		if e := t.Effect; e != nil {
			cells = []any{e.Estimate, e.Interval[0], e.Interval[1], e.Size, e.SizeInterval[0], e.SizeInterval[1], e.Corrected, e.P}
		}
		_, unit := figure.Measure(r.Individual, t)
		add(append(append([]any{t.Measure, map[bool]any{true: t.Pattern}[t.Pattern > 0], t.Subjects}, cells...), unit, figure.Asked(c), cmp.Or(strings.Join(c.Covariates, ", "), "none"))...)
	}
}

func ownLabelRows(r *study.Result, add func(...any)) {
	for _, run := range r.Runs {
		for i, labels := range figure.OwnLabels(r, run) {
			for node, community := range labels {
				add(run.Name, r.States[i].Frame, node+1, community)
			}
		}
	}
}

func membershipRows(r *study.Result, add func(...any)) {
	v := figure.Variation(r)
	for i, s := range r.States {
		for node := 0; node < len(r.Nodes) && s.Network != nil; node++ {
			for label, share := range v.Membership[i][node] {
				add(s.Frame, node+1, r.Nodes[node], s.Communities[label], share)
			}
		}
	}
}

func flexibilityRows(r *study.Result, add func(...any)) {
	for node, share := range figure.Variation(r).Flexibility {
		add(node+1, r.Nodes[node], share)
	}
}

func allegianceRows(r *study.Result, add func(...any)) {
	for a, row := range figure.Variation(r).Allegiance {
		for b := a + 1; b < len(row); b++ {
			add(a+1, b+1, row[b])
		}
	}
}
