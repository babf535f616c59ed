package clean

import (
	"math"
	"math/cmplx"
	"slices"
)

const order = 5

// A filter is a cascade of sections.
type filter struct {
	sections []section
	padding  int       // frames added at each end
	padded   []float64 // work space
}

// A section has the transfer function
//
//	(b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²).
type section struct {
	b0, b1, b2, a1, a2 float64
	gain               float64 // at 0 Hz
}

// butterworth designs the filter of scipy.signal.butter(5, ...). The cut-offs are
// in cycles a frame, below 1/2, and 0 is none.
//
// The analogue low-pass prototype has its poles p evenly spaced on the left half
// of the unit circle: one at -1, and two conjugate pairs. With each cut-off f
// warped to w = tan(πf), its factor 1/(s - p) becomes
//
//	low-pass:   w / (s - pw)
//	high-pass:  s / (s - pw)
//	band-pass:  Bs / (s² - pBs + w₁w₂), where B = w₂ - w₁.
func butterworth(highPass, lowPass float64) *filter {
	w1, w2 := math.Tan(math.Pi*highPass), math.Tan(math.Pi*lowPass)
	width := w2 - w1
	// The padding is sosfiltfilt's: three times the number of coefficients that
	// the denominator would have as one polynomial.
	f := &filter{padding: 3 * (order + 1)}
	switch {
	case highPass == 0:
		f.sections = []section{{b0: w2 / (1 + w2), b1: w2 / (1 + w2), a1: (w2 - 1) / (1 + w2), gain: 1}}
	case lowPass == 0:
		f.sections = []section{{b0: 1 / (1 + w1), b1: -1 / (1 + w1), a1: (w1 - 1) / (1 + w1)}}
	default:
		f.sections = []section{bilinear(0, width, 0, width, w1*w2)}
		f.padding = 3 * (2*order + 1)
	}
	for k := 1; k <= order/2; k++ {
		p := -cmplx.Rect(1, math.Pi*float64(k)/order)
		switch {
		case highPass == 0:
			f.sections = append(f.sections, bilinear(0, 0, w2*w2, -2*real(p)*w2, w2*w2))
		case lowPass == 0:
			f.sections = append(f.sections, bilinear(1, 0, 0, -2*real(p)*w1, w1*w1))
		default:
			// The smaller root comes from the roots' product, so that no digits cancel.
			product := complex(w1*w2, 0)
			half := p * complex(width/2, 0)
			larger := half * (1 + cmplx.Sqrt(1-product/(half*half)))
			for _, root := range []complex128{larger, product / larger} {
				f.sections = append(f.sections, bilinear(0, width, 0, -2*real(root), real(root)*real(root)+imag(root)*imag(root)))
			}
		}
	}
	return f
}

// bilinear substitutes s = (z - 1)/(z + 1) in
//
//	(n2 s² + n1 s + n0) / (s² + d1 s + d0).
func bilinear(n2, n1, n0, d1, d0 float64) section {
	a0 := 1 + d1 + d0
	s := section{
		b0: (n2 + n1 + n0) / a0, b1: 2 * (n0 - n2) / a0, b2: (n2 - n1 + n0) / a0,
		a1: 2 * (d0 - 1) / a0, a2: (1 - d1 + d0) / a0,
	}
	if n0 != 0 {
		s.gain = n0 / d0
	}
	return s
}

// apply filters x forwards and backwards, as scipy.signal.sosfiltfilt does: each
// end is first extended by its reflection through the end point. x must be longer
// than the padding.
func (f *filter) apply(x []float64) {
	last := len(x) - 1
	f.padded = f.padded[:0]
	for i := f.padding; i > 0; i-- {
		f.padded = append(f.padded, 2*x[0]-x[i])
	}
	f.padded = append(f.padded, x...)
	for i := 1; i <= f.padding; i++ {
		f.padded = append(f.padded, 2*x[last]-x[last-i])
	}
	for range 2 {
		level := f.padded[0]
		for _, s := range f.sections {
			s.run(f.padded, level)
			level *= s.gain
		}
		slices.Reverse(f.padded)
	}
	copy(x, f.padded[f.padding:])
}

// run filters x in transposed direct form II, as if level had come before it for ever.
func (s section) run(x []float64, level float64) {
	z1, z2 := (s.gain-s.b0)*level, (s.b2-s.a2*s.gain)*level
	for i, in := range x {
		out := s.b0*in + z1
		z1, z2 = s.b1*in-s.a1*out+z2, s.b2*in-s.a2*out
		x[i] = out
	}
}
