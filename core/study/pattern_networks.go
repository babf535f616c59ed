package study

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/notice"
)

// leastCorrelated is the fewest frames of a visit that counts toward its pattern's network.
const leastCorrelated = 8

// cut divides a stretch into windows of about one width, for the reason of [tile].
func cut(stretch [2]int, width int) (windows [][2]int) {
	count := max((stretch[1]+width/2)/width, 1)
	for i := range count {
		from, to := stretch[1]*i/count, stretch[1]*(i+1)/count
		windows = append(windows, [2]int{stretch[0] + from, to - from})
	}
	return windows
}

func halfOf(stretch [2]int, which int) [2]int {
	return [2]int{stretch[0] + which*(stretch[1]/2), (stretch[1] + which) / 2}
}

// visitsTo selects the visits to a pattern that are long enough to have correlations.
func visitsTo(pattern int, owns []*Own) selection {
	return func(m member) (stretches [][2]int) {
		start := 0
		for _, v := range owns[m.index].Visits {
			if v.Pattern == pattern && (v.Frames >= leastCorrelated || len(owns[m.index].Visits) == 1) {
				stretches = append(stretches, [2]int{start, v.Frames})
			}
			start += v.Frames
		}
		return stretches
	}
}

// likeliestIn selects each run's one window around the frame in which a pattern is likeliest.
func likeliestIn(pattern, width int, owns []*Own) selection {
	return func(m member) [][2]int {
		kept := slices.DeleteFunc(slices.Clone(owns[m.index].Probabilities[pattern-1]), math.IsNaN)
		count, peak := min(max(width, leastCorrelated), len(kept)), slices.Index(kept, slices.Max(kept))
		return [][2]int{{min(max(peak-count/2, 0), len(kept)-count), count}}
	}
}

// inWindows cuts stretches, and each of their halves, into windows of about that width.
func inWindows(stretches selection, width int) heldOutFrames {
	windows := func(part func([2]int) [2]int) selection {
		return func(m member) (all [][2]int) {
			for _, stretch := range stretches(m) {
				all = append(all, cut(part(stretch), width)...)
			}
			return all
		}
	}
	half := func(which int) selection { return windows(func(s [2]int) [2]int { return halfOf(s, which) }) }
	return heldOutFrames{windows(func(s [2]int) [2]int { return s }), [2]selection{half(0), half(1)}}
}

// fitPatterns fits each of k patterns like a segment, to the windows of all its visits.
func (a *analysis) fitPatterns(ctx context.Context, in *Individual, k int, owns []*Own, tick func(float64)) error {
	width, jobs := a.settings.StateWindow, make([]heldOutJob, k)
	for p := range jobs {
		stretches, identity := visitsTo(p+1, owns), sha256.New()
		if a.unitsWith(stretches) == 0 {
			stretches = likeliestIn(p+1, width, owns)
			a.remark(notice.PatternTooBrief(p+1, leastCorrelated))
		}
		for _, m := range a.byValue {
			_, _ = fmt.Fprintln(identity, stretches(m)) // a hash never fails
		}
		key := fmt.Sprintf("%v %x %d %d", a.identity, identity.Sum(nil), width, a.settings.Seed)
		jobs[p] = heldOutJob{&job{span: span{first: 1, last: width}}, key, width, inWindows(stretches, width)}
	}
	if err := a.fitHeldOut(ctx, jobs, tick); err != nil {
		return err
	}
	networks := make([]*Network, k)
	for p, j := range jobs {
		n := j.network(len(a.nodes))
		n.Pattern, n.Runs = p+1, 0
		for _, own := range owns {
			if slices.ContainsFunc(own.Visits, func(v Visit) bool { return v.Pattern == n.Pattern }) {
				n.Runs++
			}
		}
		networks[p], in.Patterns = n, append(in.Patterns, State{Frame: n.Pattern, Network: n})
	}
	a.alignHeldOut(networks)
	a.remarkOnNetworks(in.Patterns, "pattern")
	return nil
}
