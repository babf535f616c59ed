//go:build !(goexperiment.simd && wasm)

package vector

import "gonum.org/v1/gonum/floats"

// Add adds values to sums, in double precision. Gonum has vector code for all but WASM.
func Add(sums, values []float64) { floats.Add(sums, values) }
