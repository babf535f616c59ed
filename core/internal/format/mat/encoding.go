package mat

import (
	"encoding/binary"
	"math"
)

type form uint8

const (
	signed form = iota + 1
	unsigned
	float
	utf8Bytes // text in which a character takes one byte or several
)

// An encoding is how the elements of an array are stored, whatever its class:
// MATLAB stores whole doubles as the smallest integers that hold them.
type encoding struct {
	form  form
	width int
	order binary.ByteOrder
}

// bits returns the first element of raw, uninterpreted.
func (e encoding) bits(raw []byte) uint64 {
	switch e.width {
	case 1:
		return uint64(raw[0])
	case 2:
		return uint64(e.order.Uint16(raw))
	case 4:
		return uint64(e.order.Uint32(raw))
	}
	return e.order.Uint64(raw)
}

// decode converts all the elements of raw into the start of values.
func (e encoding) decode(values []float64, raw []byte) {
	spare := 64 - 8*e.width
	for i := range len(raw) / e.width {
		switch bits := e.bits(raw[i*e.width:]); {
		case e.form == float && e.width == 8:
			values[i] = math.Float64frombits(bits)
		case e.form == float:
			values[i] = float64(math.Float32frombits(uint32(bits)))
		case e.form == signed:
			values[i] = float64(int64(bits<<spare) >> spare)
		default:
			values[i] = float64(bits)
		}
	}
}
