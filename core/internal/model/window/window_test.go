package window

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

func TestSliderMatchesGonum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const frames = 150
		nodes, width := rapid.IntRange(2, 6).Draw(t, "nodes"), 2*rapid.IntRange(2, 15).Draw(t, "half")
		offset := rapid.SampledFrom([]float64{0, 1e4, -1e6}).Draw(t, "offset")
		gain := rapid.SampledFrom([]float64{1, 1e-200, 1e200}).Draw(t, "gain")
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		series := make([][]float64, nodes)
		for i := range series {
			for range frames {
				series[i] = append(series[i], offset+rng.NormFloat64())
			}
		}
		series[0][rng.IntN(frames)] += rapid.SampledFrom([]float64{0, 1e3, 1e9}).Draw(t, "spike")
		for frame := range rapid.SampledFrom([]int{0, 40}).Draw(t, "flat") {
			series[1][60+frame] = 0.1
		}
		var values []float64
		for frame := range frames {
			for i := range series {
				values = append(values, gain*series[i][frame])
			}
		}

		slider := NewSlider(values, nodes, width)
		for start := 0; start+width <= frames; start += 1 + rng.IntN(50)/49*3 {
			x := slider.At(start)
			for i := range nodes {
				a := series[i][start : start+width]
				if flat := slices.Min(a) == slices.Max(a); flat != slider.Flat()[i] {
					t.Fatalf("window %d, node %d: flat is %v", start, i, !flat)
				}
				for j := range nodes {
					want := stat.Correlation(a, series[j][start:start+width], nil)
					if i == j {
						want = 1
					} else if slider.Flat()[i] || slider.Flat()[j] {
						want = 0
					}
					if got := x.Row(i)[j]; !(math.Abs(got-want) < 1e-7) {
						t.Fatalf("window %d, nodes %d and %d: got %v, want %v", start, i, j, got, want)
					}
				}
			}
		}
	})
}

func TestPlace(t *testing.T) {
	for pattern, want := range map[string][]int{
		"........":      {None, None, 0, 1, 2, 3, None, None},
		"....x....":     {None, None, 0, 1, 2, 2, 3, None, None},
		"xx.......":     {None, None, None, None, 0, 1, 2, None, None},
		"....xx....":    {None, None, 0, 1, 2, 2, 2, 3, None, None},
		"....xxx......": {None, None, 0, None, None, None, None, None, None, 4, 5, None, None},
	} {
		var kept []bool
		for _, frame := range pattern {
			kept = append(kept, frame == '.')
		}
		if got := Place(kept, 4); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", pattern, got, want)
		}
	}
}
