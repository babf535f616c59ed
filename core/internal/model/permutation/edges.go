package permutation

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/vector"
)

// EdgePermutations is the size of the null of a network's edges.
const EdgePermutations = 1999

// Slab is what some of a network's edges show. Slabs whose random numbers were the same are joined by [Join].
type Slab struct {
	// Estimates and T hold each edge's coefficient and |t|.
	Estimates, T []float32
	// Squares, Variances and Largest hold, for the subjects as they are and then for each permutation, the
	// sums over the standardised edges of coefficient² and of standard error², and the largest |t|. The ratio
	// of the sums tests the whole network, so a group that is only more variable does not pass for a different one.
	Squares, Variances, Largest []float32
}

// TestSlab tests edges that every subject has. values holds a row for each subject, and the
// design must be estimable.
//
// With the basis b and the weights W of the model, each statistic is a few sums over subjects:
//
//	cₖ = bₖᵀy,    standard error² = Σ Wᵢyᵢ² − Σ cₖ uₖᵀy,    uₖ = 2Wbₖ − Σ (bₖᵀWbₗ) bₗ
//
// So a permutation rearranges b, u and W, and one matrix product gives all edges.
func TestSlab(d Design, values [][]float32, rng *rand.Rand) (s Slab) {
	const atOnce = 8 // permutations, which divides their number and one
	m := d.over(make([]float64, len(d.X)))
	y, squares, spreads := m.standardise(d, values, &s)
	rows, p := slices.Concat(m.basis, m.errorRows()), len(m.basis)
	linear, quadratic := vector.NewTable(atOnce*len(rows), len(values)), vector.NewTable(atOnce, len(values))
	sums, variances := vector.NewTable(linear.Rows(), y.N), vector.NewTable(atOnce, y.N)
	for null := d.newShuffler(); len(s.Largest) <= EdgePermutations; {
		for at := range atOnce {
			for i, from := range null.order {
				scale := null.signs[i] * spreads[i] / spreads[from]
				quadratic.Row(at)[from] = float32(m.weights[i] * scale * scale)
				for r, row := range rows {
					linear.Data[(at*len(rows)+r)*linear.Stride+from] = float32(row[i] * scale)
				}
			}
			null.next(rng)
		}
		clear(sums.Data)
		clear(variances.Data)
		vector.AddProduct(sums, linear, y)
		vector.AddProduct(variances, quadratic, squares)
		for at := range atOnce {
			own, variance := sums.Slice(2*p*at, 2*p*(at+1)), variances.Row(at)[:y.N]
			for k := range p {
				products := own.Row(p + k)
				for e, c := range own.Row(k)[:y.N] {
					variance[e] -= float32(c * products[e])
				}
			}
			s.add(own.Row(p - 1)[:y.N], variance)
		}
	}
	return s
}

// add takes the statistics of one more arrangement of the subjects.
func (s *Slab) add(coefficients, variances []float32) {
	const rounding = 1e-7 // of a variance, since an edge has unit length
	var squareSum, varianceSum, largest float64
	for e, c := range coefficients {
		square, variance := float64(c)*float64(c), float64(variances[e])
		squareSum, varianceSum = squareSum+square, varianceSum+variance
		if variance < rounding {
			variance = rounding
		}
		if square > largest*variance {
			largest = square / variance
		}
		if s.Largest == nil {
			s.T = append(s.T, float32(math.Sqrt(square/variance)))
		}
	}
	s.Squares, s.Variances = append(s.Squares, float32(squareSum)), append(s.Variances, float32(varianceSum))
	s.Largest = append(s.Largest, float32(math.Sqrt(largest)))
}

// errorRows returns the vectors u of [TestSlab].
func (m *model) errorRows() (rows [][]float64) {
	for _, b := range m.basis {
		weighted := floats.MulTo(make([]float64, len(b)), m.weights, b)
		row := floats.ScaleTo(make([]float64, len(b)), 2, weighted)
		for _, other := range m.basis {
			floats.AddScaled(row, -floats.Dot(weighted, other), other)
		}
		rows = append(rows, row)
	}
	return rows
}

// standardise returns the edges without the nuisance and at unit length, and their squares. It
// gives the slab its estimates. It also returns the [model.spreads] of all edges together.
func (m *model) standardise(d Design, values [][]float32, s *Slab) (y, squares vector.Table, spreads []float64) {
	y, squares = vector.NewTable(len(values), len(values[0])), vector.NewTable(len(values), len(values[0]))
	nuisance, x := *m, m.basis[len(m.basis)-1]
	nuisance.basis = m.basis[:len(m.basis)-1]
	edge, left := make([]float64, len(values)), make([]float64, len(values))
	for e := range y.N {
		for i, row := range values {
			edge[i] = float64(row[e])
		}
		residuals, length := nuisance.residuals(edge)
		coefficient := floats.Dot(residuals, x)
		s.Estimates = append(s.Estimates, float32(coefficient/m.length))
		for i := 0; i < len(residuals) && length > 0; i++ {
			v, miss := residuals[i]/length, (residuals[i]-coefficient*x[i])/length
			y.Row(i)[e], squares.Row(i)[e] = float32(v), float32(v*v)
			left[i] += miss * miss
		}
	}
	return y, squares, m.spreads(d, left)
}

// Join returns the p-value of the whole network, and each edge's, corrected by the largest |t|.
func Join(slabs []Slab) (network float64, edges []float64) {
	const tie = 1e-5 // ties count, whatever their rounding
	ratios, largest := make([]float64, EdgePermutations+1), make([]float64, EdgePermutations+1)
	for i := range ratios {
		var squares, variances float64
		for _, s := range slabs {
			squares += float64(s.Squares[i])
			variances += float64(s.Variances[i])
			largest[i] = max(largest[i], float64(s.Largest[i]))
		}
		ratios[i] = squares / max(variances, 1e-12)
	}
	reaching := func(sorted []float64, observed float64) float64 {
		below, _ := slices.BinarySearch(sorted, observed-tie*math.Abs(observed))
		return float64(len(sorted)-below) / float64(len(sorted))
	}
	slices.Sort(largest)
	for _, s := range slabs {
		for _, t := range s.T {
			edges = append(edges, reaching(largest, float64(t)))
		}
	}
	return reaching(slices.Sorted(slices.Values(ratios)), ratios[0]), edges
}
