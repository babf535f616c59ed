package blockmodel

import (
	"math"
	"math/rand/v2"

	"brainstates/core/internal/model/quick"
	"brainstates/core/internal/model/vector"
)

// Batch is labels of a correlation matrix that all move at once. A [Chain] weighs one node
// at a time, by K² logarithms. A batch holds the blocks' means and variances fixed for a
// sweep, under which a node's log odds are linear in its links, and so a job for vectors.
// That is close to the truth only if communities have several nodes each.
//
// Its matrices leave their diagonal of ones out, as 0.
type Batch struct {
	model  *Model
	rng    *rand.Rand
	x      *vector.Table
	seeded bool // the last random start

	labels, sizes []int
	// features has three rows for each community: every node's sum of entries toward its
	// other members, the sum of their squares, and whether the node is a member.
	features vector.Table
	blocks   []sums // k x k, the upper triangle, as of the last tally
	scores   vector.Table
	weights  []float32
	terms    [][]vector.Term // by community: who has joined or left since the last tally
	odds     []float64

	ofBlocks        []normal
	normals, totals vector.Table
}

type normal struct{ centre, inverse, scale float32 }

// NewBatch returns a batch that draws its random numbers from rng.
func (m *Model) NewBatch(rng *rand.Rand) *Batch {
	n, k := m.n, m.k
	terms := make([][]vector.Term, k)
	for a := range terms {
		terms[a] = make([]vector.Term, 0, n+vector.Chunk)
	}
	return &Batch{
		model: m, rng: rng, labels: make([]int, n), sizes: make([]int, k), features: vector.NewTable(3*k, n), blocks: make([]sums, k*k),
		scores: vector.NewTable(k+1, n), weights: make([]float32, k*(3*k+1)), terms: terms, odds: make([]float64, k),
		ofBlocks: make([]normal, k), normals: vector.NewTable(3*k, n), totals: vector.NewTable(1, n),
	}
}

// Scatter starts on x from random labels: in turn from K random nodes, each with those that
// are closest to it, and from uniform ones. The former reach a mode sooner, and the latter
// reach other modes.
func (b *Batch) Scatter(x *vector.Table) {
	b.seeded = !b.seeded
	if b.seeded {
		b.seed(x)
	} else {
		for i := range b.labels {
			b.labels[i] = b.rng.IntN(b.model.k)
		}
	}
	b.Carry(x)
}

func (b *Batch) seed(x *vector.Table) {
	closest := b.totals.Data[:x.N]
	for a := range b.sizes {
		seed := b.rng.IntN(x.N)
		for i, v := range x.Row(seed)[:x.N] {
			if a == 0 || v > closest[i] {
				b.labels[i], closest[i] = a, v
			}
		}
		b.labels[seed], closest[seed] = a, 1
	}
}

// Carry moves to the matrix x and keeps the labels.
func (b *Batch) Carry(x *vector.Table) {
	b.x = x
	clear(b.features.Data)
	clear(b.sizes)
	for i, a := range b.labels {
		b.enter(i, a, 1)
	}
	b.tally()
}

// enter has node i join community a, or with sign −1 leave it.
func (b *Batch) enter(i, a, sign int) {
	b.sizes[a] += sign
	b.features.Data[(3*a+2)*b.features.Stride+i] += float32(sign)
	b.terms[a] = append(b.terms[a], vector.Term{Row: int32(i), Sign: float32(sign)})
}

// tally brings the links and the blocks up to date.
func (b *Batch) tally() {
	k, stride, features := len(b.sizes), b.features.Stride, b.features.Data
	for a, terms := range b.terms {
		if len(terms) > 0 {
			vector.AddRows(&b.features, 3*a, b.x, terms)
			b.terms[a] = terms[:0]
		}
	}
	clear(b.blocks)
	for i, a := range b.labels {
		at, blocks := 3*a*stride+i, b.blocks[a*k+a:(a+1)*k]
		for c := range blocks {
			blocks[c].sum += float64(features[at])
			blocks[c].squares += float64(features[at+stride])
			at += 3 * stride
		}
	}
	for a, size := range b.sizes {
		b.blocks[a*k+a].sum += float64(size)
		b.blocks[a*k+a].squares += float64(size)
	}
}

// predictive returns the posterior of block (a, c), for a ≤ c: ξₙ, ρₙ, and the terms of its count.
func (b *Batch) predictive(a, c int) (centre, rate float64, term *countTerm) {
	m, block := b.model, b.blocks[a*len(b.sizes)+c]
	term = &m.byCount[b.sizes[a]*b.sizes[c]]
	if b.sizes[a]*b.sizes[c] == 0 {
		block = sums{} // but for rounding
	}
	rate = m.rate(term, block.sum, block.squares)
	if rate < m.prior.Rho {
		rate = m.prior.Rho // likewise
	}
	return (block.sum + m.shift) * term.shrink, rate, term
}

// LogPosterior returns log p(labels, x | K), less a constant.
func (b *Batch) LogPosterior() (total float64) {
	for a, size := range b.sizes {
		total += b.model.logRising[size]
		for c := a; c < len(b.sizes); c++ {
			_, rate, term := b.predictive(a, c)
			score := term.constant - term.power*quick.Log(rate)
			total += score
			if c > a {
				total += score
			}
		}
	}
	return total
}

