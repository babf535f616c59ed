package blockmodel

import (
	"math"

	"brainstates/core/internal/model/quick"
	"brainstates/core/internal/model/vector"
)

// Both constants were fitted to trials.
const (
	// nearMiss is the shortfall in a node's rough log odds up to which another label is weighed exactly.
	nearMiss = 3
	// fewMembers is the size below which a community's blocks fit its own nodes too well for rough odds.
	fewMembers = 8
)

// rough scores every node under every label at once, as if the blocks' means and variances
// were known. That is linear in the nodes' links, and so one product of matrices.
type rough struct {
	weights, links, scores vector.Table
	best                   []float32
	rivals                 []int
}

// Glide is a quick [Chain.Settle] for many nodes. In each round it weighs only those nodes that roughly fit
// another label about as well as their own. Every move raises the posterior, but a few such moves may be left.
func (c *Chain) Glide(rounds int) {
	n, k := len(c.labels), len(c.sizes)
	if c.rough == nil {
		c.rough = &rough{vector.NewTable(k, 2*k), vector.NewTable(2*k, n), vector.NewTable(k, n), make([]float32, n), make([]int, n)}
	}
	for moved := true; moved && rounds > 0; rounds-- {
		c.scoreRoughly()
		moved = false
		for i, own := range c.labels {
			rival := c.rough.rivals[i]
			near := c.rough.best[i] > c.rough.scores.Row(own)[i]-nearMiss || c.sizes[own] < fewMembers
			if rival != own && near && c.tryLabel(i, rival) {
				moved = true
			}
		}
	}
}

// scoreRoughly finds each node's best other label. Under a block of mean μ and variance σ², its m entries
// toward a community, which count in both triangles, have the log likelihood
//
//	−m (log σ² + μ²/σ²) + 2μ/σ² Σx − Σx²/σ²
func (c *Chain) scoreRoughly() {
	r, m, n, k := c.rough, c.model, len(c.labels), len(c.sizes)
	for row := range 2 * k {
		single := r.links.Row(row)[:n]
		for i, link := range c.links[row*n:][:n] {
			single[i] = float32(link)
		}
	}
	for a, size := range c.sizes {
		weights, constant := r.weights.Row(a), m.logWeight[size]
		for b, other := range c.sizes {
			block, count := &c.blocks[a*k+b], size*other
			if a == b {
				count -= m.hollow * size
			}
			term := &m.byCount[count]
			mean, precision := (block.sum+m.shift)*term.shrink, 2*term.power/m.rate(term, block.sum, block.squares)
			weights[2*b], weights[2*b+1] = float32(2*mean*precision), float32(-precision)
			c.gains[b] = quick.Log(precision) - mean*mean*precision
			constant += float64(other) * c.gains[b]
		}
		// A node has no entry toward itself, so one fewer toward its own community.
		scores := r.scores.Row(a)[:n]
		for i, own := range c.labels {
			scores[i] = float32(constant - c.gains[own])
		}
	}
	vector.AddProduct(r.scores, r.weights, r.links)
	for i, own := range c.labels {
		r.best[i], r.rivals[i] = -math.MaxFloat32, own
	}
	for a, size := range c.sizes {
		for i, score := range r.scores.Row(a)[:n] {
			if score > r.best[i] && c.labels[i] != a && size > 0 {
				r.best[i], r.rivals[i] = score, a
			}
		}
	}
}

// tryLabel gives node i that label if it is likelier than its own, and reports whether it was.
func (c *Chain) tryLabel(i, to int) bool {
	from, own, k := c.labels[i], c.gather(i), len(c.sizes)
	staying := -c.weigh(from, -1, own)
	c.sizes[from]--
	c.blocks[to*k+from] = c.proposed[from*k+to]
	better := c.weigh(to, 1, own) > staying
	c.blocks[to*k+from] = c.blocks[from*k+to]
	c.sizes[from]++
	if better {
		c.move(i, to)
	}
	return better
}
