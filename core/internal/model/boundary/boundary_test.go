package boundary

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func TestCostMatchesTheLogDeterminant(t *testing.T) {
	const frames, d = 30, 4
	rng, scores := rand.New(rand.NewPCG(1, 1)), table(frames, d)
	s := &summary{runs: 1, counts: make([]float64, frames), basis: make([][]float64, d)}
	all := make([]int, frames)
	for frame, row := range scores {
		for k := range row {
			row[k] = float64(k) + rng.NormFloat64() + row[max(k-1, 0)]
		}
		s.counts[frame], all[frame] = 1, frame
	}
	p := newPool(s)
	p.add(0, all, scores, scores)

	// The steadying frames have mean 0 and covariance I.
	const from, to = 3, 21
	n, moments := float64(to-from+d+2), mat.NewSymDense(d, nil)
	mean := mat.NewVecDense(d, nil)
	for _, row := range scores[from:to] {
		moments.SymRankOne(moments, 1/n, mat.NewVecDense(d, row))
		mean.AddScaledVec(mean, 1/n, mat.NewVecDense(d, row))
	}
	moments.SymRankOne(moments, -1, mean)
	for k := range d {
		moments.SetSym(k, k, moments.At(k, k)+(d+2)/n)
	}
	if got, want := p.observed().cost(from, to), n*math.Log(mat.Det(moments)); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSurrogatesKeepAutocorrelationAndCensoring(t *testing.T) {
	const frames = 600
	for _, runs := range []int{1, 40} {
		rng := rand.New(rand.NewPCG(2, 2))
		c := Cohort{Runs: runs, Frames: frames, Nodes: 2}
		kept, values := make([][]int, runs), make([][]float64, runs)
		for run := range runs {
			var a, b float64
			for frame := range frames {
				if a, b = 0.8*a+rng.NormFloat64(), 0.8*b+rng.NormFloat64(); run%2 == 1 || frame/10 != 7 {
					kept[run], values[run] = append(kept[run], frame), append(values[run], a, b)
				}
			}
		}
		c.Load = func(run int) ([]int, []float64, error) { return kept[run], values[run], nil }
		overall, _ := summarise(c)
		pools, _ := overall.reduce(c, nil)
		data, surrogate := pools[0].observed(), pools[0].surrogates(rng)()
		memory := func(s *sequence) float64 {
			var sums []float64
			for at := range s.frames {
				sums = append(sums, s.totals[at+1][1]-s.totals[at][1])
			}
			return stat.Correlation(sums[1:], sums[:len(sums)-1], nil)
		}
		if math.Abs(memory(surrogate)-memory(data)) > 0.08 || memory(data) < 0.7 {
			t.Errorf("%d runs: the autocorrelation is %v, and %v in a surrogate", runs, memory(data), memory(surrogate))
		}
		for at, total := range data.totals {
			if math.Abs(surrogate.totals[at][0]-total[0]) > 1e-6 {
				t.Fatalf("%d runs: the counts differ at position %d", runs, at)
			}
		}
	}
}
