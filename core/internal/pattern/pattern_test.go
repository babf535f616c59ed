package pattern

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/partition"
)

func normal(rng *rand.Rand, size int, deviation float64) (x []float64) {
	for range size {
		x = append(x, deviation*rng.NormFloat64())
	}
	return x
}

// cohort has two sites, and subjects, that differ by that many times what its k patterns do.
func cohort(rng *rand.Rand, runs, k int, offset float64) (units [][]Run, truth []int) {
	const size = 60
	var centres [][]float64
	for range k {
		centres = append(centres, normal(rng, size, 1))
	}
	sites := [][]float64{normal(rng, size, offset), normal(rng, size, offset)}
	for u := range runs {
		var run Run
		own := normal(rng, size, offset)
		for range 3 + rng.IntN(5) {
			truth, run.Frames = append(truth, rng.IntN(k)), append(run.Frames, float64(20+rng.IntN(60)))
			for half := range run.Edges {
				x := normal(rng, size, 5/math.Sqrt(run.Frames[len(run.Frames)-1]))
				for _, part := range [][]float64{own, sites[u%2], centres[truth[len(truth)-1]]} {
					floats.Add(x, part)
				}
				run.Edges[half] = append(run.Edges[half], x)
			}
		}
		units = append(units, []Run{run})
	}
	return units, truth
}

func TestPatternsAreFoundUnderLargerStableDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, k := range []int{1, 2, 3, 5} {
		for _, offset := range []float64{0, 2} {
			units, truth := cohort(rng, 30, k, offset)
			set, trials := Find(units, rng)
			if max(len(set.Centres), 1) != k {
				t.Errorf("%d patterns, offsets of %g: found %d in %.3f", k, offset, len(set.Centres), trials)
			} else if k > 1 {
				var labels []int
				for _, runs := range units {
					labels = append(labels, set.Assign(runs[0])...)
				}
				if index := partition.AdjustedRand(labels, truth); index < 0.9 || trials[k-2].Stability < 0.8 {
					t.Errorf("%d patterns, offsets of %g: an index of %.2f, and %.3f", k, offset, index, trials)
				}
			}
		}
	}
}

func TestCostIsThatOfTheBestOffset(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	units, labels := cohort(rng, 1, 3, 1)
	run, set := units[0][0].whole(), Set{Centres: [][]float64{normal(rng, 60, 1), normal(rng, 60, 1), normal(rng, 60, 1)}}
	const firmness = 40
	slow := func(centres [][]float64) (cost float64) {
		for d := range 60 {
			offset := 0.0
			for i, p := range labels {
				offset += run.weights[i] * (run.edges[i][d] - centres[p][d]) / (floats.Sum(run.weights) + firmness)
			}
			cost += firmness * offset * offset
			for i, p := range labels {
				miss := run.edges[i][d] - centres[p][d] - offset
				cost += run.weights[i] * miss * miss
			}
		}
		return cost
	}
	if got, want := set.against(run, set.products()).cost(labels, firmness), slow(set.Centres)-slow(table(3, 60)); math.Abs(got-want) > 1e-6 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestASketchKeepsDistances(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	a := normal(rng, 20_000, 1)
	for _, b := range [][]float64{normal(rng, len(a), 1), slices.Repeat([]float64{3}, len(a))} {
		if ratio := floats.Distance(Sketch(a), Sketch(b), 2) / floats.Distance(a, b, 2); math.Abs(ratio-1) > 0.07 {
			t.Errorf("a distance changes by %g times", ratio)
		}
	}
}
