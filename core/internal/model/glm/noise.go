package glm

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"brainstates/core/internal/model/vector"
)

// The noise is AR(1) within each unbroken stretch of kept frames, so its precision is
//
//	W = I − ρA + ρ²(I − E)
//
// where A joins neighbouring frames, and the diagonal of E counts the neighbours that a frame lacks.
// With Q the design's basis, a fit then needs only yᵀy, yᵀAy and yᵀEy, and y's products with Q, AQ and EQ.
// All are sums over frames, so one pass through an image serves for every ρ.

// The values of ρ that a voxel can have.
const (
	leastRho, rhoStep = -0.4, 0.01
	rhoCount          = 138
)

// Model is a design with all that its fit needs.
type Model struct {
	*Design
	// joined says whether a kept frame follows on the one before, and lacking is the diagonal of E.
	joined  []bool
	lacking []float64
	// span is orthonormal. It begins with Q, and holds AQ and EQ, whose coordinates in it are the rows of lagged and ends.
	span         [][]float64
	lagged, ends [][]float64
	// seen holds, for each ρ, the autocorrelation that least squares leaves in its residuals on average.
	seen      []float64
	contrasts [][]float64
	whitened  [rhoCount]*whitening
}

// NewModel takes contrasts from [Design.Contrast].
func NewModel(d *Design, contrasts [][]float64) *Model {
	n := len(d.Frames)
	m := &Model{Design: d, joined: make([]bool, n), lacking: slices.Repeat([]float64{2}, n), span: slices.Clip(d.basis), contrasts: contrasts}
	for t := 1; t < n; t++ {
		if m.joined[t] = d.Frames[t] == d.Frames[t-1]+1; m.joined[t] {
			m.lacking[t]--
			m.lacking[t-1]--
		}
	}
	var products [][]float64
	for _, q := range d.basis {
		products = append(products, m.neighbours(q), floats.MulTo(make([]float64, n), m.lacking, q))
	}
	for _, product := range products {
		m.span, _, _ = extend(m.span, slices.Clone(product), 1e-5)
	}
	for pair := range slices.Chunk(products, 2) {
		m.lagged, m.ends = append(m.lagged, m.coordinatesOf(pair[0])), append(m.ends, m.coordinatesOf(pair[1]))
	}
	for i := range rhoCount {
		m.seen = append(m.seen, m.expectedAutocorrelation(leastRho+rhoStep*float64(i)))
	}
	return m
}

// neighbours returns Ax.
func (m *Model) neighbours(x []float64) []float64 {
	sums := make([]float64, len(x))
	for t, joined := range m.joined {
		if joined {
			sums[t] += x[t-1]
			sums[t-1] += x[t]
		}
	}
	return sums
}

func (m *Model) coordinatesOf(x []float64) (coordinates []float64) {
	for _, vector := range m.span {
		coordinates = append(coordinates, floats.Dot(vector, x))
	}
	return coordinates
}

// expectedAutocorrelation returns E[eᵀAe]/(2 E[eᵀe]) for residuals e = Ry of noise with the correlations Σ.
// It lies below ρ, the more so the more slow regressors there are (Worsley et al., 2002).
//
//	E[eᵀe] = n − tr QᵀΣQ,    E[eᵀAe] = tr AΣ − 2 tr QᵀAΣQ + tr (QᵀAQ)(QᵀΣQ)
func (m *Model) expectedAutocorrelation(rho float64) float64 {
	n := len(m.Frames)
	squares, products := float64(n), rho*(2*float64(n)-floats.Sum(m.lacking))
	forward, spread := make([]float64, n), make([]float64, n)
	for j, q := range m.basis {
		// Σq is the sum of a pass in each direction.
		for t, joined := range m.joined {
			if forward[t] = q[t]; joined {
				forward[t] += rho * forward[t-1]
			}
		}
		later := 0.0
		for t, joined := range slices.Backward(m.joined) {
			spread[t], later = forward[t]+later, rho*(q[t]+later)
			if !joined {
				later = 0
			}
		}
		squares -= vector.Dot(q, spread)
		products -= 2 * vector.Dot(m.neighbours(q), spread)
		for i, other := range m.basis {
			products += m.lagged[j][i] * vector.Dot(other, spread)
		}
	}
	return products / (2 * squares)
}

// whitening is what generalised least squares needs at one ρ. With L Lᵀ = QᵀWQ, it has L⁻¹ and that times each contrast.
type whitening struct {
	rho       float64
	inverse   [][]float64
	contrasts [][]float64
}

// whiteningFor returns that of the ρ which leaves about this autocorrelation in the residuals.
func (m *Model) whiteningFor(autocorrelation float64) *whitening {
	at, _ := slices.BinarySearch(m.seen[:rhoCount-1], autocorrelation)
	if at > 0 && autocorrelation-m.seen[at-1] < m.seen[at]-autocorrelation {
		at--
	}
	if m.whitened[at] != nil {
		return m.whitened[at]
	}
	rho, p := leastRho+rhoStep*float64(at), len(m.basis)
	factor := blas64.Symmetric{N: p, Stride: p, Uplo: blas.Upper, Data: make([]float64, p*p)}
	for i := range p {
		for j := range p {
			factor.Data[i*p+j] = -rho*m.lagged[i][j] - rho*rho*m.ends[i][j]
		}
		factor.Data[i*p+i] += 1 + rho*rho
	}
	upper, _ := lapack64.Potrf(factor) // W is positive definite for |ρ| < 1
	lapack64.Trtri(upper)
	w := &whitening{rho: rho}
	for i := range p {
		row := make([]float64, i+1)
		for j := range row {
			row[j] = upper.Data[j*p+i]
		}
		w.inverse = append(w.inverse, row)
	}
	for _, contrast := range m.contrasts {
		w.contrasts = append(w.contrasts, w.apply(make([]float64, p), contrast))
	}
	m.whitened[at] = w
	return w
}

func (w *whitening) apply(out, x []float64) []float64 {
	for i, row := range w.inverse {
		sum := 0.0
		for j, weight := range row {
			sum += weight * x[j]
		}
		out[i] = sum
	}
	return out
}
