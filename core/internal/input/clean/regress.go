package clean

import (
	"math"
	"slices"
)

// span returns an orthonormal basis of centred columns, which it overwrites. It
// is the Q of a QR decomposition by Gram-Schmidt with column pivoting.
//
// Each column is measured against its own noise, so that units do not matter.
// The one that stands highest above it comes next, until none stands above it.
func span(columns []column) (basis [][]float64) {
	for {
		best, height := -1, 1.0
		for i, x := range columns {
			if length := norm(x.values); length > height*x.noise {
				best, height = i, length/x.noise
			}
		}
		if best < 0 {
			return basis
		}
		next := columns[best].values
		columns = slices.Delete(columns, best, best+1)
		// A second pass restores the right angles that cancellation has bent.
		centre(next)
		for _, direction := range basis {
			remove(next, direction)
		}
		length := norm(next)
		for i := range next {
			next[i] /= length
		}
		basis = append(basis, next)
		for _, x := range columns {
			remove(x.values, next)
		}
	}
}

// remove subtracts from x its projection on a direction of norm 1.
func remove(x, direction []float64) {
	along := 0.0
	for i, d := range direction {
		along += d * x[i]
	}
	for i, d := range direction {
		x[i] -= along * d
	}
}

// centre subtracts the mean and returns it. A constant becomes exactly 0.
func centre(x []float64) (mean float64) {
	first := x[0]
	for i := range x {
		x[i] -= first
		mean += x[i]
	}
	mean /= float64(len(x))
	for i := range x {
		x[i] -= mean
	}
	return first + mean
}

// norm is the Euclidean norm, scaled so that no square overflows or underflows.
func norm(x []float64) float64 {
	largest, sum := 0.0, 0.0
	for _, v := range x {
		largest = max(largest, math.Abs(v))
	}
	if largest == 0 {
		return 0
	}
	for _, v := range x {
		sum += (v / largest) * (v / largest)
	}
	return largest * math.Sqrt(sum)
}
