package blockmodel

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// SimulateDiscrepancy draws each block's mean and variance given the labels,
// then a replicate of x from them, and returns
//
//	Σᵢⱼ |xᵢⱼ − replicateᵢⱼ| / N²
func (m *Model) SimulateDiscrepancy(x Matrix, labels []int, rng *rand.Rand) float64 {
	type normal struct{ mean, sd float64 }
	normals := make([]normal, m.k*m.k)
	for i, block := range blocksOf(x, labels, m.k) {
		if block.Count == 0 {
			continue
		}
		post := m.prior.Update(block)
		variance := 1 / distuv.Gamma{Alpha: post.Nu / 2, Beta: post.Rho / 2, Src: rng}.Rand()
		normals[i] = normal{post.Xi + math.Sqrt(post.Kappa2*variance)*rng.NormFloat64(), math.Sqrt(variance)}
	}
	total := 0.0
	for i := range x.N {
		for j, v := range x.Row(i) {
			block := normals[labels[i]*m.k+labels[j]]
			total += math.Abs(v - (block.mean + block.sd*rng.NormFloat64()))
		}
	}
	return total / float64(x.N*x.N)
}
