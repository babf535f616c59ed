package reference

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/model/meta"
	"brainstates/core/internal/model/normative"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/comparison"
)

func groupOf(r *result.Reference, subjects int) normative.Group {
	return normative.Group{Subjects: subjects, Means: r.Means, Covariance: r.Covariance}
}

// NearNormal returns a measure's value on the scale of its norm.
func NearNormal(m result.Measure, value float64) float64 {
	switch m.Of {
	case result.OfOccupancy:
		return math.Asin(math.Sqrt(min(value, 1)))
	case result.OfDwell:
		return math.Log(value)
	case result.OfSwitching:
		return math.Sqrt(value)
	}
	return value
}

// ScannerCode returns what stands for a scanner's name in a protocol, or "" for none.
func ScannerCode(name string) string {
	if name == "" {
		return ""
	}
	return fmt.Sprintf("%.4x", sha256.Sum256([]byte(name)))
}

// person is a run as the reference sees it.
type person struct {
	step.Run
	scanner            string
	covariates, values []float64
	// departures has one for each norm, whose Value is NaN where the run lacks the measure.
	departures []normative.Departure
}

func newPerson(pass *step.Pass, run step.Run, values []float64) person {
	ref, measures := pass.Settings.Protocol.Reference, result.MeasuresIn(pass.Settings.Protocol)
	p := person{Run: run, scanner: ScannerCode(comparison.Scanner(pass.Cohort, run))}
	for _, column := range ref.Covariates {
		p.covariates = append(p.covariates, comparison.Covariate(run, column))
	}
	for _, norm := range ref.Norms {
		value := values[slices.Index(measures, norm.Measure)]
		own := normative.Norm{Mean: norm.Mean, Slopes: norm.Slopes, Spread: norm.Spread}
		p.values = append(p.values, value)
		p.departures = append(p.departures, groupOf(ref, norm.Subjects).Depart(own, p.covariates, NearNormal(norm.Measure, value)))
	}
	return p
}

// stand holds each run against the reference, given the runs' values of all measures.
func stand(pass *step.Pass, values [][]float64) output {
	ref := pass.Settings.Protocol.Reference
	var people, controls []person
	for _, runs := range step.BySubject(pass.Runs) {
		first := len(people)
		for _, run := range runs {
			people = append(people, newPerson(pass, run, values[run.Index]))
		}
		// A subject counts once, and only with all that the reference allows for.
		at := slices.IndexFunc(people[first:], func(p person) bool {
			return comparison.Trait(p.Run, ref.Column) == ref.Level && !floats.HasNaN(p.covariates)
		})
		if at >= 0 && !withoutLocalControls(pass.Settings) {
			controls = append(controls, people[first+at])
		}
	}
	out := make(output, len(people))
	for _, p := range people {
		sched.Yield()
		local := slices.DeleteFunc(slices.Clone(controls), func(c person) bool { return c.scanner != p.scanner || c.Subject() == p.Subject() })
		if len(local) < LeastSubjects || (p.scanner != "" && p.scanner == ref.Scanner) {
			local = nil
		}
		own := &out[p.Index]
		own.ReferenceFit = fitOf(pass.Settings.Protocol, p, len(local))
		for _, s := range standingsOf(ref, p, local) {
			if s.Of == result.OfBlock {
				own.Reference = append(own.Reference, s)
			} else {
				own.ReferenceOther = append(own.ReferenceOther, s)
			}
		}
	}
	return out
}

func standingsOf(ref *result.Reference, p person, local []person) (all []result.Standing) {
	var ps []float64
	for i, departure := range p.departures {
		var controls []normative.Departure
		for _, control := range local {
			if !math.IsNaN(control.departures[i].Value) {
				controls = append(controls, control.departures[i])
			}
		}
		if math.IsNaN(departure.Value) || (local != nil && len(controls) < LeastSubjects) {
			continue
		}
		if local != nil {
			departure = departure.AtSite(controls)
		}
		z, uncorrected := departure.Z()
		all = append(all, result.Standing{Measure: ref.Norms[i].Measure, Value: p.values[i], Z: z, Percentile: 100 * distuv.UnitNormal.CDF(z)})
		ps = append(ps, uncorrected)
	}
	for i, corrected := range meta.Holm(ps) {
		all[i].P = corrected
	}
	return all
}

// What counts as unlike the reference: a covariate by its standard deviations, and the length and the TR by their ratios.
const farCovariate, farLength, farTR = 2.5, 1.25, 1.05

func fitOf(protocol *result.Protocol, p person, localControls int) *result.ReferenceFit {
	ref, fit := protocol.Reference, &result.ReferenceFit{LocalControls: localControls}
	judge := func(what string, known, far bool) {
		if !known {
			fit.Unknown = append(fit.Unknown, what)
		} else if far {
			fit.Outside = append(fit.Outside, what)
		}
	}
	isFar := func(a, b, ratio float64) bool { return max(a/b, b/a) > ratio }
	if localControls == 0 {
		judge("scanner", p.scanner != "" && ref.Scanner != "", p.scanner != ref.Scanner)
	}
	judge("TR", p.Source.TR > 0 && protocol.TR > 0, isFar(p.Source.TR, protocol.TR, farTR))
	judge("length", true, isFar(float64(p.KeptCount()), float64(ref.Frames), farLength))
	for i, value := range p.covariates {
		judge(ref.Covariates[i], !math.IsNaN(value), math.Abs(value-ref.Means[i]) > farCovariate*math.Sqrt(ref.Covariance[i][i]))
	}
	return fit
}
