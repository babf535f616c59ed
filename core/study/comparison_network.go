package study

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/permutation"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/sched"
)

// NetworkTest is the one test of all edges of the whole runs together.
type NetworkTest struct {
	P float64 `json:"p"`
	// Permutations is the size of its null, and of that of the edges.
	Permutations int `json:"permutations"`
}

// Block is the edges inside one network or between two. Its value in a run is their mean Fisher z.
type Block struct {
	// Networks holds their labels, the smaller first.
	Networks [2]int `json:"networks"`
	// Effect is corrected over all blocks. It is nil if the block does not vary.
	Effect *Effect `json:"effect,omitempty"`
}

// EdgeEffects is the comparison of each edge.
type EdgeEffects struct {
	// Difference is the second level less the first, or the slope on a score, in Fisher z.
	Difference Matrix `json:"difference"`
	// P is two-sided, and corrected over all edges.
	P Matrix `json:"p"`
}

// slabValues is about how many of the subjects' values one task tests, so that they stay in the processor's cache.
const slabValues = 1 << 17

// edgesRequest is the input of the task that gives a subject's edges From one To another.
type edgesRequest struct {
	// Parts holds the subject's runs, or those of each of two sessions.
	Parts    [][]source.Stored
	From, To int
}

var edgesKind = sched.Define("whole-run edges", func(ctx context.Context, env *sched.Env, in edgesRequest) (packed, error) {
	const largest = 1 - 1e-6 // of a correlation, since a node may be duplicated
	means := make([][]float64, len(in.Parts))
	for part, runs := range in.Parts {
		means[part] = make([]float64, in.To-in.From)
		for _, run := range runs {
			values, err := run.Analysed(env)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			nodes := len(run.Columns)
			for e, r := range edgesOf(window.NewSlider(values, nodes, len(values)/nodes).At(0))[in.From:in.To] {
				means[part][e] += math.Atanh(min(max(r, -largest), largest)) / float64(len(runs))
			}
		}
	}
	if len(means) == 2 {
		floats.SubTo(means[0], means[1], means[0])
	}
	return pack(means[0]), nil
})

type slabRequest struct {
	Design permutation.Design
	// Values has a row a subject.
	Values []packed
	Seed   string
}

var slabKind = sched.Define("edge tests", func(_ context.Context, _ *sched.Env, in slabRequest) (permutation.Slab, error) {
	values := make([][]float32, len(in.Values))
	for i, row := range in.Values {
		values[i] = row.singles()
	}
	return permutation.TestSlab(in.Design, values, randFor(in.Seed)), nil
})

// gatherEdges returns each subject's tested value of those edges.
func (a *analysis) gatherEdges(ctx context.Context, l *layout, from, to int, tick func(share float64)) ([]packed, error) {
	tasks, values := make([]sched.Task[edgesRequest], len(l.subjects)), make([]packed, len(l.subjects))
	for i, parts := range l.subjects {
		tasks[i].Input = edgesRequest{make([][]source.Stored, len(parts)), from, to}
		for part, runs := range parts {
			for _, m := range runs {
				tasks[i].Input.Parts[part] = append(tasks[i].Input.Parts[part], m.source.Stored)
				tasks[i].Files = append(tasks[i].Files, m.source.Stored.Needs()...)
			}
		}
	}
	return values, sched.Map(ctx, a.pool, a.fsys, edgesKind, tasks, func(i int, own packed) error {
		values[i] = own
		tick(1 / float64(len(tasks)))
		return nil
	})
}

// testEdges tests the subjects' edges, slab by slab and with the same permutations.
func (a *analysis) testEdges(ctx context.Context, l *layout, values []packed, tick func(share float64)) ([]permutation.Slab, error) {
	var tasks []sched.Task[slabRequest]
	edges, width := values[0].len(), min(max(slabValues/len(values)/64, 1), 64)*64
	for from := 0; from < edges; from += width {
		request := slabRequest{Design: l.design, Seed: fmt.Sprint("edges ", a.identity, a.settings.Seed)}
		for _, row := range values {
			request.Values = append(request.Values, row.slice(from, min(from+width, edges)))
		}
		tasks = append(tasks, sched.Task[slabRequest]{Input: request})
	}
	slabs := make([]permutation.Slab, len(tasks))
	return slabs, sched.Map(ctx, a.pool, nil, slabKind, tasks, func(i int, slab permutation.Slab) error {
		slabs[i] = slab
		tick(1 / float64(len(tasks)))
		return nil
	})
}

// blocksOf returns the blocks that have edges, the index of each edge's, and how many edges each has.
func blocksOf(n *Networks) (blocks []Block, ofEdge []int, sizes []float64) {
	members, places := make([]int, n.K+1), map[[2]int]int{}
	for _, label := range n.Labels {
		members[label]++
	}
	for a := 1; a <= n.K; a++ {
		for b := a; b <= n.K; b++ {
			size := members[a] * members[b]
			if a == b {
				size = community.Edges(members[a])
			}
			if size > 0 {
				places[[2]int{a, b}] = len(blocks)
				blocks, sizes = append(blocks, Block{Networks: [2]int{a, b}}), append(sizes, float64(size))
			}
		}
	}
	for i, a := range n.Labels {
		for _, b := range n.Labels[:i] {
			ofEdge = append(ofEdge, places[[2]int{min(a, b), max(a, b)}])
		}
	}
	return blocks, ofEdge, sizes
}

// compareNetworks tests the correlations of the whole runs: all together, by block, and by edge.
// It goes through the runs several times if all subjects' edges are too many to hold.
func (a *analysis) compareNetworks(ctx context.Context, c *Comparison, l *layout, networks *Networks) error {
	blocks, ofEdge, sizes := blocksOf(networks)
	means := rowsOf(make(Curve, len(blocks)*len(l.subjects)), len(l.subjects))
	held := max(heldValues/len(l.subjects), 1)
	tick := a.begin(StepComparison, 2*((len(ofEdge)+held-1)/held))
	var slabs []permutation.Slab
	for from := 0; from < len(ofEdge); from += held {
		values, err := a.gatherEdges(ctx, l, from, min(from+held, len(ofEdge)), tick)
		if err != nil {
			return err
		}
		for subject, row := range values {
			for e, z := range row.singles() {
				block := ofEdge[from+e]
				means[block][subject] += float64(z) / sizes[block]
			}
		}
		more, err := a.testEdges(ctx, l, values, tick)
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
	c.Network, c.Blocks = &NetworkTest{p, permutation.EdgePermutations}, blocks
	c.Edges = &EdgeEffects{square(pack(estimates).values(), len(a.nodes), 0), square(edgePs, len(a.nodes), math.NaN())}
	effects, err := a.testMeasures(ctx, l, means)
	for i, effect := range effects {
		c.Blocks[i].Effect = effect
	}
	return err
}
