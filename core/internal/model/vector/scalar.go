package vector

// The conversions to float32 keep a compiler from fusing operations.

func updateScalar(x, by *Table, sign float32) {
	g, u, v := by.Row(0)[:x.N], by.Row(1)[:x.N], by.Row(2)[:x.N]
	for i := range x.N {
		row, gi, ui, vi := x.Row(i)[:x.N], g[i], u[i], sign*v[i]
		for j, old := range row {
			row[j] = float32(old*(gi*g[j])) + (float32(ui*u[j]) + float32(vi*v[j]))
		}
		row[i] = 0
	}
}

func addRowsScalar(into []float32, x *Table, terms []Term) {
	sums, squares := into[:x.N], into[x.Stride:][:x.N]
	for _, term := range terms {
		for j, v := range x.Row(int(term.Row))[:x.N] {
			signed := float32(term.Sign * v)
			sums[j], squares[j] = sums[j]+signed, squares[j]+float32(signed*v)
		}
	}
}

func scoreScalar(scores, features *Table, weights []float32, k int) {
	n := features.N
	for a := range k {
		row, own := scores.Row(a)[:n], weights[a*(3*k+1):]
		for j := range row {
			row[j] = own[0]
		}
		for f := 0; f < 3*k; f += 3 {
			p, q, r := features.Row(f)[:n], features.Row(f + 1)[:n], features.Row(f + 2)[:n]
			wp, wq, wr := own[f+1], own[f+2], own[f+3]
			for j := range row {
				row[j] += float32(wp*p[j]) + float32(wq*q[j]) + float32(wr*r[j])
			}
		}
	}
	for j := range n {
		best := 0
		for a := 1; a < k; a++ {
			if scores.Data[a*scores.Stride+j] > scores.Data[best*scores.Stride+j] {
				best = a
			}
		}
		scores.Data[k*scores.Stride+j] = float32(best)
	}
}

func joinScalar(gains []float32, terms *Table, links []float32, skip int) {
	clear(gains)
	for b := range len(links) / 2 {
		s, q, stride := links[2*b], links[2*b+1], terms.Stride
		for j := 0; j < terms.N && b != skip; j++ {
			t := terms.Data[Terms*b*stride+j:]
			x := t[0] + float32(s*(t[stride]+float32(s*t[2*stride]))) + float32(q*t[3*stride])
			z := x / (2 + x)
			square := z * z
			gains[j] += t[5*stride] - float32(t[4*stride]*z*(1+float32(square*(1.0/3+float32(square*0.2)))))
		}
	}
}

// deviationsScalar counts twice what lies left of the chunk that holds a row's diagonal,
// and nothing to its right.
func deviationsScalar(x, normals *Table, totals []float32, labels []int) {
	for i, a := range labels[:x.N] {
		own, centre, inverse, scale := i/Chunk*Chunk, normals.Row(3*a), normals.Row(3*a+1), normals.Row(3*a+2)
		for j, v := range x.Row(i)[:min(own+Chunk, x.N)] {
			d := float32(scale[j] * Deviation((v-centre[j])*inverse[j]))
			if j < own {
				d += d
			}
			totals[j] += d
		}
	}
}
