package patterns

import (
	"context"
	"math"
	"slices"

	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/fitting"
	"brainstates/core/internal/step/internal/gather"
	"brainstates/core/internal/step/networks"
)

// leastCorrelated is the fewest frames of a visit that counts toward its pattern's network.
const leastCorrelated = 8

// cut divides a stretch into windows of about one width, since correlations in fewer frames lie nearer to zero.
func cut(stretch [2]int, width int) (windows [][2]int) {
	count := max((stretch[1]+width/2)/width, 1)
	for i := range count {
		from, to := stretch[1]*i/count, stretch[1]*(i+1)/count
		windows = append(windows, [2]int{stretch[0] + from, to - from})
	}
	return windows
}

// visitsTo selects the visits to a pattern that are long enough to have correlations.
func visitsTo(pattern int, owns []*result.Own) gather.Selection {
	return func(m step.Run) (stretches [][2]int) {
		start := 0
		for _, v := range owns[m.Index].Visits {
			if v.Pattern == pattern && (v.Frames >= leastCorrelated || len(owns[m.Index].Visits) == 1) {
				stretches = append(stretches, [2]int{start, v.Frames})
			}
			start += v.Frames
		}
		return stretches
	}
}

// likeliestIn selects each run's one window around the frame in which a pattern is likeliest.
func likeliestIn(pattern, width int, owns []*result.Own) gather.Selection {
	return func(m step.Run) [][2]int {
		kept := slices.DeleteFunc(slices.Clone(owns[m.Index].Probabilities[pattern-1]), math.IsNaN)
		count, peak := min(max(width, leastCorrelated), len(kept)), slices.Index(kept, slices.Max(kept))
		return [][2]int{{min(max(peak-count/2, 0), len(kept)-count), count}}
	}
}

// inWindows cuts stretches, and each of their halves, into windows of about that width.
func inWindows(stretches gather.Selection, width int) fitting.Frames {
	windows := func(part func([2]int) [2]int) gather.Selection {
		return func(m step.Run) (all [][2]int) {
			for _, stretch := range stretches(m) {
				all = append(all, cut(part(stretch), width)...)
			}
			return all
		}
	}
	half := func(which int) gather.Selection {
		return windows(func(s [2]int) [2]int { return gather.HalfOf(s, which) })
	}
	return fitting.Frames{Whole: windows(func(s [2]int) [2]int { return s }), Halves: [2]gather.Selection{half(0), half(1)}}
}

// fitPatterns fits each of k patterns like a segment, to the windows of all its visits.
func fitPatterns(ctx context.Context, pass *step.Pass, in *result.Individual, k int, owns []*result.Own, tick func(float64)) error {
	width, jobs := pass.Settings.StateWindow, make([]fitting.Job, k)
	for p := range jobs {
		stretches := visitsTo(p+1, owns)
		if gather.UnitsWith(pass, stretches) == 0 {
			stretches = likeliestIn(p+1, width, owns)
			pass.Remark(notice.PatternTooBrief(p+1, leastCorrelated))
		}
		var visits []sched.Key
		for i, run := range pass.Runs {
			for _, stretch := range stretches(run) {
				visits = append(visits, sched.Key("visit").Int("run", i).Int("start", stretch[0]).Int("count", stretch[1]))
			}
		}
		key := pass.Key("pattern").Join("visits", visits...).Int("width", width)
		jobs[p] = fitting.Job{Seed: key, Frames: inWindows(stretches, width), Width: width}
	}
	cohorts := networks.From(pass)
	fits, err := fitting.HeldOut(ctx, pass, jobs, cohorts.Coarse, tick)
	if err != nil {
		return err
	}
	fitted := make([]*result.Network, k)
	for p := range fits {
		n := fits[p].Over(gather.Span{First: 1, Last: width})
		n.Pattern, n.Runs = p+1, 0
		for _, own := range owns {
			if slices.ContainsFunc(own.Visits, func(v result.Visit) bool { return v.Pattern == n.Pattern }) {
				n.Runs++
			}
		}
		fitted[p] = n
		in.Patterns = append(in.Patterns, result.State{Kind: result.KindPattern, Frame: n.Pattern, Network: n})
	}
	fitting.AlignHeldOut(fitted, cohorts.Coarse)
	fitting.Remark(pass, in.Patterns)
	if slices.ContainsFunc(in.Patterns, result.IsCoarse) {
		cohorts.WarnIfUnstable(pass)
	}
	return nil
}
