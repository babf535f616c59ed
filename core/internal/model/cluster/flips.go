package cluster

import (
	"math"
	"math/rand/v2"

	"brainstates/core/internal/model/vector"
)

// mostFlips is how many choices of signs are tried, the real one among them.
const mostFlips = 1024

// Flips returns the choices of signs for so many subjects, a row each and the real one first. They are all
// that there are for up to ten subjects.
func Flips(subjects int, rng *rand.Rand) vector.Table {
	exact := 1<<min(subjects, 30) <= mostFlips
	signs := vector.NewTable(min(1<<min(subjects, 30), mostFlips), subjects)
	for flip := range signs.Rows() {
		for s := range subjects {
			signs.Row(flip)[s] = 1
			if flip > 0 && (exact && flip>>s&1 == 1 || !exact && rng.IntN(2) == 1) {
				signs.Row(flip)[s] = -1
			}
		}
	}
	return signs
}

// Above returns, for each choice of signs, the voxels whose one-sample t passes the threshold. effects has a
// row a subject, and a voxel's Index is its column. No choice changes a voxel's sum of squares, so once that is 1,
//
//	t = s √((n − 1)/(n − s²))
//
// for the sum s of the signed effects.
func Above(signs vector.Table, effects [][]float32, threshold float64) [][]Voxel {
	const atOnce = 256 // voxels
	n, all := float64(len(effects)), make([][]Voxel, signs.Rows())
	least := float32(threshold * math.Sqrt(n/(n-1+threshold*threshold)))
	scaled, sums := vector.NewTable(len(effects), atOnce), vector.NewTable(signs.Rows(), atOnce)
	for first := 0; first < len(effects[0]); first += atOnce {
		count := min(atOnce, len(effects[0])-first)
		for v := range count {
			squares := 1e-300
			for _, own := range effects {
				squares += float64(own[first+v]) * float64(own[first+v])
			}
			for s, own := range effects {
				scaled.Row(s)[v] = float32(float64(own[first+v]) / math.Sqrt(squares))
			}
		}
		clear(sums.Data)
		vector.AddProduct(sums, signs, scaled)
		for flip := range all {
			for v, sum := range sums.Row(flip)[:count] {
				if s := float64(sum); sum > least {
					all[flip] = append(all[flip], Voxel{first + v, s*math.Sqrt((n-1)/max(n-s*s, 1e-6)) - threshold})
				}
			}
		}
	}
	return all
}

// Test returns the clusters of the first choice of signs, with their corrected p-values. It calls pause before each choice.
func (f *Finder) Test(above [][]Voxel, pause func()) (clusters []Cluster, ps []float64) {
	clusters = f.Find(above[0])
	ps = make([]float64, len(clusters))
	for _, voxels := range above {
		pause()
		largest := f.Find(voxels)
		for i, c := range clusters {
			if len(largest) > 0 && largest[0].Mass >= c.Mass {
				ps[i] += 1 / float64(len(above))
			}
		}
	}
	return clusters, ps
}
