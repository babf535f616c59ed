package boundary

import (
	"math/rand/v2"
	"slices"
)

// Again searches each stretch between the boundaries of a single run on its own, and returns
// the frames at which the finer segments begin, those of the boundaries among them. A stretch's
// own components show changes that those of the whole run lack. The cuts are corrected only over
// their stretch, so they are no boundaries, and a run without a boundary gets none.
func Again(c Cohort, boundaries []Boundary, rng *rand.Rand) (cuts []int, _ error) {
	frames, values, err := c.Load(0)
	if err != nil || len(boundaries) == 0 {
		return nil, err
	}
	from := 0
	for _, end := range append(slices.Clip(boundaries), Boundary{At: c.Frames}) {
		to, _ := slices.BinarySearch(frames, end.At)
		if to-from >= 4*leastHalf {
			first, own := frames[from], slices.Clone(frames[from:to])
			for i := range own {
				own[i] -= first
			}
			found, err := Place(Cohort{1, end.At - first, c.Nodes, func(int) ([]int, []float64, error) { return own, values[from*c.Nodes : to*c.Nodes], nil }}, rng)
			if err != nil {
				return nil, err
			}
			for _, b := range found {
				cuts = append(cuts, first+b.At)
			}
		}
		cuts, from = append(cuts, end.At), to
	}
	return cuts[:len(cuts)-1], nil
}
