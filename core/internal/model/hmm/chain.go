package hmm

import (
	"math"
	"slices"

	"brainstates/core/internal/model/quick"
)

// Scale is the time scale of a model.
type Scale struct {
	// Tempering times a run's dependence divides each frame's log likelihood: smooth frames
	// repeat their evidence, and a pattern's own slow fluctuations would pass for switches.
	Tempering float64
	// Dwell is the mean length of a visit beforehand, in the cohort's usual frames.
	Dwell float64
}

// chain is one run's Markov chain in continuous time. It leaves a pattern at the rate 1/dwell, for
// any other alike, so gaps and other TRs need only the time between steps:
//
//	P(j | i, after Δ) = m δᵢⱼ + (1 − m)/K,    m = exp(−Δ K/((K − 1) dwell))
type chain struct {
	k     int
	times []float64
	// evidence holds each step's log likelihood in each pattern, step after step.
	evidence []float64

	likelihoods, memories, posterior []float64
}

func (c *chain) reset(k int) {
	c.k, c.times, c.evidence = k, c.times[:0], c.evidence[:0]
}

// extend adds steps at those times, and returns the place for their evidence.
func (c *chain) extend(times []float64) []float64 {
	from := len(c.evidence)
	c.times, c.evidence = append(c.times, times...), resized(c.evidence, from+len(times)*c.k)
	return c.evidence[from:]
}

func resized(values []float64, size int) []float64 {
	return slices.Grow(values, max(size-len(values), 0))[:size]
}

// forward returns the log likelihood of the run, with the evidence raised to that power.
func (c *chain) forward(power, dwell float64) (logLikelihood float64) {
	k, rate := c.k, float64(c.k)/(float64(c.k-1)*dwell)
	c.likelihoods, c.posterior, c.memories = resized(c.likelihoods, len(c.evidence)), resized(c.posterior, len(c.evidence)), resized(c.memories, len(c.times))
	before, memory, gap := make([]float64, k), 0.0, 0.0
	for t := range c.times {
		if t > 0 && c.times[t]-c.times[t-1] != gap {
			gap = c.times[t] - c.times[t-1]
			memory = math.Exp(-gap * rate)
		}
		evidence, likelihoods, now := c.evidence[t*k:][:k], c.likelihoods[t*k:][:k], c.posterior[t*k:][:k]
		top, sum, anew := evidence[0], 0.0, (1-memory)/float64(k)
		for _, v := range evidence {
			if v > top {
				top = v
			}
		}
		for p, v := range evidence {
			likelihoods[p] = quick.OddsAgainst(power * (top - v))
			now[p] = likelihoods[p] * (memory*before[p] + anew)
			sum += now[p]
		}
		inverse := 1 / sum
		for p := range now {
			now[p] *= inverse
		}
		c.memories[t], before = memory, now
		logLikelihood += power*top + quick.Log(sum)
	}
	return logLikelihood
}

// backward follows forward, and returns each step's probability of each pattern given the whole run.
func (c *chain) backward() []float64 {
	k := c.k
	after := slices.Repeat([]float64{1}, k)
	for t, memory := range slices.Backward(c.memories) {
		now, sum, ahead := c.posterior[t*k:][:k], 0.0, 0.0
		for p := range now {
			now[p] *= after[p]
			after[p] *= c.likelihoods[t*k+p]
			sum, ahead = sum+now[p], ahead+after[p]
		}
		inverse, kept, anew := 1/sum, memory/ahead, (1-memory)/float64(k)
		for p := range now {
			now[p] *= inverse
			after[p] = kept*after[p] + anew
		}
	}
	return c.posterior
}

// staying returns the log likelihood of the run if it stays in the one pattern that suits it best.
func (c *chain) staying(power float64) float64 {
	sums := make([]float64, c.k)
	for at, v := range c.evidence {
		sums[at%c.k] += v
	}
	return power * slices.Max(sums)
}
