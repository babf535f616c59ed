package glm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/vector"
)

// Sums are made for so many voxels and frames at once, which then stay in the processor's cache.
const batchVoxels, batchFrames = 512, 16

// Sums gathers what the fit of some voxels needs, frame by frame.
type Sums struct {
	model   *Model
	batches []batch
	// weights has the span's values in the frames that are held.
	weights vector.Table
	added   int
}

// batch is the sums of a few voxels. Each voxel's first value is taken from all, to keep the digits of single precision.
type batch struct {
	held, products        vector.Table
	first, last           []float32
	squares, lagged, ends []float64
}

// BytesAVoxel returns about the memory that sums need.
func (m *Model) BytesAVoxel() int { return 4*(len(m.span)+batchFrames) + 32 }

// NewSums returns those of so many voxels, before any frame.
func (m *Model) NewSums(voxels int) *Sums {
	s := &Sums{model: m, weights: vector.NewTable(len(m.span), batchFrames)}
	for ; voxels > 0; voxels -= batchVoxels {
		n := min(voxels, batchVoxels)
		s.batches = append(s.batches, batch{
			vector.NewTable(batchFrames, n), vector.NewTable(len(m.span), n), make([]float32, n), make([]float32, n), make([]float64, n), make([]float64, n), make([]float64, n),
		})
	}
	return s
}

// Add takes each voxel's value in the next kept frame.
func (s *Sums) Add(values []float32) {
	m, t := s.model, s.added
	row := t % batchFrames
	for i, vector := range m.span {
		s.weights.Row(i)[row] = float32(vector[t])
	}
	s.added++
	s.weights.N = row + 1
	for i := range s.batches {
		b := &s.batches[i]
		own := values[i*batchVoxels:][:len(b.first)]
		if t == 0 {
			copy(b.first, own)
		}
		b.add(own, row, m.joined[t], m.lacking[t])
		if row == batchFrames-1 || s.added == len(m.Frames) {
			vector.AddProduct(b.products, s.weights, b.held)
		}
	}
}

func (b *batch) add(values []float32, row int, joined bool, lacking float64) {
	n := len(values)
	held, first, last, squares, lagged := b.held.Row(row)[:n], b.first[:n], b.last[:n], b.squares[:n], b.lagged[:n]
	if !joined {
		clear(last)
	}
	for v, value := range values {
		value -= first[v]
		squares[v] += float64(value * value)
		lagged[v] += float64(value * last[v])
		held[v], last[v] = value, value
	}
	for v := 0; v < n && lacking > 0; v++ {
		b.ends[v] += lacking * float64(held[v]*held[v])
	}
}

// Fit holds a value for each voxel. A voxel that does not vary, or that holds something that is no number, has a variance of 0.
type Fit struct {
	Means []float32
	// Effects and Variances have a list for each contrast.
	Effects, Variances [][]float32
}

// Fit needs all kept frames. It estimates each voxel's ρ from its residuals, and then fits by generalised least squares.
func (s *Sums) Fit() Fit {
	m, p := s.model, len(s.model.basis)
	fit := Fit{Effects: make([][]float32, len(m.contrasts)), Variances: make([][]float32, len(m.contrasts))}
	// The rows of turn give Qᵀ A y and Qᵀ E y, each as the part of the fitted values and that of the residuals.
	turn := vector.NewTable(4*p, len(m.span))
	for i := range p {
		for j := range m.span {
			part := min(j/p, 1)
			turn.Row(part*p + i)[j], turn.Row((2+part)*p + i)[j] = float32(m.lagged[i][j]), float32(m.ends[i][j])
		}
	}
	coefficients, gradient, whitened := make([]float64, p), make([]float64, p), make([]float64, p)
	for _, b := range s.batches {
		turned := vector.NewTable(4*p, b.products.N)
		vector.AddProduct(turned, turn, b.products)
		at := func(part, i, v int) float64 { return float64(turned.Data[(part*p+i)*turned.Stride+v]) }
		for v, first := range b.first {
			squares, lagged, ends := b.squares[v], 2*b.lagged[v], b.ends[v] // which become those of the residuals
			for i := range p {
				c := float64(b.products.Data[i*b.products.Stride+v])
				coefficients[i] = c
				squares -= c * c
				lagged -= c * (at(0, i, v) + 2*at(1, i, v))
				ends -= c * (at(2, i, v) + 2*at(3, i, v))
			}
			rounding := 1e-6 * b.squares[v]
			w := m.whiteningFor(lagged / (2 * max(squares, rounding, 1e-300)))
			for i := range p {
				gradient[i] = -w.rho*at(1, i, v) - w.rho*w.rho*at(3, i, v)
			}
			w.apply(whitened, gradient)
			left := squares - w.rho*lagged + w.rho*w.rho*(squares-ends) - floats.Dot(whitened, whitened)
			noise := max(left, rounding) / float64(m.Freedom())
			fit.Means = append(fit.Means, first+float32(coefficients[0]/math.Sqrt(float64(len(m.Frames)))))
			for c, contrast := range m.contrasts {
				effect, variance := floats.Dot(contrast, coefficients)+floats.Dot(w.contrasts[c], whitened), noise*floats.Dot(w.contrasts[c], w.contrasts[c])
				if !(variance > 0 && variance < 1e30) {
					effect, variance = 0, 0
				}
				fit.Effects[c], fit.Variances[c] = append(fit.Effects[c], float32(effect)), append(fit.Variances[c], float32(variance))
			}
		}
	}
	return fit
}
