// Package engine holds the two engines that estimate a window's posterior
// predictive discrepancy index (PPDI): the posterior mean of the average
// distance between its matrix and a replicate drawn from the fitted block model.
package engine

import (
	"math/rand/v2"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/window"
)

// Windows are those of an even Width in finite Values, which are stored frame after frame.
type Windows struct {
	Values []float64
	Width  int
}

// Engine starts a scan of the windows.
type Engine func(*blockmodel.Model, Windows, *rand.Rand) Scan

// Scan returns the PPDI of the next window, and which nodes are flat in it. It may carry
// what it learns from one to the next.
type Scan func() (ppdi float64, flat []bool)

// exactly scans the windows' matrices in double precision.
func (w Windows) exactly(nodes int, ppdi func(blockmodel.Matrix) float64) Scan {
	slider, start := window.NewSlider(w.Values, nodes, w.Width), -1
	return func() (float64, []bool) {
		start++
		return ppdi(slider.At(start)), slider.Flat()
	}
}
