package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/sched"
)

type peakRequest struct {
	Curves          []packed
	Subjects, Peaks []int
	Reach           int
	Seed            string
}

type peaksTested struct {
	Peaks []curve.Peak
	Band  Curve
}

var peakKind = sched.Define("peaks", func(_ context.Context, _ *sched.Env, in peakRequest) (out peaksTested, _ error) {
	runs := curve.Runs{Subjects: in.Subjects}
	for _, values := range in.Curves {
		runs.Curves = append(runs.Curves, values.values())
	}
	out.Peaks, out.Band = runs.Test(in.Peaks, in.Reach, randFor(in.Seed))
	return out, nil
})

// testPeaks gives the change points p-values and intervals, and the group curve a band.
func (a *analysis) testPeaks(ctx context.Context, r *Result) error {
	in, subjects := peakRequest{Reach: a.settings.Window / 2, Seed: fmt.Sprint(a.identity, a.settings.Seed)}, map[string]int{}
	for _, m := range a.byValue {
		if _, found := subjects[m.run.Subject()]; !found {
			subjects[m.run.Subject()] = len(subjects)
		}
		cde := a.scans.runs[m.index].cde
		in.Curves = append(in.Curves, pack(slices.Concat(cde, slices.Repeat(Curve{math.NaN()}, len(r.Group.CDE)-len(cde)))))
		in.Subjects = append(in.Subjects, subjects[m.run.Subject()])
	}
	if len(in.Curves) < curve.LeastRuns {
		return nil
	}
	if len(subjects) < curve.LeastRuns { // then the runs are all that can be resampled
		for i := range in.Subjects {
			in.Subjects[i] = i
		}
	}
	for _, point := range r.ChangePoints {
		in.Peaks = append(in.Peaks, point.Frame-1)
	}
	return sched.Map(ctx, a.pool, nil, peakKind, []sched.Task[peakRequest]{{Input: in, Reusable: true}}, func(_ int, out peaksTested) error {
		for i, peak := range out.Peaks {
			r.ChangePoints[i].P, r.ChangePoints[i].Interval = &peak.P, &[2]int{peak.Low + 1, peak.High + 1}
		}
		r.Group.Band = out.Band
		return nil
	})
}
