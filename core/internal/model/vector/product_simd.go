//go:build goexperiment.simd && (amd64 || wasm)

package vector

import "unsafe"

// tileRows returns the rows from i on. Past the table's end it repeats the last one, whose
// results are then stored more than once.
func tileRows(i, rows int) (i0, i1, i2, i3 int) {
	return i, min(i+1, rows-1), min(i+2, rows-1), min(i+3, rows-1)
}

func rowStart(t Table, i int) unsafe.Pointer { return unsafe.Add(start(t.Data), size*i*t.Stride) }

func addProduct(sums, a, b Table) {
	rows, end, stride := a.Rows(), size*a.N, size*b.Stride
	for i := 0; i < rows; i += tile {
		i0, i1, i2, i3 := tileRows(i, rows)
		a0, a1, a2, a3 := rowStart(a, i0), rowStart(a, i1), rowStart(a, i2), rowStart(a, i3)
		out0, out1, out2, out3 := rowStart(sums, i0), rowStart(sums, i1), rowStart(sums, i2), rowStart(sums, i3)
		for c := 0; c < stride; c += step {
			s0, s1, s2, s3 := load(out0, c), load(out1, c), load(out2, c), load(out3, c)
			for j, offset := 0, c; j < end; j, offset = j+size, offset+stride {
				v := load(start(b.Data), offset)
				s0, s1 = s0.Add(all(*at(a0, j)).Mul(v)), s1.Add(all(*at(a1, j)).Mul(v))
				s2, s3 = s2.Add(all(*at(a2, j)).Mul(v)), s3.Add(all(*at(a3, j)).Mul(v))
			}
			store(s0, out0, c)
			store(s1, out1, c)
			store(s2, out2, c)
			store(s3, out3, c)
		}
	}
	finish()
}

func dots(out []float64, a, b Table) {
	rows, others, stride := a.Rows(), b.Rows(), size*a.Stride
	var parts [tile][Chunk]float32
	for i := 0; i < rows; i += tile {
		i0, i1, i2, i3 := tileRows(i, rows)
		a0, a1, a2, a3 := rowStart(a, i0), rowStart(a, i1), rowStart(a, i2), rowStart(a, i3)
		for j := range others {
			other := rowStart(b, j)
			for first := 0; first < size*Chunk; first += step {
				var s0, s1, s2, s3 vec
				for c := first; c < stride; c += size * Chunk {
					v := load(other, c)
					s0, s1 = s0.Add(load(a0, c).Mul(v)), s1.Add(load(a1, c).Mul(v))
					s2, s3 = s2.Add(load(a2, c).Mul(v)), s3.Add(load(a3, c).Mul(v))
				}
				store(s0, start(parts[0][:]), first)
				store(s1, start(parts[1][:]), first)
				store(s2, start(parts[2][:]), first)
				store(s3, start(parts[3][:]), first)
			}
			finish()
			out[i0*others+j], out[i1*others+j] = total(&parts[0]), total(&parts[1])
			out[i2*others+j], out[i3*others+j] = total(&parts[2]), total(&parts[3])
		}
	}
}
