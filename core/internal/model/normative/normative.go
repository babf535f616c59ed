// Package normative holds one person's measure against a reference group's.
package normative

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Group is the covariates of a reference group, such as age and motion. There may be none.
type Group struct {
	Subjects   int
	Means      []float64
	Covariance [][]float64
}

// Describe returns the group whose covariates have those values, a list a covariate.
func Describe(subjects int, covariates [][]float64) Group {
	g := Group{Subjects: subjects}
	for _, first := range covariates {
		var row []float64
		for _, second := range covariates {
			row = append(row, stat.Covariance(first, second, nil))
		}
		g.Means, g.Covariance = append(g.Means, stat.Mean(first, nil)), append(g.Covariance, row)
	}
	return g
}

// solve returns the inverse covariance times the values, or nil if some covariate nearly follows from the others.
func (g Group) solve(values []float64) []float64 {
	n := len(g.Means)
	if n == 0 {
		return []float64{}
	}
	correlation, scaled, spreads := mat.NewSymDense(n, nil), make([]float64, n), make([]float64, n)
	for i, row := range g.Covariance {
		spreads[i] = math.Sqrt(row[i])
		for j := range i + 1 {
			correlation.SetSym(i, j, row[j]/(spreads[i]*spreads[j]))
		}
	}
	var factor mat.Cholesky
	solved := mat.NewVecDense(n, floats.DivTo(scaled, values, spreads))
	if floats.HasNaN(correlation.RawSymmetric().Data) || !factor.Factorize(correlation) || factor.Cond() > 1e4 || factor.SolveVecTo(solved, solved) != nil {
		return nil
	}
	floats.Div(scaled, spreads)
	return scaled
}

// IsSound reports whether the covariates all vary, each in a way of its own. The other methods need that.
func (g Group) IsSound() bool { return g.solve(g.Means) != nil }

// Norm is a measure in the group: its mean, its slope on each covariate, and the standard deviation that those leave.
type Norm struct {
	Mean   float64
	Slopes []float64
	Spread float64
}

func (g Group) freedom() float64 { return float64(g.Subjects - 1 - len(g.Means)) }

// Fit takes the covariates that gave the group, and each subject's value.
func (g Group) Fit(covariates [][]float64, values []float64) Norm {
	with := make([]float64, len(covariates))
	for i, covariate := range covariates {
		with[i] = stat.Covariance(covariate, values, nil)
	}
	mean, variance := stat.MeanVariance(values, nil)
	slopes := g.solve(with)
	left := max(variance-floats.Dot(slopes, with), 0) * float64(g.Subjects-1) / g.freedom()
	return Norm{mean, slopes, math.Sqrt(left)}
}

// Departure is how far a value lies from what is expected of it. Divided by its Spread, it follows Student's t.
type Departure struct{ Value, Spread, Freedom float64 }

// Depart holds a new person's value against the norm. A covariate that is NaN counts as the group's mean, and
// widens the spread by what it explains in the group. With d the person's covariates less their means,
//
//	spread² = s² (1 + 1/n + dᵀC⁻¹d/(n − 1))
func (g Group) Depart(norm Norm, covariates []float64, value float64) Departure {
	apart, unknown := make([]float64, len(covariates)), make([]float64, len(covariates))
	for i, covariate := range covariates {
		if math.IsNaN(covariate) {
			unknown[i] = norm.Slopes[i]
		} else {
			apart[i] = covariate - g.Means[i]
		}
	}
	n := float64(g.Subjects)
	variance := norm.Spread * norm.Spread * (1 + 1/n + floats.Dot(apart, g.solve(apart))/(n-1))
	for i, row := range g.Covariance {
		variance += unknown[i] * floats.Dot(row, unknown)
	}
	return Departure{value - norm.Mean - floats.Dot(norm.Slopes, apart), math.Sqrt(variance), g.freedom()}
}

// priorControls is how many local controls the reference's own spread counts for. It was not fitted.
const priorControls = 5

// AtSite allows for another site, given the departures of its own controls. It takes off their mean,
// and scales the spread by theirs, drawn toward the reference's.
func (d Departure) AtSite(controls []Departure) Departure {
	values, weights := make([]float64, len(controls)), make([]float64, len(controls))
	for i, control := range controls {
		values[i], weights[i] = control.Value, 1/(control.Spread*control.Spread)
	}
	offset, squares := stat.Mean(values, weights), 0.0
	for i, value := range values {
		squares += weights[i] * (value - offset) * (value - offset)
	}
	freedom := float64(len(controls) - 1 + priorControls)
	scale := (squares + priorControls) / freedom
	return Departure{d.Value - offset, math.Sqrt(scale * (d.Spread*d.Spread + 1/floats.Sum(weights))), freedom}
}

// Z returns the standard normal value that is as rare, and the two-sided p-value.
func (d Departure) Z() (z, p float64) {
	tail := max(distuv.StudentsT{Sigma: 1, Nu: d.Freedom}.CDF(-math.Abs(d.Value/d.Spread)), 1e-300)
	return math.Copysign(distuv.UnitNormal.Quantile(tail), d.Value), 2 * tail
}
