package scan

import (
	"context"

	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
)

// familyWindows bounds how much of a run's scan a store keeps in one piece.
const familyWindows = 2048

// scans is the scan of every run under one set of settings.
type scans struct {
	pass     *step.Pass
	settings result.Settings
	runs     []*runScan // in the cohort's order
	tasks    []sched.Task[stretch]
	owners   []*runScan
	windows  int
}

// runScan gathers the stretches of one run.
type runScan struct {
	starts    []int
	byWindow  []float64
	flat      []int
	pending   int
	ppdi, cde result.Curve // once nothing is pending
}

func newScans(pass *step.Pass, settings result.Settings) *scans {
	s := &scans{pass: pass, settings: settings, runs: make([]*runScan, len(pass.Runs))}
	for _, m := range pass.Runs {
		sched.Yield()
		r := &runScan{starts: window.Place(m.Source.Summary.Kept(), settings.Window), byWindow: make([]float64, m.Frames())}
		family := keyOf(m.Source, settings)
		for _, task := range stretches(m.Source, r.starts, settings) {
			task.Family = family.Int("family", task.Input.First/familyWindows)
			s.tasks, s.owners = append(s.tasks, task), append(s.owners, r)
			r.pending++
			s.windows += task.Input.Count
		}
		s.runs[m.Index] = r
	}
	return s
}

func (s *scans) run(ctx context.Context, tick func(share float64)) error {
	defer func() { s.tasks, s.owners = nil, nil }() // they outweigh the curves
	return sched.Map(ctx, s.pass.Pool, s.pass.Files, scanKind, s.tasks, func(i int, out scanned) error {
		r := s.owners[i]
		copy(r.byWindow[s.tasks[i].Input.First:], out.PPDI)
		r.flat = append(r.flat, out.Flat...)
		r.pending--
		if r.pending == 0 {
			r.ppdi = byFrame(r.byWindow, r.starts)
			r.cde = curve.CDE(r.ppdi, s.settings.Smooth)
			r.starts, r.byWindow = nil, nil
		}
		tick(float64(len(out.PPDI)) / float64(s.windows))
		return nil
	})
}

// GroupCurve returns the group's CDE under other settings.
func GroupCurve(ctx context.Context, pass *step.Pass, settings result.Settings, tick func(share float64)) (result.Curve, error) {
	s := newScans(pass, settings)
	err := s.run(ctx, tick)
	return s.group().CDE, err
}

// group returns the mean of the runs that have finished.
func (s *scans) group() (g result.Group) {
	mean := curve.NewGroup(step.Longest(s.pass.Cohort))
	for _, m := range s.pass.Runs {
		mean.Add(s.runs[m.Index].cde)
	}
	g.CDE, g.Runs = mean.Mean()
	return g
}

// CleanExtrema returns the frames of a curve's change points and states.
func CleanExtrema(cde result.Curve) (maxima, minima []int) {
	maxima, minima = []int{}, []int{}
	for _, e := range curve.Clean(curve.Extrema(cde)) {
		if e.Maximum {
			maxima = append(maxima, e.Frame+1)
		} else {
			minima = append(minima, e.Frame+1)
		}
	}
	return maxima, minima
}
