package scan

import (
	"math/rand/v2"

	"brainstates/core/internal/blockmodel"
)

// The effort of the fast engine. More restarts steady the curve from seed to
// seed; at equal cost, M3 moves and further draws do not.
const (
	restarts      = 3 // in every window
	firstRestarts = 6 // in the first of a stretch, where no labels are carried
	restartSweeps = 4
	carriedSweeps = 2
)

// Fast returns the default engine. Neighbouring windows share all but a frame,
// so it carries its chain from each to the next. Alone, that chain would stay in
// a mode that has gone stale; so in each window it is challenged by short climbs
// from random labels, and the best goes on. A Gibbs sweep then gives a draw from
// around that mode, whose discrepancy is known in closed form.
func Fast(model *blockmodel.Model, rng *rand.Rand) Engine {
	best, challenger := model.NewChain(rng), model.NewChain(rng)
	started := false
	return func(x blockmodel.Matrix) float64 {
		tries := restarts
		if started {
			best.Carry(x)
		} else {
			best.Scatter(x)
			started, tries = true, firstRestarts
		}
		settle(best, carriedSweeps)
		for range tries {
			challenger.Scatter(x)
			settle(challenger, restartSweeps)
			if challenger.LogPosterior() > best.LogPosterior() {
				best, challenger = challenger, best
			}
		}
		best.Sweep()
		return best.Discrepancy()
	}
}

// settle climbs until at most two nodes move, or the sweeps are used up.
func settle(chain *blockmodel.Chain, sweeps int) {
	for range sweeps {
		if chain.Climb() <= 2 {
			return
		}
	}
}
