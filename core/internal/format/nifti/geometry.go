package nifti

import (
	"math"
	"strconv"
)

// geometry is the fields of a header that place its voxels in space and time.
type geometry struct {
	pixdim               [8]float64
	units                int
	qformCode, sformCode int
	// quaternion is b, c and d, and then the offsets.
	quaternion [6]float64
	sform      [3][4]float64
}

// parse reads the fields that both versions have in one order, as numbers of that width.
func (g *geometry) parse(number func(at int) float64, width, pixdimAt, quaternionAt int) {
	for i := range g.pixdim {
		g.pixdim[i] = number(pixdimAt + i*width)
	}
	for i := range g.quaternion {
		g.quaternion[i] = number(quaternionAt + i*width)
	}
	for i := range 12 {
		g.sform[i/4][i%4] = number(quaternionAt + (6+i)*width)
	}
}

// Sform returns the general map from voxel indices to millimetres, if the header has one.
func (g *geometry) Sform() (affine [3][4]float64, set bool) {
	return g.inMillimetres(g.sform), g.sformCode > 0
}

// Qform is like Sform for the map that is a rotation, given by a unit quaternion, of the voxels' sizes.
func (g *geometry) Qform() (affine [3][4]float64, set bool) {
	b, c, d := g.quaternion[0], g.quaternion[1], g.quaternion[2]
	a, length := 0.0, b*b+c*c+d*d
	if 1-length > 1e-7 {
		a = math.Sqrt(1 - length)
	} else { // half a turn, up to rounding
		length = math.Sqrt(length)
		b, c, d = b/length, c/length, d/length
	}
	rotation := [3][3]float64{
		{a*a + b*b - c*c - d*d, 2 * (b*c - a*d), 2 * (b*d + a*c)},
		{2 * (b*c + a*d), a*a + c*c - b*b - d*d, 2 * (c*d - a*b)},
		{2 * (b*d - a*c), 2 * (c*d + a*b), a*a + d*d - b*b - c*c},
	}
	sizes := [3]float64{math.Abs(g.pixdim[1]), math.Abs(g.pixdim[2]), math.Abs(g.pixdim[3])}
	if g.pixdim[0] < 0 {
		sizes[2] = -sizes[2]
	}
	for i, row := range rotation {
		affine[i] = [4]float64{row[0] * sizes[0], row[1] * sizes[1], row[2] * sizes[2], g.quaternion[3+i]}
	}
	return g.inMillimetres(affine), g.qformCode > 0
}

// ScannerSpace is the code of a space that follows no template.
const ScannerSpace = 1

// Space returns the code of the sform, or without one that of the qform.
func (g *geometry) Space() int {
	if g.sformCode > 0 {
		return g.sformCode
	}
	return g.qformCode
}

// InScannerSpace reports whether that is [ScannerSpace].
func (g *geometry) InScannerSpace() bool { return g.Space() == ScannerSpace }

func (g *geometry) inMillimetres(affine [3][4]float64) [3][4]float64 {
	if factor := map[int]float64{1: 1000, 3: 0.001}[g.units&7]; factor != 0 { // metres and microns
		for i := range 12 {
			affine[i/4][i%4] *= factor
		}
	}
	return affine
}

// TR returns the seconds between volumes, or 0 if the header gives no unit of time.
func (g *geometry) TR() float64 {
	perSecond := map[int]float64{8: 1, 16: 1e3, 24: 1e6}[g.units&56]
	// The digits that were meant, such as 0.72, and not all those of a single.
	step, err := strconv.ParseFloat(strconv.FormatFloat(g.pixdim[4], 'g', -1, 32), 64)
	if err != nil || perSecond == 0 || !finite(step) || step <= 0 {
		return 0
	}
	return step / perSecond
}
