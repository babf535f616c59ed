package orient

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Cube is a three-dimensional array, or the leading part of one.
type Cube struct {
	Shape, Stride [3]int
	Values        []float64
}

// Axes says which axis of a cube is which, or -1 where its values do not settle that.
type Axes struct{ Frames, Nodes int }

// leastShared is by how many times the nodes' axis leads the others in structure.
const leastShared = 3

// Judge finds the axes of frames and of nodes.
func (c Cube) Judge() Axes {
	var smooth, shared [3]float64
	for axis := range 3 {
		smooth[axis], shared[axis] = c.measure(axis)
	}
	found := Axes{-1, -1}
	for axis := range 3 {
		if smooth[axis] > leastSmooth && smooth[axis] > max(smooth[(axis+1)%3], smooth[(axis+2)%3])+leastLead && fades(c.lines(axis, 1, 200, 2000)) {
			found.Frames, shared[axis] = axis, 0
		}
	}
	for axis := range 3 {
		if shared[axis] > 1e-3 && shared[axis] > leastShared*max(shared[(axis+1)%3], shared[(axis+2)%3]) {
			found.Nodes = axis
		}
	}
	return found
}

// lines returns up to that many slices across an axis, a step apart, as lines of up
// to that many values, evenly picked.
func (c Cube) lines(axis, step, most, length int) (m [][]float64) {
	a, b := (axis+1)%3, (axis+2)%3
	side := int(math.Sqrt(float64(length)))
	rows := min(c.Shape[a], max(side, length/c.Shape[b]))
	columns := min(c.Shape[b], length/rows)
	for i := 0; i < c.Shape[axis] && len(m) < most; i += step {
		line := make([]float64, 0, rows*columns)
		for r := range rows {
			for column := range columns {
				line = append(line, c.Values[i*c.Stride[axis]+r*c.Shape[a]/rows*c.Stride[a]+column*c.Shape[b]/columns*c.Stride[b]])
			}
		}
		m = append(m, line)
	}
	// What does not vary along this axis says nothing of it.
	m = transpose(m)
	for _, across := range m {
		centre(across)
	}
	m = transpose(m)
	for _, line := range m {
		for i, v := range line {
			if !isFinite(v) {
				line[i] = 0
			}
		}
		centre(line)
	}
	return m
}

// measure returns the smoothness along an axis, and how much structure its slices
// have that two halves of the other values agree on: the variance of their correlations.
func (c Cube) measure(axis int) (smooth, shared float64) {
	if c.Shape[axis] < 2 {
		return 0, 0
	}
	smooth = smoothness(c.lines(axis, 1, 200, 2000))
	m := c.lines(axis, max(1, c.Shape[axis]/30), 40, 4000)
	half := len(m[0]) / 2
	var first, second []float64
	for i, line := range m {
		for _, other := range m[:i] {
			first, second = append(first, cosine(line[:half], other[:half])), append(second, cosine(line[half:], other[half:]))
		}
	}
	centre(first)
	centre(second)
	if !isFinite(smooth) {
		smooth = 0
	}
	return smooth, floats.Dot(first, second) / float64(len(first))
}
