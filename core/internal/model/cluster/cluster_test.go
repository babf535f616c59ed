package cluster

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestClustersTouchByCornersAndNotAroundEdges(t *testing.T) {
	// In a grid of 4 x 3 x 2, the voxels 0 and 17 share a corner. 3 and 4 follow one another only in memory.
	got := NewFinder([3]int{4, 3, 2}).Find([]Voxel{{3, 5}, {0, 1}, {17, 2}, {4, 0.5}})
	if len(got) != 2 || got[0].Mass != 5 || got[1].Mass != 3.5 || len(got[1].Voxels) != 3 {
		t.Errorf("got %v", got)
	}
}

// On a line, clusters are unbroken stretches, so the twin needs no search.
func TestPValuesMatchEnumeration(t *testing.T) {
	const subjects, voxels, threshold = 7, 300, 2.0
	rng := rand.New(rand.NewPCG(1, 1))
	effects := make([][]float32, subjects)
	for s := range effects {
		for v := range voxels {
			effects[s] = append(effects[s], float32(rng.NormFloat64()+1.5*math.Exp(-math.Pow(float64(v-260)/4, 2))))
		}
	}
	largest := make([]float64, 1<<subjects)
	for flip := range largest {
		mass := 0.0
		for v := range voxels {
			var signed []float64
			for s, own := range effects {
				signed = append(signed, float64(own[v])*float64(1-2*(flip>>s&1)))
			}
			mean, spread := stat.MeanStdDev(signed, nil)
			if excess := mean/spread*math.Sqrt(subjects) - threshold; excess > 0 {
				mass += excess
			} else {
				mass = 0
			}
			largest[flip] = max(largest[flip], mass)
		}
	}
	clusters, ps := NewFinder([3]int{voxels, 1, 1}).Test(Above(Flips(subjects, rng), effects, threshold), func() {})
	for i, c := range clusters {
		want := 0.0
		for _, mass := range largest {
			if mass >= c.Mass*(1-1e-4) {
				want += 1.0 / float64(len(largest))
			}
		}
		if math.Abs(ps[i]-want) > 1e-9 {
			t.Errorf("cluster %d: got %v, want %v", i, ps[i], want)
		}
	}
	if len(clusters) < 3 || math.Abs(clusters[0].Mass/largest[0]-1) > 1e-4 {
		t.Errorf("the largest has %v, and should have %v", clusters[0].Mass, largest[0])
	}
}
