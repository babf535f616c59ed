// Package scan is the paper's scan: the discrepancy of each window, and the change points of the group curve.
package scan

import (
	"cmp"
	"context"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/events"
)

// Step fits the block model to every window of every run, and finds the extrema of their mean curve.
var Step = &step.Step{
	Name:    result.StepScan,
	Doing:   "Fitting the windows",
	Within:  result.StepScan,
	Options: options,
	Check:   check,
	Run:     run,
	Unsound: unsound,
	Finding: finding,
	Files:   files,
	Methods: methods,
	Heading: exhibit.AsInThePaper,
	Redact:  redactResult,
}

// output is the curves of the runs that have finished, and once all have, the extrema of their mean.
type output struct {
	runs   []result.RunResult
	group  result.Group
	points []result.ChangePoint
	minima []result.State
}

func (out output) Record(r *result.Result) {
	r.Runs, r.Group = slices.Clone(out.runs), out.group
	r.ChangePoints = append(r.ChangePoints, out.points...)
	r.States = append(r.States, out.minima...)
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	s := newScans(pass, pass.Settings)
	if err := s.run(ctx, pass.BeginWithPreview(1, func() step.Output { return s.output() })); err != nil {
		return nil, err
	}
	out := s.output()
	s.remarkOnFlatNodes()
	if len(pass.Cohort.Events()) > 0 && pass.Cohort.TR() == 0 {
		pass.Remark(notice.EventsWithoutTR())
	}
	remarkOnMotion(pass, out.group)
	return out, nil
}

func (s *scans) output() output {
	out, c := output{group: s.group()}, s.pass.Cohort
	for i, run := range c.Runs() {
		if r := s.runs[i]; r.pending == 0 {
			out.runs = append(out.runs, result.RunResult{Name: run.Name(), Subject: run.Subject(), Censored: run.CensoredFrames(), PPDI: r.ppdi, CDE: r.cde})
		}
	}
	if len(out.runs) < len(s.runs) {
		return out
	}
	out.group.Motion = meanMotion(s.pass)
	maxima, minima := CleanExtrema(out.group.CDE)
	for _, frame := range maxima {
		point := result.ChangePoint{Frame: frame}
		point.After, point.Lag = events.Before(frame, c.Events(), c.TR())
		out.points = append(out.points, point)
	}
	for _, frame := range minima {
		out.minima = append(out.minima, result.State{Kind: result.KindState, Frame: frame})
	}
	return out
}

func (s *scans) remarkOnFlatNodes() {
	for i, run := range s.pass.Cohort.Runs() {
		var names []string
		for _, node := range slices.Compact(slices.Sorted(slices.Values(s.runs[i].flat))) {
			names = append(names, s.pass.Nodes[node])
		}
		if names != nil {
			s.pass.Remark(notice.FlatNodes(names), run.Name())
		}
	}
}

func unsound(r *result.Result) string {
	frames := len(r.Group.CDE)
	runFits := func(run result.RunResult) bool {
		return len(run.CDE) <= frames && len(run.PPDI) <= frames && result.Within(run.Censored, frames)
	}
	pointFits := func(p result.ChangePoint) bool {
		return result.HasFrame(r, p.Frame) && (p.Interval == nil || result.HasInterval(r, *p.Interval))
	}
	return cmp.Or(
		result.Unless(frames >= 2 && len(r.Group.Runs) == frames && len(r.Group.Motion) <= frames && len(r.Group.Band) <= frames, "group"),
		result.Unless(len(r.Runs) > 0 && result.All(r.Runs, runFits), "runs"),
		result.Unless(result.All(r.ChangePoints, pointFits), "change_points"))
}

// redactResult also copies the numbers that later steps add to the curve and its peaks.
func redactResult(from, to *result.Result, names *redact.Names) {
	to.Group = from.Group
	to.ChangePoints = redact.Edited(from.ChangePoints, func(p *result.ChangePoint) { p.After = names.Edge(p.After) })
	for i, run := range from.Runs {
		to.Runs[i].PPDI, to.Runs[i].CDE = run.PPDI, run.CDE
	}
}
