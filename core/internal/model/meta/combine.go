// Package meta combines several sites' estimates of one effect.
//
// A site's estimate is weighted by its design alone, 1/[(XᵀX)⁻¹] at the tested column. Weights from the
// estimated errors would give more false alarms, since small sites misjudge their own error.
package meta

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a coefficient with its standard error, its weight and the error's degrees of freedom.
type Estimate struct{ Value, Error, Weight, Freedom float64 }

// Combine returns the mean of the sites' estimates by their weights. That is the estimate of one
// regression of all subjects in which each site has its own intercept and its own slopes on the
// covariates. Its degrees of freedom are Satterthwaite's.
func Combine(sites []Estimate) (all Estimate) {
	for _, site := range sites {
		all.Weight += site.Weight
	}
	variance, spread := 0.0, 0.0
	for _, site := range sites {
		share := site.Weight / all.Weight
		part := share * share * site.Error * site.Error
		all.Value += share * site.Value
		variance += part
		spread += part * part / site.Freedom
	}
	all.Error, all.Freedom = math.Sqrt(variance), variance*variance/spread
	return all
}

// Interval returns the 95% interval.
func (e Estimate) Interval() [2]float64 {
	half := e.Error * distuv.StudentsT{Sigma: 1, Nu: e.Freedom}.Quantile(0.975)
	return [2]float64{e.Value - half, e.Value + half}
}

// P returns the two-sided p-value against zero.
func (e Estimate) P() float64 {
	return 2 * distuv.StudentsT{Sigma: 1, Nu: e.Freedom}.CDF(-math.Abs(e.Value/e.Error))
}

// Heterogeneity is how much the sites' true effects seem to differ.
type Heterogeneity struct {
	// Share is I², the part of the estimates' variance that their errors do not explain. P is that of Cochran's Q.
	Share, P float64
	// Random is the mean effect over sites like these. It has no Weight.
	Random Estimate
}

// Differ needs two sites. The variance τ² between them is that of DerSimonian and Laird (1986). The
// random-effects error is that of Hartung and Knapp (2001), and never smaller than the plain one.
func Differ(sites []Estimate) Heterogeneity {
	freedom := float64(len(sites) - 1)
	weigh := func(between float64) (weights []float64, mean, q float64) {
		values := make([]float64, len(sites))
		for i, site := range sites {
			values[i], weights = site.Value, append(weights, 1/(site.Error*site.Error+between))
		}
		mean = stat.Mean(values, weights)
		for i, value := range values {
			q += weights[i] * (value - mean) * (value - mean)
		}
		return weights, mean, q
	}
	weights, _, q := weigh(0)
	excess, total := max(q-freedom, 0), floats.Sum(weights)
	weights, mean, left := weigh(excess / (total - floats.Dot(weights, weights)/total))
	return Heterogeneity{
		Share:  excess / max(q, freedom),
		P:      distuv.ChiSquared{K: freedom}.Survival(q),
		Random: Estimate{Value: mean, Error: math.Sqrt(max(left/freedom, 1) / floats.Sum(weights)), Freedom: freedom},
	}
}

// Holm returns p-values that are corrected over all of them, however they depend on one another (Holm, 1979).
func Holm(ps []float64) []float64 {
	sorted, order := append([]float64(nil), ps...), make([]int, len(ps))
	floats.Argsort(sorted, order)
	corrected, largest := make([]float64, len(ps)), 0.0
	for rank, p := range sorted {
		largest = max(largest, min(p*float64(len(ps)-rank), 1))
		corrected[order[rank]] = largest
	}
	return corrected
}
