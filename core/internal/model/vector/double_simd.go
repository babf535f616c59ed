//go:build goexperiment.simd && (amd64 || wasm)

package vector

import "unsafe"

// doubleSize is the bytes of a float64. A vector of them has as many bytes as any other.
const doubleSize = 8

func startOfDoubles(values []float64) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(values)) }

func storeDoubles(v doubles, p unsafe.Pointer, at int) {
	v.StoreArray((*[lanes / 2]float64)(unsafe.Add(p, at)))
}

func add(sums, values []float64) {
	to, from, end := startOfDoubles(sums), startOfDoubles(values), doubleSize*len(sums)
	for j := 0; j < end; j += 2 * step {
		storeDoubles(loadDoubles(to, j).Add(loadDoubles(from, j)), to, j)
		storeDoubles(loadDoubles(to, j+step).Add(loadDoubles(from, j+step)), to, j+step)
	}
	finish()
}

func addWithSquares(sums, squares, values []float64, sign float64) {
	first, second, from := startOfDoubles(sums), startOfDoubles(squares), startOfDoubles(values)
	signs, end := allDoubles(sign), doubleSize*len(values)
	for j := 0; j < end; j += step {
		v := loadDoubles(from, j)
		signed := signs.Mul(v)
		storeDoubles(loadDoubles(first, j).Add(signed), first, j)
		storeDoubles(loadDoubles(second, j).Add(signed.Mul(v)), second, j)
	}
	finish()
}

func addWeighted(sums, weights, rows []float64, stride int) {
	to, end, r := startOfDoubles(sums), doubleSize*len(sums), 0
	for ; r+group <= len(weights); r += group {
		r0, r1 := startOfDoubles(rows[r*stride:]), startOfDoubles(rows[(r+1)*stride:])
		r2, r3 := startOfDoubles(rows[(r+2)*stride:]), startOfDoubles(rows[(r+3)*stride:])
		w0, w1, w2, w3 := allDoubles(weights[r]), allDoubles(weights[r+1]), allDoubles(weights[r+2]), allDoubles(weights[r+3])
		for j := 0; j < end; j += step {
			sum := loadDoubles(to, j).Add(w0.Mul(loadDoubles(r0, j))).Add(w1.Mul(loadDoubles(r1, j)))
			storeDoubles(sum.Add(w2.Mul(loadDoubles(r2, j))).Add(w3.Mul(loadDoubles(r3, j))), to, j)
		}
	}
	for ; r < len(weights); r++ {
		row, weight := startOfDoubles(rows[r*stride:]), allDoubles(weights[r])
		for j := 0; j < end; j += step {
			storeDoubles(loadDoubles(to, j).Add(weight.Mul(loadDoubles(row, j))), to, j)
		}
	}
	finish()
}

func squaredDistance(parts *[Chunk]float64, a, b []float64) {
	p, q, end := startOfDoubles(a), startOfDoubles(b), doubleSize*len(a)
	for first := 0; first < doubleSize*Chunk; first += 2 * step {
		var s0, s1 doubles
		for j := first; j < end; j += doubleSize * Chunk {
			d0, d1 := loadDoubles(p, j).Sub(loadDoubles(q, j)), loadDoubles(p, j+step).Sub(loadDoubles(q, j+step))
			s0, s1 = s0.Add(d0.Mul(d0)), s1.Add(d1.Mul(d1))
		}
		storeDoubles(s0, unsafe.Pointer(parts), first)
		storeDoubles(s1, unsafe.Pointer(parts), first+step)
	}
	finish()
}

func dot(parts *[Chunk]float64, a, b []float64) {
	p, q, end := startOfDoubles(a), startOfDoubles(b), doubleSize*len(a)
	for first := 0; first < doubleSize*Chunk; first += 2 * step {
		var s0, s1 doubles
		for j := first; j < end; j += doubleSize * Chunk {
			s0, s1 = s0.Add(loadDoubles(p, j).Mul(loadDoubles(q, j))), s1.Add(loadDoubles(p, j+step).Mul(loadDoubles(q, j+step)))
		}
		storeDoubles(s0, unsafe.Pointer(parts), first)
		storeDoubles(s1, unsafe.Pointer(parts), first+step)
	}
	finish()
}
