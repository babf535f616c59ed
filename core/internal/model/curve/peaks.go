package curve

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// LeastRuns is the fewest whose peaks are tested.
	LeastRuns = 5
	// Shifts is the size of the null, and of the bootstrap.
	Shifts = 499
	level  = 0.05
)

// StepDown returns the function that gives a statistic its p-value, corrected by the
// largest statistic of each surrogate. Surrogates of the whole data are exact, and test
// the top statistic. If that stands, lesser ones are also held against surrogates
// without the signal, and are never surer than it.
func StepDown(whole, unshared []float64, top float64) func(float64) float64 {
	slices.Sort(whole)
	slices.Sort(unshared)
	p := func(null []float64, statistic float64) float64 {
		below, _ := slices.BinarySearch(null, statistic)
		return float64(1+len(null)-below) / float64(len(null)+1)
	}
	return func(statistic float64) float64 {
		if p(whole, top) > level {
			return p(whole, statistic)
		}
		return min(p(whole, statistic), max(p(whole, top), p(unshared, statistic)))
	}
}

// Peak is how sure a maximum of the group curve is.
type Peak struct {
	P         float64
	Low, High int // the frames at the ends of a 95% interval
}

// Runs is the curves of a cohort, all of one length, with the subject of each, from 0.
type Runs struct {
	Curves   [][]float64
	Subjects []int
}

// Test gives each of the group curve's peaks a p-value, from rotating each run's curve
// over its own frames. It also gives a 95% interval within that many frames, and the
// half width of a pointwise 95% band around the curve's shape, by resampling subjects.
func (r Runs) Test(peaks []int, reach int, rng *rand.Rand) (tested []Peak, band []float64) {
	frames := len(r.Curves[0])
	places, centred := make([][]int, len(r.Curves)), make([][]float64, len(r.Curves))
	for i, values := range r.Curves {
		for t, v := range values {
			if !math.IsNaN(v) {
				places[i], centred[i] = append(places[i], t), append(centred[i], v)
			}
		}
		own := stat.Mean(centred[i], nil)
		for j := range centred[i] {
			centred[i][j] -= own
		}
	}
	// mean averages the runs, each so often and rotated by so much.
	mean := func(values [][]float64, how func(run int) (times, by int)) (mean, counts []float64) {
		mean, counts = make([]float64, frames), make([]float64, frames)
		for i, own := range values {
			times, j := how(i)
			for _, t := range places[i] {
				mean[t], counts[t] = mean[t]+float64(times)*own[j], counts[t]+float64(times)
				j++
				if j == len(own) {
					j = 0
				}
			}
		}
		for t := range mean {
			mean[t] /= counts[t]
		}
		return mean, counts
	}
	null := func(values [][]float64) (largest []float64) {
		for range Shifts {
			shifted, _ := mean(values, func(i int) (int, int) { return 1, rng.IntN(max(len(values[i]), 1)) })
			largest = append(largest, largestProminence(shifted))
		}
		return largest
	}
	group, counts := mean(centred, func(int) (int, int) { return 1, 0 })
	unshared := make([][]float64, len(centred))
	for i, own := range centred {
		for j, t := range places[i] {
			unshared[i] = append(unshared[i], own[j])
			if counts[t] > 1 {
				unshared[i][j] = (own[j] - group[t]) / math.Sqrt(1-1/counts[t])
			}
		}
	}
	p := StepDown(null(centred), null(unshared), largestProminence(group))

	subjects := slices.Max(r.Subjects) + 1
	draws, tops := make([][]float64, frames), make([][]int, len(peaks))
	for range Shifts {
		times := make([]int, subjects)
		for range subjects {
			times[rng.IntN(subjects)]++
		}
		drawn, _ := mean(centred, func(i int) (int, int) { return times[r.Subjects[i]], 0 })
		for t, v := range drawn {
			if !math.IsNaN(v) {
				draws[t] = append(draws[t], v)
			}
		}
		for i, peak := range peaks {
			top := peak
			for t := max(peak-reach, 0); t <= min(peak+reach, frames-1); t++ {
				if drawn[t] > drawn[top] {
					top = t
				}
			}
			tops[i] = append(tops[i], top)
		}
	}
	for i, peak := range peaks {
		slices.Sort(tops[i])
		tested = append(tested, Peak{p(prominence(group, peak)), min(tops[i][Shifts/40], peak), max(tops[i][Shifts-1-Shifts/40], peak)})
	}
	band = Undefined(frames)
	for t, n := range counts {
		n = min(n, float64(subjects))
		if n > 1 && len(draws[t]) > 1 {
			band[t] = distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1-level/2) * math.Sqrt(n/(n-1)) * stat.StdDev(draws[t], nil)
		}
	}
	return tested, band
}

// prominence returns how far the curve falls from a peak, on the side where it falls
// less, before it rises higher or ends.
func prominence(values []float64, peak int) float64 {
	least := math.Inf(1)
	for _, step := range []int{-1, 1} {
		fall := 0.0
		for t := peak; t >= 0 && t < len(values) && !(values[t] > values[peak]); t += step {
			if values[peak]-values[t] > fall {
				fall = values[peak] - values[t]
			}
		}
		least = min(least, fall)
	}
	return least
}

// largestProminence returns the largest of any peak.
func largestProminence(values []float64) (largest float64) {
	rises, low := make([]float64, len(values)), math.Inf(1)
	for t, v := range values {
		if v < low {
			low = v
		}
		rises[t] = v - low
	}
	low = math.Inf(1)
	for t, v := range slices.Backward(values) {
		if v < low {
			low = v
		}
		if rises[t] > largest && v-low > largest {
			largest = min(rises[t], v-low)
		}
	}
	return largest
}
