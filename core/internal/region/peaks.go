package region

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/nifti"
)

// PeakRule says which local maxima of a map are taken.
type PeakRule struct {
	// Threshold is the least height. If it is negative, minima below it are taken.
	Threshold float64
	// Distance is the least between two, and Count the most that are taken.
	Distance float64
	Count    int
}

// Find reads the next volume, and returns its peaks from the highest down: the voxels that none
// of their 26 neighbours passes, unless they lie too near a peak that was taken.
func (rule PeakRule) Find(s *nifti.Stream, g Grid) (peaks []Point, err error) {
	volume, err := s.Next()
	if err != nil {
		return nil, err
	}
	sign, heights, highest := math.Copysign(1, rule.Threshold), make([]float64, g.Voxels()), math.Inf(-1)
	s.Each(volume, func(first int, values []float64) {
		for i, v := range values {
			if heights[first+i] = sign * v; sign*v > highest {
				highest = sign * v
			}
		}
	})
	var maxima []int
	for voxel, height := range heights {
		if height >= sign*rule.Threshold && isMaximum(&g, heights, voxel) {
			maxima = append(maxima, voxel)
		}
	}
	if maxima == nil {
		return nil, UnfitError(fmt.Sprintf("No voxel reaches the threshold of %g: the furthest is %.3g. Choose a threshold nearer to 0, or another map.", rule.Threshold, sign*highest))
	}
	slices.SortStableFunc(maxima, func(a, b int) int { return cmp.Compare(heights[b], heights[a]) })
	for _, voxel := range maxima {
		p := g.centre(g.indices(voxel))
		if len(peaks) < rule.Count && !slices.ContainsFunc(peaks, func(q Point) bool { return Distance(p, q) < rule.Distance-slack }) {
			peaks = append(peaks, p)
		}
	}
	return peaks, nil
}

func isMaximum(g *Grid, heights []float64, voxel int) bool {
	at := g.indices(voxel)
	for i := range 27 {
		if other := g.voxel([3]int{at[0] + i%3 - 1, at[1] + i/3%3 - 1, at[2] + i/9 - 1}); other != outside && heights[other] > heights[voxel] {
			return false
		}
	}
	return true
}
