// Package report shows the result of a study as words, figures, tables and one
// HTML page.
package report

import (
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/study"
)

// Timeline is the main figure: the group CDE with its change points and states,
// each run's own CDE below it, and the task's blocks or a simulation's truth.
type Timeline = figure.Timeline

// DefaultSparsity is the percentage of edges that the paper draws.
const DefaultSparsity = 10

// Report is a result with the choices that bear only on how it is shown.
type Report struct {
	Result *study.Result
	// Sparsity is the percentage of edges in networks; 0 means [DefaultSparsity].
	Sparsity float64
	// Width is in pixels, of the figures that span the states; 0 means 1000.
	Width int
	// Numbered has [Report.Files] and [Report.WriteZip] put numbers in place of the names
	// of runs, subjects and files, and leave out what else could tell them. docs/outputs.md
	// says what that is, and [Report.WriteKey] what each number stands for. It has no
	// bearing on what the exhibits of other methods show.
	Numbered bool
}

func (r Report) view() exhibit.View {
	v := exhibit.View{Result: r.Result, Sparsity: DefaultSparsity, Width: 1000}
	if r.Sparsity > 0 {
		v.Sparsity = min(r.Sparsity, 100)
	}
	if r.Width != 0 {
		v.Width = float64(max(r.Width, 520))
	}
	return v
}
