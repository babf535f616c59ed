//go:build goexperiment.simd

package vector

import (
	"simd/archsimd"
	"unsafe"
)

// enabled says whether the vector kernels are in use.
var enabled = true

type vec = archsimd.Float32x4

const lanes = 4

func all(v float32) vec { return archsimd.BroadcastFloat32x4(v) }

func load(p unsafe.Pointer, at int) vec {
	return archsimd.LoadFloat32x4Array((*[lanes]float32)(unsafe.Add(p, at)))
}

func finish() {}

type doubles = archsimd.Float64x2

func allDoubles(v float64) doubles { return archsimd.BroadcastFloat64x2(v) }

func loadDoubles(p unsafe.Pointer, at int) doubles {
	return archsimd.LoadFloat64x2Array((*[lanes / 2]float64)(unsafe.Add(p, at)))
}
