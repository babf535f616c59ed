package blockmodel

import (
	"math"
	"slices"
)

// Discrepancy returns the expectation of [Model.SimulateDiscrepancy] at the
// present labels. Given them, an entry's replicate is Student-t with νₙ degrees
// of freedom, centre ξₙ and scale c = √(ρₙ(1 + κₙ²)/νₙ), so
//
//	E|x − replicate| = c E|u − T|,    u = (x − ξₙ)/c
//
// for a standard Student-t variable T.
func (c *Chain) Discrepancy() float64 {
	n, k := c.model.n, c.model.k
	c.order = c.order[:0]
	for a := range k {
		for i, label := range c.labels {
			if label == a {
				c.order = append(c.order, i)
			}
		}
	}
	total, rest := 0.0, c.order
	for a, size := range c.sizes {
		rows, columns := rest[:size], rest
		for b := a; b < k && size > 0; b++ {
			if c.sizes[b] > 0 {
				total += c.blockDiscrepancy(c.blocks[a*k+b].sums, rows, columns[:c.sizes[b]])
			}
			columns = columns[c.sizes[b]:]
		}
		rest = rest[size:]
	}
	return total / float64(n*n)
}

// blockDiscrepancy sums E|x − replicate| over a block and its mirror image.
func (c *Chain) blockDiscrepancy(block sums, rows, columns []int) float64 {
	count := len(rows) * len(columns)
	post := c.model.prior.Update(Block{count, block.sum, block.squares})
	scale := math.Sqrt(post.Rho * (1 + post.Kappa2) / post.Nu)
	table := c.model.deviations.of(count)
	diagonal := slices.Equal(rows[:1], columns[:1])
	total := 0.0
	for r, i := range rows {
		if diagonal {
			total += table.sum(c.x.Row(i), rows[r:r+1], post.Xi, scale)
			columns = rows[r+1:]
		}
		total += 2 * table.sum(c.x.Row(i), columns, post.Xi, scale)
	}
	return scale * total
}
