package blockmodel

import "brainstates/core/internal/model/quick"

// Gibbs draws node i's label from its distribution given all the others.
func (c *Chain) Gibbs(i int) {
	c.weighAll(i, nil)
	c.move(i, c.draw(c.gains))
}

// weighAll sets c.gains to the log odds of node i's labels, given all the others. With a screen,
// a label whose odds are negligible keeps its bound.
func (c *Chain) weighAll(i int, s *screen) {
	from, own, k := c.labels[i], c.gather(i), len(c.sizes)
	staying := -c.weigh(from, -1, own)
	// Most nodes stay, so the node leaves only as far as the other communities can see.
	c.sizes[from]--
	if s != nil {
		s.bound(from)
	}
	c.gains[from] = staying
	for a, bound := range c.gains {
		if a != from && (s == nil || bound+rounding > staying-quick.Negligible) {
			block := &c.blocks[a*k+from]
			*block = c.proposed[from*k+a]
			c.gains[a] = c.weigh(a, 1, own)
			*block = c.blocks[from*k+a]
		}
	}
	c.sizes[from]++
}

// move gives node i, which has just been weighed, a label.
func (c *Chain) move(i, to int) {
	if from := c.labels[i]; to != from {
		c.commit(from, -1)
		c.link(i, from, -1)
		c.join(i, to)
	}
}

// join puts node i, which is in no community, into one that it was just weighed for.
func (c *Chain) join(i, a int) {
	c.labels[i] = a
	c.commit(a, 1)
	c.link(i, a, 1)
}

// Sweep makes a Gibbs move on every node in turn.
func (c *Chain) Sweep() {
	for i := range c.labels {
		c.Gibbs(i)
	}
}

// draw picks an index with odds exp(logOdds[index]), and overwrites logOdds.
func (c *Chain) draw(logOdds []float64) int {
	top, total := logOdds[0], 0.0
	for _, v := range logOdds[1:] {
		if v > top {
			top = v
		}
	}
	for a, v := range logOdds {
		total += quick.OddsAgainst(top - v)
		logOdds[a] = total
	}
	u, a := c.rng.Float64()*total, 0
	for a < len(logOdds)-1 && u >= logOdds[a] {
		a++
	}
	return a
}
