// Package npy reads NumPy's .npy files, format versions 1.0 to 3.0, as
// documented in numpy.lib.format.
//
// It reads integers and 16, 32 and 64-bit floats, in either byte order and in C
// or Fortran order, and with [Strings] lists of text. Other valid types give an
// [UnsupportedError].
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// Magic begins every .npy file.
const Magic = "\x93NUMPY"

const maxHeader = 1 << 16

// A FormatError reports that a file is not a whole, valid .npy file.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names a valid feature that the package lacks.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// Array is an open file, whose values are read on demand.
type Array struct {
	Shape []int // empty for a single number

	file    io.ReaderAt
	offset  int64
	descr   string
	count   int
	fortran bool
	width   int
	decode  func([]byte) float64
}

// Open reads the header, and checks it against the file's size in bytes.
func Open(file io.ReaderAt, size int64) (*Array, error) {
	a, err := readHeader(file, size)
	if err != nil {
		return nil, err
	}
	if err := a.setType(a.descr); err != nil {
		return nil, err
	}
	if err := a.setCount(size); err != nil {
		return nil, err
	}
	return a, nil
}

func readHeader(file io.ReaderAt, size int64) (*Array, error) {
	start := make([]byte, min(size, maxHeader+12))
	if _, err := io.ReadFull(io.NewSectionReader(file, 0, size), start); err != nil {
		return nil, err
	}
	if len(start) < 12 || string(start[:6]) != Magic {
		return nil, FormatError("it does not begin as a .npy file does")
	}
	from, length := int64(10), int64(binary.LittleEndian.Uint16(start[8:]))
	switch start[6] {
	case 1:
	case 2, 3:
		from, length = 12, int64(binary.LittleEndian.Uint32(start[8:]))
	default:
		return nil, UnsupportedError(fmt.Sprintf("version %d of the .npy format", start[6]))
	}
	if from+length > int64(len(start)) {
		return nil, FormatError("its header is cut short")
	}
	a := &Array{file: file, offset: from + length}
	if err := a.parseHeader(string(start[from:a.offset])); err != nil {
		return nil, err
	}
	return a, nil
}

// setCount checks that the values fill the rest of the file.
func (a *Array) setCount(size int64) error {
	// The product of a false shape may overflow an integer.
	need := float64(a.width)
	for _, n := range a.Shape {
		need *= float64(n)
	}
	if have := size - a.offset; need != float64(have) {
		return FormatError(fmt.Sprintf("its header promises %.0f bytes of values, and it holds %d", need, have))
	}
	a.count = int(need) / max(a.width, 1)
	return nil
}

// parseHeader reads a Python dictionary such as
//
//	{'descr': '<f4', 'fortran_order': False, 'shape': (100, 180, 35), }
func (a *Array) parseHeader(header string) error {
	header = strings.NewReplacer(`"`, "'", " ", "").Replace(header)
	between := func(before, after string) (string, bool) {
		_, rest, found := strings.Cut(header, before)
		value, _, closed := strings.Cut(rest, after)
		return value, found && closed
	}
	if strings.Contains(header, "'descr':[") {
		return UnsupportedError("a structured array")
	}
	descr, hasDescr := between("'descr':'", "'")
	shape, hasShape := between("'shape':(", ")")
	a.fortran = strings.Contains(header, "'fortran_order':True")
	if !hasDescr || !hasShape || a.fortran == strings.Contains(header, "'fortran_order':False") {
		return FormatError("its header lacks the type, the order or the shape")
	}
	for field := range strings.FieldsFuncSeq(shape, func(r rune) bool { return r == ',' }) {
		n, err := strconv.ParseUint(strings.TrimSuffix(field, "L"), 10, 31) // Python 2 wrote 35L
		if err != nil {
			return FormatError("the shape in its header is not a list of sizes")
		}
		a.Shape = append(a.Shape, int(n))
	}
	a.descr = descr
	return nil
}

// splitType splits a type such as "<f4" into its byte order and the rest.
func splitType(descr string) (order binary.ByteOrder, code string) {
	order = binary.LittleEndian
	if strings.HasPrefix(descr, ">") {
		order = binary.BigEndian
	}
	return order, strings.TrimLeft(descr, "<>|=")
}

func (a *Array) setType(descr string) error {
	order, code := splitType(descr)
	a.decode = map[string]func([]byte) float64{
		"f2": func(b []byte) float64 { return half(order.Uint16(b)) },
		"f4": func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) },
		"f8": func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) },
		"i1": func(b []byte) float64 { return float64(int8(b[0])) },
		"i2": func(b []byte) float64 { return float64(int16(order.Uint16(b))) },
		"i4": func(b []byte) float64 { return float64(int32(order.Uint32(b))) },
		"i8": func(b []byte) float64 { return float64(int64(order.Uint64(b))) },
		"u1": func(b []byte) float64 { return float64(b[0]) },
		"u2": func(b []byte) float64 { return float64(order.Uint16(b)) },
		"u4": func(b []byte) float64 { return float64(order.Uint32(b)) },
		"u8": func(b []byte) float64 { return float64(order.Uint64(b)) },
	}[code]
	switch {
	case code == "O":
		return UnsupportedError("an array of Python objects")
	case a.decode == nil:
		return UnsupportedError(fmt.Sprintf("the type %.20q", descr))
	}
	a.width = int(code[1] - '0')
	return nil
}

// half decodes an IEEE 754 binary16 number.
func half(bits uint16) float64 {
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	value := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		value = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		value = math.Inf(1)
	case exponent == 31:
		value = math.NaN()
	}
	if bits>>15 == 1 {
		return -value
	}
	return value
}

// Plane returns array[index] of a three-dimensional array, or with index 0 the
// whole of a two-dimensional one, row after row.
func (a *Array) Plane(index int) ([]float64, error) {
	planes := 1
	if len(a.Shape) == 3 {
		planes = a.Shape[0]
	}
	if len(a.Shape) < 2 || len(a.Shape) > 3 || index < 0 || index >= planes {
		return nil, errors.New("npy: no such plane")
	}
	rows, columns := a.Shape[len(a.Shape)-2], a.Shape[len(a.Shape)-1]
	values := make([]float64, a.count/planes)
	first, stride := index*len(values), 1
	if a.fortran {
		first, stride = index, planes
	}
	perRead := max(1, (1<<20)/(stride*a.width))
	buffer := make([]byte, min(perRead, len(values))*stride*a.width)
	for done := 0; done < len(values); done += perRead {
		n := min(perRead, len(values)-done)
		chunk := buffer[:((n-1)*stride+1)*a.width]
		if got, err := a.file.ReadAt(chunk, a.offset+int64(first+done*stride)*int64(a.width)); got < len(chunk) {
			return nil, err
		}
		for i := range n {
			at := done + i
			if a.fortran {
				at = at%rows*columns + at/rows
			}
			values[at] = a.decode(chunk[i*stride*a.width:])
		}
	}
	return values, nil
}
