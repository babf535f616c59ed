package permutation

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func welch(y []float64, second uint) float64 {
	var groups [2][]float64
	for i, v := range y {
		groups[second>>i&1] = append(groups[second>>i&1], v)
	}
	a, varianceA := stat.MeanVariance(groups[0], nil)
	b, varianceB := stat.MeanVariance(groups[1], nil)
	return math.Abs(b-a) / math.Sqrt(varianceA/float64(len(groups[0]))+varianceB/float64(len(groups[1])))
}

func TestPValuesAreThoseOfAllRelabellings(t *testing.T) {
	measures := [][]float64{{1, 3, 2, 5, 2.5, 4, 7, 3.5, 9, 6, 4.2}, {2, 1, 4, 3, 8, 2.2, 5, 1.5, 7, 6, 6.6}}
	const observed = 0b11111100000
	var all, beaten, beatenByAny float64
	for second := range uint(1 << 11) {
		if bits.OnesCount(second) == 6 {
			if all++; welch(measures[0], second) >= welch(measures[0], observed) {
				beaten++
			}
			if max(welch(measures[0], second), welch(measures[1], second)) >= welch(measures[0], observed) {
				beatenByAny++
			}
		}
	}
	e := Test(Design{X: []float64{0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}}, measures, rand.New(rand.NewPCG(1, 1)))[0]
	if math.Abs(e.P-beaten/all) > 0.008 || math.Abs(e.Corrected-beatenByAny/all) > 0.01 {
		t.Errorf("got %+v, want %g and %g", e, beaten/all, beatenByAny/all)
	}
}

func TestEstimateIsThatOfLeastSquares(t *testing.T) {
	rng, columns := rand.New(rand.NewPCG(2, 2)), mat.NewDense(20, 4, nil)
	columns.Apply(func(_, c int, _ float64) float64 { return 1 + float64(c)*rng.NormFloat64() }, columns)
	var want mat.Dense
	if err := want.Solve(columns.Slice(0, 19, 0, 3), columns.Slice(0, 19, 3, 4)); err != nil {
		t.Fatal(err)
	}
	columns.Set(19, 3, math.NaN())
	nuisance := mat.Col(nil, 2, columns)
	got := Test(Design{X: mat.Col(nil, 1, columns), Nuisance: [][]float64{nuisance, nuisance}}, [][]float64{mat.Col(nil, 3, columns), nuisance, make([]float64, 20)}, rng)
	if math.Abs(got[0].Estimate-want.At(1, 0)) > 1e-10 || got[1] != nil || got[2] != nil {
		t.Errorf("got %v and %v, want %g and none", got[0], got[1:], want.At(1, 0))
	}
	if (Design{X: nuisance, Nuisance: [][]float64{nuisance}}).Estimable() {
		t.Error("a regressor that is its own nuisance passes")
	}
}

func TestDegreesOfFreedomAreThoseOfTheMatrices(t *testing.T) {
	const n = 20
	for _, last := range []float64{0.5, 10, 500} {
		rng, columns := rand.New(rand.NewPCG(4, 4)), mat.NewDense(n, 3, nil)
		columns.Apply(func(_, c int, _ float64) float64 { return 1 + float64(c)*rng.NormFloat64() }, columns)
		columns.Set(n-1, 1, last)
		var inverse, hat, product mat.Dense
		if err := inverse.Solve(columns, mat.NewDiagDense(n, slices.Repeat([]float64{1}, n))); err != nil {
			t.Fatal(err)
		}
		hat.Mul(columns, &inverse)
		product.Apply(func(i, j int, h float64) float64 {
			return inverse.At(1, i) * inverse.At(1, i) / (1 - hat.At(i, i)) * (map[bool]float64{true: 1}[i == j] - h)
		}, &hat)
		want := mat.Trace(&product) * mat.Trace(&product)
		product.Pow(&product, 2)
		want /= mat.Trace(&product)
		got := Design{X: mat.Col(nil, 1, columns), Nuisance: [][]float64{mat.Col(nil, 2, columns)}}.over(make([]float64, n)).degrees
		if math.Abs(got-want) > 1e-6*want {
			t.Errorf("with a score of %g: got %g, want %g", last, got, want)
		}
	}
}

func TestLevelAndCoverage(t *testing.T) {
	const studies, n = 150, 30
	for _, kind := range []string{"unequal groups", "confounded score", "paired"} {
		rng, alarms, covered := rand.New(rand.NewPCG(3, uint64(len(kind)))), 0, 0
		for range studies {
			d := Design{X: slices.Repeat([]float64{1}, n), Nuisance: [][]float64{make([]float64, n)}, Paired: kind == "paired", Score: kind == "confounded score"}
			measures := [][]float64{make([]float64, n), make([]float64, n)}
			for i := range n {
				spread, motion := 1.0, rng.NormFloat64()+0.5
				if d.Score {
					d.X[i] = motion + rng.NormFloat64()
				} else if !d.Paired && i >= 10 {
					d.X[i], spread = 0, 0.4
				}
				d.Nuisance[0][i], measures[0][i], measures[1][i] = motion, 2*motion+spread*rng.NormFloat64(), rng.ExpFloat64()-rng.ExpFloat64()
				if rng.IntN(8) == 0 {
					measures[1][i] = math.NaN()
				}
			}
			e := Test(d, measures, rng)
			if min(e[0].Corrected, e[1].Corrected) <= 0.05 {
				alarms++
			}
			if e[0].Interval[0] <= 0 && e[0].Interval[1] >= 0 {
				covered++
			}
		}
		if t.Logf("%s: %d false alarms, and %d intervals that cover, of %d", kind, alarms, covered, studies); alarms > 16 || covered < 134 {
			t.Fail()
		}
	}
}
