package community

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/model/principal"
)

// MostNetworks is the most that [Networks] finds.
const MostNetworks = 8

// Networks returns a coarse partition of the nodes, by size. For each K from 2 it clusters the
// nodes' directions in the K leading eigenvectors by k-means (Ng, Jordan and Weiss, 2002), and it
// takes the partition of the highest signed modularity.
func Networks(x blockmodel.Matrix, rng *rand.Rand) (best []int) {
	vectors, _ := principal.Components(slices.Collect(slices.Chunk(x.Data, x.N)), MostNetworks)
	best, highest := make([]int, x.N), math.Inf(-1)
	for k := 2; k <= min(len(vectors), max(x.N/2, 2)); k++ {
		points := make([][]float64, x.N)
		for i := range points {
			for _, vector := range vectors[:k] {
				points[i] = append(points[i], vector[i])
			}
			floats.Scale(1/max(floats.Norm(points[i], 2), 1e-12), points[i])
		}
		labels := kMeans(points, k, rng)
		if q := signedModularity(x, labels, k); q > highest {
			best, highest = partition.BySize(labels, k), q
		}
	}
	return best
}

// signedModularity is Q* of Rubinov and Sporns (2011), in which negative edges count less. With w
// the weights of one sign, s their sums by node and v their total, each sign has
//
//	q = Σ (wᵢⱼ − sᵢsⱼ/v) over the pairs in one group,    and    Q* = q⁺/v⁺ − q⁻/(v⁺ + v⁻)
func signedModularity(x blockmodel.Matrix, labels []int, k int) float64 {
	var inside, totals [2]float64
	strengths := [2][]float64{make([]float64, k), make([]float64, k)}
	for i, a := range labels {
		for j, w := range x.Row(i)[:i] {
			sign := 0
			if w < 0 {
				sign, w = 1, -w
			}
			totals[sign] += 2 * w
			strengths[sign][a] += w
			strengths[sign][labels[j]] += w
			if a == labels[j] {
				inside[sign] += 2 * w
			}
		}
	}
	for sign, total := range totals {
		totals[sign] = max(total, 1e-12)
		inside[sign] -= floats.Dot(strengths[sign], strengths[sign]) / totals[sign]
	}
	return inside[0]/totals[0] - inside[1]/(totals[0]+totals[1])
}

// kMeans returns the tightest clusters that Lloyd's steps reach from several k-means++ starts.
func kMeans(points [][]float64, k int, rng *rand.Rand) (best []int) {
	const starts, mostSteps = 20, 50
	least := math.Inf(1)
	for range starts {
		labels, distances := make([]int, len(points)), make([]float64, len(points))
		centres := [][]float64{slices.Clone(points[rng.IntN(len(points))])}
		for len(centres) < k {
			left, at := assignNearest(points, centres, labels, distances)*rng.Float64(), 0
			for ; at < len(points)-1 && left >= distances[at]; at++ {
				left -= distances[at]
			}
			centres = append(centres, slices.Clone(points[at]))
		}
		spread := assignNearest(points, centres, labels, distances)
		for range mostSteps {
			counts := make([]float64, k)
			for i, label := range labels {
				counts[label]++
				floats.Scale(1-1/counts[label], centres[label])
				floats.AddScaled(centres[label], 1/counts[label], points[i])
			}
			before := spread
			spread = assignNearest(points, centres, labels, distances)
			if spread > before-1e-9 {
				break
			}
		}
		if spread < least {
			best, least = labels, spread
		}
	}
	return best
}

// assignNearest sets each point's label and squared distance, and returns the sum of those.
func assignNearest(points, centres [][]float64, labels []int, distances []float64) float64 {
	for i, point := range points {
		distances[i] = math.Inf(1)
		for label, centre := range centres {
			distance := 0.0
			for axis, v := range point {
				distance += (v - centre[axis]) * (v - centre[axis])
			}
			if distance < distances[i] {
				labels[i], distances[i] = label, distance
			}
		}
	}
	return floats.Sum(distances)
}
