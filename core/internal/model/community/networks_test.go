package community

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"brainstates/core/internal/model/partition"
)

func dealt(nodes, k int) (labels []int) {
	for i := range nodes {
		labels = append(labels, i%k)
	}
	return labels
}

func TestNetworksAreThePlantedOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	for k := 2; k <= MostNetworks; k++ {
		want := dealt(48, k)
		if got := Networks(planted(rng, want, 5, 0.4, 0.1).Mean(), rng); partition.AdjustedRand(got, want) < 1 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestGradedEdgesAreNoClearBlocks(t *testing.T) {
	rng, labels := rand.New(rand.NewPCG(2, 5)), dealt(30, 3)
	sample := planted(rng, labels, 20, 0.4, 0.2)
	if !ClearBlocks(sample.Halve(rng), labels, 3) {
		t.Error("planted blocks are not clear")
	}
	for _, unit := range sample.Units {
		for e := range unit.Sum {
			unit.Sum[e] += float32(0.15 * math.Sin(float64(e*e))) // the same in every unit
		}
	}
	if ClearBlocks(sample.Halve(rng), labels, 3) {
		t.Error("graded edges pass for blocks")
	}
}

func TestOnlyANodeThatChangesLeavesItsNetwork(t *testing.T) {
	rng, networks := rand.New(rand.NewPCG(3, 5)), dealt(30, 3)
	coarse, changed := NewCoarse(planted(rng, networks, 20, 0.3, 0.2).Mean(), networks), slices.Clone(networks)
	changed[4] = 2
	for _, want := range [][]int{networks, changed} {
		if got, _, across := coarse.Fit(planted(rng, want, 20, 0.3, 0.3), 100, rng); !slices.Equal(got, want) || slices.Min(across) < 0.95 {
			t.Errorf("got %v with certainties %v, want %v", got, across, want)
		}
	}
	if got, _, _ := coarse.Fit(planted(rng, changed, LeastHalved-1, 0.3, 0.3), 100, rng); !slices.Equal(got, networks) {
		t.Errorf("too few units move a node: %v", got)
	}
}
