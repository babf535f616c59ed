// Package window cuts a run into sliding windows and gives the Pearson
// correlation matrix of each.
package window

import (
	"math"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/vector"
)

// cancellation bounds how far a node's sliding sum of squares may have risen
// above its present spread before the sums are made afresh. It keeps about ten
// digits in every correlation, whatever offsets and spikes the run has.
const cancellation = 1e5

// atOnce is how many frames go into fresh sums in one pass.
const atOnce = 32

// Slider gives the correlation matrices of a run's windows. A window that
// follows the last one by a frame costs O(N²), any other O(WN²).
type Slider struct {
	values       []float64 // frames x nodes
	nodes, width int
	start        int // of the window that the sums describe

	unit, centre []float64 // a value v enters the sums as v*unit - centre
	sums, peak   []float64 // peak: the largest sum of squares since the last refresh
	products     []float64 // nodes x nodes, upper triangle
	flat         []bool
	in, out      []float64
	norm         []float64
	matrix       blockmodel.Matrix
}

// NewSlider returns a slider over finite values, stored frame after frame.
func NewSlider(values []float64, nodes, width int) *Slider {
	vector := func() []float64 { return make([]float64, nodes) }
	return &Slider{
		values: values, nodes: nodes, width: width, start: math.MinInt,
		unit: vector(), centre: vector(), sums: vector(), peak: vector(),
		in: vector(), out: vector(), norm: vector(),
		flat:     make([]bool, nodes),
		products: make([]float64, nodes*nodes),
		matrix:   blockmodel.Matrix{N: nodes, Data: make([]float64, nodes*nodes)},
	}
}

// At returns the matrix of the window whose first frame is start, counted from
// 0. The next call overwrites it. A node that is flat in the window has no
// correlation; it gets 0 with every other node.
func (s *Slider) At(start int) blockmodel.Matrix {
	s.findFlat(start)
	if start != s.start+1 || !s.slide() {
		s.refresh(start)
	}
	n, x := s.nodes, s.matrix.Data
	for i := range n {
		s.norm[i] = 0
		if !s.flat[i] {
			s.norm[i] = 1 / math.Sqrt(s.spread(i))
		}
	}
	sums, norm := s.sums[:n], s.norm[:n]
	for i := range n {
		mean, scale, products := sums[i]/float64(s.width), norm[i], s.products[i*n:][:n]
		x[i*n+i] = 1
		for j := i + 1; j < n; j++ {
			r := (products[j] - mean*sums[j]) * scale * norm[j]
			x[i*n+j], x[j*n+i] = r, r
		}
	}
	return s.matrix
}

// Flat tells, node by node, whether it was flat in the last window.
func (s *Slider) Flat() []bool { return s.flat }

func (s *Slider) findFlat(start int) {
	window := s.values[start*s.nodes:][:s.width*s.nodes]
	for i := range s.flat {
		at := i + s.nodes
		for at < len(window) && window[at] == window[i] {
			at += s.nodes
		}
		s.flat[i] = at >= len(window)
	}
}

// spread returns node i's sum of squares about its mean in the window.
func (s *Slider) spread(i int) float64 {
	return s.products[i*s.nodes+i] - s.sums[i]*s.sums[i]/float64(s.width)
}

// slide moves the sums on by a frame, and reports whether they are still accurate.
func (s *Slider) slide() bool {
	s.load(s.out, s.start)
	s.load(s.in, s.start+s.width)
	s.start++
	s.exchange()
	for i, flat := range s.flat {
		s.peak[i] = max(s.peak[i], s.products[i*s.nodes+i])
		if !flat && !(s.peak[i] < cancellation*s.spread(i)) {
			return false
		}
	}
	return true
}

// refresh makes the sums of a window from nothing, about its own means.
func (s *Slider) refresh(start int) {
	s.start = start
	window := s.values[start*s.nodes:][:s.width*s.nodes]
	for i := range s.nodes {
		largest := 0.0
		for at := i; at < len(window); at += s.nodes {
			largest = max(largest, math.Abs(window[at]))
		}
		s.unit[i], s.centre[i] = unitFor(largest), 0
		for at := i; at < len(window); at += s.nodes {
			s.centre[i] += window[at] * s.unit[i]
		}
		s.centre[i] /= float64(s.width)
	}
	clear(s.sums)
	clear(s.products)
	n := s.nodes
	frames, weights := make([]float64, atOnce*n), make([]float64, atOnce)
	for first := 0; first < s.width; first += atOnce {
		count := min(atOnce, s.width-first)
		for t := range count {
			s.load(frames[t*n:], start+first+t)
			vector.Add(s.sums, frames[t*n:])
		}
		for i := range n {
			for t := range count {
				weights[t] = frames[t*n+i]
			}
			from := i &^ (vector.Chunk - 1) // whole chunks are quicker, and the lower triangle is not read
			vector.AddWeighted(s.products[i*n+from:(i+1)*n], weights[:count], frames[from:], n)
		}
	}
	for i := range s.peak {
		s.peak[i] = s.products[i*s.nodes+i]
	}
}

func (s *Slider) load(into []float64, frame int) {
	for i, v := range s.values[frame*s.nodes:][:s.nodes] {
		into[i] = v*s.unit[i] - s.centre[i]
	}
}

// exchange adds the frame s.in to the sums and takes s.out away.
func (s *Slider) exchange() {
	n := s.nodes
	in, out := s.in[:n], s.out[:n]
	for i := range n {
		a, b, products := in[i], out[i], s.products[i*n:][:n]
		s.sums[i] += a - b
		for j := i; j < n; j++ {
			products[j] += a*in[j] - b*out[j]
		}
	}
}
