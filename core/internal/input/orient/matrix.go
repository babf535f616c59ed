// Package orient tells which axis of an array is time. Nodes keep their own level or are
// each centred, BOLD signals are smooth in time, and nodes are correlated alike in every run.
package orient

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Verdict is what a matrix says of its frames.
type Verdict int

// The verdicts.
const (
	Usual   Verdict = iota // the values say little, and the shape is that of frames in rows
	Rows                   // are frames
	Columns                // are frames
	Open                   // either may be
)

const (
	leastSide, mostSide = 4, 1500
	leastValues         = 200
	// A side below handful is too short for a run, and one of leastFrames is long enough.
	handful, leastFrames = 20, 30
	// An axis of a cube is time if neighbours along it correlate this much, and by this lead over the others.
	leastSmooth, leastLead = 0.2, 0.12
)

// Evidence is counted in points, which are positive for frames in rows. The weights were set by
// trials on real runs, and a property test checks them on fresh ones. Shape and slight
// smoothness together stay below turning, so that weak evidence never turns a table.
const (
	// Hint is what a header such as timepoint_1 adds.
	Hint = -2

	accepting, settling, turning = 0.4, 1.5, -3.25
	mostForShape                 = 2
	// Neighbouring parcels often correlate by up to slightlySmooth.
	slightlySmooth = 0.35
)

// Judge looks at a matrix that is stored row after row, and may have NaNs. It adds the hint to its own evidence.
func Judge(values []float64, rows, columns int, hint float64) Verdict {
	m := varying(values, rows, columns)
	byValues := 0.0
	if len(m) >= leastSide && len(m[0]) >= leastSide && len(m)*len(m[0]) >= leastValues {
		rowMeans, columnMeans := removeMeans(m)
		byValues = byMeans(rowMeans, columnMeans, m) + bySmoothness(clipped(m))
	}
	switch total := byValues + byShape(rows, columns) + hint; {
	case total > accepting && byValues > settling:
		return Rows
	case total > accepting, max(rows, columns) < leastFrames:
		return Usual
	case total < turning:
		return Columns
	}
	return Open
}

// byShape counts that runs mostly have more frames than nodes, and never a mere handful.
func byShape(rows, columns int) float64 {
	points := min(max(math.Log2(float64(rows)/float64(columns)), -mostForShape), mostForShape)
	if min(rows, columns) < handful && max(rows, columns) >= leastFrames {
		points += math.Copysign(5, points)
	}
	return points
}

// byMeans compares the means of rows and of columns with what is left without them.
func byMeans(rowMeans, columnMeans []float64, left [][]float64) float64 {
	variance := 1e-300
	for _, line := range left {
		for _, v := range line {
			if isFinite(v) {
				variance += v * v / float64(len(line)*len(left))
			}
		}
	}
	return likeNodes(columnMeans, rowMeans, variance) - likeNodes(rowMeans, columnMeans, variance)
}

// likeNodes returns the points for the lines with those means being nodes. The means of raw
// series lie far apart, and those of centred series far closer together than chance allows.
func likeNodes(means, others []float64, variance float64) float64 {
	// A drift or a global signal also sets frames apart, but smoothly.
	drifts := len(means) >= handful && stat.Correlation(means[1:], means[:len(means)-1], nil) > 0.85
	apart := robustVariance(means)
	ownLevels := !drifts && apart > 10*robustVariance(others)
	// These are ratios to the variance of means of independent values.
	own := stat.Variance(means, nil) * float64(len(others)) / variance
	other := stat.Variance(others, nil) * float64(len(means)) / variance
	switch {
	case ownLevels && apart > 25*variance:
		return 12
	case own < 1e-3 && other > max(1000*own, 1e-3):
		return 6
	case ownLevels && apart > 4*variance:
		return 3
	case own < 0.05 && other > max(20*own, 0.05):
		return 2
	}
	return 0
}

// robustVariance is from the median absolute deviation, so that a few spikes do not count.
func robustVariance(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	middle := sorted[len(sorted)/2]
	for i, v := range sorted {
		sorted[i] = math.Abs(v - middle)
	}
	slices.Sort(sorted)
	return math.Pow(1.4826*sorted[len(sorted)/2], 2)
}

// bySmoothness counts for the axis along which neighbours are more alike.
func bySmoothness(m [][]float64) float64 {
	turned := transpose(m)
	lead := max(smoothness(m), 0) - max(smoothness(turned), 0)
	smoother := m
	if lead < 0 {
		smoother = turned
	}
	points := 3 * min(math.Abs(lead), slightlySmooth)
	if len(smoother) >= leastFrames && fades(smoother) {
		points += min(30*max(math.Abs(lead)-slightlySmooth, 0), 5)
	} else {
		points /= 2
	}
	return math.Copysign(points, lead)
}

// varying returns a copy of the rows and columns that vary.
func varying(values []float64, rows, columns int) (m [][]float64) {
	for r := range min(rows, mostSide) {
		m = append(m, values[r*columns:][:min(columns, mostSide)])
	}
	for range 2 {
		m = transpose(slices.DeleteFunc(m, func(line []float64) bool {
			first := slices.IndexFunc(line, isFinite)
			return first < 0 || !slices.ContainsFunc(line, func(v float64) bool { return isFinite(v) && v != line[first] })
		}))
	}
	return m
}

// removeMeans subtracts those of the rows and then those of the columns, and returns them.
func removeMeans(m [][]float64) (rowMeans, columnMeans []float64) {
	columnMeans = make([]float64, len(m[0]))
	counts := make([]float64, len(m[0]))
	for _, line := range m {
		rowMeans = append(rowMeans, centre(line))
		for c, v := range line {
			if isFinite(v) {
				columnMeans[c] += v
				counts[c]++
			}
		}
	}
	floats.Div(columnMeans, counts)
	for _, line := range m {
		floats.Sub(line, columnMeans)
	}
	return rowMeans, columnMeans
}

// clipped rescales the values in place, with outliers clipped and 0 for what is missing.
func clipped(m [][]float64) [][]float64 {
	size := 1e-300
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

// centre subtracts the mean of the finite values, and returns it.
func centre(line []float64) float64 {
	sum, n := 0.0, 0.0
	for _, v := range line {
		if isFinite(v) {
			sum, n = sum+v, n+1
		}
	}
	floats.AddConst(-sum/n, line)
	return sum / n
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
	return along / (energy + 1e-300)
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
