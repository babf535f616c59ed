// Package clean removes trends, frequencies and confounds from a run.
package clean

import "errors"

// Steps says what to remove.
type Steps struct {
	Detrend           bool
	HighPass, LowPass float64
	TR                float64
}

// Apply cleans values in place.
func Apply(values []float64, nodes int, kept []bool, confounds [][]float64, steps Steps) error {
	return errors.ErrUnsupported
}
