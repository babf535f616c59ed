package study

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
)

// Curve has the value of frame t at index t-1. Where it is undefined it holds
// NaN, which is null in JSON.
type Curve []float64

// Matrix is a square table, row after row, with NaN where it is undefined.
type Matrix []Curve

// MarshalJSON implements [json.Marshaler].
func (c Curve) MarshalJSON() ([]byte, error) {
	out := append(make([]byte, 0, 20*len(c)+2), '[')
	for i, v := range c {
		if i > 0 {
			out = append(out, ',')
		}
		if math.IsNaN(v) {
			out = append(out, "null"...)
		} else {
			out = strconv.AppendFloat(out, v, 'g', -1, 64)
		}
	}
	return append(out, ']'), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Curve) UnmarshalJSON(data []byte) error {
	inner, isList := bytes.CutPrefix(data, []byte("["))
	if !isList {
		return fmt.Errorf("%.20s is no list of numbers", data)
	}
	*c = make(Curve, 0, bytes.Count(inner, []byte(","))+1)
	for cell := range bytes.SplitSeq(bytes.TrimSuffix(inner, []byte("]")), []byte(",")) {
		switch text := string(bytes.TrimSpace(cell)); text {
		case "":
		case "null":
			*c = append(*c, math.NaN())
		default:
			v, err := strconv.ParseFloat(text, 64)
			if err != nil {
				return fmt.Errorf("%.20s is no number", text)
			}
			*c = append(*c, v)
		}
	}
	return nil
}

// packed is numbers in single precision, as bytes, which travel far faster than text.
type packed []byte

func pack[T float32 | float64](values []T) packed {
	out := make(packed, 0, 4*len(values))
	for _, v := range values {
		out = binary.LittleEndian.AppendUint32(out, math.Float32bits(float32(v)))
	}
	return out
}

func (p packed) len() int { return len(p) / 4 }

func (p packed) slice(from, to int) packed { return p[4*from : 4*to] }

func (p packed) singles() []float32 {
	values := make([]float32, p.len())
	for i := range values {
		values[i] = math.Float32frombits(binary.LittleEndian.Uint32(p[4*i:]))
	}
	return values
}

func (p packed) doubles() []float64 {
	values := make([]float64, p.len())
	for i, v := range p.singles() {
		values[i] = float64(v)
	}
	return values
}

// values returns the numbers to seven decimals, which is all that they hold of a correlation.
func (p packed) values() []float64 {
	values := p.doubles()
	for i, v := range values {
		values[i] = math.Round(v*1e7) / 1e7
	}
	return values
}
