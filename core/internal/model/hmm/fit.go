package hmm

import (
	"math"
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/model/vector"
)

// The effort of a fit.
const (
	starts = 3
	// startSteps are taken from each start, and then up to mostSteps from the best.
	startSteps, mostSteps = 12, 40
	// settled is the change in log likelihood, in nats a frame, under which steps end.
	settled = 2e-4
	// startBlocks is the length of the stretches that a start gives to random patterns.
	startBlocks = 5
)

// fitter fits patterns to some of a sample's units.
type fitter struct {
	*Sample
	folds []int
	k     int
	chain chain
}

// fit is where expectation–maximisation has come to.
type fit struct {
	tally tally
	// logLikelihood is in nats a frame, with the tempering undone.
	logLikelihood float64
}

func (f *fitter) newTally() (t tally) {
	for range slices.Max(f.folds) + 1 {
		t = append(t, vector.NewTable(f.k, len(f.pooled)))
	}
	return t
}

// add puts a run's present blocks into the tally, with these probabilities of each pattern.
func (f *fitter) add(t tally, run int, probabilities []float64) {
	const atOnce = 64 // blocks, which then stay in the processor's cache
	shares := vector.NewTable(f.k, atOnce)
	for _, p := range f.parts[run] {
		for from := p.from; from < p.to && f.folds[p.unit] != absent; from += atOnce {
			shares.N = min(atOnce, p.to-from)
			for block := range shares.N {
				for pattern, share := range probabilities[block*f.k:][:f.k] {
					if share < 1e-9 { // subnormal products would be slow
						share = 0
					}
					shares.Data[pattern*shares.Stride+block] = float32(share)
				}
			}
			vector.AddProduct(t[f.folds[p.unit]], shares, f.blocks[run].moments.Slice(from, from+shares.N))
			probabilities = probabilities[shares.N*f.k:]
		}
	}
}

// expect is the E step, under one set of weights or one for each fold.
func (f *fitter) expect(weights []vector.Table, scale Scale) fit {
	out, frames := fit{tally: f.newTally()}, 0.0
	for r, run := range f.blocks {
		f.chain.load(run, f.parts[r], f.folds, weights)
		if len(f.chain.times) > 0 {
			power := 1 / (scale.Tempering * run.dependence)
			out.logLikelihood += f.chain.forward(power, scale.Dwell) / power
			f.add(out.tally, r, f.chain.backward())
		}
	}
	for p := range f.k {
		frames += out.tally.total(p)[0]
	}
	out.logLikelihood /= frames
	return out
}

// from begins a fit with the probabilities that some patterns give.
func (f *fitter) from(patterns [][]float32, scale Scale) fit {
	return f.expect([]vector.Table{weightsOf(patterns)}, scale)
}

// climb takes up to that many steps of cross-validated EM (Shinozaki and Ostendorf, 2008): each
// fold is labelled by the patterns of the others. Plain EM would let a subject's or a stretch's
// own quirks confirm themselves, and end in patterns that do not recur.
func (f *fitter) climb(at fit, scale Scale, steps int) fit {
	for range steps {
		before := at.logLikelihood
		at = f.expect(at.tally.heldOutWeights(f.pooled), scale)
		if math.Abs(at.logLikelihood-before) < settled {
			break
		}
	}
	return at
}

// scattered begins a fit by giving short stretches to random patterns.
func (f *fitter) scattered(scale Scale, rng *rand.Rand) fit {
	t := f.newTally()
	for r, run := range f.blocks {
		probabilities, pattern := make([]float64, len(run.times)*f.k), 0
		for block := range run.times {
			if block%startBlocks == 0 {
				pattern = rng.IntN(f.k)
			}
			probabilities[block*f.k+pattern] = 1
		}
		f.add(t, r, probabilities)
	}
	// Such patterns hardly differ. Sharper evidence parts them in a few steps instead of dozens.
	scale.Tempering /= 10
	return f.from(t.patterns(f.pooled), scale)
}

// best climbs a little from each beginning, and on from the highest.
func (f *fitter) best(beginnings []fit, scale Scale) fit {
	best := fit{logLikelihood: math.Inf(-1)}
	for _, at := range beginnings {
		at = f.climb(at, scale, startSteps)
		if at.logLikelihood > best.logLikelihood {
			best = at
		}
	}
	return f.climb(best, scale, mostSteps)
}

// search returns the best fit from random starts.
func (f *fitter) search(scale Scale, rng *rand.Rand) fit {
	beginnings := make([]fit, starts)
	for i := range beginnings {
		beginnings[i] = f.scattered(scale, rng)
	}
	return f.best(beginnings, scale)
}

// likeliestDwell returns the one of 4 to 512 frames under which the runs are likeliest.
func (f *fitter) likeliestDwell(m Model) float64 {
	const candidates = 15
	dwell := func(i int) float64 { return 4 * math.Pow(2, float64(i)/2) }
	sums, weights := make([]float64, candidates), []vector.Table{weightsOf(m.Patterns)}
	for r, run := range f.blocks {
		f.chain.load(run, f.parts[r], f.folds, weights)
		for i := range sums {
			sums[i] += f.chain.forward(1/(m.Tempering*run.dependence), dwell(i))
		}
	}
	return dwell(slices.Index(sums, slices.Max(sums)))
}

// polishSteps of plain EM end the fit to all units, so that the model is one.
const polishSteps = 8

// Fit returns the model of the whole sample, from the best of the patterns that its halves gave.
// It also says what sets each pattern apart.
func (s *Sample) Fit(candidates [][][]float32, scale Scale, rng *rand.Rand) (m Model, separations []Separation) {
	f := &fitter{Sample: s, folds: s.foldsOf(rng.Perm(s.units)), k: len(candidates[0])}
	var beginnings []fit
	for _, patterns := range candidates {
		beginnings = append(beginnings, f.from(patterns, scale))
	}
	m = Model{f.best(beginnings, scale).tally.patterns(s.pooled), scale}
	for range polishSteps {
		m.Dwell = f.likeliestDwell(m)
		m.Patterns = f.from(m.Patterns, m.Scale).tally.patterns(s.pooled)
	}
	pooled := shrink(s.pooled, s.pooled, trust{})
	for _, pattern := range m.Patterns {
		separations = append(separations, separation(pattern, pooled))
	}
	return m, separations
}
