package nifti

import (
	"fmt"
	"io"
	"math"
)

const maxValues = 50_000_000

// Values returns all values in the file's order, each as
//
//	scl_slope * stored + scl_inter
//
// or as stored if scl_slope is 0 or not finite. It reads at most 50 million, and
// they must fill the rest of the file.
func (f *File) Values() ([]float64, error) {
	if err := f.checkOffset(); err != nil {
		return nil, err
	}
	width, decode, err := f.checkedDecoder()
	if err != nil {
		return nil, err
	}
	// The product of a false shape may overflow an integer.
	count := 1.0
	for _, n := range f.Shape {
		count *= float64(n)
	}
	need, have := count*float64(width), f.size-f.offset
	scaled := f.scaled()
	switch {
	case need != float64(have):
		return nil, FormatError(fmt.Sprintf("its header promises %.0f bytes of values, and it holds %d", need, have))
	case count > maxValues:
		return nil, UnsupportedError("more than 50 million values")
	}
	values := make([]float64, 0, int(count))
	file, buffer := io.NewSectionReader(f.r, f.offset, have), make([]byte, min(have, 1<<20))
	for len(values) < cap(values) {
		chunk := buffer[:min(len(buffer), (cap(values)-len(values))*width)]
		if _, err := io.ReadFull(file, chunk); err != nil {
			return nil, err
		}
		for ; len(chunk) > 0; chunk = chunk[width:] {
			v := decode(chunk)
			if scaled {
				v = f.slope*v + f.inter
			}
			values = append(values, v)
		}
	}
	return values, nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (f *File) scaled() bool {
	return f.slope != 0 && finite(f.slope) && (f.slope != 1 || f.inter != 0)
}

// checkedDecoder is decoder, for a header whose other fields agree with the type.
func (f *File) checkedDecoder() (width int, decode func([]byte) float64, err error) {
	switch width, decode, err = f.decoder(); {
	case err != nil:
	case f.bitpix != 8*width:
		err = FormatError("its header gives a type and a size of value that disagree")
	case f.scaled() && !finite(f.inter):
		err = FormatError("the scaling in its header is not a number")
	}
	return width, decode, err
}

// decoder returns the width in bytes of one value, and the function that reads it.
func (f *File) decoder() (width int, decode func([]byte) float64, err error) {
	order := f.order
	switch f.datatype {
	case 2:
		return 1, func(b []byte) float64 { return float64(b[0]) }, nil
	case 4:
		return 2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }, nil
	case 8:
		return 4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }, nil
	case 16:
		return 4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }, nil
	case 64:
		return 8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }, nil
	case 256:
		return 1, func(b []byte) float64 { return float64(int8(b[0])) }, nil
	case 512:
		return 2, func(b []byte) float64 { return float64(order.Uint16(b)) }, nil
	case 768:
		return 4, func(b []byte) float64 { return float64(order.Uint32(b)) }, nil
	case 1024:
		return 8, func(b []byte) float64 { return float64(int64(order.Uint64(b))) }, nil
	case 1280:
		return 8, func(b []byte) float64 { return float64(order.Uint64(b)) }, nil
	case 1:
		return 0, nil, UnsupportedError("values of one bit")
	case 32, 1792, 2048:
		return 0, nil, UnsupportedError("complex numbers")
	case 128, 2304:
		return 0, nil, UnsupportedError("colours")
	case 1536:
		return 0, nil, UnsupportedError("128-bit numbers")
	}
	return 0, nil, FormatError("its header gives no known type of value")
}
