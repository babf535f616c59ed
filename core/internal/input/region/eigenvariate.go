package region

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// eigenvariate returns u₁s₁/√voxels, from the singular value decomposition of x with each voxel
// centred over time, signed to correlate positively with the voxels' mean. It overwrites x, which
// has a row for each frame.
func eigenvariate(x [][]float64) []float64 {
	frames, voxels := len(x), len(x[0])
	first, level, mean := slices.Clone(x[0]), make([]float64, voxels), make([]float64, frames)
	for _, row := range x {
		floats.Sub(row, first) // so that a constant voxel becomes exactly 0
		floats.AddScaled(level, 1/float64(frames), row)
	}
	for t, row := range x {
		floats.Sub(row, level)
		mean[t] = floats.Sum(row)
	}
	weights := make([]float64, voxels)
	value, u := leading(frames, func(v []float64) []float64 {
		clear(weights)
		for t := 0; t < frames; t += 4 {
			var factors [4]float64
			copy(factors[:], v[t:])
			row := func(i int) []float64 { return x[min(t+i, frames-1)][:len(weights)] }
			a, b, c, d := row(0), row(1), row(2), row(3)
			for i := range weights {
				weights[i] += (factors[0]*a[i] + factors[1]*b[i]) + (factors[2]*c[i] + factors[3]*d[i])
			}
		}
		product := make([]float64, frames)
		for t, row := range x {
			product[t] = dot(row, weights)
		}
		return product
	})
	floats.Scale(math.Copysign(math.Sqrt(value/float64(voxels)), floats.Dot(u, mean)), u)
	return u
}

// dot keeps four sums, which in WASM is much faster than gonum's one.
func dot(a, b []float64) float64 {
	var p, q, r, s float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		p, q, r, s = p+a[0]*b[0], q+a[1]*b[1], r+a[2]*b[2], s+a[3]*b[3]
	}
	for i, v := range a {
		p += v * b[i]
	}
	return (p + q) + (r + s)
}

// leading returns the largest eigenvalue of a positive semidefinite matrix of that size, with its
// unit vector, by Lanczos iteration with full reorthogonalisation. A whole decomposition would take
// minutes for an atlas.
func leading(size int, times func([]float64) []float64) (value float64, vector []float64) {
	next, rng := make([]float64, size), rand.New(rand.NewPCG(1, 1))
	for i := range next {
		next[i] = rng.NormFloat64()
	}
	var basis [][]float64
	var diagonal, beside, own []float64
	for length := floats.Norm(next, 2); len(basis) < size; beside = append(beside, length) {
		floats.Scale(1/length, next)
		basis, next = append(basis, next), times(next)
		diagonal = append(diagonal, floats.Dot(next, basis[len(basis)-1]))
		// The last two hold nearly all of it, and the others what rounding has left.
		for _, q := range slices.Concat(basis[max(len(basis)-2, 0):], basis) {
			floats.AddScaled(next, -dot(next, q), q)
		}
		value, own = leadingOfTridiagonal(diagonal, beside)
		length = floats.Norm(next, 2)
		if length*math.Abs(own[len(own)-1]) <= 1e-10*value {
			break
		}
	}
	vector = make([]float64, size)
	for i, q := range basis {
		floats.AddScaled(vector, own[i], q)
	}
	return value, vector
}

// leadingOfTridiagonal does the same by bisection and inverse iteration, for positive entries beside the
// diagonal. With gonum's QR steps in its place, BenchmarkEigenvariate takes half as long again.
func leadingOfTridiagonal(diagonal, beside []float64) (value float64, vector []float64) {
	pivots, vector := make([]float64, len(diagonal)), slices.Repeat([]float64{1}, len(diagonal))
	// factor reports whether the shift less the matrix is positive definite, and leaves its LDLᵀ in pivots.
	factor := func(shift float64) bool {
		for i, d := range diagonal {
			pivots[i] = shift - d
			if i > 0 {
				pivots[i] -= beside[i-1] * beside[i-1] / pivots[i-1]
			}
			if !(pivots[i] > 0) {
				return false
			}
		}
		return true
	}
	low, high := 0.0, 2*floats.Sum(diagonal)
	if !(high > 0) {
		return 0, vector
	}
	for range 64 {
		if middle := (low + high) / 2; factor(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	factor(high * (1 + 1e-14))
	for range 3 {
		for i := 1; i < len(vector); i++ {
			vector[i] += vector[i-1] * beside[i-1] / pivots[i-1]
		}
		for i := len(vector) - 1; i >= 0; i-- {
			if i+1 < len(vector) {
				vector[i] += beside[i] * vector[i+1]
			}
			vector[i] /= pivots[i]
		}
		floats.Scale(1/floats.Norm(vector, 2), vector)
	}
	return high, vector
}
