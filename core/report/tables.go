package report

import (
	"bufio"
	"io"
	"math"
	"strings"

	"brainstates/core/internal/figure"
	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/words"
	"brainstates/core/study"
)

// rows hands a table's rows to add, one by one.
type rows func(r *study.Result, add func(cells ...any))

// tsv returns the file of a table whose columns are named by the words of header.
func (r Report) tsv(name, header string, build rows) File {
	return File{"tables/" + name + ".tsv", func(w io.Writer) error {
		out := bufio.NewWriter(w)
		if header != "" {
			_, _ = out.Write(delimited.AppendHeader(nil, strings.Fields(header)...)) // Flush reports any error
		}
		build(r.Result, func(cells ...any) { _, _ = out.Write(delimited.AppendCells(out.AvailableBuffer(), cells...)) })
		return out.Flush()
	}}
}

func (r Report) tables() []File {
	result := r.Result
	files := []File{
		r.tsv("cde", "", curveRows(func(run study.RunResult) study.Curve { return run.CDE }, func() study.Curve { return result.Group.CDE })),
		r.tsv("ppdi", "", curveRows(func(run study.RunResult) study.Curve { return run.PPDI }, r.groupPPDI)),
		r.tsv("change_points", "frame seconds cde after lag_seconds persists p interval_low interval_high", changeRows),
		r.statesTable(),
	}
	if files = append(files, r.networkTables()...); result.Boundaries != nil {
		files = append(files, r.tsv("boundaries", "frame seconds kind p interval_low interval_high after lag_seconds", boundaryRows))
	}
	if result.Networks != nil {
		files = append(files, r.tsv("networks", "node name network network_name", networkRows))
	}
	if segments := r.OfSegments(); len(result.Segments) > 0 {
		files = append(append(files, segments.statesTable()), segments.networkTables()...)
	}
	if patterns := r.OfPatterns(); len(patterns.Result.States) > 0 {
		files = append(append(files, r.tsv("patterns", "pattern runs k elbow log_posterior chains_at_mode chain_agreement name activation connectivity", patternRows)), patterns.networkTables()...)
	}
	if files = append(files, r.individualTables()...); len(result.Contrasts) > 0 {
		files = append(files, r.tsv("contrasts", "a b node_a node_b name_a name_b difference p_corrected", contrastRows))
	}
	if len(result.Sweep) > 0 {
		files = append(files, r.tsv("sweep", "window communities frame cde kind", sweepRows))
	}
	return files
}

func (r Report) statesTable() File {
	return r.tsv(r.own("states"), "frame seconds cde name condition first last runs k elbow log_posterior chains_at_mode chain_agreement adjusted_rand", stateRows)
}

func (r Report) networkTables() (files []File) {
	noun, measure := figure.Noun(r.Result), "ppdi"
	if noun != "state" {
		measure = "held_out_error"
	}
	if len(figure.Fitted(r.Result)) > 0 {
		files = append(files,
			r.tsv(r.own("local_fit"), noun+" k "+measure, localFitRows),
			r.tsv(r.own("labels"), noun+" node name community certainty_across_subjects certainty_given_matrix true_community", labelRows),
			r.tsv(r.own("blocks"), noun+" community_a community_b basis mean mean_low mean_high variance variance_low variance_high", blockRows),
			r.tsv(r.own("edges"), noun+" node_a node_b correlation", edgeRows))
	}
	if len(r.Result.Conditions) > 0 {
		files = append(files, r.tsv(r.own("conditions"), "condition "+noun+"s group communities node name", conditionRows))
	}
	return append(files, r.variationTables()...)
}

func boundaryRows(r *study.Result, add func(...any)) {
	for _, b := range r.Boundaries {
		add(b.Frame, orMissing(seconds(r, b.Frame)), b.Kind, b.P, b.Interval[0], b.Interval[1], b.After, orMissing(b.Lag))
	}
}

// orMissing returns a value, or nil for none.
func orMissing[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}

func (r Report) groupPPDI() study.Curve {
	group := curve.NewGroup(len(r.Result.Group.CDE))
	for _, run := range byValue(r.Result.Runs) { // so that names change no bit
		group.Add(run.PPDI)
	}
	mean, _ := group.Mean()
	return mean
}

