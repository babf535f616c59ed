// Package sweep is the step that shows which change points persist under other settings.
package sweep

import (
	"context"
	"fmt"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/scan"
	"brainstates/core/internal/words"
)

// Step repeats the scan under other windows and numbers of communities.
var Step = &step.Step{
	Name:   result.StepSweep,
	Doing:  "Sweeping the settings",
	Needs:  []*step.Step{scan.Step},
	Within: result.StepScan,
	Options: []*step.Option{
		{
			Name: "sweep_windows", Argument: "widths", Help: "Repeats the scan with each of these windows, such as 22,26,34.",
			Value: option.Wholes(func(s *result.Settings) *[]int { return &s.SweepWindows }),
		},
		{
			Name: "sweep_communities", Argument: "numbers", Help: "Repeats the scan with each of these numbers of communities.",
			Value: option.Wholes(func(s *result.Settings) *[]int { return &s.SweepCommunities }),
		},
	},
	Check:    check,
	Asked:    func(s result.Settings) bool { return variants(s) != nil },
	Run:      run,
	Unsound:  unsound,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.AsInThePaper,
	Redact:   redactResult,
}

// variants returns the settings of the sweep, each of which changes one thing.
func variants(s result.Settings) (all []result.Settings) {
	add := func(window, communities int) {
		if window != s.Window || communities != s.Communities {
			v := s
			v.Window, v.Communities, v.SweepWindows, v.SweepCommunities = window, communities, nil, nil
			all = append(all, v)
		}
	}
	for _, window := range slices.Compact(slices.Sorted(slices.Values(s.SweepWindows))) {
		add(window, s.Communities)
	}
	for _, communities := range slices.Compact(slices.Sorted(slices.Values(s.SweepCommunities))) {
		add(s.Window, communities)
	}
	return all
}

func check(ch *step.Checker) {
	if ch.Has(scan.Step.Options) {
		return
	}
	for _, variant := range variants(ch.Settings) {
		setting := "sweep_windows"
		if variant.Window == ch.Window {
			setting = "sweep_communities"
		}
		other := &step.Checker{Settings: variant, Cohort: ch.Cohort}
		other.CheckStep(scan.Step)
		if len(other.Errors) > 0 {
			ch.Fail(setting, "In the sweep: %s", other.Errors[0].Message)
		}
	}
}

type output []result.Variant

func (out output) Record(r *result.Result) {
	r.Sweep = out
	for i, point := range r.ChangePoints {
		isNear := func(frame int) bool { return max(frame-point.Frame, point.Frame-frame) <= r.Settings.Nearness() }
		persists := 0
		for _, v := range out {
			if slices.ContainsFunc(v.ChangePoints, isNear) {
				persists++
			}
		}
		r.ChangePoints[i].Persists = &persists
	}
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	var out output
	all := variants(pass.Settings)
	tick := pass.Begin(len(all))
	for _, settings := range all {
		cde, err := scan.GroupCurve(ctx, pass, settings, tick)
		if err != nil {
			return nil, err
		}
		v := result.Variant{Window: settings.Window, Communities: settings.Communities, CDE: cde}
		v.ChangePoints, v.States = scan.CleanExtrema(cde)
		out = append(out, v)
	}
	return out, nil
}

func unsound(r *result.Result) string {
	frames := len(r.Group.CDE)
	fits := func(v result.Variant) bool {
		return len(v.CDE) == frames && result.Within(v.ChangePoints, frames) && result.Within(v.States, frames)
	}
	return result.Unless(result.All(r.Sweep, fits), "sweep")
}

func redactResult(from, to *result.Result, _ *redact.Names) {
	to.Sweep = from.Sweep
}

func sections(v exhibit.View) []exhibit.Section {
	r := v.Result
	var all []exhibit.Exhibit
	if len(r.Sweep) > 0 {
		all = append(all, exhibit.Figure(
			"sweep",
			"sweep",
			"Which change points persist",
			fmt.Sprintf(
				"The group curve under other windows (W) and numbers of communities (K). A fraction says under how many of them a change point is found again within %s. Persistence is no test: noise in the data persists too.",
				words.Count(r.Settings.Nearness(), "frame"),
			),
			func() string { return figure.Sweep(r, v.Width) },
		))
	}
	return []exhibit.Section{{Place: exhibit.Changes, Title: "", Exhibits: all}}
}

func files(v exhibit.View) []exhibit.File {
	if len(v.Result.Sweep) == 0 {
		return nil
	}
	return []exhibit.File{v.TSV("sweep", "window communities frame cde kind", sweepRows)}
}

func sweepRows(r *result.Result, add func(...any)) {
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

func methods(p *exhibit.Paragraph, v exhibit.View) {
	r := v.Result
	var variants []string
	for _, v := range r.Sweep {
		variants = append(variants, fmt.Sprintf("W = %d with K = %d", v.Window, v.Communities))
	}
	if variants != nil {
		p.Say("The scan was repeated at %s.", words.List(variants, len(variants)))
	}
}
