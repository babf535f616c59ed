// Package transitions is the step that tests which edges change at each boundary.
package transitions

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/boundaries"
	"brainstates/core/internal/step/internal/gather"
	"brainstates/core/internal/step/scan"
	"brainstates/core/internal/step/segments"
)

// Step compares the frames on the two sides of each boundary, edge by edge.
var Step = &step.Step{
	Name:     result.StepTransitions,
	Doing:    "Finding the edges that change",
	Needs:    []*step.Step{scan.Step, boundaries.Step, segments.Step},
	Run:      run,
	Unsound:  unsound,
	Finding:  finding,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.Segmentation,
	Redact:   func(from, to *result.Result, _ *redact.Names) { to.Transitions = from.Transitions },
}

type output []result.Transition

func (out output) Record(r *result.Result) { r.Transitions = out }

const (
	leastSubjects = 6
	// Both sides have the same number of frames, since fewer frames draw a correlation toward zero.
	leastWindow, mostWindow = 6, 120
	mostListed              = 300
)

type request struct{ Before, After gather.Sample }

var kind = sched.Define("transition", func(_ context.Context, _ *sched.Env, in request) (result.Transition, error) { return test(in), nil })

// test is a paired t-test of each edge over the units, with Bonferroni's correction.
func test(in request) (out result.Transition) {
	edges := community.Edges(in.Before.Nodes)
	sums, squares, units := make([]float64, edges), make([]float64, edges), 0.0
	for u, before := range in.Before.Units {
		after := in.After.Units[u]
		if before.Runs == 0 || after.Runs == 0 {
			continue
		}
		later := after.Sum.Singles()
		for e, earlier := range before.Sum.Singles() {
			difference := float64(later[e])/float64(after.Runs) - float64(earlier)/float64(before.Runs)
			sums[e] += difference
			squares[e] += difference * difference
		}
		units++
		out.Subjects += min(before.Subjects, after.Subjects)
	}
	if units < leastSubjects {
		return result.Transition{}
	}
	null := distuv.StudentsT{Sigma: 1, Nu: units - 1}
	critical := -null.Quantile(result.Level / 2 / float64(edges))
	sizes := make([]float64, edges)
	for e, sum := range sums {
		variance := max(squares[e]-sum*sum/units, 1e-12) / (units - 1)
		sizes[e] = sum / math.Sqrt(units*variance)
	}
	ts, differences := result.Square(sizes, in.Before.Nodes, 0), result.Square(sums, in.Before.Nodes, 0)
	out.Edges = []result.ChangedEdge{}
	for a, row := range ts {
		for b, t := range row[:a] {
			if t >= critical {
				out.Stronger++
			} else if t <= -critical {
				out.Weaker++
			} else {
				continue
			}
			out.Edges = append(out.Edges, result.ChangedEdge{Nodes: [2]int{b + 1, a + 1}, Difference: differences[a][b] / units})
		}
	}
	slices.SortStableFunc(out.Edges, func(p, q result.ChangedEdge) int { return cmp.Compare(math.Abs(q.Difference), math.Abs(p.Difference)) })
	out.Edges = out.Edges[:min(len(out.Edges), mostListed)]
	for i, edge := range out.Edges {
		out.Edges[i].P = 2 * float64(edges) * null.CDF(-math.Abs(ts[edge.Nodes[0]-1][edge.Nodes[1]-1]))
	}
	return out
}

// plan returns the boundaries that can be tested, with their frames and windows.
func plan(pass *step.Pass) (all []result.Transition) {
	r := pass.Needed()
	for _, b := range r.Boundaries {
		before, after, found := result.Sides(r, b.Frame)
		if !found || len(pass.Units) < leastSubjects {
			continue
		}
		if window := min(before.Last-before.First+1, after.Last-after.First+1, mostWindow); window >= leastWindow {
			all = append(all, result.Transition{Frame: b.Frame, Window: window})
		}
	}
	return all
}

// sidesOf returns the frames before and after a boundary. A run gives as many kept frames to each, or none.
func sidesOf(t result.Transition) []gather.Selection {
	before := gather.Spans(gather.Span{First: t.Frame - t.Window + 1, Last: t.Frame, Stretch: true})
	after := gather.Spans(gather.Span{First: t.Frame + 1, Last: t.Frame + t.Window, Stretch: true})
	side := func(isAfter bool) gather.Selection {
		return func(run step.Run) [][2]int {
			earlier, later := before(run), after(run)
			if len(earlier) == 0 || len(later) == 0 {
				return nil
			}
			count, start := min(earlier[0][1], later[0][1]), later[0][0]
			if !isAfter {
				start -= count
			}
			return [][2]int{{start, count}}
		}
	}
	return []gather.Selection{side(false), side(true)}
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	planned := plan(pass)
	tick, tested := pass.Begin(len(planned)), make([]result.Transition, len(planned))
	keyOf := func(i int) sched.Key {
		return pass.Key("transition").Int("frame", planned[i].Frame).Int("window", planned[i].Window)
	}
	var wanted []int
	for i := range planned {
		var known bool
		if tested[i], known = sched.Recall(pass.Pool, kind, keyOf(i)); known {
			tick(1)
		} else {
			wanted = append(wanted, i)
		}
	}
	for batch := range slices.Chunk(wanted, max(gather.BatchSize(pass)/2, 1)) {
		var sets []gather.Selection
		for _, i := range batch {
			sets = append(sets, sidesOf(planned[i])...)
		}
		samples, err := gather.Samples(ctx, pass, sets, func(share float64) { tick(share * float64(len(batch))) })
		if err != nil {
			return nil, err
		}
		tasks := make([]sched.Task[request], len(batch))
		for j, i := range batch {
			tasks[j] = sched.Task[request]{Input: request{samples[2*j], samples[2*j+1]}, Reusable: true, Key: keyOf(i)}
		}
		if err := sched.Map(ctx, pass.Pool, pass.Files, kind, tasks, func(j int, t result.Transition) error {
			tested[batch[j]] = t
			return nil
		}); err != nil {
			return nil, err
		}
	}
	var out output
	for i, t := range tested {
		if t.Subjects > 0 {
			t.Frame, t.Window = planned[i].Frame, planned[i].Window
			out = append(out, t)
		}
	}
	return out, nil
}

func unsound(r *result.Result) string {
	joinsNodes := func(edge result.ChangedEdge) bool { return result.Within(edge.Nodes[:], len(r.Nodes)) }
	fits := func(t result.Transition) bool {
		_, _, found := result.Sides(r, t.Frame)
		return found && result.All(t.Edges, joinsNodes)
	}
	return result.Unless(result.All(r.Transitions, fits), "transitions")
}
