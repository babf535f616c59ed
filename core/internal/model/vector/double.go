package vector

// The kernels of this file work in double precision, on slices of any length. The vector code
// takes whole chunks, and the scalar twin the rest.

// chunked returns how many of n values the vector code takes.
func chunked(n int) int {
	if !enabled {
		return 0
	}
	return n &^ (Chunk - 1)
}

// Add adds values to sums.
func Add(sums, values []float64) {
	values, n := values[:len(sums)], chunked(len(sums))
	if n > 0 {
		add(sums[:n], values)
	}
	addScalar(sums[n:], values[n:])
}

// AddWithSquares adds sign times the values to sums, and sign times their squares to squares.
func AddWithSquares(sums, squares, values []float64, sign float64) {
	sums, squares, n := sums[:len(values)], squares[:len(values)], chunked(len(values))
	if n > 0 {
		addWithSquares(sums, squares, values[:n], sign)
	}
	addWithSquaresScalar(sums[n:], squares[n:], values[n:], sign)
}

// AddWeighted adds to sums each row times its weight, one row after the other. Row r begins
// at rows[r stride].
func AddWeighted(sums, weights, rows []float64, stride int) {
	if len(weights) == 0 {
		return
	}
	rows, n := rows[:(len(weights)-1)*stride+len(sums)], chunked(len(sums))
	if n > 0 {
		addWeighted(sums[:n], weights, rows, stride)
	}
	addWeightedScalar(sums[n:], weights, rows[n:], stride)
}

// SquaredDistance returns Σ (a − b)².
func SquaredDistance(a, b []float64) float64 {
	b, n := b[:len(a)], chunked(len(a))
	var parts [Chunk]float64
	if n > 0 {
		squaredDistance(&parts, a[:n], b)
	}
	squaredDistanceScalar(&parts, a[n:], b[n:])
	return total(&parts)
}

// Dot returns Σ a b.
func Dot(a, b []float64) float64 {
	b, n := b[:len(a)], chunked(len(a))
	var parts [Chunk]float64
	if n > 0 {
		dot(&parts, a[:n], b)
	}
	dotScalar(&parts, a[n:], b[n:])
	return total(&parts)
}

func addScalar(sums, values []float64) {
	for i := range sums {
		sums[i] += values[i]
	}
}

func addWithSquaresScalar(sums, squares, values []float64, sign float64) {
	for i, v := range values {
		signed := float64(sign * v)
		sums[i] += signed
		squares[i] += float64(signed * v)
	}
}

func addWeightedScalar(sums, weights, rows []float64, stride int) {
	for r, weight := range weights {
		for i, v := range rows[r*stride:][:len(sums)] {
			sums[i] += float64(weight * v)
		}
	}
}

func squaredDistanceScalar(parts *[Chunk]float64, a, b []float64) {
	for i, v := range a {
		parts[i%Chunk] += float64((v - b[i]) * (v - b[i]))
	}
}

func dotScalar(parts *[Chunk]float64, a, b []float64) {
	for i, v := range a {
		parts[i%Chunk] += float64(v * b[i])
	}
}
