//go:build goexperiment.simd

package vector

import "simd/archsimd"

// Add adds values to sums, in double precision.
func Add(sums, values []float64) {
	values = values[:len(sums)]
	i := 0
	for ; i+8 <= len(sums); i += 8 {
		to, from := (*[8]float64)(sums[i:]), (*[8]float64)(values[i:])
		addPair((*[2]float64)(to[0:]), (*[2]float64)(from[0:]))
		addPair((*[2]float64)(to[2:]), (*[2]float64)(from[2:]))
		addPair((*[2]float64)(to[4:]), (*[2]float64)(from[4:]))
		addPair((*[2]float64)(to[6:]), (*[2]float64)(from[6:]))
	}
	for ; i < len(sums); i++ {
		sums[i] += values[i]
	}
}

func addPair(to, from *[2]float64) {
	archsimd.LoadFloat64x2Array(to).Add(archsimd.LoadFloat64x2Array(from)).StoreArray(to)
}
