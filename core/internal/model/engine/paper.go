package engine

import (
	"math/rand/v2"

	"brainstates/core/internal/model/blockmodel"
)

// The authors' schedule.
const (
	paperBurnIn = 300
	paperDraws  = 50
	paperThin   = 3
)

// Paper is the reference engine. In each window it starts a new chain from
// random labels, and averages the discrepancy of simulated replicates.
func Paper(model *blockmodel.Model, windows Windows, rng *rand.Rand) Scan {
	chain := model.NewChain(rng)
	advance := func(steps, nodes int) {
		for range steps {
			if rng.IntN(2) == 0 {
				chain.Gibbs(rng.IntN(nodes))
			} else {
				chain.M3()
			}
		}
	}
	return windows.exactly(model.N(), func(x blockmodel.Matrix) float64 {
		chain.Scatter(x)
		advance(paperBurnIn, x.N)
		total := 0.0
		for range paperDraws {
			advance(paperThin, x.N)
			total += model.SimulateDiscrepancy(x, chain.Labels(), rng)
		}
		return total / paperDraws
	})
}
