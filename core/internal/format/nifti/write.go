package nifti

import (
	"encoding/binary"
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// WriteZ writes a map of z values as NIfTI-1, in single precision. The affine is the sform, with that
// code of its space. It is the qform too unless it shears, since some viewers read only that.
func WriteZ(w io.Writer, shape [3]int, affine [3][4]float64, space int, values []float32) error {
	const singles, zScore, millimetres = 16, 5, 2
	if max(shape[0], shape[1], shape[2]) > math.MaxInt16 {
		return UnsupportedError("an axis of over 32,767 voxels")
	}
	sizes, handedness, quaternion, rigid := decompose(affine)
	codes := []int16{0, int16(space)}
	if rigid {
		codes[0] = int16(space)
	}
	var sform []float32
	for i := range 12 {
		sform = append(sform, float32(affine[i/4][i%4]))
	}
	data := make([]byte, headerSize1+4, headerSize1+4+4*len(values))
	for at, field := range map[int]any{
		0: int32(headerSize1), 40: []int16{3, int16(shape[0]), int16(shape[1]), int16(shape[2]), 1, 1, 1, 1}, 68: []int16{zScore, singles, 32},
		76: []float32{handedness, sizes[0], sizes[1], sizes[2], 1, 1, 1, 1, headerSize1 + 4, 1}, 123: uint8(millimetres),
		252: codes, 256: append(quaternion[:], sform[3], sform[7], sform[11]), 280: sform, 344: []byte("n+1\x00"),
	} {
		if _, err := binary.Encode(data[at:], binary.LittleEndian, field); err != nil {
			return err
		}
	}
	for _, v := range values {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(v))
	}
	_, err := w.Write(data)
	return err
}

// decompose undoes Qform: it returns the voxels' sizes, qfac, and b, c and d. rigid is false if the axes are not at right angles.
func decompose(affine [3][4]float64) (sizes [3]float32, handedness float32, quaternion [3]float32, rigid bool) {
	var axes [3]r3.Vec
	for j := range axes {
		axes[j] = r3.Vec{X: affine[0][j], Y: affine[1][j], Z: affine[2][j]}
		sizes[j], axes[j] = float32(r3.Norm(axes[j])), r3.Unit(axes[j])
	}
	volume := r3.Dot(r3.Cross(axes[0], axes[1]), axes[2])
	handedness = float32(math.Copysign(1, volume))
	x, y, z := axes[0], axes[1], r3.Scale(float64(handedness), axes[2])
	// Row i is four times the quaternion's part i times each part. The row of the largest part loses no digits.
	products := [4][4]float64{
		{1 + x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X},
		{y.Z - z.Y, 1 + x.X - y.Y - z.Z, y.X + x.Y, z.X + x.Z},
		{z.X - x.Z, y.X + x.Y, 1 - x.X + y.Y - z.Z, z.Y + y.Z},
		{x.Y - y.X, z.X + x.Z, z.Y + y.Z, 1 - x.X - y.Y + z.Z},
	}
	largest := 0
	for i := range products {
		if products[i][i] > products[largest][largest] {
			largest = i
		}
	}
	scale := math.Copysign(2*math.Sqrt(products[largest][largest]), products[largest][0])
	for i := range quaternion {
		quaternion[i] = float32(products[largest][i+1] / scale)
	}
	return sizes, handedness, quaternion, math.Abs(volume) > 1-1e-8
}
