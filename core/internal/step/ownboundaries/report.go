package ownboundaries

import (
	"fmt"
	"strconv"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func finding(r *result.Result) exhibit.Finding {
	if r.Individual == nil {
		return exhibit.Finding{}
	}
	changing := 0
	for _, run := range r.Runs {
		changing += min(len(run.Own.Boundaries), 1)
	}
	return exhibit.Finding{Text: fmt.Sprintf("Boundaries of their own were found in %d of %s.", changing, words.Count(len(r.Runs), "run"))}
}

func sections(v exhibit.View) []exhibit.Section {
	r, in := v.Result, v.Result.Individual
	if in == nil {
		return nil
	}
	caption := "A boundary is corrected over its own run alone, so about one run in twenty has a false one. "
	if in.PatternTest == nil {
		caption += "Segments are searched once more before they are given to patterns, so a switch may lack a boundary. Visits under about 20 frames are missed."
	} else {
		caption += "Patterns are learnt from all runs together, so they find switches that have no boundary. Visits under about 10 frames are missed."
	}
	visits := exhibit.Figure("visits", "visits", "Runs over time", caption, func() string { return figure.Visits(r, v.Width) })
	return []exhibit.Section{{Place: exhibit.EachRun, Title: "Each run on its own", Exhibits: []exhibit.Exhibit{visits}}}
}

// RunPage returns the figure of a run, whose file has that number.
func RunPage(v exhibit.View, run result.RunResult, number int) exhibit.Exhibit {
	name := fmt.Sprintf("runs/run-%0*d", max(3, len(strconv.Itoa(len(v.Result.Runs)))), number)
	return exhibit.Figure("run", name, "One run", "Its own curve, its boundaries with their 95% intervals, and its visits.",
		func() string { return figure.Run(v.Result, run, v.Width) })
}

func files(v exhibit.View) []exhibit.File {
	if v.Result.Individual == nil {
		return nil
	}
	all := []exhibit.File{
		v.TSV("runs", "run subject session measure pattern to_pattern value unit", measureRows),
		v.TSV("run_boundaries", "run frame p interval_low interval_high", ownBoundaryRows),
	}
	for i, run := range v.Result.Runs {
		page := RunPage(v, run, i+1)
		all = append(all, exhibit.TextFile(page.File, page.Markup))
	}
	return all
}

// measureRows has a row for each value of each run.
func measureRows(r *result.Result, add func(...any)) {
	for _, run := range r.Runs {
		own := run.Own
		row := func(measure string, pattern, to, value any) {
			_, unit := figure.Measure(r.Individual, result.Test{Measure: measure})
			if measure == "transitions" {
				unit = "count"
			}
			add(run.Name, run.Subject, own.Session, measure, pattern, to, value, unit)
		}
		for p := range own.Occupancy {
			row("occupancy", p+1, nil, own.Occupancy[p])
			row("dwell", p+1, nil, own.Dwell[p])
			for q, count := range own.Transitions[p] {
				if p != q {
					row("transitions", p+1, q+1, count)
				}
			}
		}
		if own.Occupancy != nil {
			row("switching_rate", nil, nil, own.SwitchingRate)
		}
		row("boundary_rate", nil, nil, own.BoundaryRate)
		if own.Flexibility != nil {
			row("flexibility", nil, nil, *own.Flexibility)
		}
	}
}

func ownBoundaryRows(r *result.Result, add func(...any)) {
	for _, run := range r.Runs {
		for _, b := range run.Own.Boundaries {
			add(run.Name, b.Frame, b.P, b.Interval[0], b.Interval[1])
		}
	}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	if v.Result.Individual != nil {
		p.Say("Each run’s own boundaries were sought against surrogates with random signs in the cosine transform, at p ≤ %g corrected over that run.", result.Level)
	}
}
