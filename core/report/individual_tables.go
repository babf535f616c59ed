package report

import (
	"slices"

	"brainstates/core/internal/figure"
	"brainstates/core/study"
)

func (r Report) individualTables() []File {
	if r.Result.Individual == nil {
		return nil
	}
	files := []File{
		r.tsv("runs", "run subject session measure pattern to_pattern value unit", measureRows),
		r.tsv("run_boundaries", "run frame p interval_low interval_high", ownBoundaryRows),
	}
	return slices.Concat(files, r.patternTables(), r.comparisonTables())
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
