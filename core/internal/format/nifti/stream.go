package nifti

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

const (
	maxVoxels      = 64_000_000 // in a volume
	maxVolumeBytes = 256 << 20
)

// Stream is an image that is read once, volume after volume.
type Stream struct {
	*File
	// Grid is the voxels along each axis of space, and Volumes the length of the fourth.
	Grid    [3]int
	Volumes int
	// Width is the bytes of a stored value.
	Width int

	from   io.Reader
	decode func([]byte) float64
	volume []byte
	done   int
	// These spare Each from making them anew.
	counting []int32
	part     []float64
}

// NewStream reads the header, and skips to the values. The stream has at most that many bytes.
func NewStream(from io.Reader, most int64) (*Stream, error) {
	head := make([]byte, headerSize2)
	n, err := io.ReadFull(from, head)
	if err != nil && !isEnd(err) {
		return nil, err
	}
	f, err := Open(bytes.NewReader(head[:n]), int64(n))
	if err != nil {
		return nil, err
	}
	s := &Stream{File: f, from: io.MultiReader(bytes.NewReader(head[:n]), from)}
	f.size = most
	if !f.paired && f.offset >= 0 && f.offset <= f.headerSize() { // some programs leave it to the reader, or forget the four bytes
		f.offset = f.headerSize() + 4
	}
	if err := f.checkOffset(); err != nil {
		return nil, err
	}
	if s.Width, s.decode, err = f.checkedDecoder(); err != nil {
		return nil, err
	}
	shape := [7]float64{1, 1, 1, 1, 1, 1, 1} // a false one may overflow an integer
	for i, n := range f.Shape {
		shape[i] = float64(n)
	}
	voxels := shape[0] * shape[1] * shape[2]
	switch need := voxels * shape[3] * float64(s.Width); {
	case shape[4]*shape[5]*shape[6] > 1:
		return nil, UnsupportedError("more than four dimensions")
	case need > float64(most-f.offset):
		return nil, FormatError(fmt.Sprintf("its header promises %.0f bytes of values, and it is too short to hold them", need))
	case voxels > maxVoxels || voxels*float64(s.Width) > maxVolumeBytes:
		return nil, UnsupportedError("volumes of more than 64 million voxels or 256 MB")
	}
	s.Grid, s.Volumes = [3]int{int(shape[0]), int(shape[1]), int(shape[2])}, int(shape[3])
	if _, err := io.CopyN(io.Discard, s.from, f.offset); isEnd(err) {
		return nil, FormatError("it ends before its values begin")
	} else if err != nil {
		return nil, err
	}
	return s, nil
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// Next returns the stored bytes of the next volume, which the one after overwrites. With the
// last, it checks that the stream ends there.
func (s *Stream) Next() ([]byte, error) {
	if s.volume == nil {
		s.volume = make([]byte, s.Grid[0]*s.Grid[1]*s.Grid[2]*s.Width)
	}
	s.done++
	if _, err := io.ReadFull(s.from, s.volume); isEnd(err) {
		return nil, FormatError(fmt.Sprintf("it ends in volume %d of the %d that its header promises", s.done, s.Volumes))
	} else if err != nil || s.done < s.Volumes {
		return s.volume, err
	}
	// Real files have some bytes to spare, but not the many that one more step on any axis would fill.
	spare := min(len(s.volume), len(s.volume)/max(s.Grid[0], s.Grid[1], s.Grid[2])*s.Volumes)
	switch _, err := io.CopyN(io.Discard, s.from, int64(spare)); {
	case err == nil:
		return nil, FormatError("it holds more values than its header says")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, FormatError("its last bytes are missing")
	case !errors.Is(err, io.EOF):
		return nil, err
	}
	return s.volume, nil
}

// Pick decodes and scales the stored values at those indices.
func (s *Stream) Pick(stored []byte, indices []int32, into []float64) {
	into = into[:len(indices)]
	switch little := s.order == binary.LittleEndian; { // the usual two need no call for each value
	case little && s.datatype == 4:
		for i, at := range indices {
			into[i] = float64(int16(binary.LittleEndian.Uint16(stored[2*int(at):])))
		}
	case little && s.datatype == 16:
		for i, at := range indices {
			into[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(stored[4*int(at):])))
		}
	default:
		for i, at := range indices {
			into[i] = s.decode(stored[s.Width*int(at):])
		}
	}
	if s.scaled() {
		for i, v := range into {
			into[i] = s.slope*v + s.inter
		}
	}
}

// Each decodes and scales all stored values, and hands them over in parts, with the index of each part's first.
func (s *Stream) Each(stored []byte, use func(first int, values []float64)) {
	const part = 1024
	if s.counting == nil {
		s.part = make([]float64, part)
		for i := range int32(part) {
			s.counting = append(s.counting, i)
		}
	}
	for first, count := 0, len(stored)/s.Width; first < count; first += part {
		n := min(part, count-first)
		s.Pick(stored[first*s.Width:], s.counting[:n], s.part)
		use(first, s.part[:n])
	}
}

// Singles decodes and scales all stored values into single precision.
func (s *Stream) Singles(stored []byte, into []float32) {
	switch little := s.order == binary.LittleEndian; { // the usual two need no detour
	case little && s.datatype == 4 && !s.scaled():
		for i := range into {
			into[i] = float32(int16(binary.LittleEndian.Uint16(stored[2*i:])))
		}
	case little && s.datatype == 16 && !s.scaled():
		for i := range into {
			into[i] = math.Float32frombits(binary.LittleEndian.Uint32(stored[4*i:]))
		}
	default:
		s.Each(stored, func(first int, values []float64) {
			for i, v := range values {
				into[first+i] = float32(v)
			}
		})
	}
}
