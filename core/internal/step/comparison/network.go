package comparison

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/permutation"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/gather"
)

// slabValues is about how many of the subjects' values one task tests, so that they stay in the processor's cache.
const slabValues = 1 << 17

// edgesRequest is the input of the task that gives a subject's edges From one To another.
type edgesRequest struct {
	// Parts holds the subject's runs, or those of each of two sessions.
	Parts    [][]source.Stored
	From, To int
}

// fisherEdges returns the Fisher z of a whole run's correlations.
func fisherEdges(values []float64, nodes int) []float64 {
	const largest = 1 - 1e-6 // of a correlation, since a node may be duplicated
	edges := gather.EdgesOf(window.NewSlider(values, nodes, len(values)/nodes).At(0))
	for e, r := range edges {
		edges[e] = math.Atanh(min(max(r, -largest), largest))
	}
	return edges
}

var edgesKind = sched.Define("whole-run edges", func(ctx context.Context, env *sched.Env, in edgesRequest) (sched.Packed, error) {
	means := make([][]float64, len(in.Parts))
	for part, runs := range in.Parts {
		means[part] = make([]float64, in.To-in.From)
		for _, run := range runs {
			values, err := run.Analysed(env)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			floats.AddScaled(means[part], 1/float64(len(runs)), fisherEdges(values, len(run.Columns))[in.From:in.To])
		}
	}
	if len(means) == 2 {
		floats.SubTo(means[0], means[1], means[0])
	}
	return sched.Pack(means[0]), nil
})

type slabRequest struct {
	Design permutation.Design
	// Values has a row a subject.
	Values []sched.Packed
	Seed   sched.Key
}

var slabKind = sched.Define("edge tests", func(_ context.Context, _ *sched.Env, in slabRequest) (permutation.Slab, error) {
	values := make([][]float32, len(in.Values))
	for i, row := range in.Values {
		values[i] = row.Singles()
	}
	return permutation.TestSlab(in.Design, values, in.Seed.Rand()), nil
})

// gatherEdges returns each subject's tested value of those edges.
func gatherEdges(ctx context.Context, pass *step.Pass, l *layout, from, to int, tick func(share float64)) ([]sched.Packed, error) {
	tasks, values := make([]sched.Task[edgesRequest], len(l.subjects)), make([]sched.Packed, len(l.subjects))
	for i, parts := range l.subjects {
		tasks[i].Input = edgesRequest{make([][]source.Stored, len(parts)), from, to}
		for part, runs := range parts {
			for _, m := range runs {
				tasks[i].Input.Parts[part] = append(tasks[i].Input.Parts[part], m.Source.Stored)
				tasks[i].Files = append(tasks[i].Files, m.Source.Stored.Needs()...)
			}
		}
	}
	return values, sched.Map(ctx, pass.Pool, pass.Files, edgesKind, tasks, func(i int, own sched.Packed) error {
		values[i] = own
		tick(1 / float64(len(tasks)))
		return nil
	})
}

// testEdges tests the subjects' edges, slab by slab and with the same permutations.
func testEdges(ctx context.Context, pass *step.Pass, l *layout, values []sched.Packed, tick func(share float64)) ([]permutation.Slab, error) {
	var tasks []sched.Task[slabRequest]
	edges, width := values[0].Len(), min(max(slabValues/len(values)/64, 1), 64)*64
	for from := 0; from < edges; from += width {
		request := slabRequest{Design: l.design, Seed: pass.Key("edges")}
		for _, row := range values {
			request.Values = append(request.Values, row.Slice(from, min(from+width, edges)))
		}
		tasks = append(tasks, sched.Task[slabRequest]{Input: request})
	}
	slabs := make([]permutation.Slab, len(tasks))
	return slabs, sched.Map(ctx, pass.Pool, nil, slabKind, tasks, func(i int, slab permutation.Slab) error {
		slabs[i] = slab
		tick(1 / float64(len(tasks)))
		return nil
	})
}

// blocksOf returns the blocks that have edges, the index of each edge's, and how many edges each has.
func blocksOf(n *result.Networks) (blocks []result.Block, ofEdge []int, sizes []float64) {
	places := map[[2]int]int{}
	for i, pair := range result.BlocksOf(n) {
		places[pair], blocks = i, append(blocks, result.Block{Networks: pair})
	}
	sizes = make([]float64, len(blocks))
	for i, a := range n.Labels {
		for _, b := range n.Labels[:i] {
			block := places[[2]int{min(a, b), max(a, b)}]
			ofEdge = append(ofEdge, block)
			sizes[block]++
		}
	}
	return blocks, ofEdge, sizes
}

// compareNetworks tests the correlations of the whole runs: all together, by block, and by edge.
// It goes through the runs several times if all subjects' edges are too many to hold.
func compareNetworks(ctx context.Context, pass *step.Pass, c *result.Comparison, l *layout, networks *result.Networks) error {
	blocks, ofEdge, sizes := blocksOf(networks)
	means := result.RowsOf(make(result.Curve, len(blocks)*len(l.subjects)), len(l.subjects))
	held := max(step.HeldValues/len(l.subjects), 1)
	tick := pass.Begin(2 * ((len(ofEdge) + held - 1) / held))
	var slabs []permutation.Slab
	for from := 0; from < len(ofEdge); from += held {
		values, err := gatherEdges(ctx, pass, l, from, min(from+held, len(ofEdge)), tick)
		if err != nil {
			return err
		}
		for subject, row := range values {
			for e, z := range row.Singles() {
				block := ofEdge[from+e]
				means[block][subject] += float64(z) / sizes[block]
			}
		}
		more, err := testEdges(ctx, pass, l, values, tick)
		if err != nil {
			return err
		}
		slabs = append(slabs, more...)
	}

	var estimates []float32
	for _, slab := range slabs {
		estimates = append(estimates, slab.Estimates...)
	}
	p, edgePs := permutation.Join(slabs)
	c.Network, c.Blocks = &result.NetworkTest{P: p, Permutations: permutation.EdgePermutations}, blocks
	c.Edges = &result.EdgeEffects{
		Difference: result.Square(sched.Pack(estimates).Values(), len(pass.Nodes), 0),
		P:          result.Square(edgePs, len(pass.Nodes), math.NaN()),
	}
	effects, err := testMeasures(ctx, pass, l, means)
	for i, effect := range effects {
		c.Blocks[i].Effect = effect
	}
	return err
}
