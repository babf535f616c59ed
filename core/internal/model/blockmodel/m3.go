package blockmodel

import "brainstates/core/internal/model/quick"

// M3 makes the M3 move of Nobile and Fearnside, as the paper describes it: it
// empties two random communities and deals their nodes out again between them,
// in random order, each given those before it. The new labels z' replace z with
// probability
//
//	min(1, p(z'|x) q(z) / (p(z|x) q(z')))
//
// where q is the chance that dealing in this order gives those labels.
func (c *Chain) M3() {
	k := c.model.k
	if k < 2 {
		return
	}
	a := c.rng.IntN(k)
	b := (a + 1 + c.rng.IntN(k-1)) % k
	c.order = c.order[:0]
	for i, label := range c.labels {
		if label == a || label == b {
			c.order = append(c.order, i)
		}
	}
	c.rng.Shuffle(len(c.order), func(i, j int) { c.order[i], c.order[j] = c.order[j], c.order[i] })

	// Propose on a copy, then set it aside.
	before := c.LogPosterior()
	c.trial.copyFrom(&c.state)
	forward := c.redeal(a, b, false)
	logRatio := c.LogPosterior() - before - forward
	c.state, c.trial = c.trial, c.state

	// q(z) is at most 1, so most proposals fail before it is known.
	threshold := -c.rng.ExpFloat64()
	if logRatio > threshold && logRatio+c.redeal(a, b, true) > threshold {
		c.state, c.trial = c.trial, c.state
	}
}

// redeal empties communities a and b, deals c.order out between them and
// returns the log probability of the outcome. With rebuild, each node goes
// back where it was instead of where chance takes it.
func (c *Chain) redeal(a, b int, rebuild bool) (logChance float64) {
	c.empty(a)
	c.empty(b)
	for _, i := range c.order {
		likely, other := a, b
		own := c.gather(i)
		lead := c.weigh(a, 1, own) - c.weigh(b, 1, own)
		if lead < 0 {
			likely, other, lead = b, a, -lead
		}
		odds := quick.OddsAgainst(lead)
		logChance -= quick.Log(1 + odds)
		to := likely
		if rebuild {
			to = c.labels[i]
		} else if c.rng.Float64()*(1+odds) < odds {
			to = other
		}
		if to == other {
			logChance -= lead
		}
		c.join(i, to)
	}
	return logChance
}

// empty takes all members out of community a's blocks and links.
func (c *Chain) empty(a int) {
	n, k := c.model.n, c.model.k
	c.sizes[a] = 0
	clear(c.links[2*a*n:][:2*n])
	for b := range k {
		c.blocks[a*k+b], c.blocks[b*k+a] = scored{}, scored{}
	}
}
