package testkit

import (
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
)

// Image is a NIfTI-1 image of singles, or of 16-bit integers if Whole.
type Image struct {
	Grid   [3]int
	Frames int
	// Size is a voxel's in millimetres, and Origin the centre of the first.
	Size   float64
	Origin [3]float64
	TR     float64
	Whole  bool
	Value  func(x, y, z, frame int) float64
}

// Save writes it as a .nii file.
func (m Image) Save(w io.Writer) error {
	head, size, kind := make([]byte, 352), float32(m.Size), []int16{16, 32}
	if m.Whole {
		kind = []int16{4, 16}
	}
	for at, field := range map[int]any{
		0: int32(348), 40: []int16{4, int16(m.Grid[0]), int16(m.Grid[1]), int16(m.Grid[2]), int16(m.Frames), 1, 1, 1}, 70: kind,
		76: []float32{1, size, size, size, float32(m.TR)}, 108: float32(352), 123: uint8(2 | 8), 254: int16(4), 344: []byte("n+1\x00"),
		280: []float32{size, 0, 0, float32(m.Origin[0]), 0, size, 0, float32(m.Origin[1]), 0, 0, size, float32(m.Origin[2])},
	} {
		_, _ = binary.Encode(head[at:], binary.LittleEndian, field) // all fit
	}
	out := bufio.NewWriterSize(w, 1<<16)
	_, _ = out.Write(head) // Flush reports any error
	for line := range m.Frames * m.Grid[2] * m.Grid[1] {
		row := out.AvailableBuffer()
		for x := range m.Grid[0] {
			if v := m.Value(x, line%m.Grid[1], line/m.Grid[1]%m.Grid[2], line/m.Grid[1]/m.Grid[2]); m.Whole {
				row = binary.LittleEndian.AppendUint16(row, uint16(int16(v)))
			} else {
				row = binary.LittleEndian.AppendUint32(row, math.Float32bits(float32(v)))
			}
		}
		_, _ = out.Write(row)
	}
	return out.Flush()
}

// SavePacked writes it as a .nii.gz file.
func (m Image) SavePacked(w io.Writer) error {
	packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // the level is valid
	if err := m.Save(packed); err != nil {
		return err
	}
	return packed.Close()
}

// Plain returns it as a .nii file.
func (m Image) Plain() string {
	var out strings.Builder
	_ = m.Save(&out) // a strings.Builder never fails
	return out.String()
}

// Painted returns a run in which each of up to 18 nodes fills a cube of 12 mm around a level of 1000.
// The rows are its frames.
func Painted(rows [][]float64) Image {
	m := PaintedAtlas(len(rows[0]))
	label := m.Value
	m.Frames, m.TR, m.Value = len(rows), 2, func(x, y, z, frame int) float64 {
		if node := int(label(x, y, z, 0)); node > 0 {
			return 1000 + 10*rows[frame][node-1]
		}
		return 0
	}
	return m
}

// PaintedAtlas returns the atlas of those cubes, whose labels count from 1.
func PaintedAtlas(nodes int) Image {
	return Image{Grid: [3]int{12, 12, 8}, Frames: 1, Size: 4, Origin: [3]float64{-20, -20, -12}, Value: func(x, y, z, _ int) float64 {
		if label := 1 + x/4 + 3*(y/4) + 9*(z/4); label <= nodes && max(x%4, y%4, z%4) < 3 {
			return float64(label)
		}
		return 0
	}}
}

// PaintedCentres returns a table of those cubes' centres.
func PaintedCentres(nodes int) string {
	table := "name\tx\ty\tz\n"
	for node := range nodes {
		table += fmt.Sprintf("cube %c\t%d\t%d\t%d\n", 'A'+node, 16*(node%3)-16, 16*(node/3%3)-16, 16*(node/9)-8)
	}
	return table
}

// Head returns a run on the MNI grid of 2 mm, with noise inside an ellipsoid that is shifted to the front.
func Head(frames int, whole bool, shift float64) Image {
	m, rng := Image{Grid: [3]int{91, 109, 91}, Frames: frames, Size: 2, Origin: [3]float64{-90, -126, -72}, TR: 0.72, Whole: whole}, rand.New(rand.NewPCG(1, 1))
	m.Value = func(x, y, z, _ int) float64 {
		a, b, c := float64(x-45)/39, (float64(y-54)-shift/2)/48, float64(z-40)/42
		if depth := a*a + b*b + c*c; depth < 1 {
			return math.Round(7000+4000*depth) + 300*rng.Float64()
		}
		return 0
	}
	return m
}
