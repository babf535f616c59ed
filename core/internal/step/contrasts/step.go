// Package contrasts is the step that tests which edges differ between states or conditions.
package contrasts

import (
	"context"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/paired"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/gather"
	"brainstates/core/internal/step/placement"
	"brainstates/core/internal/step/states"
)

// Step compares the correlations of two sets of states, edge by edge.
var Step = &step.Step{
	Name:     result.StepContrasts,
	Doing:    "Testing the contrasts",
	Needs:    []*step.Step{placement.Step, states.Step},
	Options:  options,
	Check:    check,
	Run:      run,
	Unsound:  unsound,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.AsInThePaper,
	Redact:   redactResult,
}

type output []result.Contrast

func (out output) Record(r *result.Result) { r.Contrasts = out }

// leastContrasted is the fewest subjects whose signs can be flipped in 20 different ways or more.
const leastContrasted = 6

type contrastRequest struct {
	A, B gather.Sample
	Seed sched.Key
}

type contrasted struct {
	Subjects, Permutations int
	Difference, P          sched.Packed
}

var contrastKind = sched.Define("contrast", func(_ context.Context, _ *sched.Env, in contrastRequest) (out contrasted, _ error) {
	var differences [][]float64
	mean := make([]float64, community.Edges(in.A.Nodes))
	for u, a := range in.A.Units {
		b := in.B.Units[u]
		if a.Runs == 0 || b.Runs == 0 {
			continue
		}
		row, subjects, sumB := make([]float64, len(mean)), min(a.Subjects, b.Subjects), b.Sum.Singles()
		for e, sum := range a.Sum.Singles() {
			row[e] = float64(sum)/float64(a.Runs) - float64(sumB[e])/float64(b.Runs)
		}
		floats.AddScaled(mean, float64(subjects), row)
		differences, out.Subjects = append(differences, row), out.Subjects+subjects
	}
	if len(differences) > 0 {
		var p []float64
		floats.Scale(1/float64(out.Subjects), mean)
		p, out.Permutations = paired.Test(differences, in.Seed.Rand())
		out.Difference, out.P = sched.Pack(mean), sched.Pack(p)
	}
	return out, nil
})

// side returns the frames and spans of the states that a name stands for.
func side(name string, states []result.State, all []gather.Span) (frames []int, spans []gather.Span) {
	for _, nameOf := range []func(result.State) string{
		func(s result.State) string { return s.Condition }, func(s result.State) string { return s.Name }, func(s result.State) string { return strconv.Itoa(s.Frame) },
	} {
		for i, state := range states {
			if state.Network != nil && nameOf(state) == name && !slices.Contains(spans, all[i]) {
				frames, spans = append(frames, state.Frame), append(spans, all[i])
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
func tile(spans []gather.Span, width int) (windows []gather.Span) {
	for _, s := range spans {
		count := (s.Frames() + width/2) / width
		for i := range count {
			first := s.First + (s.Frames()-width)*i/max(count-1, 1)
			windows = append(windows, gather.Span{First: first, Last: first + width - 1})
		}
	}
	return windows
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	var out output
	tick := pass.Begin(len(pass.Settings.Contrasts))
	for _, pair := range pass.Settings.Contrasts {
		contrast, whyNot, err := test(ctx, pass, pair, tick)
		switch {
		case err != nil:
			return nil, err
		case whyNot != nil:
			pass.Remark(whyNot)
		default:
			out = append(out, contrast)
		}
	}
	return out, nil
}

// test returns one contrast, or why it is left out.
func test(ctx context.Context, pass *step.Pass, pair result.Pair, tick func(float64)) (c result.Contrast, whyNot *notice.Remark, _ error) {
	fitted, spans := pass.Needed().States, placement.From(pass).Spans
	statesA, spansA := side(pair.A, fitted, spans)
	statesB, spansB := side(pair.B, fitted, spans)
	switch {
	case statesA == nil:
		return c, notice.ContrastOfNoState(pair.A, pair.B, pair.A), nil
	case statesB == nil:
		return c, notice.ContrastOfNoState(pair.A, pair.B, pair.B), nil
	case slices.ContainsFunc(spansA, func(s gather.Span) bool { return slices.Contains(spansB, s) }):
		return c, notice.ContrastOfSameFrames(pair.A, pair.B), nil
	}
	shortest := slices.MinFunc(slices.Concat(spansA, spansB), func(p, q gather.Span) int { return p.Frames() - q.Frames() })
	width := shortest.Frames() / 2 * 2
	found, err := compare(ctx, pass, tile(spansA, width), tile(spansB, width), tick)
	switch {
	case err != nil:
		return c, nil, err
	case found.Subjects == 0:
		return c, notice.ContrastOfNoSubject(pair.A, pair.B), nil
	case found.Subjects < leastContrasted:
		return c, notice.ContrastOfFewSubjects(pair.A, pair.B, found.Subjects, leastContrasted), nil
	}
	nodes := len(pass.Nodes)
	return result.Contrast{
		Pair: pair, StatesA: statesA, StatesB: statesB, Window: width, Subjects: found.Subjects, Permutations: found.Permutations,
		Difference: result.Square(found.Difference.Values(), nodes, 0), P: result.Square(found.P.Values(), nodes, math.NaN()),
	}, nil, nil
}

func compare(ctx context.Context, pass *step.Pass, a, b []gather.Span, tick func(float64)) (contrasted, error) {
	key := pass.Key("contrast").Join("a", gather.Key(a...)).Join("b", gather.Key(b...))
	if out, found := sched.Recall(pass.Pool, contrastKind, key); found {
		return out, nil
	}
	samples, err := gather.Samples(ctx, pass, []gather.Selection{gather.Spans(a...), gather.Spans(b...)}, func(share float64) { tick(share / 2) })
	if err != nil {
		return contrasted{}, err
	}
	out, err := step.Do(ctx, pass, contrastKind, sched.Task[contrastRequest]{Input: contrastRequest{samples[0], samples[1], key}, Reusable: true, Key: key})
	tick(0.5)
	return out, err
}

func unsound(r *result.Result) string {
	fits := func(c result.Contrast) bool {
		return result.IsSquare(c.Difference, len(r.Nodes)) && result.IsSquare(c.P, len(r.Nodes)) &&
			result.Within(c.StatesA, len(r.Group.CDE)) && result.Within(c.StatesB, len(r.Group.CDE))
	}
	return result.Unless(result.All(r.Contrasts, fits), "contrasts")
}

func redactResult(from, to *result.Result, names *redact.Names) {
	rename := func(p *result.Pair) { p.A, p.B = names.Condition(p.A), names.Condition(p.B) }
	to.Settings.Contrasts = redact.Edited(from.Settings.Contrasts, rename)
	to.Contrasts = redact.Edited(from.Contrasts, func(c *result.Contrast) { rename(&c.Pair) })
}
