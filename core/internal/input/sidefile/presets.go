package sidefile

import (
	"math"
	"slices"
	"strings"

	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// preset is a named set of confounds.
type preset struct {
	name    string
	signals []string
	// expanded adds each signal's backward difference, and the squares of both.
	expanded bool
}

// CompCor is the preset of the anatomical components, of which it takes CompCorCount.
const CompCor, CompCorCount = "acompcor", 5

// Task is the preset of the response to a run's events. It needs no table.
const Task = "task"

var tissues = []string{"white_matter", "csf"}

var presets = []preset{
	{"motion6", motionNames, false},
	{"motion24", motionNames, true},
	{"wm-csf", tissues, false},
	{"global", []string{"global_signal"}, false},
	{"9p", slices.Concat(motionNames, tissues, []string{"global_signal"}), false},
	{"36p", slices.Concat(motionNames, tissues, []string{"global_signal"}), true},
	{CompCor, []string{"a_comp_cor_00", "a_comp_cor_01", "a_comp_cor_02", "a_comp_cor_03", "a_comp_cor_04"}, false},
	{Task, nil, false},
}

// Presets returns the names of the sets of confounds that can be regressed out.
func Presets() (names []string) {
	for _, p := range presets {
		names = append(names, p.name)
	}
	return names
}

// Regressors returns the columns of the named presets, each from the first table that has it.
// components, unless nil, take the place of the first five of aCompCor.
func Regressors(names, components []string, tables []*ConfoundTable, kept []bool) (columns [][]float64, problem *notice.Remark) {
	for _, p := range presets {
		if !slices.Contains(names, p.name) {
			continue
		}
		signals := slices.Clone(p.signals)
		if p.name == CompCor && components != nil {
			signals = slices.Clone(components)
		}
		for i := 0; p.name == CompCor && i < len(tables); i++ {
			// fMRIPrep finds those components after taking these out.
			signals = append(signals, slices.DeleteFunc(slices.Clone(tables[i].Names), func(name string) bool { return !strings.HasPrefix(name, "cosine") })...)
		}
		for _, signal := range signals {
			at := slices.IndexFunc(tables, func(c *ConfoundTable) bool { return slices.Contains(c.Names, signal) })
			if at < 0 {
				return nil, notice.ConfoundLacking(notice.Phrase(p.name), signal)
			}
			values := tables[at].column(signal)
			if math.IsNaN(values[0]) {
				values[0] = values[1]
			}
			for t, v := range values {
				if kept[t] && timeseries.IsNotFinite(v) {
					return nil, notice.ConfoundMissing(signal).At(notice.Place{Frame: t + 1})
				}
			}
			columns = append(columns, values)
			if p.expanded {
				columns = append(columns, expand(values)...)
			}
		}
	}
	return columns, nil
}

// expand returns a signal's backward difference, which starts at 0, and the squares of both.
func expand(values []float64) [][]float64 {
	change, square, changeSquare := make([]float64, len(values)), make([]float64, len(values)), make([]float64, len(values))
	for t, v := range values {
		if t > 0 && !timeseries.IsNotFinite(v-values[t-1]) {
			change[t] = v - values[t-1]
		}
		square[t], changeSquare[t] = v*v, change[t]*change[t]
	}
	return [][]float64{change, square, changeSquare}
}

// isUsed reports whether a column of confounds can serve a preset or the censoring.
func isUsed(name string) bool {
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	return slices.ContainsFunc([]string{"a_comp_cor_", "cosine", "non_steady_state", timeseries.Displacement}, hasPrefix) ||
		slices.ContainsFunc(presets, func(p preset) bool { return slices.Contains(p.signals, name) })
}
