package scan

import (
	"fmt"
	"math"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Peaks says what the paper's method found, and how much of that is significant.
func Peaks(r *result.Result) string {
	var frames, standing []int
	tested := false
	for _, point := range r.ChangePoints {
		frames, tested = append(frames, point.Frame), point.P != nil
		if tested && *point.P <= result.Level {
			standing = append(standing, point.Frame)
		}
	}
	states, curve := words.Count(len(r.States), "state"), "The curve of this run"
	if byHand := countByHand(r.States); byHand > 0 {
		states += fmt.Sprintf(" (%d placed by hand)", byHand)
	}
	if len(r.Runs) > 1 {
		curve = "The mean curve of " + words.Count(len(r.Runs), "run")
	}
	if len(frames) == 0 {
		return curve + " has no change point, and " + states + "."
	}
	says := curve + " has " + words.Count(len(frames), "change point") + ", at " + exhibit.FramesOf(frames) + ", and " + states + "."
	switch {
	case !tested:
		return says + " Those peaks are not tested, and a curve has some even when nothing changes."
	case standing == nil && len(frames) == 1:
		return says + " That peak is not significant."
	case standing == nil:
		return says + " None of those peaks is significant."
	case len(standing) == len(frames):
		return says + " Every peak is significant."
	case len(standing) == 1:
		return says + " Only the peak at " + words.Numbers(standing, 1) + " is significant."
	}
	return says + " Only the peaks at " + words.Numbers(standing, 10) + " are significant."
}

func countByHand(states []result.State) (count int) {
	for _, s := range states {
		if s.ByHand {
			count++
		}
	}
	return count
}

func finding(r *result.Result) exhibit.Finding {
	if r.Boundaries == nil {
		return exhibit.Finding{Headline: Peaks(r)}
	}
	return exhibit.Finding{Aside: "By the paper’s method: " + Peaks(r)}
}

func files(v exhibit.View) []exhibit.File {
	return []exhibit.File{
		v.TSV("cde", "", curveRows(func(run result.RunResult) result.Curve { return run.CDE }, func(r *result.Result) result.Curve { return r.Group.CDE })),
		v.TSV("ppdi", "", curveRows(func(run result.RunResult) result.Curve { return run.PPDI }, groupPPDI)),
	}
}

func groupPPDI(r *result.Result) result.Curve {
	group := curve.NewGroup(len(r.Group.CDE))
	for _, run := range redact.ByValue(r.Runs) { // so that names change no bit
		group.Add(run.PPDI)
	}
	mean, _ := group.Mean()
	return mean
}

// curveRows has a row a frame, with the group's curve and each run's.
func curveRows(of func(result.RunResult) result.Curve, group func(*result.Result) result.Curve) exhibit.Rows {
	return func(r *result.Result, add func(...any)) {
		cells, curves := []any{"frame", "group"}, []result.Curve{group(r)}
		for _, run := range r.Runs {
			cells, curves = append(cells, run.Name), append(curves, of(run))
		}
		add(cells...)
		for t := range r.Group.CDE {
			cells[0] = t + 1
			for i, curve := range curves {
				cells[i+1] = math.NaN()
				if t < len(curve) {
					cells[i+1] = curve[t]
				}
			}
			add(cells...)
		}
	}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	s := v.Result.Settings
	p.Say(
		"A Gaussian latent block model with K = %d communities (prior: ξ = %g, κ² = %g, ν = %g, ρ = %g, α = %g) was fitted to the Pearson correlations in a sliding window of %d frames.",
		s.Communities,
		s.Prior.Xi,
		s.Prior.Kappa2,
		s.Prior.Nu,
		s.Prior.Rho,
		s.Prior.Alpha,
		s.Window,
	)
	how := "in closed form, at a Gibbs draw around the best of a carried chain and several restarts"
	if s.Engine == "paper" {
		how = "from 50 simulated replicates, three steps apart after 300 steps of a collapsed sampler"
	}
	p.Say(
		"Each window’s posterior predictive discrepancy index (PPDI) was estimated %s (seed %d), summed over %d frames into the cumulative discrepancy energy (CDE), and averaged over runs.",
		how,
		s.Seed,
		s.Smooth,
	)
	p.Say("Change points are the maxima of that curve, after extrema fewer than 8 frames apart were merged and neighbours that differ by under 0.002 were dropped.")
}
