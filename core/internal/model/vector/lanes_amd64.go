//go:build goexperiment.simd

package vector

import (
	"simd/archsimd"
	"unsafe"
)

// enabled says whether the vector kernels are in use.
var enabled = archsimd.X86.AVX2()

type vec = archsimd.Float32x8

const lanes = 8

func all(v float32) vec { return archsimd.BroadcastFloat32x8(v) }

func load(p unsafe.Pointer, at int) vec {
	return archsimd.LoadFloat32x8Array((*[lanes]float32)(unsafe.Add(p, at)))
}

// finish spares the scalar code that follows a penalty on some processors.
func finish() { archsimd.ClearAVXUpperBits() }

type doubles = archsimd.Float64x4

func allDoubles(v float64) doubles { return archsimd.BroadcastFloat64x4(v) }

func loadDoubles(p unsafe.Pointer, at int) doubles {
	return archsimd.LoadFloat64x4Array((*[lanes / 2]float64)(unsafe.Add(p, at)))
}
