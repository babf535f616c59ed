// Package principal standardises runs, and finds the principal components of a covariance matrix.
package principal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Standardised returns a run's frames, with each node's mean 0 and variance 1.
func Standardised(values []float64, nodes int) [][]float64 {
	rows := slices.Collect(slices.Chunk(slices.Clone(values), nodes))
	mean, spread := make([]float64, nodes), make([]float64, nodes)
	for _, row := range rows {
		floats.AddScaled(mean, 1/float64(len(rows)), row)
	}
	for _, row := range rows {
		floats.Sub(row, mean)
		for i, v := range row {
			v = math.Abs(v)
			if v > spread[i] { // max is a call in WASM
				spread[i] = v
			}
		}
	}
	// Scaling by the largest value first keeps the squares in range.
	for pass := range 2 {
		squares := make([]float64, nodes)
		for _, row := range rows {
			for i, v := range row {
				if spread[i] > 0 {
					row[i] = v / spread[i]
					squares[i] += row[i] * row[i] / float64(len(rows))
				}
			}
		}
		for i := 0; i < nodes && pass == 0; i++ {
			spread[i] = math.Sqrt(squares[i])
		}
	}
	return rows
}

// Subspace returns an orthonormal basis of about the leading eigenvectors of a
// covariance matrix, by subspace iteration. It has fewer if the rank is lower.
func Subspace(covariance [][]float64, count int) (basis [][]float64) {
	n := len(covariance)
	basis = slices.Collect(slices.Chunk(make([]float64, count*n), n))
	for k, vector := range basis {
		for i := range vector {
			vector[i] = math.Sin(float64((k + 1) * (i + 1) * (i + k + 2))) // any start in general position
		}
	}
	for range 40 {
		var next [][]float64
		first := 0.0
		for _, vector := range basis {
			product := make([]float64, n)
			for i, row := range covariance {
				product[i] = floats.Dot(row, vector)
			}
			for _, earlier := range next {
				floats.AddScaled(product, -floats.Dot(product, earlier), earlier)
			}
			length := floats.Norm(product, 2)
			first = max(first, length)
			if length > 1e-7*first {
				floats.Scale(1/length, product)
				next = append(next, product)
			}
		}
		basis = next
	}
	return basis
}

// spare is how many more vectors are iterated than are wanted, which speeds up the last of those.
const spare = 8

// Components returns up to that many leading eigenvectors of a covariance matrix with their
// eigenvalues, the largest first. gonum's whole decomposition takes nine times as long at a thousand nodes.
func Components(covariance [][]float64, count int) (vectors [][]float64, variances []float64) {
	n := len(covariance)
	basis := Subspace(covariance, min(count+spare, n))
	if len(basis) == 0 {
		return nil, nil
	}
	within, product := mat.NewSymDense(len(basis), nil), make([]float64, n)
	for a, vector := range basis {
		for i, row := range covariance {
			product[i] = floats.Dot(row, vector)
		}
		for b, other := range basis[:a+1] {
			within.SetSym(a, b, floats.Dot(product, other))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(within, true) {
		return nil, nil
	}
	var rotation mat.Dense
	eigen.VectorsTo(&rotation)
	for k, variance := range slices.Backward(eigen.Values(nil)) {
		if len(vectors) == count {
			break
		}
		vector := make([]float64, n)
		for a, old := range basis {
			floats.AddScaled(vector, rotation.At(a, k), old)
		}
		vectors, variances = append(vectors, vector), append(variances, variance)
	}
	return vectors, variances
}
