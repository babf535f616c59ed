// Package peaks is the step that tests the paper's change points.
package peaks

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/scan"
)

// Step gives the change points p-values and intervals, and the group curve a band.
var Step = &step.Step{
	Name:     "peaks",
	Doing:    "Testing the change points",
	Needs:    []*step.Step{scan.Step},
	Within:   result.StepBoundaries,
	Run:      run,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.AsInThePaper,
	Redact:   redact.CopiedByOthers,
}

type peakRequest struct {
	Curves          []sched.Packed
	Subjects, Peaks []int
	Reach           int
	Seed            sched.Key
}

type peaksTested struct {
	Peaks []curve.Peak
	Band  result.Curve
}

var peakKind = sched.Define("peaks", func(_ context.Context, _ *sched.Env, in peakRequest) (out peaksTested, _ error) {
	runs := curve.Runs{Subjects: in.Subjects}
	for _, values := range in.Curves {
		runs.Curves = append(runs.Curves, values.Values())
	}
	out.Peaks, out.Band = runs.Test(in.Peaks, in.Reach, in.Seed.Rand())
	return out, nil
})

func (out peaksTested) Record(r *result.Result) {
	for i, peak := range out.Peaks {
		r.ChangePoints[i].P, r.ChangePoints[i].Interval = &peak.P, &[2]int{peak.Low + 1, peak.High + 1}
	}
	r.Group.Band = out.Band
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	r := pass.Needed()
	in, subjects := peakRequest{Reach: pass.Settings.Window / 2, Seed: pass.Key("peaks")}, map[string]int{}
	for _, m := range pass.Runs {
		if _, found := subjects[m.Subject()]; !found {
			subjects[m.Subject()] = len(subjects)
		}
		cde := r.Runs[m.Index].CDE
		in.Curves = append(in.Curves, sched.Pack(slices.Concat(cde, slices.Repeat(result.Curve{math.NaN()}, len(r.Group.CDE)-len(cde)))))
		in.Subjects = append(in.Subjects, subjects[m.Subject()])
	}
	if len(in.Curves) < curve.LeastRuns {
		return nil, nil
	}
	if len(subjects) < curve.LeastRuns { // then the runs are all that can be resampled
		for i := range in.Subjects {
			in.Subjects[i] = i
		}
	}
	for _, point := range r.ChangePoints {
		in.Peaks = append(in.Peaks, point.Frame-1)
	}
	return step.Do(ctx, pass, peakKind, sched.Task[peakRequest]{Input: in, Reusable: true})
}

func sections(v exhibit.View) []exhibit.Section {
	r := v.Result
	var all []exhibit.Exhibit
	if len(r.ChangePoints) > 0 {
		caption := "Peaks of the group curve after cleaning, as in the paper. From five runs on, they get p-values that are corrected over the whole run."
		if r.TR > 0 && len(r.Events) > 0 {
			caption += " The lag counts from the last start or end of an event. The blood’s response alone takes about 5 seconds."
		}
		all = append(all, exhibit.Table("changes", "change_points", "Change points", caption, func() exhibit.Shown { return showChanges(r) }))
	}
	return []exhibit.Section{{Place: exhibit.Changes, Title: "", Exhibits: all}}
}

func showChanges(r *result.Result) exhibit.Shown {
	t := exhibit.Shown{Header: []string{"Frame", "95% interval", "Corrected p", "Seconds", "Group CDE", "Follows the", "Lag", "Found again"}}
	for _, p := range r.ChangePoints {
		interval := ""
		if p.Interval != nil {
			interval = exhibit.Between(p.Interval[:])
		}
		t.Add(
			strconv.Itoa(p.Frame),
			interval,
			exhibit.Optional("%.3f", p.P),
			exhibit.Optional("%.1f", exhibit.Seconds(r, p.Frame)),
			fmt.Sprintf("%.4f", r.Group.CDE[p.Frame-1]),
			p.After,
			exhibit.Lag(r, p.Lag),
			exhibit.Optional("%d of "+strconv.Itoa(len(r.Sweep)), p.Persists),
		)
	}
	return t
}

func files(v exhibit.View) []exhibit.File {
	return []exhibit.File{v.TSV("change_points", "frame seconds cde after lag_seconds persists p interval_low interval_high", changeRows)}
}

func changeRows(r *result.Result, add func(...any)) {
	for _, p := range r.ChangePoints {
		var low, high any
		if p.Interval != nil {
			low, high = p.Interval[0], p.Interval[1]
		}
		add(
			p.Frame,
			exhibit.OrMissing(exhibit.Seconds(r, p.Frame)),
			r.Group.CDE[p.Frame-1],
			p.After,
			exhibit.OrMissing(p.Lag),
			exhibit.OrMissing(p.Persists),
			exhibit.OrMissing(p.P),
			low,
			high,
		)
	}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	if v.Result.Group.Band == nil {
		p.Say("The change points were not tested for significance.")
	} else {
		p.Say(
			"Each change point’s prominence was held against the largest in %d means of circularly shifted runs, stepping down, and its interval comes from as many bootstrap resamples.",
			curve.Shifts,
		)
	}
}
