package permutation

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// subjects draws a score, a covariate, and edges that follow both.
func subjects(n, edges int, rng *rand.Rand) (d Design, values [][]float32) {
	d = Design{Score: true, Nuisance: make([][]float64, 1)}
	for range n {
		x, z, row := rng.NormFloat64(), rng.NormFloat64(), make([]float32, edges)
		for e := range row {
			row[e] = float32(0.25*x*float64(e%4) + z + rng.NormFloat64())
		}
		d.X, d.Nuisance[0], values = append(d.X, x), append(d.Nuisance[0], z), append(values, row)
	}
	return d, values
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(7, 7)) }

// Test fits each measure and permutation anew, and is checked against enumeration.
func TestEdgesAreTestedLikeAnyMeasures(t *testing.T) {
	d, values := subjects(25, 12, rand.New(rand.NewPCG(1, 1)))
	paired := Design{X: slices.Repeat([]float64{1}, 25), Nuisance: d.Nuisance, Paired: true}
	measures := make([][]float64, 12)
	for _, row := range values {
		for e, v := range row {
			measures[e] = append(measures[e], float64(v))
		}
	}
	for _, d := range []Design{d, paired} {
		slab := TestSlab(d, values, seeded())
		_, ps := Join([]Slab{slab})
		for e, want := range Test(d, measures, seeded()) {
			_, wantT := d.over(measures[e]).effect(d)
			if math.Abs(float64(slab.Estimates[e])-want.Estimate) > 1e-5 || math.Abs(float64(slab.T[e])-wantT) > 1e-3 || math.Abs(ps[e]-want.Corrected) > 0.03 {
				t.Errorf("edge %d: got %v, t = %v and p = %v, want %+v and t = %v", e, slab.Estimates[e], slab.T[e], ps[e], want, wantT)
			}
		}
	}
}

func TestSlabsJoinToTheWhole(t *testing.T) {
	d, values := subjects(12, 30, rand.New(rand.NewPCG(2, 2)))
	var first, second [][]float32
	for _, row := range values {
		first, second = append(first, row[:11]), append(second, row[11:])
	}
	wantNetwork, wantEdges := Join([]Slab{TestSlab(d, values, seeded())})
	network, edges := Join([]Slab{TestSlab(d, first, seeded()), TestSlab(d, second, seeded())})
	if network != wantNetwork || !slices.Equal(edges, wantEdges) {
		t.Errorf("got %v and %v, want %v and %v", network, edges, wantNetwork, wantEdges)
	}
}

func TestSubjectsStayInTheirSites(t *testing.T) {
	d := Design{X: make([]float64, 7), Sites: []int{0, 1, 0, 2, 1, 1, 0}}
	null, rng, seen := d.newShuffler(), seeded(), map[[7]int]bool{}
	for range 1000 {
		null.next(rng)
		for i, from := range null.order {
			if d.Sites[from] != d.Sites[i] {
				t.Fatalf("got %v", null.order)
			}
		}
		seen[[7]int(null.order)] = true
	}
	if len(seen) != 6*6 {
		t.Errorf("%d arrangements occur, want 36", len(seen))
	}
}
