package vector

// tile is how many rows of the left table a kernel takes at once.
const tile = 4

// Rows returns how many rows the table has.
func (t Table) Rows() int { return len(t.Data) / t.Stride }

// Slice returns the rows from one up to another, which share the table's values.
func (t Table) Slice(from, to int) Table {
	return Table{t.N, t.Stride, t.Data[from*t.Stride : to*t.Stride]}
}

// AddProduct adds the matrix product a b to sums. a has a row for each of sums, and a
// column for each row of b.
func AddProduct(sums, a, b Table) {
	sums.holds(a.Rows(), &b)
	b.holds(a.N, &b)
	a.holds(0, &a)
	if enabled {
		addProduct(sums, a, b)
	} else {
		addProductScalar(sums, a, b)
	}
}

// Dots sets out[i m + j] to the dot product of row i of a with row j of b, which has m rows.
// The padding of both must be zero.
func Dots(out []float64, a, b Table) {
	a.holds(0, &b)
	b.holds(0, &a)
	out = out[:a.Rows()*b.Rows()]
	if enabled {
		dots(out, a, b)
	} else {
		dotsScalar(out, a, b)
	}
}

// total ends a dot product, which has been summed in Chunk interleaved parts.
func total[T float32 | float64](p *[Chunk]T) float64 {
	return float64(((p[0] + p[1]) + (p[2] + p[3])) + ((p[4] + p[5]) + (p[6] + p[7])))
}

func addProductScalar(sums, a, b Table) {
	for i := range a.Rows() {
		row := sums.Row(i)
		for j, weight := range a.Row(i)[:a.N] {
			for c, v := range b.Row(j)[:len(row)] {
				row[c] += float32(weight * v)
			}
		}
	}
}

func dotsScalar(out []float64, a, b Table) {
	for i := range a.Rows() {
		for j := range b.Rows() {
			var parts [Chunk]float32
			other := b.Row(j)
			for c, v := range a.Row(i) {
				parts[c%Chunk] += float32(v * other[c])
			}
			out[i*b.Rows()+j] = total(&parts)
		}
	}
}