// weigh scores every node under every label.
func (b *Batch) weigh() {
	k := len(b.sizes)
	width := 3*k + 1
	for a, size := range b.sizes {
		b.weights[a*width] = float32(b.model.logWeight[size])
	}
	for a, size := range b.sizes {
		for c := a; c < k; c++ {
			centre, rate, term := b.predictive(a, c)
			precision := 2 * term.power / rate
			// An entry x and its mirror image have the log density each + linear x − precision x².
			logPrecision := quick.Log(precision)
			each, linear := logPrecision-precision*centre*centre, float32(2*precision*centre)
			own, other := b.weights[a*width:], b.weights[c*width:]
			own[0] += float32(each * float64(b.sizes[c]))
			own[3*c+1], own[3*c+2], own[3*c+3] = linear, float32(-precision), float32(-each)
			if c > a {
				other[0] += float32(each * float64(size))
				other[3*a+1], other[3*a+2], other[3*a+3] = linear, float32(-precision), float32(-each)
				continue
			}
			own[0] += float32((logPrecision - precision*(1-centre)*(1-centre)) / 2) // the diagonal
			// A community's 2K parameters were fitted to its members, whom they flatter.
			// Akaike's correction is twice that, with the mirror images.
			own[3*a+3] -= float32(4*k) / float32(max(size, 1))
		}
	}
	vector.Score(&b.scores, &b.features, b.weights, k)
}

func (b *Batch) move(i, to int) {
	b.enter(i, b.labels[i], -1)
	b.enter(i, to, 1)
	b.labels[i] = to
}

// Climb gives every node its likeliest label, and returns how many moved.
func (b *Batch) Climb() (moved int) {
	b.weigh()
	for i, best := range b.scores.Row(len(b.sizes))[:len(b.labels)] {
		if to := int(int32(best)); to != b.labels[i] {
			b.move(i, to)
			moved++
		}
	}
	if moved > 0 {
		b.tally()
	}
	return moved
}

// unlikely is a lead in log odds against which a label is not worth a draw.
const unlikely = 10

// Sweep draws every node's label.
func (b *Batch) Sweep() {
	b.weigh()
	k, stride, scores := len(b.sizes), b.scores.Stride, b.scores.Data
	for i, from := range b.labels {
		to := int(int32(scores[k*stride+i]))
		top, total := scores[to*stride+i], 0.0
		for a := range b.odds {
			if lead := top - scores[a*stride+i]; a == to {
				total++
			} else if lead < unlikely {
				total += quick.OddsAgainst(float64(lead))
			}
			b.odds[a] = total
		}
		if total > 1 {
			u := b.rng.Float64() * total
			for to = 0; to < k-1 && u >= b.odds[to]; {
				to++
			}
		}
		if to != from {
			b.move(i, to)
		}
	}
	b.tally()
}

// leastNormal is the fewest entries of a block whose replicate is taken as normal.
const leastNormal = 25

// Discrepancy is the twin of [Chain.Discrepancy]. In place of Student's t it takes the normal
// that gives the same mean deviation, to first order in 1/ν. Small blocks have their own t.
func (b *Batch) Discrepancy() float64 {
	n, total := len(b.labels), 0.0
	normals := b.ofBlocks
	for a, size := range b.sizes {
		for c, other := range b.sizes {
			centre, rate, term := b.predictive(min(a, c), max(a, c))
			nu := 2 * term.power
			scale := math.Sqrt(rate * (1 + term.shrink) / nu)
			if size*other < leastNormal {
				normals[c] = normal{}
				total += b.smallDiscrepancy(a, c, centre, scale)
				continue
			}
			scale *= math.Sqrt(nu/(nu-2)) * (1 - 1/(8*(nu-4)))
			normals[c] = (normal{float32(centre), float32(1 / scale), float32(scale)})
			if a == c {
				total += float64(size) * scale * float64(vector.Deviation(float32((1-centre)/scale))-vector.Deviation(float32(centre/scale)))
			}
		}
		centres, inverses, scales := b.normals.Row(3 * a)[:n], b.normals.Row(3*a + 1)[:n], b.normals.Row(3*a + 2)[:n]
		for j, c := range b.labels {
			centres[j], inverses[j], scales[j] = normals[c].centre, normals[c].inverse, normals[c].scale
		}
	}
	return (total + vector.Deviations(b.x, &b.normals, &b.totals, b.labels)) / float64(n*n)
}

func (b *Batch) smallDiscrepancy(a, c int, centre, scale float64) float64 {
	count := b.sizes[a] * b.sizes[c]
	if count == 0 {
		return 0
	}
	var entries [leastNormal]float64
	var places [leastNormal]int
	at := 0
	for i, p := range b.labels {
		for j := 0; p == a && j < len(b.labels); j++ {
			if b.labels[j] == c {
				entries[at], places[at] = float64(b.x.Data[i*b.x.Stride+j]), at
				if i == j {
					entries[at] = 1
				}
				at++
			}
		}
	}
	return scale * b.model.deviations.of(count).sum(entries[:], places[:count], centre, scale)
}
