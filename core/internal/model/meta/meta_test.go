package meta

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"brainstates/core/internal/model/permutation"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// site draws subjects of two unequal groups, with an age that goes with the group and with the value.
type site struct{ group, ones, age, values []float64 }

func drawSite(rng *rand.Rand, subjects int, effect, noise float64) (s site) {
	level := rng.NormFloat64()
	for i := range subjects {
		group := float64(min(i%3, 1))
		age := 20 + 2*group + 5*rng.NormFloat64()
		s.group, s.ones, s.age = append(s.group, group), append(s.ones, 1), append(s.age, age)
		s.values = append(s.values, level+0.1*age+effect*group+noise*rng.NormFloat64())
	}
	return s
}

func fit(values, tested []float64, others ...[]float64) Estimate {
	f := permutation.Design{X: tested, Nuisance: others}.Fit(values)
	return Estimate{f.Value, f.Error, f.Weight, f.Freedom}
}

func (s site) fit() Estimate { return fit(s.values, s.group, s.age) }

// byMatrices is the slow twin of a site's fit, for the first column.
func byMatrices(columns [][]float64, values []float64) Estimate {
	n := len(values)
	x := mat.NewDense(len(columns), n, slices.Concat(columns...)).T()
	var inverse, shares, hat, weighted, square mat.Dense
	inverse.Mul(x.T(), x)
	if err := inverse.Inverse(&inverse); err != nil {
		panic(err)
	}
	shares.Mul(&inverse, x.T())
	hat.Mul(x, &shares)
	variance, maker, c := 0.0, mat.NewDense(n, n, nil), mat.NewDiagDense(n, nil)
	for i := range n {
		maker.Set(i, i, 1)
		c.SetDiag(i, shares.At(0, i)*shares.At(0, i)/(1-hat.At(i, i)))
		residual := values[i] - floats.Dot(hat.RawRowView(i), values)
		variance += c.At(i, i) * residual * residual
	}
	maker.Sub(maker, &hat)
	weighted.Mul(c, maker)
	square.Mul(&weighted, &weighted)
	return Estimate{floats.Dot(shares.RawRowView(0), values), math.Sqrt(variance), 1 / inverse.At(0, 0), weighted.Trace() * weighted.Trace() / square.Trace()}
}

func TestFitMatchesTheMatrixFormulas(t *testing.T) {
	s := drawSite(rand.New(rand.NewPCG(1, 1)), 23, 0.5, 1)
	got, want := s.fit(), byMatrices([][]float64{s.group, s.ones, s.age}, s.values)
	if !floats.EqualApprox([]float64{got.Value, got.Error, got.Weight, got.Freedom}, []float64{want.Value, want.Error, want.Weight, want.Freedom}, 1e-9) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// The pooled analysis has all subjects in one regression, with a term for each site.
func TestCombiningHasThePowerOfPoolingAndCovers(t *testing.T) {
	const studies, effect = 1000, 0.45
	rng, sizes := rand.New(rand.NewPCG(2, 2)), []int{15, 18, 24, 40, 70}
	var found, foundPooled, covered, coveredAtRandom, alarms float64
	for range studies {
		var estimates, varied, null []Estimate
		var values []float64
		columns := make([][]float64, 2+len(sizes))
		for at, subjects := range sizes {
			noise := 0.7 + 0.6*rng.Float64()
			s := drawSite(rng, subjects, effect, noise)
			estimates, null = append(estimates, s.fit()), append(null, drawSite(rng, subjects, 0, noise).fit())
			varied = append(varied, drawSite(rng, subjects, effect+0.4*rng.NormFloat64(), noise).fit())
			values, columns[0], columns[1] = append(values, s.values...), append(columns[0], s.group...), append(columns[1], s.age...)
			for other := range sizes {
				columns[2+other] = append(columns[2+other], slices.Repeat([]float64{count(other == at)}, subjects)...)
			}
		}
		covers := func(e Estimate) float64 { return count(e.Interval()[0] <= effect && effect <= e.Interval()[1]) }
		found += count(Combine(estimates).P() <= 0.05)
		foundPooled += count(fit(values, columns[0], columns[1:]...).P() <= 0.05)
		covered += covers(Combine(estimates))
		coveredAtRandom += covers(Differ(varied).Random)
		alarms += count(Combine(null).P() <= 0.05)
	}
	t.Logf("power %v and pooled %v; coverage %v and with random effects %v; false alarms %v", found/studies, foundPooled/studies, covered/studies, coveredAtRandom/studies, alarms/studies)
	if found < 0.9*foundPooled || min(covered, coveredAtRandom) < 0.92*studies || alarms > 0.07*studies {
		t.Error("want 90% of the pooled power, 92% coverage and few false alarms")
	}
}

func count(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func TestHeterogeneityByHand(t *testing.T) {
	// With equal errors of 1, Q is the sum of squares, 8. Then τ² = 8/2 − 1 and the mean's variance is (1 + τ²)/3.
	h := Differ([]Estimate{{Value: 0, Error: 1}, {Value: 2, Error: 1}, {Value: 4, Error: 1}})
	if !floats.EqualApprox([]float64{h.Share, h.P, h.Random.Value, h.Random.Error}, []float64{0.75, math.Exp(-4), 2, math.Sqrt(4.0 / 3)}, 1e-9) {
		t.Errorf("got %+v", h)
	}
	if got := Holm([]float64{0.04, 0.01, 0.03, 0.5}); !floats.EqualApprox(got, []float64{0.09, 0.04, 0.09, 0.5}, 1e-12) {
		t.Errorf("Holm gives %v", got)
	}
}
