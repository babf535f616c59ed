// Package gather sums the correlations of chosen frames over each subject's runs.
package gather

import (
	"cmp"
	"context"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
)

const (
	// keptEdges is the most edges whose sums the pool is asked to remember.
	keptEdges = 2000
	// fewValues is the most values of a unit that are likely to stay loaded from task to task.
	fewValues = 1 << 17
)

// Piece is some of a run's kept frames, whose correlations go to one of a task's sums.
type Piece struct{ Sum, Start, Count int }

// gatherRequest is the input of the task that makes so many sums over a unit's runs.
type gatherRequest struct {
	Sums   int
	Runs   []source.Stored
	Pieces [][]Piece // of each run
}

// Unit is the sum of the correlations of some pieces.
type Unit struct {
	Subjects, Runs int
	Sum            sched.Packed
}

// Sample is a network as each unit shows it.
type Sample struct {
	Nodes int
	Units []Unit
}

// Unpack leaves out the units without runs.
func (s Sample) Unpack() community.Sample {
	out := community.Sample{Nodes: s.Nodes}
	for _, u := range s.Units {
		if u.Runs > 0 {
			out.Units = append(out.Units, community.Unit{Runs: u.Runs, Sum: u.Sum.Singles()})
		}
	}
	return out
}

// Mean returns the sample as one unit.
func (s Sample) Mean() Sample {
	return Sample{s.Nodes, []Unit{{Runs: 1, Sum: sched.Pack(EdgesOf(s.Unpack().Mean()))}}}
}

var gatherKind = sched.Define("correlations", func(ctx context.Context, env *sched.Env, in gatherRequest) (out []sched.Packed, _ error) {
	nodes := len(in.Runs[0].Columns)
	sums := make([][]float64, in.Sums)
	for i := range sums {
		sums[i] = make([]float64, community.Edges(nodes))
	}
	for i, run := range in.Runs {
		values, err := run.Analysed(env)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, p := range in.Pieces[i] {
			floats.Add(sums[p.Sum], EdgesOf(window.NewSlider(values, nodes, p.Count).At(p.Start)))
		}
	}
	for _, sum := range sums {
		out = append(out, sched.Pack(sum))
	}
	return out, nil
})

// BatchSize returns how many networks' samples are held at once.
func BatchSize(pass *step.Pass) int {
	return max(1, step.HeldValues/(len(pass.Units)*community.Edges(len(pass.Nodes))))
}

// Samples returns a sample for each selection.
func Samples(ctx context.Context, pass *step.Pass, sets []Selection, tick func(share float64)) ([]Sample, error) {
	samples := make([]Sample, len(sets))
	for i := range samples {
		samples[i] = Sample{len(pass.Nodes), make([]Unit, len(pass.Units))}
	}
	var tasks []sched.Task[gatherRequest]
	var owners [][]*Unit
	for u, runs := range pass.Units {
		// A task for each set can be reused when the others change. One for all loads each run once.
		together, values := 1, 0
		for _, r := range runs {
			values += r.Frames() * len(pass.Nodes)
		}
		if len(runs) > 1 && values > fewValues {
			together = len(sets)
		}
		for first := 0; first < len(sets); first += together {
			var units []*Unit
			for i := range together {
				units = append(units, &samples[first+i].Units[u])
			}
			task := gatherTask(runs, sets[first:][:together], units)
			task.Group, task.Family, task.Reusable = strconv.Itoa(u), pass.Identity.Int("unit", u), community.Edges(len(pass.Nodes)) <= keptEdges
			if task.Input.Runs != nil {
				tasks, owners = append(tasks, task), append(owners, units)
			}
		}
	}
	return samples, sched.Map(ctx, pass.Pool, pass.Files, gatherKind, tasks, func(i int, sums []sched.Packed) error {
		for j, u := range owners[i] {
			if u.Runs > 0 {
				u.Sum = sums[j]
			}
		}
		tick(1 / float64(len(tasks)))
		return nil
	})
}

// gatherTask returns the task that sums the runs over each selection, and counts
// into that one's unit the runs and subjects that have them.
func gatherTask(runs []step.Run, sets []Selection, units []*Unit) sched.Task[gatherRequest] {
	type seen struct {
		set     int
		subject string
	}
	task, counted := sched.Task[gatherRequest]{Input: gatherRequest{Sums: len(sets)}}, map[seen]bool{}
	for _, r := range runs {
		var pieces []Piece
		for i, set := range sets {
			for _, stretch := range set(r) {
				if own := (seen{i, r.Subject()}); !counted[own] {
					counted[own] = true
					units[i].Subjects++
				}
				units[i].Runs++
				pieces = append(pieces, Piece{i, stretch[0], stretch[1]})
			}
		}
		if pieces != nil {
			task.Input.Runs, task.Input.Pieces = append(task.Input.Runs, r.Source.Stored), append(task.Input.Pieces, pieces)
			task.Files = append(task.Files, r.Source.Stored.Needs()...)
		}
	}
	return task
}

// EdgesOf returns the entries below the diagonal, row after row.
func EdgesOf(x blockmodel.Matrix) []float64 {
	edges := make([]float64, 0, community.Edges(x.N))
	for i := range x.N {
		edges = append(edges, x.Row(i)[:i]...)
	}
	return edges
}
