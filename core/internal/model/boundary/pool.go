package boundary

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/vector"
)

// mostBundles bounds the cost of a surrogate. Runs are dealt into that many bundles,
// which are shifted whole.
const mostBundles = 16

// pool is the reduced runs. A frame's moments are the lower triangle of vvᵀ, row after
// row, for v = (1, scores): a count, the sums, and the products.
type pool struct {
	dimensions int
	frames     []int // those that some run has
	place      []int // of each frame among them
	bundles    [][][]float64
	// runs holds each one's places and the scores that its surrogates start from, while they are too few to be shifted.
	runs []scored
	few  bool
}

type scored struct {
	places []int
	scores [][]float64
}

func newPool(s *summary) *pool {
	p := &pool{dimensions: len(s.basis), place: make([]int, len(s.counts)), few: s.runs < LeastShifted}
	for frame, count := range s.counts {
		p.place[frame] = len(p.frames)
		if count > 0 {
			p.frames = append(p.frames, frame)
		}
	}
	return p
}

func (p *pool) width() int { return (p.dimensions + 1) * (p.dimensions + 2) / 2 }

func addMoments(into, scores []float64) {
	into[0]++
	at := 1
	for i, v := range scores {
		into[at] += v
		products := into[at+1:][:i+1]
		for j, other := range scores[:i+1] {
			products[j] += v * other
		}
		at += i + 2
	}
}

func (p *pool) add(run int, frames []int, scores, source [][]float64) {
	if run < mostBundles {
		p.bundles = append(p.bundles, table(len(p.frames), p.width()))
	}
	places := make([]int, len(frames))
	for t, frame := range frames {
		places[t] = p.place[frame]
		addMoments(p.bundles[run%mostBundles][places[t]], scores[t])
	}
	if p.few {
		p.runs = append(p.runs, scored{places, source})
	}
}

func (p *pool) observed() *sequence {
	s := newSequence(p)
	for _, bundle := range p.bundles {
		for t, moments := range bundle {
			vector.Add(s.totals[t+1], moments)
		}
	}
	return s.accumulate()
}

// unshared returns the pool less what its bundles have in common at each frame, with
// the spread that this takes from them restored. Few runs stay as they are.
func (p *pool) unshared() *pool {
	if p.few {
		return p
	}
	rest := *p
	rest.bundles = make([][][]float64, len(p.bundles))
	for b := range rest.bundles {
		rest.bundles[b] = table(len(p.frames), p.width())
	}
	total := make([]float64, p.width())
	for t := range p.frames {
		clear(total)
		for _, bundle := range p.bundles {
			vector.Add(total, bundle[t])
		}
		for b, bundle := range p.bundles {
			own, count := rest.bundles[b][t], bundle[t][0]
			if count == total[0] { // it is alone here
				copy(own, bundle[t])
				continue
			}
			floats.AddScaledTo(own, bundle[t], -count/total[0], total)
			floats.Scale(1/math.Sqrt(1-count/total[0]), own)
			own[0] = 0
			addIdentity(own, count, p.dimensions)
		}
	}
	return &rest
}

func addIdentity(moments []float64, times float64, dimensions int) {
	for k := range dimensions + 1 {
		moments[k*(k+3)/2] += times
	}
}

// surrogates returns a source of data like the pool's with no change in it, or none that
// runs share. Each keeps every run's autocorrelation and its kept frames, and
// overwrites the one before.
func (p *pool) surrogates(rng *rand.Rand) func() *sequence {
	fill, s := p.shifted(rng), newSequence(p)
	if p.few {
		fill = p.rephased(rng)
	}
	return func() *sequence {
		for _, moments := range s.totals {
			clear(moments)
		}
		fill(s.totals[1:])
		return s.accumulate()
	}
}

// shifted rotates each bundle over its own frames. Where a frame has other runs than the
// one whose place it takes, its departure from the identity is scaled to their number.
func (p *pool) shifted(rng *rand.Rand) func(into [][]float64) {
	places := make([][]int, len(p.bundles))
	for b, bundle := range p.bundles {
		for t, moments := range bundle {
			if moments[0] > 0 {
				places[b] = append(places[b], t)
			}
		}
	}
	return func(into [][]float64) {
		for b, bundle := range p.bundles {
			own := places[b]
			by := rng.IntN(len(own))
			for i, t := range own {
				from, count := bundle[own[(i+by)%len(own)]], bundle[t][0]
				if from[0] == count {
					vector.Add(into[t], from)
					continue
				}
				scale := math.Sqrt(count / from[0])
				floats.AddScaled(into[t], scale, from)
				addIdentity(into[t], count-scale*from[0], p.dimensions)
			}
		}
	}
}

// rephased gives each cosine of a run a random sign, the same in all its scores, which
// keeps their spectra and cross-spectra. Cosines are the frequencies of the run joined to
// its mirror image: a jump from its end to its start would make surrogates too rough.
func (p *pool) rephased(rng *rand.Rand) func(into [][]float64) {
	type spectrum struct {
		fft    *fourier.FFT
		parts  [][]complex128
		scores [][]float64
		radii  []float64
	}
	spectra := make([]spectrum, len(p.runs))
	for r, run := range p.runs {
		spectra[r] = spectrum{
			fft:    fourier.NewFFT(2 * len(run.scores)),
			scores: table(len(run.scores), p.dimensions),
			radii:  gaussianRadii(len(run.scores), p.dimensions),
		}
		series := make([]float64, 2*len(run.scores))
		for k := range p.dimensions {
			for t, row := range run.scores {
				series[t], series[len(series)-1-t] = row[k], row[k]
			}
			spectra[r].parts = append(spectra[r].parts, spectra[r].fft.Coefficients(nil, series))
		}
	}
	return func(into [][]float64) {
		for r, s := range spectra {
			n := 2 * len(s.scores)
			turns, turned, series := make([]complex128, n/2+1), make([]complex128, n/2+1), make([]float64, n)
			for f := range turns {
				turns[f] = complex(float64(1-2*rng.IntN(2)), 0)
			}
			for k, part := range s.parts {
				for f, c := range part {
					turned[f] = c * turns[f]
				}
				for t, v := range s.fft.Sequence(series, turned)[:n/2] {
					s.scores[t][k] = v
				}
			}
			steady(s.scores, s.radii, 0)
			for t, place := range p.runs[r].places {
				addMoments(into[place], s.scores[t])
			}
		}
	}
}
