// Package nifti reads the header, the extensions and the values of NIfTI-1 and
// NIfTI-2 files, as defined by nifti1.h and nifti2.h, in either byte order.
//
// It leaves out every field of free text, and compression. It reads integers and 32 and 64-bit floats. Single bits, complex
// numbers, colours and 128-bit floats, whose layout depends on the machine, give
// an [UnsupportedError].
package nifti

import (
	"encoding/binary"
	"io"
	"math"
)

const (
	headerSize1 = 348
	headerSize2 = 540
)

// A FormatError reports that a file is not a whole, valid NIfTI file.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names a valid feature that the package lacks, or a limit.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// File is an open file, whose extensions and values are read on demand.
type File struct {
	Version int     // 1 or 2
	Intent  int     // intent_code
	Shape   []int64 // dim[1] to dim[dim[0]]; the first varies fastest
	geometry

	r                io.ReaderAt
	size             int64
	order            binary.ByteOrder
	paired           bool // the values are in another file
	datatype, bitpix int
	offset           int64 // of the values
	slope, inter     float64
}

// Sniff reports whether head, the first 348 bytes of a file or more, begins a
// NIfTI header.
func Sniff(head []byte) bool { return identify(head) != nil }

// identify reads the header's size and magic, and returns nil if they are not NIfTI's.
func identify(head []byte) *File {
	if len(head) < 8 {
		return nil
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		switch size := order.Uint32(head); {
		case size == headerSize1 && len(head) >= headerSize1:
			if magic := string(head[344:348]); magic == "n+1\x00" || magic == "ni1\x00" {
				return &File{Version: 1, order: order, paired: magic[1] == 'i'}
			}
		case size == headerSize2:
			if magic := string(head[4:8]); magic == "n+2\x00" || magic == "ni2\x00" {
				return &File{Version: 2, order: order, paired: magic[1] == 'i'}
			}
		}
	}
	return nil
}

// Open reads the header of a file of size bytes, and nothing beyond it.
func Open(r io.ReaderAt, size int64) (*File, error) {
	head, err := readAt(r, 0, min(max(size, 0), headerSize2))
	if err != nil {
		return nil, err
	}
	f := identify(head)
	if f == nil {
		return nil, FormatError("it does not begin as a NIfTI file does")
	}
	f.r, f.size = r, size
	if int64(len(head)) < f.headerSize() {
		return nil, FormatError("its header is cut short")
	}
	var dim [8]int64
	if f.Version == 1 {
		dim = f.parse1(head)
	} else if signature := string(head[8:12]); signature == "\r\n\x1a\n" || signature == "\x00\x00\x00\x00" {
		dim = f.parse2(head)
	} else {
		return nil, FormatError("its bytes were changed, as happens when it is sent as text")
	}
	if dim[0] < 1 || dim[0] > 7 {
		return nil, FormatError("its header does not give between 1 and 7 dimensions")
	}
	f.Shape = dim[1 : 1+dim[0]]
	for _, n := range f.Shape {
		if n < 1 {
			return nil, FormatError("its header gives a dimension of no length")
		}
	}
	return f, nil
}

func (f *File) parse1(head []byte) (dim [8]int64) {
	short := func(at int) int { return int(int16(f.order.Uint16(head[at:]))) }
	float := func(at int) float64 { return float64(math.Float32frombits(f.order.Uint32(head[at:]))) }
	for i := range dim {
		dim[i] = int64(short(40 + 2*i))
	}
	f.Intent, f.datatype, f.bitpix = short(68), short(70), short(72)
	if offset := float(108); offset >= 0 && offset < 1<<62 {
		f.offset = int64(offset)
	}
	f.slope, f.inter = float(112), float(116)
	f.units, f.qformCode, f.sformCode = int(head[123]), short(252), short(254)
	f.parse(float, 4, 76, 256)
	return dim
}

func (f *File) parse2(head []byte) (dim [8]int64) {
	long := func(at int) uint64 { return f.order.Uint64(head[at:]) }
	for i := range dim {
		dim[i] = int64(long(16 + 8*i))
	}
	f.datatype, f.bitpix = int(f.order.Uint16(head[12:])), int(f.order.Uint16(head[14:]))
	f.offset = int64(long(168))
	f.slope, f.inter = math.Float64frombits(long(176)), math.Float64frombits(long(184))
	whole := func(at int) int { return int(int32(f.order.Uint32(head[at:]))) }
	f.Intent, f.units, f.qformCode, f.sformCode = whole(504), whole(500), whole(344), whole(348)
	f.parse(func(at int) float64 { return math.Float64frombits(long(at)) }, 8, 104, 352)
	return dim
}

func (f *File) headerSize() int64 {
	if f.Version == 1 {
		return headerSize1
	}
	return headerSize2
}

// checkOffset checks that the values begin in this file, after the header and
// the four bytes that announce extensions.
func (f *File) checkOffset() error {
	switch {
	case f.paired:
		return UnsupportedError("the header of a .hdr and .img pair")
	case f.offset < f.headerSize()+4:
		return FormatError("its header does not say where its values begin")
	case f.offset > f.size:
		return FormatError("it ends before its values begin")
	}
	return nil
}

// Extension returns the content of the first extension with a code, padding
// included, or nil if there is none. It looks at no more than 1,000.
func (f *File) Extension(code int) (*io.SectionReader, error) {
	if err := f.checkOffset(); err != nil {
		return nil, err
	}
	if flag, err := readAt(f.r, f.headerSize(), 1); err != nil || flag[0] == 0 {
		return nil, err
	}
	at := f.headerSize() + 4
	for range 1000 {
		if f.offset-at < 8 {
			return nil, nil
		}
		head, err := readAt(f.r, at, 8)
		if err != nil {
			return nil, err
		}
		size := int64(f.order.Uint32(head))
		if size < 8 || size > f.offset-at {
			return nil, FormatError("an extension of its header has an impossible size")
		}
		if int(f.order.Uint32(head[4:])) == code {
			return io.NewSectionReader(f.r, at+8, size-8), nil
		}
		at += size
	}
	return nil, UnsupportedError("a header with over 1,000 extensions")
}

func readAt(r io.ReaderAt, offset, size int64) ([]byte, error) {
	data := make([]byte, size)
	_, err := io.ReadFull(io.NewSectionReader(r, offset, size), data)
	return data, err
}
