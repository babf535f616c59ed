package window

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQuickDoesNotDriftFromItsTwin(t *testing.T) {
	const nodes, frames = 11, 5000
	for _, width := range []int{4, 30} {
		rng, values := rand.New(rand.NewPCG(1, 1)), make([]float64, frames*nodes)
		for frame := range frames {
			row, shared := values[frame*nodes:], rng.NormFloat64()
			for i := range nodes {
				row[i] = 10_000 + 20*(shared+rng.NormFloat64())
			}
			row[1], row[2], row[3] = row[1]*1e200, row[2]*1e-200, row[3]+5*float64(frame)
			// The first half has nothing that would make the sums afresh.
			if frame > frames/2 && frame%170 == 0 {
				row[4] = 1e9
			}
			if frame > frames/2 && frame%400 < 70 {
				row[5], row[6] = 7, row[6]*1e-9
			}
		}
		quick, exact, worst := NewQuick(values, nodes, width), NewSlider(values, nodes, width), 0.0
		for start := range frames - width + 1 {
			got, want := quick.Next(), exact.At(start)
			for i := range nodes {
				for j, v := range want.Row(i) {
					if i != j {
						worst = max(worst, math.Abs(float64(got.Row(i)[j])-v))
					}
				}
			}
			if !slices.Equal(quick.Flat(), exact.Flat()) {
				t.Fatalf("window %d: flat are %v", start, quick.Flat())
			}
		}
		if t.Logf("width %d: the largest error is %.1e", width, worst); !(worst < 5e-5) {
			t.Fail()
		}
	}
}
