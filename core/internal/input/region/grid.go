// Package region places regions of the brain on an image, and extracts their time series.
// Points are in the millimetres of the images' own space.
package region

import "math"

// Point is x, y and z.
type Point = [3]float64

// Affine maps voxel indices to a point, or back.
type Affine [3][4]float64

// Apply returns the image of p.
func (a *Affine) Apply(p Point) (q Point) {
	for i := range a {
		q[i] = a[i][0]*p[0] + a[i][1]*p[1] + a[i][2]*p[2] + a[i][3]
	}
	return q
}

func (a *Affine) cofactor(i, j int) float64 {
	return a[(i+1)%3][(j+1)%3]*a[(i+2)%3][(j+2)%3] - a[(i+1)%3][(j+2)%3]*a[(i+2)%3][(j+1)%3]
}

// Determinant is a voxel's volume, and is negative if the axes are mirrored.
func (a *Affine) Determinant() float64 {
	return a[0][0]*a.cofactor(0, 0) + a[0][1]*a.cofactor(0, 1) + a[0][2]*a.cofactor(0, 2)
}

// Grid is the voxels of a volume, of which those along the first axis are neighbours in memory.
type Grid struct {
	Shape   [3]int
	ToSpace Affine
	toVoxel Affine
}

// NewGrid returns false if the affine cannot be that of a scan.
func NewGrid(shape [3]int, toSpace Affine) (Grid, bool) {
	g, det := Grid{Shape: shape, ToSpace: toSpace}, toSpace.Determinant()
	for i := range 3 {
		for j := range 3 {
			g.toVoxel[i][j] = toSpace.cofactor(j, i) / det
			g.toVoxel[i][3] -= g.toVoxel[i][j] * toSpace[j][3]
		}
	}
	for i := range 12 {
		if !(math.Abs(g.toVoxel[i/4][i%4]) < 1e7 && math.Abs(toSpace[i/4][i%4]) < 1e7) {
			return g, false
		}
	}
	return g, true
}

// Voxels returns their number.
func (g *Grid) Voxels() int { return g.Shape[0] * g.Shape[1] * g.Shape[2] }

func (g *Grid) indices(voxel int) [3]int {
	return [3]int{voxel % g.Shape[0], voxel / g.Shape[0] % g.Shape[1], voxel / (g.Shape[0] * g.Shape[1])}
}

func (g *Grid) centre(at [3]int) Point {
	return g.ToSpace.Apply(Point{float64(at[0]), float64(at[1]), float64(at[2])})
}

// outside stands for a voxel or a region where there is none.
const outside = -1

func (g *Grid) voxel(at [3]int) int {
	for axis, i := range at {
		if i < 0 || i >= g.Shape[axis] {
			return outside
		}
	}
	return at[0] + g.Shape[0]*(at[1]+g.Shape[1]*at[2])
}

// nearest returns the voxel that holds a point. Halfway between two it is the later one.
func (g *Grid) nearest(p Point) int {
	p = g.toVoxel.Apply(p)
	var at [3]int
	for axis, v := range p {
		v += 0.5 + 1e-9
		if v < 0 || v >= float64(g.Shape[axis]) {
			return outside
		}
		at[axis] = int(v)
	}
	return g.voxel(at)
}

// box is the least and the greatest of each coordinate.
type box struct{ low, high Point }

func emptyBox() box {
	return box{Point{math.Inf(1), math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1), math.Inf(-1)}}
}

func (b *box) add(p Point) {
	for axis, v := range p {
		b.low[axis], b.high[axis] = min(b.low[axis], v), max(b.high[axis], v)
	}
}

// through returns the box around its image.
func (b box) through(a *Affine) box {
	image := emptyBox()
	for corner := range 8 {
		p := b.low
		for axis := range p {
			if corner>>axis&1 == 1 {
				p[axis] = b.high[axis]
			}
		}
		image.add(a.Apply(p))
	}
	return image
}

func (g *Grid) bounds() box {
	return box{Point{-0.5, -0.5, -0.5}, Point{float64(g.Shape[0]) - 0.5, float64(g.Shape[1]) - 0.5, float64(g.Shape[2]) - 0.5}}.through(&g.ToSpace)
}

// Distance returns that between two points.
func Distance(a, b Point) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return math.Sqrt(x*x + y*y + z*z)
}

// Centre returns that of a voxel.
func (g *Grid) Centre(voxel int) Point { return g.centre(g.indices(voxel)) }

// Nearest returns the voxel that holds a point, if any does.
func (g *Grid) Nearest(p Point) (voxel int, found bool) {
	voxel = g.nearest(p)
	return voxel, voxel != outside
}

// Size returns a voxel's length along one of its axes.
func (g *Grid) Size(axis int) float64 {
	return Distance(Point{}, Point{g.ToSpace[0][axis], g.ToSpace[1][axis], g.ToSpace[2][axis]})
}
