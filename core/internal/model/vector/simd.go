//go:build goexperiment.simd && (amd64 || wasm)

package vector

import "unsafe"

// Offsets are in bytes. Bounds checks would cost WASM more than the arithmetic, so the
// exported functions make them beforehand.
const size, step = 4, 4 * lanes

func start(values []float32) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(values)) }

func store(v vec, p unsafe.Pointer, at int) { v.StoreArray((*[lanes]float32)(unsafe.Add(p, at))) }

func at(p unsafe.Pointer, offset int) *float32 { return (*float32)(unsafe.Add(p, offset)) }

func update(x, by *Table, sign float32) {
	end, stride, signs := size*x.N, size*x.Stride, all(sign)
	g, u, v := start(by.Row(0)), start(by.Row(1)), start(by.Row(2))
	for i := 0; i < end; i += size {
		row, gi, ui, vi := unsafe.Add(start(x.Data), i/size*stride), all(*at(g, i)), all(*at(u, i)), signs.Mul(all(*at(v, i)))
		for j := 0; j < end; j += step {
			store(load(row, j).Mul(gi.Mul(load(g, j))).Add(ui.Mul(load(u, j)).Add(vi.Mul(load(v, j)))), row, j)
		}
		*at(row, i) = 0
	}
	finish()
}

func addRows(into []float32, x *Table, terms []Term) {
	end, stride, data := size*x.N, size*x.Stride, start(x.Data)
	sums, squares := start(into), unsafe.Add(start(into), stride)
	for ; len(terms) >= group; terms = terms[group:] {
		r0, r1 := unsafe.Add(data, int(terms[0].Row)*stride), unsafe.Add(data, int(terms[1].Row)*stride)
		r2, r3 := unsafe.Add(data, int(terms[2].Row)*stride), unsafe.Add(data, int(terms[3].Row)*stride)
		s0, s1, s2, s3 := all(terms[0].Sign), all(terms[1].Sign), all(terms[2].Sign), all(terms[3].Sign)
		for j := 0; j < end; j += step {
			v0, v1, v2, v3 := load(r0, j), load(r1, j), load(r2, j), load(r3, j)
			w0, w1, w2, w3 := s0.Mul(v0), s1.Mul(v1), s2.Mul(v2), s3.Mul(v3)
			store(load(sums, j).Add(w0).Add(w1).Add(w2).Add(w3), sums, j)
			store(load(squares, j).Add(w0.Mul(v0)).Add(w1.Mul(v1)).Add(w2.Mul(v2)).Add(w3.Mul(v3)), squares, j)
		}
	}
	finish()
}

func score(scores, features *Table, weights []float32, k int) {
	end, stride := size*features.N, size*features.Stride
	for a := range k {
		row, own := unsafe.Add(start(scores.Data), a*stride), unsafe.Add(start(weights), size*a*(3*k+1))
		for j, constant := 0, all(*at(own, 0)); j < end; j += step {
			store(constant, row, j)
		}
		for f := 0; f < 3*k; f += 3 {
			p := unsafe.Add(start(features.Data), f*stride)
			q, r := unsafe.Add(p, stride), unsafe.Add(p, 2*stride)
			wp, wq, wr := all(*at(own, size*(f+1))), all(*at(own, size*(f+2))), all(*at(own, size*(f+3)))
			for j := 0; j < end; j += step {
				store(load(row, j).Add(wp.Mul(load(p, j)).Add(wq.Mul(load(q, j))).Add(wr.Mul(load(r, j)))), row, j)
			}
		}
	}
	data, one := start(scores.Data), all(1)
	for j := 0; j < end; j += step {
		var index, best vec
		top := load(data, j)
		for row := stride; row < k*stride; row += stride {
			v := load(data, row+j)
			index = index.Add(one)
			higher := v.Greater(top)
			top, best = v.IfElse(higher, top), index.IfElse(higher, best)
		}
		store(best, data, k*stride+j)
	}
	finish()
}

func join(gains []float32, terms *Table, links []float32, skip int) {
	stride, pairs, one, two, third, fifth := size*terms.Stride, start(links), all(1), all(2), all(1.0/3), all(0.2)
	for j := 0; j < size*terms.N; j += step {
		var total vec
		for b := range len(links) / 2 {
			if b == skip {
				continue
			}
			s, q, t := all(*at(pairs, 2*size*b)), all(*at(pairs, 2*size*b+size)), unsafe.Add(start(terms.Data), Terms*b*stride+j)
			x := load(t, 0).Add(s.Mul(load(t, stride).Add(s.Mul(load(t, 2*stride))))).Add(q.Mul(load(t, 3*stride)))
			z := x.Div(two.Add(x))
			square := z.Mul(z)
			total = total.Add(load(t, 5*stride).Sub(load(t, 4*stride).Mul(z).Mul(one.Add(square.Mul(third.Add(square.Mul(fifth)))))))
		}
		store(total, start(gains), j)
	}
	finish()
}

func deviations(x, normals *Table, totals []float32, labels []int) {
	var zero vec
	stride, sums, one, fall := size*x.Stride, start(totals), all(1), all(1.0/reach)
	k0, k1, k2, k3, k4, k5 := all(c0), all(c1), all(c2), all(c3), all(c4), all(c5)
	for i, a := range labels[:x.N] {
		row, centre, own := unsafe.Add(start(x.Data), i*stride), unsafe.Add(start(normals.Data), 3*a*stride), size*(i&^(Chunk-1))
		inverse, scale := unsafe.Add(centre, stride), unsafe.Add(centre, 2*stride)
		for j := 0; j < own+size*Chunk; j += step {
			u := load(row, j).Sub(load(centre, j)).Mul(load(inverse, j)).Abs()
			t := one.Sub(u.Mul(fall))
			t = t.Masked(t.Greater(zero))
			p := k5.Mul(t).Add(k4).Mul(t).Add(k3).Mul(t).Add(k2).Mul(t).Add(k1).Mul(t).Add(k0)
			d := load(scale, j).Mul(u.Add(p.Mul(t.Mul(t))))
			if j < own {
				d = d.Add(d)
			}
			store(load(sums, j).Add(d), sums, j)
		}
	}
	finish()
}
