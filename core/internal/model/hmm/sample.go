package hmm

import (
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/model/vector"
)

// LeastSubjects is the fewest that are dealt into halves. With fewer, stretches of frames are.
const LeastSubjects = 6

// stretchBlocks is the length of those stretches. It was fitted to trials on task data: both halves
// must see every pattern, so a stretch is shorter than a visit.
const stretchBlocks = 6

// Sample is the aligned runs that patterns are fitted to, in units that are never divided.
type Sample struct {
	runs   []Run
	blocks []blocks
	parts  [][]part // of each run
	units  int
	// ofFrames says that the units are stretches of frames, not subjects.
	ofFrames bool
	frames   float64
	// pooled is the moments of one frame, over all runs.
	pooled []float64
	// copies holds each run's stationary copies, once they are drawn.
	copies [][]Run
}

// part is a unit's blocks of one run.
type part struct{ unit, from, to int }

// NewSample takes each subject's aligned runs.
func NewSample(subjects [][]Run) *Sample {
	s := &Sample{runs: slices.Concat(subjects...), ofFrames: len(subjects) < LeastSubjects}
	s.pooled = make([]float64, momentCount(s.runs[0].Scores.N))
	for _, run := range s.runs {
		own := newBlocks(run, blockFrames, blocks{})
		s.blocks = append(s.blocks, own)
		s.frames += float64(len(run.Frames))
		for block := range own.times {
			for at, v := range own.moments.Row(block)[:len(s.pooled)] {
				s.pooled[at] += float64(v)
			}
		}
	}
	for at := range s.pooled {
		s.pooled[at] /= s.frames
	}
	for subject, runs := range subjects {
		for range runs {
			length := len(s.blocks[len(s.parts)].times)
			if !s.ofFrames {
				s.parts, s.units = append(s.parts, []part{{subject, 0, length}}), subject+1
				continue
			}
			parts := make([]part, max(length/stretchBlocks, 1))
			for i := range parts {
				parts[i] = part{s.units, length * i / len(parts), length * (i + 1) / len(parts)}
				s.units++
			}
			s.parts = append(s.parts, parts)
		}
	}
	return s
}

// Frames counts those of all the sample's runs.
func (s *Sample) Frames() int { return int(s.frames) }

// absent is the fold of a unit that is left out.
const absent = -1

// mostFolds is how many groups the units of a fit are dealt into.
const mostFolds = 4

// foldsOf returns the fold of each of all units, of which only those are present.
func (s *Sample) foldsOf(units []int) (folds []int) {
	folds = slices.Repeat([]int{absent}, s.units)
	for i, unit := range units {
		folds[unit] = i % mostFolds
	}
	return folds
}

// halve returns the folds of two random halves. Neighbouring units go to different halves, so
// that each half has stretches from all through a run.
func (s *Sample) halve(rng *rand.Rand) (halves [2][]int) {
	order := rng.Perm(s.units)
	for pair := 0; s.ofFrames && pair < s.units; pair += 2 {
		last := min(pair+1, s.units-1)
		order[pair], order[last] = pair, last
		if rng.IntN(2) == 0 {
			order[pair], order[last] = last, pair
		}
	}
	var units [2][]int
	for i, unit := range order {
		units[i%2] = append(units[i%2], unit)
	}
	return [2][]int{s.foldsOf(units[0]), s.foldsOf(units[1])}
}

// load gives the chain the present parts of a run, each with its evidence under its fold's weights.
func (c *chain) load(run blocks, parts []part, folds []int, weights []vector.Table) {
	c.reset(weights[0].Rows())
	for _, p := range parts {
		if fold := folds[p.unit]; fold != absent {
			vector.Dots(c.extend(run.times[p.from:p.to]), run.moments.Slice(p.from, p.to), weights[fold%len(weights)])
		}
	}
}
