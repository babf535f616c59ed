// Package paired tests many paired differences at once, by flipping signs.
package paired

import (
	"math"
	"math/rand/v2"
	"slices"
)

// mostFlips is the number of sign patterns tried, the observed one among them.
const mostFlips = 2048

// Test returns for each column of the differences, whose rows are independent, the
// two-sided p-value of a mean of zero, corrected over all columns by the largest |t|
// of each pattern of signs (Nichols and Holmes). It also returns how many patterns
// it tried: all of them for up to 12 rows, and else a random choice.
//
// Signs do not change a column's sum of squares q, so |t| rises with |sum|/√q alone.
func Test(differences [][]float64, rng *rand.Rand) (p []float64, flips int) {
	rows, columns := len(differences), len(differences[0])
	total, weight := make([]float64, columns), make([]float64, columns)
	for _, row := range differences {
		for c, v := range row {
			total[c] += v
			weight[c] += v * v
		}
	}
	for c, squares := range weight {
		if squares > 0 {
			weight[c] = 1 / math.Sqrt(squares)
		}
	}

	flips = min(1<<min(rows-1, 30), mostFlips) // a pattern and its opposite are one
	exact := rows <= 12
	largest, flipped := make([]float64, flips), make([]float64, columns)
	for pattern := range largest {
		clear(flipped)
		for r, row := range differences {
			if (exact && pattern>>r&1 == 1) || (!exact && pattern > 0 && rng.IntN(2) == 1) {
				for c, v := range row[:len(flipped)] {
					flipped[c] += v
				}
			}
		}
		for c, sum := range flipped {
			if size := math.Abs(total[c]-2*sum) * weight[c]; size > largest[pattern] {
				largest[pattern] = size
			}
		}
	}
	slices.Sort(largest)
	p = make([]float64, columns)
	for c, sum := range total {
		below, _ := slices.BinarySearch(largest, math.Abs(sum)*weight[c]*(1-1e-9)) // ties count
		p[c] = float64(flips-below) / float64(flips)
	}
	return p, flips
}
