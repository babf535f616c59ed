package blockmodel

import "math/rand/v2"

// Chain is a Markov chain over the labels of one matrix, with the blocks' means
// and variances integrated out. Call [Chain.Scatter] before its first move.
type Chain struct {
	state
	model *Model
	x     Matrix
	rng   *rand.Rand

	trial  state     // the proposal of an M3 move
	order  []int     // the nodes being dealt
	gains  []float64 // by community: what a node's joining adds to the log posterior
	scores []float64 // k x k: row c has the log marginals of c's blocks, were the node to join c
}

// state is labels with their sums, kept so that weighing a node's move costs
// O(K²) and making it O(N).
type state struct {
	labels []int
	sizes  []int
	blocks []scored // k x k, symmetric
	links  []sums   // k x n: node i's entries toward the other members of c, at c*n + i
}

type sums struct{ sum, squares float64 }

type scored struct {
	sums
	score float64 // the block's log marginal
}

func newState(n, k int) state {
	return state{make([]int, n), make([]int, k), make([]scored, k*k), make([]sums, k*n)}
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
		order: make([]int, 0, m.n), gains: make([]float64, m.k), scores: make([]float64, m.k*m.k),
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

// Carry moves the chain to the matrix x and keeps its labels.
func (c *Chain) Carry(x Matrix) {
	c.x = x
	clear(c.sizes)
	clear(c.blocks)
	clear(c.links)
	n, k := c.model.n, c.model.k
	for i, a := range c.labels {
		c.sizes[a]++
		c.link(i, a, 1)
	}
	for i, a := range c.labels {
		for b := a; b < k; b++ {
			block, link := &c.blocks[a*k+b], c.links[b*n+i]
			block.sum += link.sum
			block.squares += link.squares
		}
		own := x.Data[i*n+i]
		c.blocks[a*k+a].sum += own
		c.blocks[a*k+a].squares += own * own
	}
	for a := range k {
		for b := a; b < k; b++ {
			block := &c.blocks[a*k+b]
			block.score = c.model.logMarginal(c.sizes[a]*c.sizes[b], block.sum, block.squares)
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
	row := c.x.Row(i)
	links := c.links[a*len(row):][:len(row)]
	own := links[i]
	for j, v := range row {
		signed := sign * v
		links[j].sum += signed
		links[j].squares += signed * v
	}
	links[i] = own
}

// share returns what node i, as a member of a, puts into block (a, b).
func (c *Chain) share(i, a, b int) sums {
	link := c.links[b*c.x.N+i]
	if a != b {
		return link
	}
	own := c.x.Data[i*c.x.N+i]
	return sums{2*link.sum + own, 2*link.squares + own*own}
}

// weigh returns what the log posterior gains if node i, which is in no block,
// joins community a. It leaves the new blocks' scores for join.
func (c *Chain) weigh(i, a int) float64 {
	model, k, size := c.model, c.model.k, c.sizes[a]+1
	blocks, scores := c.blocks[a*k:][:k], c.scores[a*k:][:k]
	gain := model.logWeight[size-1]
	for b, other := range c.sizes[:k] {
		times := 2.0 // block (a, b) has its mirror image (b, a)
		if b == a {
			other, times = size, 1
		} else if other == 0 {
			scores[b] = 0
			continue
		}
		add, block := c.share(i, a, b), &blocks[b]
		// This is logMarginal, in parts small enough to be inlined.
		term := &model.byCount[size*other]
		score := term.constant - term.power*quickLog(model.rate(term, block.sum+add.sum, block.squares+add.squares))
		scores[b] = score
		gain += times * (score - block.score)
	}
	return gain
}

// join puts node i into the blocks of community a, after weigh or leave has
// scored them. It does not touch the links.
func (c *Chain) join(i, a int) {
	k := c.model.k
	c.labels[i] = a
	c.sizes[a]++
	for b := range k {
		add, block := c.share(i, a, b), &c.blocks[a*k+b]
		block.sum += add.sum
		block.squares += add.squares
		block.score = c.scores[a*k+b]
		c.blocks[b*k+a] = *block
	}
}

// leave takes node i out of its community's blocks and returns what weigh
// would now give for going back. It does not touch the links.
func (c *Chain) leave(i int) float64 {
	k, a := c.model.k, c.labels[i]
	c.sizes[a]--
	size := c.sizes[a]
	gain := c.model.logWeight[size]
	for b, other := range c.sizes[:k] {
		take, block := c.share(i, a, b), &c.blocks[a*k+b]
		before := block.score
		if size*other == 0 {
			*block = scored{}
		} else {
			block.sum -= take.sum
			block.squares -= take.squares
			block.score = c.model.logMarginal(size*other, block.sum, block.squares)
		}
		c.blocks[b*k+a] = *block
		c.scores[a*k+b] = before
		gain += before - block.score
		if b != a {
			gain += before - block.score
		}
	}
	return gain
}
