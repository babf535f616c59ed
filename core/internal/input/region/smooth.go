package region

import (
	"math"

	"brainstates/core/internal/model/vector"
)

// Smoother blurs the volumes of a grid with a Gaussian. Beyond its edges, a volume is taken as mirrored.
type Smoother struct {
	shape   [3]int
	weights [3][]float32
	margin  []int // the places in a row that stand before its first, going outward
	// These hold a plane and the volume with their margins.
	padded, rows, planes []float32
}

// NewSmoother takes the full width at half maximum in millimetres.
func NewSmoother(g *Grid, width float64) *Smoother {
	s := &Smoother{shape: g.Shape}
	var wide [3]int
	for axis := range s.weights {
		sigma := width / math.Sqrt(8*math.Ln2) / g.Size(axis)
		reach, total := int(min(3.5*sigma+0.5, 2*float64(g.Shape[axis]))), float32(0)
		for i := -reach; i <= reach; i++ {
			s.weights[axis] = append(s.weights[axis], float32(math.Exp(-float64(i*i)/(2*sigma*sigma))))
			total += s.weights[axis][i+reach]
		}
		for i := range s.weights[axis] {
			s.weights[axis][i] /= total
		}
		wide[axis] = g.Shape[axis] + 2*reach
	}
	for x := range len(s.weights[0]) / 2 {
		s.margin = append(s.margin, mirrored(-1-x, g.Shape[0]))
	}
	s.padded, s.rows, s.planes = make([]float32, wide[0]*(wide[1]+1)), make([]float32, wide[0]*wide[1]), make([]float32, g.Shape[0]*g.Shape[1]*wide[2])
	return s
}

// mirrored returns the place among n that stands at i, which may lie beyond them.
func mirrored(i, n int) int {
	i = (i%(2*n) + 2*n) % (2 * n)
	return min(i, 2*n-1-i)
}

// Smooth blurs a volume in place. It must hold only numbers.
func (s *Smoother) Smooth(volume []float32) {
	nx, ny, nz := s.shape[0], s.shape[1], s.shape[2]
	rx, ry, rz := len(s.weights[0])/2, len(s.weights[1])/2, len(s.weights[2])/2
	width, area := nx+2*rx, nx*ny
	plane := func(z int) []float32 { return s.planes[(z+rz)*area:][:area] }
	for z := range nz {
		for y := -ry; y < ny+ry; y++ {
			from, to := volume[z*area+mirrored(y, ny)*nx:][:nx], s.padded[(y+ry)*width:][:width]
			copy(to[rx:], from)
			for x, inside := range s.margin {
				to[rx-1-x], to[rx+nx+x] = from[inside], from[nx-1-inside]
			}
		}
		vector.Convolve(s.rows[:width*ny], s.padded, s.weights[1], width)
		vector.Convolve(s.padded[:width*ny-2*rx], s.rows, s.weights[0], 1)
		for y := range ny {
			copy(plane(z)[y*nx:][:nx], s.padded[y*width:])
		}
	}
	for z := range rz {
		copy(plane(-1-z), plane(mirrored(-1-z, nz)))
		copy(plane(nz+z), plane(mirrored(nz+z, nz)))
	}
	vector.Convolve(volume, s.planes, s.weights[2], area)
}
