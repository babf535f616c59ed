package glm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Design is a run's regressors in the frames that are kept. An intercept is added.
type Design struct {
	// Frames are those that are kept, rising.
	Frames []int
	// basis is orthonormal, with the intercept first. A column's coordinates in it say how it is made of the vectors so far.
	basis       [][]float64
	coordinates [][]float64 // of each column
	pivots      []bool      // whether the column added a vector
}

// NewDesign takes columns with a value for every frame of the run.
func NewDesign(columns [][]float64, frames []int) *Design {
	d := &Design{Frames: frames}
	d.basis, _, _ = extend(nil, slices.Repeat([]float64{1}, len(frames)), 0)
	for _, column := range columns {
		kept := make([]float64, len(frames))
		for i, frame := range frames {
			kept[i] = column[frame]
		}
		var coordinates []float64
		var added bool
		d.basis, coordinates, added = extend(d.basis, kept, 1e-7*floats.Norm(kept, 2)+1e-9)
		d.coordinates, d.pivots = append(d.coordinates, coordinates), append(d.pivots, added)
	}
	return d
}

// extend adds what is new in a column to an orthonormal basis, if that is longer than least. It overwrites the column.
func extend(basis [][]float64, column []float64, least float64) (_ [][]float64, coordinates []float64, added bool) {
	coordinates = make([]float64, len(basis))
	for range 2 { // the second pass undoes rounding
		for i, vector := range basis {
			along := floats.Dot(vector, column)
			floats.AddScaled(column, -along, vector)
			coordinates[i] += along
		}
	}
	length := floats.Norm(column, 2)
	if length <= least {
		return basis, coordinates, false
	}
	floats.Scale(1/length, column)
	return append(basis, column), append(coordinates, length), true
}

// Freedom returns the degrees of freedom that are left for the noise.
func (d *Design) Freedom() int { return len(d.Frames) - len(d.basis) }

// Contrast takes a weight for each of the first columns. It returns the weights of the basis that give
// the same effect, or nil if the design cannot estimate it. Their squares sum to its variance in white noise.
func (d *Design) Contrast(weights []float64) []float64 {
	weights = append(slices.Clone(weights), make([]float64, len(d.coordinates)-len(weights))...)
	solved := []float64{0} // the intercept has no weight
	for column, coordinates := range d.coordinates {
		left := weights[column] - floats.Dot(coordinates[:len(solved)], solved)
		if d.pivots[column] {
			solved = append(solved, left/coordinates[len(solved)])
		} else if math.Abs(left) > 1e-4*floats.Norm(weights, 2) {
			return nil
		}
	}
	return solved
}

// Z returns the standard normal value that is as rare as t is with those degrees of freedom.
func Z(t, freedom float64) float64 {
	tail := mathext.RegIncBeta(freedom/2, 0.5, freedom/(freedom+t*t)) / 2
	return math.Copysign(distuv.UnitNormal.Quantile(max(tail, 1e-300)), t)
}

// ZTable returns a quick [Z] for a map, by interpolation on a scale of asinh t.
func ZTable(freedom float64) func(t float64) float64 {
	const perUnit, units = 128, 12
	var table [perUnit*units + 1]float64
	for i := range table {
		table[i] = Z(math.Sinh(float64(i)/perUnit), freedom)
	}
	return func(t float64) float64 {
		at := min(math.Asinh(math.Abs(t)), units-1e-9) * perUnit
		low := int(at)
		return math.Copysign(table[low]+(at-float64(low))*(table[low+1]-table[low]), t)
	}
}
