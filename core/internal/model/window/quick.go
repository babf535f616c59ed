package window

import (
	"math"

	"brainstates/core/internal/model/vector"
)

// mostShrinking bounds how far a node's spread may fall below its highest since the matrix
// was made afresh. Rounding errors grow by as much, so this keeps them near 1e-5.
const mostShrinking = 32

// Quick is the twin of [Slider] in single precision, for windows that follow one another.
// It slides the correlations themselves: means and spreads, in double precision, take
// offsets and scales out before anything is rounded. Its matrices have a diagonal of 0.
type Quick struct {
	values       []float64
	nodes, width int
	next         int // the start of the next window

	each   []quickNode
	flat   []bool
	matrix vector.Table
	by     vector.Table
}

type quickNode struct {
	unit, origin       float64 // a value v counts as v*unit − origin
	mean, spread, peak float64 // spread is the sum of squares about the mean
	root               float64 // of the spread, or 0 if it is flat
	equal              int     // how many of the window's last values are the same
}

// NewQuick returns a slider over finite values, stored frame after frame. The width is even.
func NewQuick(values []float64, nodes, width int) *Quick {
	return &Quick{
		values: values, nodes: nodes, width: width, each: make([]quickNode, nodes), flat: make([]bool, nodes),
		matrix: vector.NewTable(nodes, nodes), by: vector.NewTable(3, nodes),
	}
}

// Next returns the next window's matrix, which overwrites the last.
func (q *Quick) Next() *vector.Table {
	if q.next == 0 || !q.slide() {
		q.refresh()
	}
	q.next++
	return &q.matrix
}

// Flat tells, node by node, whether it was flat in the last window.
func (q *Quick) Flat() []bool { return q.flat }

// slide takes the oldest frame out and puts a new one in, as Welford's method does. It
// reports false if that would not be accurate.
func (q *Quick) slide() bool {
	n, w := q.nodes, float64(q.width)
	out, last, in := q.values[(q.next-1)*n:][:n], q.values[(q.next+q.width-2)*n:][:n], q.values[(q.next+q.width-1)*n:][:n]
	g, u, v := q.by.Row(0)[:n], q.by.Row(1)[:n], q.by.Row(2)[:n]
	perRest, perAll, weight := 1/(w-1), 1/w, math.Sqrt(w/(w-1))
	for i := range q.each {
		node := &q.each[i]
		node.equal++
		if in[i] != last[i] {
			node.equal = 1
		}
		if flat := node.equal >= q.width; flat != q.flat[i] {
			return false
		} else if flat {
			g[i], u[i], v[i] = 0, 0, 0
			continue
		}
		gone := out[i]*node.unit - node.origin - node.mean
		node.mean -= gone * perRest
		come := in[i]*node.unit - node.origin - node.mean
		node.mean += come * perAll
		gone, come = gone*weight, come*weight*(w-1)*perAll
		node.spread += come*come - gone*gone
		if node.spread > node.peak {
			node.peak = node.spread
		}
		if !(node.peak < mostShrinking*node.spread) {
			return false
		}
		root := math.Sqrt(node.spread)
		inverse := 1 / root
		g[i], u[i], v[i], node.root = float32(node.root*inverse), float32(come*inverse), float32(gone*inverse), root
	}
	vector.Update(&q.matrix, &q.by, -1)
	return true
}

func (q *Quick) refresh() {
	n := q.nodes
	window := q.values[q.next*n:][:q.width*n]
	for i := range q.each {
		node, largest := quickNode{equal: 1}, math.Abs(window[i])
		for at := i + n; at < len(window); at += n {
			node.equal++
			if window[at] != window[at-n] {
				node.equal = 1
			}
			if v := math.Abs(window[at]); v > largest {
				largest = v
			}
		}
		node.unit = unitFor(largest)
		node.origin = window[i] * node.unit
		for at := i; at < len(window); at += n {
			node.mean += window[at]*node.unit - node.origin
		}
		node.mean /= float64(q.width)
		for at := i; at < len(window); at += n {
			off := window[at]*node.unit - node.origin - node.mean
			node.spread += off * off
		}
		node.peak, node.root = node.spread, math.Sqrt(node.spread)
		q.each[i], q.flat[i] = node, node.equal >= q.width
	}
	clear(q.matrix.Data)
	g, u, v := q.by.Row(0)[:n], q.by.Row(1)[:n], q.by.Row(2)[:n]
	for ; len(window) > 0; window = window[2*n:] {
		for i := range q.each {
			g[i], u[i], v[i] = 1, 0, 0
			if !q.flat[i] {
				node := &q.each[i]
				u[i], v[i] = float32((window[i]*node.unit-node.origin-node.mean)/node.root), float32((window[n+i]*node.unit-node.origin-node.mean)/node.root)
			}
		}
		vector.Update(&q.matrix, &q.by, 1)
	}
}

// unitFor returns a power of two, which scales without rounding, that keeps squares in range.
func unitFor(largest float64) float64 {
	_, exponent := math.Frexp(largest)
	return math.Ldexp(1, min(-exponent, 1000))
}
