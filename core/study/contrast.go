package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/paired"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Pair asks for a contrast. Each side is a condition, a type of event, or a
// state's frame in digits.
type Pair struct {
	A string `json:"a"`
	B string `json:"b"`
}

// Contrast compares the correlations of two sets of states, edge by edge. States
// that were placed by the same data make its test optimistic.
type Contrast struct {
	Pair
	// StatesA and StatesB hold the frames of each side's states.
	StatesA []int `json:"states_a"`
	StatesB []int `json:"states_b"`
	// Window is the frames of each correlation: longer spans are cut to the shortest.
	Window int `json:"window"`
	// Subjects counts those who have both sides.
	Subjects     int `json:"subjects"`
	Permutations int `json:"permutations"`
	// Difference is the mean over subjects of A less B.
	Difference Matrix `json:"difference"`
	// P is two-sided, from a paired permutation test, and corrected over all edges.
	P Matrix `json:"p"`
}

// leastContrasted is the fewest subjects whose signs can be flipped in 20 different ways or more.
const leastContrasted = 6

type contrastRequest struct {
	A, B sample
	Seed string
}

type contrasted struct {
	Subjects, Permutations int
	Difference, P          packed
}

var contrastKind = sched.Define("contrast", func(_ context.Context, _ *sched.Env, in contrastRequest) (out contrasted, _ error) {
	var differences [][]float64
	mean := make([]float64, community.Edges(in.A.Nodes))
	for u, a := range in.A.Units {
		b := in.B.Units[u]
		if a.Runs == 0 || b.Runs == 0 {
			continue
		}
		row, subjects, sumB := make([]float64, len(mean)), min(a.Subjects, b.Subjects), b.Sum.singles()
		for e, sum := range a.Sum.singles() {
			row[e] = float64(sum)/float64(a.Runs) - float64(sumB[e])/float64(b.Runs)
		}
		floats.AddScaled(mean, float64(subjects), row)
		differences, out.Subjects = append(differences, row), out.Subjects+subjects
	}
	if len(differences) > 0 {
		var p []float64
		floats.Scale(1/float64(out.Subjects), mean)
		p, out.Permutations = paired.Test(differences, randFor(in.Seed))
		out.Difference, out.P = pack(mean), pack(p)
	}
	return out, nil
})

// side returns the frames and spans of the states that a name stands for.
func side(name string, states []State, jobs []*job) (frames []int, spans []span) {
	for _, nameOf := range []func(State) string{
		func(s State) string { return s.Condition }, func(s State) string { return s.Name }, func(s State) string { return strconv.Itoa(s.Frame) },
	} {
		for i, state := range states {
			if state.Network != nil && nameOf(state) == name && !slices.Contains(spans, jobs[i].span) {
				frames, spans = append(frames, state.Frame), append(spans, jobs[i].span)
			}
		}
		if frames != nil {
			break
		}
	}
	return frames, spans
}

// tile covers spans with windows of one width. The fewer frames a correlation has, the
// more it is drawn toward zero, so spans of unequal lengths would differ by that alone.
func tile(spans []span, width int) (windows []span) {
	for _, s := range spans {
		count := (s.frames() + width/2) / width
		for i := range count {
			first := s.first + (s.frames()-width)*i/max(count-1, 1)
			windows = append(windows, span{first: first, last: first + width - 1})
		}
	}
	return windows
}

func (a *analysis) contrast(ctx context.Context, r *Result, jobs []*job) error {
	tick := a.begin(StepContrasts, len(a.settings.Contrasts))
	for _, pair := range a.settings.Contrasts {
		statesA, spansA := side(pair.A, r.States, jobs)
		statesB, spansB := side(pair.B, r.States, jobs)
		switch {
		case statesA == nil || statesB == nil:
			missing := pair.A
			if statesA != nil {
				missing = pair.B
			}
			a.remark(notice.ContrastOfNoState(pair.A, pair.B, missing))
			continue
		case slices.ContainsFunc(spansA, func(s span) bool { return slices.Contains(spansB, s) }):
			a.remark(notice.ContrastOfSameFrames(pair.A, pair.B))
			continue
		}
		width := slices.MinFunc(slices.Concat(spansA, spansB), func(p, q span) int { return p.frames() - q.frames() }).frames() / 2 * 2
		spansA, spansB = tile(spansA, width), tile(spansB, width)
		key := fmt.Sprint(a.identity, spansA, spansB, a.settings.Seed)
		out, found := sched.Recall(a.pool, contrastKind, key)
		if !found {
			samples, err := a.gather(ctx, []selection{spans(spansA...), spans(spansB...)}, func(share float64) { tick(share / 2) })
			if err != nil {
				return err
			}
			task := sched.Task[contrastRequest]{Input: contrastRequest{samples[0], samples[1], key}, Reusable: true, Key: key}
			if err := sched.Map(ctx, a.pool, nil, contrastKind, []sched.Task[contrastRequest]{task}, func(_ int, done contrasted) error {
				out = done
				tick(0.5)
				return nil
			}); err != nil {
				return err
			}
		}
		if out.Subjects == 0 {
			a.remark(notice.ContrastOfNoSubject(pair.A, pair.B))
			continue
		} else if out.Subjects < leastContrasted {
			a.remark(notice.ContrastOfFewSubjects(pair.A, pair.B, out.Subjects, leastContrasted))
			continue
		}
		r.Contrasts = append(r.Contrasts, Contrast{pair, statesA, statesB, width, out.Subjects, out.Permutations,
			square(out.Difference.values(), len(a.nodes), 0), square(out.P.values(), len(a.nodes), math.NaN())})
	}
	return nil
}
