// Package study analyses a cohort by the method of Bian et al.: it fits a latent
// block model to the correlations in each sliding window, and finds the frames
// where the fit is worst (change points) and best (states).
//
// A result depends on the runs' values and the settings, and on nothing else:
// not on the pool, and not on the order of the files.
package study

import (
	"context"
	"errors"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/curve"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/source"
	"brainstates/core/internal/window"
	"brainstates/core/pool"
)

// Options say how an analysis runs, and have no bearing on its result.
type Options struct {
	Pool *pool.Pool
	// Progress, if set, is called after each task on the goroutine of Run.
	Progress func(Progress)
}

// Progress is how far an analysis has come.
type Progress struct {
	// Done and Total count work in units of about equal cost.
	Done, Total int

	analysis *analysis
}

// Preview returns the curves of the runs that have finished, without extrema.
// Call it only while the Progress function runs.
func (p Progress) Preview() *Result { return p.analysis.curves() }

// Run analyses the cohort. If the settings do not suit it, the error holds every
// [*SettingError], and no work is done.
func Run(ctx context.Context, c *cohort.Cohort, settings Settings, options Options) (*Result, error) {
	var errs []error
	for _, err := range settings.Check(c) {
		errs = append(errs, err)
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}

	a := &analysis{cohort: c, settings: settings}
	var tasks []sched.Task[stretch]
	var owners []*runScan
	progress := Progress{analysis: a}
	for _, run := range c.Runs() {
		inner := source.Handle(run).Run()
		r := &runScan{run: run, source: inner, starts: window.Place(inner.Summary.Kept(), settings.Window), byWindow: make([]float64, run.Frames())}
		for _, task := range stretches(inner, r.starts, settings) {
			tasks, owners = append(tasks, task), append(owners, r)
			r.pending++
			progress.Total += task.Input.Count
		}
		a.runs = append(a.runs, r)
	}
	err := sched.Map(ctx, options.Pool, a.runs[0].source.FS, scanKind, tasks, func(i int, out scanned) error {
		owners[i].take(tasks[i].Input.First, out, settings.Smooth)
		if progress.Done += len(out.PPDI); options.Progress != nil {
			options.Progress(progress)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}

	result := a.curves()
	for _, e := range curve.Clean(curve.Extrema(result.Group.CDE)) {
		if e.Maximum {
			result.ChangePoints = append(result.ChangePoints, ChangePoint{e.Frame + 1})
		} else {
			result.States = append(result.States, State{e.Frame + 1})
		}
	}
	result.Notices = slices.Concat(c.Notices(), a.flatNotices(), timingNotices(result))
	if result.Notices == nil {
		result.Notices = []cohort.Notice{}
	}
	return result, nil
}

type analysis struct {
	cohort   *cohort.Cohort
	settings Settings
	runs     []*runScan
}

// runScan gathers the stretches of one run.
type runScan struct {
	run       cohort.Run
	source    *source.Run
	starts    []int
	byWindow  []float64
	flat      []int
	pending   int
	ppdi, cde Curve // once nothing is pending
}

func (r *runScan) take(first int, out scanned, smooth int) {
	copy(r.byWindow[first:], out.PPDI)
	r.flat = append(r.flat, out.Flat...)
	if r.pending--; r.pending == 0 {
		r.ppdi = byFrame(r.byWindow, r.starts)
		r.cde = curve.CDE(r.ppdi, smooth)
		r.starts, r.byWindow = nil, nil
	}
}

// curves returns a result with the finished runs and their group curve.
func (a *analysis) curves() *Result {
	result := &Result{
		Format: format, Settings: a.settings, TR: a.runs[0].source.TR,
		Nodes: a.cohort.Nodes(), Events: a.cohort.Events(), TrueChanges: a.cohort.TrueChanges(),
		ChangePoints: []ChangePoint{}, States: []State{},
	}
	var finished []*runScan
	longest := 0
	for _, r := range a.runs {
		longest = max(longest, r.run.Frames())
		if r.pending == 0 {
			finished = append(finished, r)
			result.Runs = append(result.Runs, RunResult{r.run.Name(), r.run.Subject(), r.ppdi, r.cde})
		}
	}
	// In the order of their values, so that even renaming a file changes no bit.
	slices.SortFunc(finished, func(a, b *runScan) int { return strings.Compare(a.source.Stored.Digest, b.source.Stored.Digest) })
	group := curve.NewGroup(longest)
	for _, r := range finished {
		group.Add(r.cde)
	}
	result.Group.CDE, result.Group.Runs = group.Mean()
	return result
}
