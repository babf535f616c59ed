package engine

import (
	"math/rand/v2"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/vector"
	"brainstates/core/internal/model/window"
)

// The effort of the fast engine. More restarts steady the curve from seed to
// seed; at equal cost, M3 moves and further draws do not.
const (
	restarts      = 3 // in every window, and twice as many in the first of a stretch
	restartSweeps = 4
	carriedSweeps = 2
)

// leastBatched is the fewest nodes a community, on average, with which labels move in batches.
const leastBatched = 10

// Fast is the default engine. Neighbouring windows share all but a frame, so it
// carries its labels from each to the next. Alone, those would stay in a mode that
// has gone stale; so in each window they are challenged by short climbs from random
// labels, and the best go on. A Gibbs sweep then gives a draw from around that mode,
// whose discrepancy is known in closed form.
func Fast(model *blockmodel.Model, windows Windows, rng *rand.Rand) Scan {
	return fast(model, windows, restarts, model.N() >= leastBatched*model.K(), rng)
}

func fast(model *blockmodel.Model, windows Windows, restarts int, batched bool, rng *rand.Rand) Scan {
	if !batched {
		chain := func() climber[blockmodel.Matrix] { return model.NewChain(rng) }
		return windows.exactly(model.N(), follow(chain, restarts, 2))
	}
	batch := func() climber[*vector.Table] { return model.NewBatch(rng) }
	ppdi, slider := follow(batch, restarts, 1+model.N()/50), window.NewQuick(windows.Values, model.N(), windows.Width)
	return func() (float64, []bool) { return ppdi(slider.Next()), slider.Flat() }
}

// climber is labels of a matrix of type M.
type climber[M any] interface {
	Scatter(M)
	Carry(M)
	Climb() (moved int)
	Sweep()
	LogPosterior() float64
	Discrepancy() float64
}

// follow returns the function that gives each next window's PPDI. A climb ends once at
// most still nodes move.
func follow[M any](start func() climber[M], restarts, still int) func(M) float64 {
	best, challenger, started := start(), start(), false
	settle := func(c climber[M], sweeps int) float64 {
		for ; sweeps > 0 && c.Climb() > still; sweeps-- {
		}
		return c.LogPosterior()
	}
	return func(x M) float64 {
		tries := restarts
		if started {
			best.Carry(x)
		} else {
			best.Scatter(x)
			started, tries = true, 2*restarts
		}
		height := settle(best, carriedSweeps)
		for range tries {
			challenger.Scatter(x)
			if reached := settle(challenger, restartSweeps); reached > height {
				best, challenger, height = challenger, best, reached
			}
		}
		best.Sweep()
		return best.Discrepancy()
	}
}
