// Package vector holds the inner loops of the models: for WASM SIMD and AVX2 in a build with
// GOEXPERIMENT=simd, and as scalar twins for any other build or processor. Tables are in single
// precision.
//
// No kernel adds across lanes or fuses a multiplication with an addition, so all three
// give the same bits.
package vector

// Chunk is the most lanes of any vector. Rows are padded to a multiple of it.
const Chunk = 8

// Table is rows of N values. Each is padded to Stride with values that mean nothing.
type Table struct {
	N, Stride int
	Data      []float32
}

// NewTable returns a table of zeros.
func NewTable(rows, n int) Table {
	stride := (n + Chunk - 1) / Chunk * Chunk
	return Table{n, stride, make([]float32, rows*stride)}
}

// Row returns row i with its padding.
func (t Table) Row(i int) []float32 { return t.Data[i*t.Stride:][:t.Stride] }

// holds panics unless the table has the shape on which a kernel, which checks no bounds, relies.
func (t *Table) holds(rows int, like *Table) {
	if t.N != like.N || t.Stride != like.Stride || t.Stride < t.N || t.Stride%Chunk != 0 || len(t.Data) < rows*t.Stride {
		panic("vector: a table has the wrong shape")
	}
}

// Update sets x[i][j] to x[i][j] g[i] g[j] + u[i] u[j] + sign v[i] v[j], and the diagonal
// to 0. by holds the rows g, u and v.
func Update(x, by *Table, sign float32) {
	x.holds(x.N, x)
	by.holds(3, x)
	if enabled {
		update(x, by, sign)
	} else {
		updateScalar(x, by, sign)
	}
}

// Term is a row of a table, with a sign of 1 or −1.
type Term struct {
	Row  int32
	Sign float32
}

// group is how many terms are added in one pass.
const group = 4

// AddRows adds the signed rows of x to the row at of sums, and their signed squares to
// the row after it. It may overwrite the spare capacity of terms.
func AddRows(sums *Table, at int, x *Table, terms []Term) {
	sums.holds(at+2, x)
	x.holds(x.N, x)
	for _, t := range terms {
		_ = x.Data[int(t.Row)*x.Stride+x.Stride-1]
	}
	for len(terms)%group != 0 {
		terms = append(terms, Term{})
	}
	if enabled {
		addRows(sums.Data[at*x.Stride:], x, terms)
	} else {
		addRowsScalar(sums.Data[at*x.Stride:], x, terms)
	}
}

// Score fills k rows of scores, and in the row after them puts the index of each column's
// highest. Row a is a constant plus a weighted sum of the 3k rows of features. weights
// holds, for each a, that constant and then those weights.
func Score(scores, features *Table, weights []float32, k int) {
	scores.holds(k+1, features)
	features.holds(3*k, features)
	weights = weights[:k*(3*k+1)]
	if enabled {
		score(scores, features, weights, k)
	} else {
		scoreScalar(scores, features, weights, k)
	}
}

// Terms is how many rows [Join] takes for each pair of links.
const Terms = 6

// Join sets the one row of gains to the sum, over the pairs (s, q) in links but the one at
// skip, of
//
//	t₅ − t₄ (z + z³/3 + z⁵/5),    z = x/(2 + x),    x = t₀ + s (t₁ + s t₂) + q t₃
//
// where t₀ to t₅ are the pair's rows of terms. For x ≥ 0 the series is below ½ log(1 + x).
func Join(gains, terms *Table, links []float32, skip int) {
	gains.holds(1, terms)
	terms.holds(len(links)/2*Terms, terms)
	if enabled {
		join(gains.Data, terms, links, skip)
	} else {
		joinScalar(gains.Data, terms, links, skip)
	}
}

// Deviations returns the sum of σ E|(x[i][j] − μ)/σ − Z| over a symmetric x, for a standard
// normal Z. The rows of normals from 3 labels[i] on give row i its μ, 1/σ and σ, which must
// be symmetric too. totals is one row to work in.
func Deviations(x, normals, totals *Table, labels []int) (sum float64) {
	x.holds(x.N, x)
	totals.holds(1, x)
	for _, a := range labels[:x.N] {
		_ = normals.Data[(3*a+3)*x.Stride-1]
	}
	clear(totals.Data)
	if enabled {
		deviations(x, normals, totals.Data, labels)
	} else {
		deviationsScalar(x, normals, totals.Data, labels)
	}
	for _, total := range totals.Data[:x.N] {
		sum += float64(total)
	}
	return sum
}

// E|u − Z| is |u| plus t² times this polynomial in t = max(0, 1 − |u|/reach), which is a
// least-squares fit.
const (
	reach                  = 4
	c0, c1, c2, c3, c4, c5 = 0.031175414, -0.39538075, 2.2996508, -5.8814969, 7.8841532, -3.140282
)

// Deviation is E|u − Z| as [Deviations] has it.
func Deviation(u float32) float32 {
	u = max(u, -u)
	t := 1 - float32(u*(1.0/reach))
	if t < 0 {
		t = 0
	}
	p := float32(c5*t) + c4
	p = float32(p*t) + c3
	p = float32(p*t) + c2
	p = float32(p*t) + c1
	p = float32(p*t) + c0
	return u + float32(p*(t*t))
}
