package scan

import (
	"math"
	"math/rand/v2"
	"testing"

	"brainstates/core/internal/blockmodel"
	"brainstates/core/internal/window"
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
	engines := map[string]Engine{"fast": Fast(model, rng), "paper": Paper(model, rng)}
	want, got := 0.0, map[string]float64{}
	for start := range frames - width {
		x := slider.At(start)
		want += exactPPDI(model, x, rng)
		for _, name := range []string{"fast", "paper"} {
			got[name] += engines[name](x)
		}
	}
	for name, sum := range got {
		if t.Logf("%s: %.4f of the exact level", name, sum/want); math.Abs(sum/want-1) > 0.02 {
			t.Fail()
		}
	}
}
