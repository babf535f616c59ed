package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"brainstates/core/internal/curve"
	"brainstates/core/internal/delimited"
	"brainstates/core/study"
)

// File is one of the files that a result is saved as.
type File struct {
	// Name is a relative path with forward slashes.
	Name  string
	Write func(io.Writer) error
}

// Files returns result.json and the result's tables and figures. Each is made
// only when it is written.
func Files(r *study.Result) []File {
	lazily := func(name string, build func() []byte) File {
		return File{name, func(w io.Writer) error {
			_, err := w.Write(build())
			return err
		}}
	}
	return []File{
		{"result.json", r.WriteJSON},
		lazily("cde.tsv", func() []byte {
			return curveTable(r, r.Group.CDE, func(run study.RunResult) study.Curve { return run.CDE })
		}),
		lazily("ppdi.tsv", func() []byte {
			return curveTable(r, groupPPDI(r), func(run study.RunResult) study.Curve { return run.PPDI })
		}),
		lazily("extrema.tsv", func() []byte { return extremaTable(r) }),
		lazily("figures/timeline.svg", func() []byte { return []byte(Timeline{Result: r}.SVG()) }),
	}
}

func groupPPDI(r *study.Result) study.Curve {
	group := curve.NewGroup(len(r.Group.CDE))
	for _, run := range r.Runs {
		group.Add(run.PPDI)
	}
	mean, _ := group.Mean()
	return mean
}

// curveTable has a row a frame, with the group's curve and each run's.
func curveTable(r *study.Result, group study.Curve, of func(study.RunResult) study.Curve) []byte {
	names, curves := []string{"frame", "group"}, []study.Curve{group}
	for _, run := range r.Runs {
		names, curves = append(names, run.Name), append(curves, of(run))
	}
	table, row := delimited.AppendHeader(nil, names...), make([]float64, len(names))
	for t := range r.Group.CDE {
		row[0] = float64(t + 1)
		for i, curve := range curves {
			if row[i+1] = math.NaN(); t < len(curve) {
				row[i+1] = curve[t]
			}
		}
		table = delimited.AppendRow(table, 9, row...)
	}
	return table
}

// extremum is a change point or a state.
type extremum struct {
	frame  int
	change bool
}

func extrema(r *study.Result) (all []extremum) {
	for _, point := range r.ChangePoints {
		all = append(all, extremum{point.Frame, true})
	}
	for _, state := range r.States {
		all = append(all, extremum{state.Frame, false})
	}
	slices.SortFunc(all, func(a, b extremum) int { return cmp.Compare(a.frame, b.frame) })
	return all
}

func extremaTable(r *study.Result) []byte {
	table := delimited.AppendHeader(nil, "frame", "kind", "seconds", "cde")
	for _, e := range extrema(r) {
		kind, seconds := "state", math.NaN()
		if e.change {
			kind = "change_point"
		}
		if r.TR > 0 {
			seconds = float64(e.frame-1) * r.TR
		}
		table = delimited.AppendRow(fmt.Appendf(table, "%d\t%s\t", e.frame, kind), 9, seconds, r.Group.CDE[e.frame-1])
	}
	return table
}
