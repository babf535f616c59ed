package blockmodel

// Gibbs draws node i's label from its distribution given all the others.
func (c *Chain) Gibbs(i int) {
	from := c.labels[i]
	c.gains[from] = c.leave(i)
	for a := range c.gains {
		if a != from {
			c.gains[a] = c.weigh(i, a)
		}
	}
	to := c.draw(c.gains)
	c.join(i, to)
	if to != from {
		c.link(i, from, -1)
		c.link(i, to, 1)
	}
}

// Sweep makes a Gibbs move on every node in turn, and returns how many moved.
func (c *Chain) Sweep() (moved int) {
	for i, from := range c.labels {
		c.Gibbs(i)
		if c.labels[i] != from {
			moved++
		}
	}
	return moved
}

// draw picks an index with odds exp(logOdds[index]), and overwrites logOdds.
func (c *Chain) draw(logOdds []float64) int {
	best := 0
	for a, v := range logOdds {
		if v > logOdds[best] {
			best = a
		}
	}
	top, total := logOdds[best], 0.0
	for a, v := range logOdds {
		total += oddsAgainst(top - v)
		logOdds[a] = total
	}
	u := c.rng.Float64() * total
	for a, sum := range logOdds {
		if u < sum {
			return a
		}
	}
	return best
}
