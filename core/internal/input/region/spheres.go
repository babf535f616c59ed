package region

import (
	"math"
	"slices"
)

// Set is the regions whose series are wanted.
type Set interface {
	// Centres returns each one's centroid.
	Centres() []Point
	// place returns each one's voxels in rising order, and the share of it that the grid holds.
	place(g *Grid) (voxels [][]int32, inside []float64)
	// near returns a function that gives the region at a point, for points with that value on that axis.
	near(axis int, value float64) func(Point) int
}

// Spheres hold the voxels whose centres lie within Radius of their own. They may overlap.
type Spheres struct {
	At     []Point
	Radius float64
}

// slack keeps the voxels that lie just on a sphere, whose places headers round to singles.
const slack = 1e-5

// Centres implements Set.
func (s Spheres) Centres() []Point { return s.At }

func (s Spheres) place(g *Grid) (voxels [][]int32, inside []float64) {
	voxels, inside = make([][]int32, len(s.At)), make([]float64, len(s.At))
	r := s.Radius + slack
	for i, c := range s.At {
		reach := box{Point{c[0] - r, c[1] - r, c[2] - r}, Point{c[0] + r, c[1] + r, c[2] + r}}.through(&g.toVoxel)
		var low, high [3]int
		clipped := false
		for axis := range low {
			from, to, last := math.Ceil(reach.low[axis]), math.Floor(reach.high[axis]), float64(g.Shape[axis]-1)
			low[axis], high[axis], clipped = int(min(max(from, 0), last+1)), int(max(min(to, last), -1)), clipped || from < 0 || to > last
		}
		for z := low[2]; z <= high[2]; z++ {
			for y := low[1]; y <= high[1]; y++ {
				for x := low[0]; x <= high[0]; x++ {
					if at := [3]int{x, y, z}; Distance(g.centre(at), c) <= r {
						voxels[i] = append(voxels[i], int32(g.voxel(at)))
					}
				}
			}
		}
		inside[i] = 1
		if clipped {
			inside[i] = s.shareInside(g, c)
		}
	}
	return voxels, inside
}

// shareInside samples a sphere on a lattice of its own.
func (s Spheres) shareInside(g *Grid, c Point) float64 {
	const side = 12
	in, all := 0.0, 0.0
	for i := range side * side * side {
		p := c
		for axis, step := range [3]int{i % side, i / side % side, i / (side * side)} {
			p[axis] += s.Radius * (2*float64(step) + 1 - side) / side
		}
		if Distance(p, c) <= s.Radius {
			all++
			if g.nearest(p) != outside {
				in++
			}
		}
	}
	return in / all
}

func (s Spheres) near(axis int, value float64) func(Point) int {
	var cut []int
	for i, c := range s.At {
		if math.Abs(c[axis]-value) <= s.Radius {
			cut = append(cut, i)
		}
	}
	return func(p Point) int {
		if at := slices.IndexFunc(cut, func(i int) bool { return Distance(s.At[i], p) <= s.Radius }); at >= 0 {
			return cut[at]
		}
		return outside
	}
}

// Overlapping returns the pairs that share more than a point.
func (s Spheres) Overlapping() (pairs [][2]int) {
	for i, a := range s.At {
		for j, b := range s.At[:i] {
			if Distance(a, b) < 2*s.Radius-slack {
				pairs = append(pairs, [2]int{j, i})
			}
		}
	}
	return pairs
}
