package blockmodel

import (
	"brainstates/core/internal/model/quick"
	"brainstates/core/internal/model/vector"
)

// Climb gives every node in turn its likeliest label, and returns how many moved.
// That is a search for a mode, and no valid move of the sampler.
func (c *Chain) Climb() (moved int) {
	for i := range c.labels {
		if c.improve(i, nil) {
			moved++
		}
	}
	return moved
}

const (
	// leastScreened is the K from which a screen costs less than it saves.
	leastScreened = 5
	// rounding is how far single precision may take a bound below the log odds.
	rounding = 0.5
)

// Settle climbs until no node moves, or for so many sweeps.
func (c *Chain) Settle(sweeps int) {
	n := len(c.labels)
	c.prepareScreen()
	for step, still := 0, 0; step < sweeps*n && still < n; step++ {
		still++
		if c.improve(step%n, c.screen) {
			still = 1
		}
	}
}

// prepareScreen brings the chain's screen up to date, if one is worth having.
func (c *Chain) prepareScreen() {
	k := len(c.sizes)
	if k >= leastScreened && c.screen == nil {
		c.screen = &screen{c, vector.NewTable(vector.Terms*k, k), vector.NewTable(1, k), make([]float32, 2*k)}
	}
	for a := 0; a < k && c.screen != nil; a++ {
		c.screen.prepare(a, a+1)
	}
}

// ScreenedSweep draws the same labels as [Chain.Sweep]. It is quicker where most labels are hopeless for most nodes.
func (c *Chain) ScreenedSweep() {
	c.prepareScreen()
	for i, from := range c.labels {
		c.weighAll(i, c.screen)
		to := c.draw(c.gains)
		c.move(i, to)
		if to != from && c.screen != nil {
			c.screen.prepare(from, len(c.sizes))
			c.screen.prepare(to, len(c.sizes))
		}
	}
}

// improve gives node i its likeliest label, and reports whether that is a new one. With a
// screen, it weighs only the labels that could be likelier than its own.
func (c *Chain) improve(i int, s *screen) bool {
	from, own, k := c.labels[i], c.gather(i), len(c.sizes)
	to, best := from, -c.weigh(from, -1, own)
	c.sizes[from]--
	if s != nil {
		s.bound(from)
	}
	for a, bound := range c.gains {
		if a == from || (s != nil && bound+rounding < best) {
			continue
		}
		block := &c.blocks[a*k+from]
		*block = c.proposed[from*k+a]
		if gain := c.weigh(a, 1, own); gain > best {
			to, best = a, gain
		}
		*block = c.blocks[from*k+a]
	}
	c.sizes[from]++
	c.move(i, to)
	if to != from && s != nil {
		s.prepare(from, k)
		s.prepare(to, k)
	}
	return to != from
}

// screen bounds a node's log odds under all labels at once. Most labels are hopeless for
// most nodes, and need not be weighed.
type screen struct {
	chain        *Chain
	terms, gains vector.Table
	links        []float32
}

// prepare brings the terms up to date for the blocks of community a with those before end.
// When m entries x join a block, its rate grows by
//
//	Σ(x − ξₙ)² − (Σ(x − ξₙ))²/(w + m + 1/κ²)
//
// which is a polynomial in the joining node's links.
func (s *screen) prepare(a, end int) {
	c := s.chain
	m, k, stride := c.model, len(c.sizes), s.terms.Stride
	for b := range end {
		block, count := &c.blocks[a*k+b], c.sizes[a]*c.sizes[b]
		times, mirror, own, weight := 1.0, 2.0, 0.0, 0.0
		if a == b {
			count, times, mirror, own, weight = count-m.hollow*c.sizes[a], 2, 1, float64(1-m.hollow), m.logWeight[c.sizes[a]]
		}
		term := &m.byCount[count]
		inverse, centre := 1/m.rate(term, block.sum, block.squares), (block.sum+m.shift)*term.shrink
		logRate := (term.constant - block.score) / term.power
		for joined, toward := a, b; ; joined, toward = b, a {
			added := c.sizes[toward]
			if a == b {
				added += added + 1 - m.hollow
			}
			// The count can be out of range only for terms of a node's own community, which are not used.
			next, off := &m.byCount[min(count+added, len(m.byCount)-1)], own-float64(added)*centre
			cells := s.terms.Data[vector.Terms*toward*stride+joined:][:5*stride+1]
			cells[0] = float32((own - centre*(own+off) - off*off*next.shrink) * inverse)
			cells[stride] = float32(-2 * times * (centre + off*next.shrink) * inverse)
			cells[2*stride] = float32(-times * times * next.shrink * inverse)
			cells[3*stride] = float32(times * inverse)
			cells[4*stride] = float32(2 * mirror * next.power)
			cells[5*stride] = float32(weight + mirror*(next.constant-term.constant-(next.power-term.power)*logRate))
			if joined == b {
				break
			}
		}
	}
}

// bound puts into the chain's gains an upper bound on each, for the gathered node, which
// has been weighed for leaving its community and is not counted in its size.
func (s *screen) bound(from int) {
	c := s.chain
	m, k := c.model, len(c.sizes)
	for b, link := range c.toward {
		s.links[2*b], s.links[2*b+1] = float32(link.sum), float32(link.squares)
	}
	vector.Join(&s.gains, &s.terms, s.links, from)
	// The blocks with its own community have just changed, and are weighed exactly.
	link, rest, left, gains, sizes := c.toward[from], c.sizes[from], c.proposed[from*k:][:k], s.gains.Data[:k], c.sizes[:k]
	for a := range left {
		c.gains[a] = float64(gains[a])
		if block := &left[a]; rest > 0 && a != from {
			term := &m.byCount[(sizes[a]+1)*rest]
			c.gains[a] += 2 * (term.constant - term.power*quick.Log(m.rate(term, block.sum+link.sum, block.squares+link.squares)) - block.score)
		}
	}
}
