package normative

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestOneInTwentyLiesOutside(t *testing.T) {
	const trials, subjects = 4000, 20
	rng := rand.New(rand.NewPCG(1, 1))
	person := func(shift, noise float64) (covariates []float64, value float64) {
		age := 40 + 10*rng.NormFloat64()
		motion := 0.005*age + 0.05*rng.NormFloat64()
		return []float64{age, motion}, shift + 0.05*age + 8*motion + noise*rng.NormFloat64()
	}
	outside := map[string]float64{}
	for range trials {
		covariates, values := make([][]float64, 2), []float64{}
		for range subjects {
			own, value := person(0, 1)
			covariates[0], covariates[1], values = append(covariates[0], own[0]), append(covariates[1], own[1]), append(values, value)
		}
		group := Describe(subjects, covariates)
		norm := group.Fit(covariates, values)
		depart := func(shift, noise float64) Departure {
			own, value := person(shift, noise)
			return group.Depart(norm, own, value)
		}
		var controls []Departure
		for range 10 {
			controls = append(controls, depart(2, 1.2))
		}
		_, value := person(0, 1)
		for name, d := range map[string]Departure{
			"known": depart(0, 1), "unknown": group.Depart(norm, []float64{math.NaN(), math.NaN()}, value), "another site": depart(2, 1.2).AtSite(controls),
		} {
			if z, _ := d.Z(); math.Abs(z) > 1.96 {
				outside[name] += 1.0 / trials
			}
		}
	}
	for _, name := range []string{"known", "unknown", "another site"} {
		if outside[name] < 0.03 || outside[name] > 0.07 {
			t.Errorf("%s: %.3f lie outside", name, outside[name])
		}
	}
	if Describe(3, [][]float64{{1, 2, 3}, {2, 4, 6}}).IsSound() || Describe(3, [][]float64{{1, 1, 1}}).IsSound() || !Describe(3, nil).IsSound() {
		t.Error("covariates must vary in their own ways, and need not be there")
	}
}
