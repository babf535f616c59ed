package community

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/vector"
)

// Mode is labels that no single node's move improves, with their log posterior.
type Mode struct {
	Labels       []int
	LogPosterior float64
}

const (
	mostSweeps = 30   // of one climb: rounding could make a tie go on for ever
	sameHeight = 1e-4 // in log posterior
	// slack is the mean loss in log posterior that a walk accepts, for each node.
	slack = 0.1
)

// searcher looks for the highest mode of the posterior. On a group matrix the
// modes lie far apart and the sampler does not leave the first that it meets. So
// the searcher leaps, by moves that rebuild whole communities, and then climbs.
type searcher struct {
	chain *blockmodel.Chain
	x     blockmodel.Matrix
	k     int
	rng   *rand.Rand
	// started says whether the chain is on x.
	started bool
}

func newSearcher(model *blockmodel.Model, x blockmodel.Matrix, rng *rand.Rand) *searcher {
	return &searcher{chain: model.NewChain(rng), x: x, k: model.K(), rng: rng}
}

// turnTo makes x the matrix that is searched.
func (s *searcher) turnTo(x blockmodel.Matrix) { s.x, s.started = x, false }

func (s *searcher) climb(labels []int) Mode {
	if s.started {
		s.chain.Relabel(labels)
	} else {
		s.chain.Set(s.x, labels)
		s.started = true
	}
	if s.glides() {
		s.chain.Glide(mostSweeps)
	} else {
		s.chain.Settle(mostSweeps)
	}
	return s.reached()
}

// glides reports whether the communities are large enough for rough scores to find nearly every move.
func (s *searcher) glides() bool {
	const meanSize = 16 // fitted to trials
	return s.x.N > manyNodes && s.x.N >= meanSize*s.k
}

func (s *searcher) reached() Mode {
	return Mode{slices.Clone(s.chain.Labels()), s.chain.LogPosterior()}
}

// finish makes the few moves that a climb among many nodes may have left.
func (s *searcher) finish(nearly Mode) Mode {
	if !s.glides() {
		return nearly
	}
	s.chain.Relabel(nearly.Labels)
	s.chain.Settle(mostSweeps)
	return s.reached()
}

// scattered returns the mode above random labels.
func (s *searcher) scattered() Mode {
	labels := make([]int, s.x.N)
	for i := range labels {
		labels[i] = s.rng.IntN(s.k)
	}
	return s.climb(labels)
}

// spread returns the mode above communities that gather around unlike nodes. As in k-means++, a node is the
// likelier to be picked the further it is from those picked so far. Distances count from the least, which is noise.
func (s *searcher) spread() Mode {
	labels, nearest, odds := make([]int, s.x.N), make([]float64, s.x.N), make([]float64, s.x.N)
	centre := s.rng.IntN(s.x.N)
	for label := range s.k {
		least := math.Inf(1)
		for i := range labels {
			if distance := s.unlikeness(centre, i); label == 0 || distance < nearest[i] {
				labels[i], nearest[i] = label, distance
			}
			if nearest[i] > 0 {
				least = min(least, nearest[i])
			}
		}
		for i, distance := range nearest {
			excess := max(distance-least, 0)
			odds[i] = excess * excess
		}
		floats.CumSum(odds, odds)
		centre, _ = slices.BinarySearch(odds, s.rng.Float64()*odds[len(odds)-1])
	}
	return s.climb(labels)
}

// walk leaps that many times from mode to mode, now and then downhill, and returns
// the highest that it has seen.
func (s *searcher) walk(from Mode, leaps int) (best Mode) {
	best = from
	for i := 0; i < leaps && s.k > 1; i++ {
		next := s.climb(s.leap(from.Labels))
		if next.LogPosterior > from.LogPosterior-slack*float64(s.x.N)*s.rng.ExpFloat64() {
			from = next
		}
		if next.LogPosterior > best.LogPosterior+sameHeight {
			best = next
		}
	}
	return best
}

// leap frees a label, by merging two communities unless one is empty, and gives it
// to a random node and those most like it.
func (s *searcher) leap(from []int) []int {
	labels := slices.Clone(from)
	free := s.rng.IntN(s.k)
	into := (free + 1 + s.rng.IntN(s.k-1)) % s.k
	for label := range s.k {
		if !slices.Contains(labels, label) && s.rng.IntN(4) > 0 {
			free = label
		}
	}
	for i, label := range labels {
		if label == free {
			labels[i] = into
		}
	}

	seed, splits := s.rng.IntN(s.x.N), s.rng.IntN(2) == 0
	var near []int
	var unlike []float64
	for i, label := range labels {
		if !splits || label == labels[seed] {
			near, unlike = append(near, i), append(unlike, s.unlikeness(seed, i))
		}
	}
	order := make([]int, len(near))
	floats.Argsort(unlike, order)
	most := len(near)/2 + 1
	if !splits {
		most = min(len(near), 2*len(near)/s.k+1)
	}
	// Small groups are as likely as large ones on a log scale: a lone node, which
	// no climb would single out, is often part of the mode.
	for _, at := range order[:int(math.Pow(float64(most+1), s.rng.Float64()))] {
		labels[near[at]] = free
	}
	return labels
}

// unlikeness is the squared distance between two nodes' links to all the others.
func (s *searcher) unlikeness(i, j int) float64 {
	if i == j {
		return 0
	}
	first, second := s.x.Row(i), s.x.Row(j)
	atI, atJ := first[i]-second[i], first[j]-second[j]
	return vector.SquaredDistance(first, second) - atI*atI - atJ*atJ
}
