package sched

import (
	"encoding/binary"
	"math"
)

// Packed is numbers in single precision, as bytes, which travel far faster than text.
type Packed []byte

func Pack[T float32 | float64](values []T) Packed {
	out := make(Packed, 0, 4*len(values))
	for _, v := range values {
		out = binary.LittleEndian.AppendUint32(out, math.Float32bits(float32(v)))
	}
	return out
}

func (p Packed) Len() int { return len(p) / 4 }

func (p Packed) Slice(from, to int) Packed { return p[4*from : 4*to] }

func (p Packed) Singles() []float32 {
	values := make([]float32, p.Len())
	for i := range values {
		values[i] = math.Float32frombits(binary.LittleEndian.Uint32(p[4*i:]))
	}
	return values
}

func (p Packed) Doubles() []float64 {
	values := make([]float64, p.Len())
	for i, v := range p.Singles() {
		values[i] = float64(v)
	}
	return values
}

// Values returns the numbers to seven decimals, which is all that they hold of a correlation.
func (p Packed) Values() []float64 {
	values := p.Doubles()
	for i, v := range values {
		values[i] = math.Round(v*1e7) / 1e7
	}
	return values
}
