// Package phantom simulates images of a task, for the manual's example and for tests.
package phantom

import (
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"io"
	"math"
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