// curveRows has a row a frame, with the group's curve and each run's.
func curveRows(of func(study.RunResult) study.Curve, group func() study.Curve) rows {
	return func(r *study.Result, add func(...any)) {
		cells, curves := []any{"frame", "group"}, []study.Curve{group()}
		for _, run := range r.Runs {
			cells, curves = append(cells, run.Name), append(curves, of(run))
		}
		add(cells...)
		for t := range r.Group.CDE {
			cells[0] = t + 1
			for i, curve := range curves {
				if cells[i+1] = math.NaN(); t < len(curve) {
					cells[i+1] = curve[t]
				}
			}
			add(cells...)
		}
	}
}

func changeRows(r *study.Result, add func(...any)) {
	for _, p := range r.ChangePoints {
		var low, high any
		if p.Interval != nil {
			low, high = p.Interval[0], p.Interval[1]
		}
		add(p.Frame, orMissing(seconds(r, p.Frame)), r.Group.CDE[p.Frame-1], p.After, orMissing(p.Lag), orMissing(p.Persists), orMissing(p.P), low, high)
	}
}

func stateRows(r *study.Result, add func(...any)) {
	for _, s := range r.States {
		network := make([]any, 9)
		if s.Network != nil {
			network = []any{s.First, s.Last, s.Runs, s.K, s.Elbow, s.LogPosterior, s.Chains.AtMode, s.Chains.Agreement, orMissing(s.AdjustedRand)}
		}
		add(append([]any{s.Frame, orMissing(seconds(r, s.Frame)), r.Group.CDE[s.Frame-1], s.Name, s.Condition}, network...)...)
	}
}

func localFitRows(r *study.Result, add func(...any)) {
	for _, s := range figure.Fitted(r) {
		for i, ppdi := range s.LocalFit {
			add(s.Frame, i+1, ppdi)
		}
	}
}

func labelRows(r *study.Result, add func(...any)) {
	for _, s := range figure.Fitted(r) {
		var truths []int
		if r.Truth != nil {
			truths = figure.TrueCommunities(r, s)
		}
		for node, name := range r.Nodes {
			var across, truth any
			if s.AcrossSubjects != nil {
				across = s.AcrossSubjects.Nodes[node]
			}
			if truths != nil {
				truth = truths[node]
			}
			add(s.Frame, node+1, name, s.Community(node), across, s.GivenMatrix.Nodes[node], truth)
		}
	}
}

func blockRows(r *study.Result, add func(...any)) {
	for _, s := range figure.Fitted(r) {
		groups := figure.Communities(s.Network)
		for i, a := range groups {
			for _, b := range groups[i:] {
				for basis, c := range []*study.Certainty{s.AcrossSubjects, &s.GivenMatrix} {
					if at := func(m study.Matrix) float64 { return m[a.Label][b.Label] }; c != nil {
						add(s.Frame, a.Community, b.Community, []string{"across_subjects", "given_matrix"}[basis],
							at(c.Mean.Value), at(c.Mean.Low), at(c.Mean.High), at(c.Variance.Value), at(c.Variance.Low), at(c.Variance.High))
					}
				}
			}
		}
	}
}

func edgeRows(r *study.Result, add func(...any)) {
	for _, s := range figure.Fitted(r) {
		for a, row := range s.Matrix {
			for b := a + 1; b < len(row); b++ {
				add(s.Frame, a+1, b+1, row[b])
			}
		}
	}
}

func conditionRows(r *study.Result, add func(...any)) {
	for _, c := range r.Conditions {
		for group, core := range c.Together {
			for _, node := range core.Nodes {
				add(c.Name, words.JoinNumbers(c.States), group+1, words.JoinNumbers(core.Communities), node, r.Nodes[node-1])
			}
		}
	}
}

func contrastRows(r *study.Result, add func(...any)) {
	for _, c := range r.Contrasts {
		for a, row := range c.Difference {
			for b := a + 1; b < len(row); b++ {
				add(c.A, c.B, a+1, b+1, r.Nodes[a], r.Nodes[b], row[b], c.P[a][b])
			}
		}
	}
}

func sweepRows(r *study.Result, add func(...any)) {
	for _, v := range r.Sweep {
		kinds := map[int]string{}
		for _, frame := range v.ChangePoints {
			kinds[frame] = "change_point"
		}
		for _, frame := range v.States {
			kinds[frame] = "state"
		}
		for t, cde := range v.CDE {
			add(v.Window, v.Communities, t+1, cde, kinds[t+1])
		}
	}
}
