// Package boundary splits a recording where its mean or covariance changes, in one
// run or in a cohort that shares a timing.
//
// Each run is reduced to a few principal components, whitened, and made robust to
// heavy tails. Two neighbouring windows are compared by the Gaussian likelihood ratio
// of their frames, pooled over runs, at every frame and at several widths. The largest
// ratio anywhere in surrogate data gives p-values that are corrected over all of those.
// Frames count from 0.
package boundary

import (
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/model/curve"
)

const (
	// Level is the corrected p-value up to which a boundary stands.
	Level = 0.05
	// Surrogates is the size of the null.
	Surrogates = 199
	// caution raises every p-value. Surrogates are only nearly like a run that has two
	// ends, and without it simulated noise gives 6% of false alarms at a level of 5%.
	caution = 1.25
	// LeastShifted is the fewest runs whose null comes from shifting them against one
	// another. That of fewer comes from flipping the signs of their frequencies.
	LeastShifted = 5
)

// Cohort is runs with the same nodes, which are loaded one at a time.
type Cohort struct {
	Runs, Frames, Nodes int
	// Load returns the frames that a run has kept, rising, and their values, frame
	// after frame. The values are not changed.
	Load func(run int) (frames []int, values []float64, err error)
}

// Kind is what changes at a boundary.
type Kind string

// The kinds. Each is what remains when those before it are taken out of the data.
const (
	Activation   Kind = "activation"
	Amplitude    Kind = "amplitude"
	Connectivity Kind = "connectivity"
)

// Boundary is a change after which a new segment begins at the frame At.
type Boundary struct {
	At        int
	Low, High int // the ends of a 95% interval for At
	P         float64
	Kind      Kind
}

// Find returns the boundaries that stand, in order.
func Find(c Cohort, rng *rand.Rand) ([]Boundary, error) { return find(c, true, rng) }

// Place is [Find] without the kinds, which take as long again.
func Place(c Cohort, rng *rand.Rand) ([]Boundary, error) { return find(c, false, rng) }

func find(c Cohort, withKinds bool, rng *rand.Rand) ([]Boundary, error) {
	overall, err := summarise(c)
	if err != nil {
		return nil, err
	}
	pools, err := overall.reduce(c, nil)
	if err != nil {
		return nil, err
	}
	data, null := pools[0].observed(), pools[0].surrogates(rng)
	windows := plan(data, overall.memory)
	gains := windows.gains(data)
	if len(gains) == 0 {
		return nil, nil
	}

	// The null is abandoned as soon as nothing can stand any more.
	var whole, unshared []float64
	beaten, top := 0, slices.Max(gains)
	for range Surrogates {
		whole = append(whole, slices.Max(windows.gains(null())))
		if whole[len(whole)-1] >= top {
			beaten++
			if caution*float64(beaten+1) > Level*(Surrogates+1) {
				return nil, nil
			}
		}
	}
	// Something has changed, then. Shifted runs still carry that change, which would hide
	// lesser ones, so those are also held against what the runs do not share.
	null = pools[0].unshared().surrogates(rng)
	typical := 0.0
	for range Surrogates {
		surrogate := windows.gains(null())
		unshared, typical = append(unshared, slices.Max(surrogate)), typical+windows.typical(surrogate)/Surrogates
	}
	p := curve.StepDown(whole, unshared, top)
	found := windows.pick(gains, func(gain float64) float64 { return caution * p(gain) })
	locate(data, found, windows.least, max(1, typical/data.parameters()))

	boundaries := make([]Boundary, len(found))
	for i, f := range found {
		boundaries[i] = Boundary{At: data.frames[f.at-1] + 1, Low: data.frames[f.low-1] + 1, High: data.frames[f.high], P: f.p}
	}
	if !withKinds {
		return boundaries, nil
	}
	return boundaries, classify(c, overall, boundaries, found, rng)
}

// classify tests each boundary again without the evoked response, and then with
// each side rescaled too.
func classify(c Cohort, overall *summary, boundaries []Boundary, found []candidate, rng *rand.Rand) error {
	if len(found) == 0 {
		return nil
	}
	pools, err := overall.reduce(c, overall.corrections(boundaries))
	if err != nil {
		return err
	}
	for i := range boundaries {
		boundaries[i].Kind = Activation
	}
	for v, kind := range []Kind{Amplitude, Connectivity} {
		data, null := pools[v].observed(), pools[v].unshared().surrogates(rng)
		gain := func(s *sequence, i int) float64 {
			from, to := between(found, i, len(s.frames))
			return s.gain(from, found[i].at, to)
		}
		observed, beaten := make([]float64, len(found)), make([]int, len(found))
		for i := range found {
			observed[i] = gain(data, i)
		}
		for range Surrogates {
			surrogate := null()
			for i := range found {
				if gain(surrogate, i) >= observed[i] {
					beaten[i]++
				}
			}
		}
		for i := range boundaries {
			// The level is shared among the boundaries, as far as the null's size allows.
			if float64(beaten[i]+1)/(Surrogates+1) <= max(Level/float64(len(found)), 1.0/(Surrogates+1)) {
				boundaries[i].Kind = kind
			}
		}
	}
	return nil
}
