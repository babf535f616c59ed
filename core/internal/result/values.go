package result

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"

	"brainstates/core/internal/model/community"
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

// RowsOf cuts values into rows of that width.
func RowsOf(values Curve, width int) Matrix { return slices.Collect(slices.Chunk(values, width)) }

// Square returns the symmetric matrix of the entries below its diagonal, which are given row after row.
func Square(edges []float64, nodes int, diagonal float64) Matrix {
	return RowsOf(community.Square(edges, nodes, diagonal).Data, nodes)
}

// Shares divides counts by their total, to four decimals.
func Shares(counts []float64, total float64) Curve {
	for i, count := range counts {
		counts[i] = math.Round(1e4*count/total) / 1e4
	}
	return counts
}
