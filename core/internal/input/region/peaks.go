package region

import (
	"cmp"
	"math"
	"slices"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/model/cluster"
	"brainstates/core/internal/notice"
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
// of their 26 neighbours passes, unless they lie too near a peak that was taken. flat
// counts those that several neighbours equal.
func (rule PeakRule) Find(s *nifti.Stream, g Grid) (peaks []Point, flat int, err error) {
	volume, err := s.Next()
	if err != nil {
		return nil, 0, err
	}
	sign, heights, highest := math.Copysign(1, rule.Threshold), make([]float64, g.Voxels()), math.Inf(-1)
	s.Each(volume, func(first int, values []float64) {
		for i, v := range values {
			heights[first+i] = sign * v
			if sign*v > highest {
				highest = sign * v
			}
		}
	})
	var maxima []int
	for voxel, height := range heights {
		if height >= sign*rule.Threshold && neighbours(&g, heights, voxel, 1) == 0 {
			maxima = append(maxima, voxel)
		}
	}
	if maxima == nil {
		return nil, 0, notice.NoPeak(rule.Threshold, sign*highest)
	}
	slices.SortStableFunc(maxima, func(a, b int) int { return cmp.Compare(heights[b], heights[a]) })
	for _, voxel := range maxima {
		p := g.centre(g.indices(voxel))
		if len(peaks) < rule.Count && !slices.ContainsFunc(peaks, func(q Point) bool { return Distance(p, q) < rule.Distance-slack }) {
			peaks = append(peaks, p)
			if neighbours(&g, heights, voxel, 0) > 3 {
				flat++
			}
		}
	}
	return peaks, flat, nil
}

// neighbours counts the voxels around one, and itself, whose heights compare so with its own.
func neighbours(g *Grid, heights []float64, voxel, order int) (n int) {
	cluster.Around(g.Shape, voxel, func(other int) {
		if cmp.Compare(heights[other], heights[voxel]) == order {
			n++
		}
	})
	return n
}
