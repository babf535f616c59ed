// Package scan holds the two engines that estimate a window's posterior
// predictive discrepancy index (PPDI): the posterior mean of the average
// distance between its matrix and a replicate drawn from the fitted block model.
package scan

import "brainstates/core/internal/blockmodel"

// Engine returns the PPDI of a window's matrix. It is called on the windows of
// one stretch in their order, and may carry what it learns from one to the next.
type Engine func(x blockmodel.Matrix) float64
