//go:build goexperiment.simd && (amd64 || wasm)

package vector

import "unsafe"

// tileRows returns the rows from i on. Past the table's end it repeats the last one, whose
// results are then stored more than once.
func tileRows(i, rows int) (i0, i1, i2, i3 int) {
	return i, min(i+1, rows-1), min(i+2, rows-1), min(i+3, rows-1)
}

func rowStart(t Table, i int) unsafe.Pointer { return unsafe.Add(start(t.Data), size*i*t.Stride) }

// addProduct takes two vectors of each row at once. After an odd number it repeats the last.
func addProduct(sums, a, b Table) {
	rows, end, stride, data := a.Rows(), size*a.N, size*b.Stride, start(b.Data)
	for i := 0; i < rows; i += tile {
		i0, i1, i2, i3 := tileRows(i, rows)
		a0, a1, a2, a3 := rowStart(a, i0), rowStart(a, i1), rowStart(a, i2), rowStart(a, i3)
		out0, out1, out2, out3 := rowStart(sums, i0), rowStart(sums, i1), rowStart(sums, i2), rowStart(sums, i3)
		for c := 0; c < stride; c += 2 * step {
			d := min(c+step, stride-step)
			s0, s1, s2, s3 := load(out0, c), load(out1, c), load(out2, c), load(out3, c)
			t0, t1, t2, t3 := load(out0, d), load(out1, d), load(out2, d), load(out3, d)
			if rows-i <= tile/2 {
				for j, offset := 0, 0; j < end; j, offset = j+size, offset+stride {
					u, v, w0, w1 := load(data, offset+c), load(data, offset+d), all(*at(a0, j)), all(*at(a1, j))
					s0, t0, s1, t1 = s0.Add(w0.Mul(u)), t0.Add(w0.Mul(v)), s1.Add(w1.Mul(u)), t1.Add(w1.Mul(v))
				}
			} else {
				for j, offset := 0, 0; j < end; j, offset = j+size, offset+stride {
					u, v, w0, w1 := load(data, offset+c), load(data, offset+d), all(*at(a0, j)), all(*at(a1, j))
					s0, t0, s1, t1 = s0.Add(w0.Mul(u)), t0.Add(w0.Mul(v)), s1.Add(w1.Mul(u)), t1.Add(w1.Mul(v))
					w2, w3 := all(*at(a2, j)), all(*at(a3, j))
					s2, t2, s3, t3 = s2.Add(w2.Mul(u)), t2.Add(w2.Mul(v)), s3.Add(w3.Mul(u)), t3.Add(w3.Mul(v))
				}
				store(s2, out2, c)
				store(t2, out2, d)
				store(s3, out3, c)
				store(t3, out3, d)
			}
			store(s0, out0, c)
			store(t0, out0, d)
			store(s1, out1, c)
			store(t1, out1, d)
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
