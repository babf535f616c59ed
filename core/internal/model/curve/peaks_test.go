package curve

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

func TestLargestProminenceIsThatOfSomePeak(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values, want := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1, 2, 3.5, 7, math.NaN()}), 1, 20).Draw(t, "values"), 0.0
		for peak, v := range values {
			if !math.IsNaN(v) {
				want = max(want, prominence(values, peak))
			}
		}
		if got := largestProminence(values); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestASharedPeakStandsAndTheBandCovers(t *testing.T) {
	rng, covered, all := rand.New(rand.NewPCG(1, 1)), 0.0, 0.0
	shape := func(t int) float64 { return 3 * math.Exp(-float64((t-40)*(t-40))/30) }
	for range 10 {
		var runs Runs
		level, group := 0.0, make([]float64, 100)
		for run := range 12 {
			values := make([]float64, 100)
			for t := range values {
				values[t] = shape(t) + rng.NormFloat64()
				group[t] += values[t] / 12
				level += (values[t] - shape(t)) / 1200
			}
			runs.Curves, runs.Subjects = append(runs.Curves, values), append(runs.Subjects, run)
		}
		top := 35
		for t := 35; t <= 45; t++ {
			if group[t] > group[top] {
				top = t
			}
		}
		peaks, band := runs.Test([]int{top, 80}, 10, rng)
		if peaks[0].P > 0.01 || peaks[0].Low > 41 || peaks[0].High < 39 || peaks[1].P < 0.05 {
			t.Errorf("got %+v", peaks)
		}
		for t, half := range band {
			if all++; math.Abs(group[t]-level-shape(t)) <= half {
				covered++
			}
		}
	}
	if math.Abs(covered/all-0.95) > 0.025 {
		t.Errorf("the band covers %v", covered/all)
	}
}
