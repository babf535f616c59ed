// Package orient tells which axis of an array is time, from its values and never
// from its shape: BOLD signals are smooth in time, and nodes are correlated alike
// in every run.
package orient

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Verdict is what the values of a matrix say of its frames.
type Verdict int

// The verdicts.
const (
	Unsettled Verdict = iota
	Rows              // are frames
	Columns           // are frames
	Doubtful          // columns are the smoother, but as nodes sorted by community would be
)

const (
	leastSide, mostSide = 4, 1500
	leastFrames         = 30
	leastValues         = 200
	// An axis is time if neighbours along it correlate this much, and by this lead over the other.
	leastSmooth, leastLead = 0.2, 0.12
)

// Judge looks at a matrix that is stored row after row, and may have NaNs.
func Judge(values []float64, rows, columns int) Verdict {
	m := residuals(values, rows, columns)
	if len(m) < leastSide || len(m[0]) < leastSide || len(m)*len(m[0]) < leastValues {
		return Unsettled
	}
	turned := transpose(m)
	down, across := smoothness(m), smoothness(turned)
	switch {
	case down > leastSmooth && down > across+leastLead:
		return Rows
	case !(across > leastSmooth && across > down+leastLead):
		return Unsettled
	case len(turned) >= leastFrames && fades(turned):
		return Columns
	}
	return Doubtful
}

// residuals returns the rows and columns that vary, less the means of both, with
// outliers clipped and 0 for what is missing.
func residuals(values []float64, rows, columns int) (m [][]float64) {
	for r := range min(rows, mostSide) {
		m = append(m, slices.Clone(values[r*columns:][:min(columns, mostSide)]))
	}
	for range 2 {
		m = transpose(slices.DeleteFunc(m, func(line []float64) bool {
			first := slices.IndexFunc(line, isFinite)
			return first < 0 || !slices.ContainsFunc(line, func(v float64) bool { return isFinite(v) && v != line[first] })
		}))
	}
	for range 2 {
		for _, line := range m {
			centre(line)
		}
		m = transpose(m)
	}
	size := 0.0
	for _, line := range m {
		for i, v := range line {
			if !isFinite(v) {
				line[i] = 0
			}
		}
		size += floats.Norm(line, 1) / float64(len(line)*len(m))
	}
	for _, line := range m {
		for i, v := range line {
			line[i] = min(max(v/size, -4), 4)
		}
	}
	return m
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func centre(line []float64) {
	sum, n := 0.0, 0.0
	for _, v := range line {
		if isFinite(v) {
			sum, n = sum+v, n+1
		}
	}
	floats.AddConst(-sum/n, line)
}

func transpose(m [][]float64) [][]float64 {
	if len(m) == 0 || len(m[0]) == 0 {
		return nil
	}
	turned := slices.Collect(slices.Chunk(make([]float64, len(m)*len(m[0])), len(m)))
	for r, line := range m {
		for c, v := range line {
			turned[c][r] = v
		}
	}
	return turned
}

func cosine(a, b []float64) float64 {
	return floats.Dot(a, b) / math.Sqrt(floats.Dot(a, a)*floats.Dot(b, b)+1e-300)
}

// smoothness is the correlation of neighbouring lines.
func smoothness(m [][]float64) float64 {
	var along, energy float64
	for i := 1; i < len(m); i++ {
		along, energy = along+floats.Dot(m[i], m[i-1]), energy+(floats.Dot(m[i], m[i])+floats.Dot(m[i-1], m[i-1]))/2
	}
	return along / energy
}

// fades tells frames from nodes that are sorted by community. Of three frames in a row,
// the outer two are mostly the least alike. Of three nodes they are so at most half the
// time: a third inside a community, and a half where two meet.
func fades(m [][]float64) bool {
	least, triples := 0.0, float64(len(m)-2)
	for i := 2; i < len(m); i++ {
		if cosine(m[i], m[i-2]) < min(cosine(m[i], m[i-1]), cosine(m[i-1], m[i-2])) {
			least++
		}
	}
	return least > triples/2+1.25*math.Sqrt(triples)
}
