// Package pattern clusters the segments of runs that share no timing into networks that recur.
//
// A segment's edges x, from w frames, are those of its pattern, plus its run's own
// offset, plus noise:
//
//	x = c(label) + u(run) + e,    Var(u) = τ²,    Var(e) = σ²/w
//
// The centres c are fitted only to the differences between segments of one run. So
// however runs differ from one another, that makes no pattern. Labels count from 0.
package pattern

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Run is a run's segments.
type Run struct {
	Frames []float64
	// Edges holds those of each segment's first and second half, as [Sketch] gives them.
	Edges [2][][]float64
}

// points is the segments of a run, or one half of each.
type points struct {
	weights []float64
	edges   [][]float64
}

func (r Run) half(which int) points {
	return points{floats.ScaleTo(make([]float64, len(r.Frames)), 0.5, r.Frames), r.Edges[which]}
}

func (r Run) whole() points {
	p := points{weights: r.Frames}
	for s, first := range r.Edges[0] {
		mean := floats.AddTo(make([]float64, len(first)), first, r.Edges[1][s])
		floats.Scale(0.5, mean)
		p.edges = append(p.edges, mean)
	}
	return p
}

// mostDimensions bounds what a segment is described by. Distances are then kept to about 2%.
const mostDimensions = 1024

// Sketch returns the edges, or if they are many, sums of them with fixed random signs.
func Sketch(edges []float64) []float64 {
	if len(edges) <= mostDimensions {
		return edges
	}
	sums, rng := make([]float64, mostDimensions), rand.NewPCG(1, 1)
	for _, v := range edges {
		bits := rng.Uint64()
		sums[bits>>1%mostDimensions] += v * float64(2*int(bits&1)-1)
	}
	return sums
}

// Set is some patterns.
type Set struct {
	Centres [][]float64
	// Firmness is σ²/τ²: the frames' worth by which a run's offset is held to zero.
	Firmness float64
}

// Assign returns the pattern of each of a run's segments.
func (s Set) Assign(r Run) []int { return s.against(r.whole(), s.products()).best(s.Firmness) }

func (s Set) products() (all [][]float64) {
	for _, centre := range s.Centres {
		all = append(all, s.dots(centre))
	}
	return all
}

func (s Set) dots(x []float64) []float64 {
	dots := make([]float64, len(s.Centres))
	for p, centre := range s.Centres {
		dots[p] = floats.Dot(x, centre)
	}
	return dots
}

// match holds the inner products of a run's segments with the centres, and of those with one another.
type match struct {
	weights        []float64
	dots, products [][]float64
	totals         []float64 // of the dots, by weight
}

func (s Set) against(run points, products [][]float64) match {
	m := match{weights: run.weights, products: products, totals: make([]float64, len(s.Centres))}
	for i, x := range run.edges {
		m.dots = append(m.dots, s.dots(x))
		floats.AddScaled(m.totals, run.weights[i], m.dots[i])
	}
	return m
}

// cost returns the least, over the offset u, of Σ w |x − c − u|² + firmness |u|², less what that is without centres.
func (m match) cost(labels []int, firmness float64) (cost float64) {
	var room [Most]float64
	frames, offset := room[:len(m.products)], 0.0
	for i, p := range labels {
		frames[p] += m.weights[i]
		cost += m.weights[i] * (m.products[p][p] - 2*m.dots[i][p])
	}
	for p, w := range frames {
		offset += w * (floats.Dot(frames, m.products[p]) - 2*m.totals[p])
	}
	return cost - offset/(floats.Sum(frames)+firmness)
}

// best descends from the nearest centres, and from each centre for all segments.
func (m match) best(firmness float64) (best []int) {
	least := math.Inf(1)
	for start := -1; start < len(m.products); start++ {
		labels := slices.Repeat([]int{max(start, 0)}, len(m.dots))
		for i := 0; i < len(labels) && start < 0; i++ {
			for p, dot := range m.dots[i] {
				if q := labels[i]; m.products[p][p]-2*dot < m.products[q][q]-2*m.dots[i][q] {
					labels[i] = p
				}
			}
		}
		if cost := m.descend(labels, firmness); cost < least {
			best, least = labels, cost
		}
	}
	return best
}

func (m match) descend(labels []int, firmness float64) float64 {
	cost := m.cost(labels, firmness)
	for before := math.Inf(1); cost < before; {
		before = cost
		for i := range labels {
			for p := range m.products {
				kept := labels[i]
				labels[i] = p
				if next := m.cost(labels, firmness); next < cost {
					cost = next
				} else {
					labels[i] = kept
				}
			}
		}
	}
	return cost
}
