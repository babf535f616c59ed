package engine

import (
	"math"
	"math/rand/v2"
	"testing"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/model/window"
	"brainstates/internal/testkit"
)

// exactPPDI averages the discrepancy over all labels in two communities.
func exactPPDI(model *blockmodel.Model, x blockmodel.Matrix, rng *rand.Rand) float64 {
	var total, mass float64
	labels := make([]int, x.N)
	for code := range 1 << x.N {
		for i := range labels {
			labels[i] = code >> i & 1
		}
		weight := math.Exp(blockmodel.PaperPrior().LogPosterior(x, labels, 2))
		for range 100 {
			total, mass = total+weight*model.SimulateDiscrepancy(x, labels, rng), mass+weight
		}
	}
	return total / mass
}

func TestEnginesEstimateThePosteriorMean(t *testing.T) {
	const nodes, frames, width = 7, 80, 20
	rng := rand.New(rand.NewPCG(1, 1))
	values := make([]float64, frames*nodes)
	for frame := range frames {
		shared := []float64{rng.NormFloat64(), rng.NormFloat64()}
		for i := range nodes {
			values[frame*nodes+i] = 0.7*shared[i%2] + rng.NormFloat64()
		}
	}
	model, slider := blockmodel.New(blockmodel.PaperPrior(), nodes, 2), window.NewSlider(values, nodes, width)
	engines := map[string]Scan{"fast": Fast(model, Windows{values, width}, rng), "paper": Paper(model, Windows{values, width}, rng)}
	want, got := 0.0, map[string]float64{}
	for start := range frames - width {
		x := slider.At(start)
		want += exactPPDI(model, x, rng)
		for _, name := range []string{"fast", "paper"} {
			ppdi, _ := engines[name]()
			got[name] += ppdi
		}
	}
	for name, sum := range got {
		if t.Logf("%s: %.4f of the exact level", name, sum/want); math.Abs(sum/want-1) > 0.02 {
			t.Fail()
		}
	}
}

// expectLongSearch holds the curve of weak communities, which change twice, to that of exact
// moves with ten times the restarts.
func expectLongSearch(t *testing.T, nodes, k, frames int, least float64) {
	const width = 30
	rng, labels := rand.New(rand.NewPCG(uint64(nodes), uint64(k))), make([]int, nodes)
	var values []float64
	for frame := range frames {
		shared := make([]float64, 4+frame/(frames/3)%2*3)
		for i := range shared {
			shared[i] = rng.NormFloat64()
		}
		for i := range labels {
			if frame%(frames/3) == 0 {
				labels[i] = rng.IntN(len(shared))
			}
			values = append(values, 0.55*shared[labels[i]]+rng.NormFloat64())
		}
	}
	model := blockmodel.New(blockmodel.PaperPrior(), nodes, k)
	var curves [3][]float64
	windows := Windows{values, width}
	for i, next := range []Scan{Fast(model, windows, rng), fast(model, windows, 10*restarts, false, rng), fast(model, windows, restarts, false, rng)} {
		for range frames - width {
			ppdi, _ := next()
			curves[i] = append(curves[i], ppdi)
		}
	}
	correlation, level := testkit.Compare(t, curve.CDE(curves[0], 10), curve.CDE(curves[1], 10))
	exact, _ := testkit.Compare(t, curve.CDE(curves[2], 10), curve.CDE(curves[1], 10))
	if t.Logf("%d nodes in %d communities: correlation %.4f (with exact moves %.4f), level %.4f", nodes, k, correlation, exact, level); !(correlation >= exact-0.015 && correlation >= least && math.Abs(level-1) <= 0.015) {
		t.Fail()
	}
}

func TestBatchesMatchALongSearch(t *testing.T) { expectLongSearch(t, 70, 5, 210, 0.98) }
