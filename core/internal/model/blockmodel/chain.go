package blockmodel

import (
	"math/rand/v2"

	"brainstates/core/internal/model/quick"
	"brainstates/core/internal/model/vector"
)

// Chain is a Markov chain over the labels of one matrix, with the blocks' means
// and variances integrated out. Call [Chain.Scatter] before its first move.
type Chain struct {
	state
	model *Model
	x     Matrix
	rng   *rand.Rand

	trial    state     // the proposal of an M3 move
	order    []int     // the nodes being dealt
	gains    []float64 // by community: what a node's joining adds to the log posterior
	toward   []sums    // by community: the links of the node being weighed
	proposed []scored  // k x k: row a has a's blocks as last weighed
	screen   *screen
	rough    *rough
}

// state is labels with their sums, kept so that weighing a node's move costs
// O(K²) and making it O(N).
type state struct {
	labels []int
	sizes  []int
	blocks []scored // k x k, symmetric
	// links is 2k x n. Row 2c has, for each node, the sum of its entries toward the other members
	// of c, and the next row the sum of their squares.
	links []float64
}

type sums struct{ sum, squares float64 }

type scored struct {
	sums
	score float64 // the block's log marginal
}

func newState(n, k int) state {
	return state{make([]int, n), make([]int, k), make([]scored, k*k), make([]float64, 2*k*n)}
}

func (s *state) copyFrom(from *state) {
	copy(s.labels, from.labels)
	copy(s.sizes, from.sizes)
	copy(s.blocks, from.blocks)
	copy(s.links, from.links)
}

// NewChain returns a chain that draws its random numbers from rng.
func (m *Model) NewChain(rng *rand.Rand) *Chain {
	return &Chain{
		state: newState(m.n, m.k), trial: newState(m.n, m.k), model: m, rng: rng,
		order: make([]int, 0, m.n), gains: make([]float64, m.k),
		toward: make([]sums, m.k), proposed: make([]scored, m.k*m.k),
	}
}

// Labels returns the present labels. The next move may overwrite them.
func (c *Chain) Labels() []int { return c.labels }

// Scatter starts the chain on x from uniformly random labels.
func (c *Chain) Scatter(x Matrix) {
	for i := range c.labels {
		c.labels[i] = c.rng.IntN(c.model.k)
	}
	c.Carry(x)
}

// Set starts the chain on x from these labels.
func (c *Chain) Set(x Matrix, labels []int) {
	copy(c.labels, labels)
	c.Carry(x)
}

// Carry moves the chain to the matrix x and keeps its labels.
func (c *Chain) Carry(x Matrix) {
	c.x = x
	clear(c.links)
	for i, a := range c.labels {
		c.link(i, a, 1)
	}
	c.sumBlocks()
}

// Relabel gives the chain other labels on the same matrix. It is quick if few of them differ.
func (c *Chain) Relabel(labels []int) {
	changed := 0
	for i, a := range labels {
		if a != c.labels[i] {
			changed++
		}
	}
	if 2*changed >= len(labels) {
		c.Set(c.x, labels)
		return
	}
	for i, a := range labels {
		if a != c.labels[i] {
			c.link(i, c.labels[i], -1)
			c.link(i, a, 1)
			c.labels[i] = a
		}
	}
	c.sumBlocks()
}

// sumBlocks makes the sizes and blocks from the labels and links.
func (c *Chain) sumBlocks() {
	clear(c.sizes)
	clear(c.blocks)
	n, k := c.model.n, c.model.k
	for i, a := range c.labels {
		c.sizes[a]++
		for b := a; b < k; b++ {
			block := &c.blocks[a*k+b]
			block.sum += c.links[2*b*n+i]
			block.squares += c.links[(2*b+1)*n+i]
		}
		own := c.x.Data[i*n+i] * float64(1-c.model.hollow)
		c.blocks[a*k+a].sum += own
		c.blocks[a*k+a].squares += own * own
	}
	for a := range k {
		for b := a; b < k; b++ {
			block := &c.blocks[a*k+b]
			count := c.sizes[a] * c.sizes[b]
			if a == b {
				count -= c.model.hollow * c.sizes[a]
			}
			block.score = c.model.logMarginal(count, block.sum, block.squares)
			c.blocks[b*k+a] = *block
		}
	}
}

// LogPosterior returns log p(labels, x | K) at the present labels.
func (c *Chain) LogPosterior() float64 {
	return c.model.prior.logLabels(c.sizes) + c.logBlocks()
}

func (c *Chain) logBlocks() float64 {
	total := 0.0
	for i := range c.blocks {
		total += c.blocks[i].score
	}
	return total
}

// link adds node i's entries to every other node's links toward community a,
// or with sign -1 takes them away.
func (c *Chain) link(i, a int, sign float64) {
	n := c.x.N
	totals, squares := c.links[2*a*n:][:n], c.links[(2*a+1)*n:][:n]
	own := sums{totals[i], squares[i]}
	vector.AddWithSquares(totals, squares, c.x.Row(i), sign)
	totals[i], squares[i] = own.sum, own.squares
}

// gather puts node i's links toward each community into c.toward, and returns
// what it would add to the block of its own community besides twice its link.
func (c *Chain) gather(i int) (own sums) {
	n := c.x.N
	for b := range c.toward {
		c.toward[b] = sums{c.links[2*b*n+i], c.links[(2*b+1)*n+i]}
	}
	v := c.x.Data[i*n+i] * float64(1-c.model.hollow)
	return sums{v, v * v}
}

// weigh scores the blocks of community a as they would be with the gathered node
// put in (step 1) or taken out (step -1). It returns the change in the log
// posterior, and leaves the new blocks in c.proposed for commit.
//
// This is the sampler's inner loop, so logMarginal is spelt out in parts small
// enough to be inlined.
func (c *Chain) weigh(a, step int, own sums) float64 {
	model, sizes := c.model, c.sizes
	k, size, sign := len(sizes), sizes[a]+step, float64(step)
	blocks, proposed, toward := c.blocks[a*k:][:k], c.proposed[a*k:][:k], c.toward[:k]
	change := 0.0
	for b, other := range sizes {
		add, times := toward[b], 2.0 // block (a, b) has its mirror image (b, a)
		if b == a {
			add, other, times = sums{2*add.sum + own.sum, 2*add.squares + own.squares}, size-model.hollow, 1
		}
		old, next := &blocks[b], &proposed[b]
		if count := size * other; count == 0 {
			*next = scored{}
		} else {
			sum, squares, term := old.sum+sign*add.sum, old.squares+sign*add.squares, &model.byCount[count]
			next.sum, next.squares, next.score = sum, squares, term.constant-term.power*quick.Log(model.rate(term, sum, squares))
		}
		change += times * (next.score - old.score)
	}
	return change + sign*model.logWeight[min(size, sizes[a])]
}

// commit makes the blocks that weigh proposed for community a the real ones.
func (c *Chain) commit(a, step int) {
	k := len(c.sizes)
	c.sizes[a] += step
	for b, block := range c.proposed[a*k:][:k] {
		c.blocks[a*k+b], c.blocks[b*k+a] = block, block
	}
}
