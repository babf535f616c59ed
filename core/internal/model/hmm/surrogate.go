package hmm

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"

	"brainstates/core/internal/model/vector"
)

// A run gets as many stationary copies as make copiedFrames in all, within these bounds.
const copiedFrames, leastCopies, mostCopies = 120_000, 3, 49

// DrawCopies gives each run its stationary copies, which [Sample.Try] needs.
func (s *Sample) DrawCopies(rng *rand.Rand) {
	count := min(max(int(copiedFrames/s.frames), leastCopies), mostCopies)
	s.copies = nil
	for _, run := range s.runs {
		s.copies = append(s.copies, phaseRandomised(run, count, rng))
	}
}

// phaseRandomised returns copies of a run in which each frequency is turned by a random angle,
// the same in all scores (Prichard and Theiler, 1994). That keeps their spectra and cross-spectra,
// and so all that a stationary Gaussian network has. Kept frames are taken to follow one another.
func phaseRandomised(run Run, count int, rng *rand.Rand) []Run {
	n := len(run.Frames)
	fft, series := fourier.NewFFT(n), make([]float64, n)
	spectra := make([][]complex128, run.Scores.N)
	for j := range spectra {
		for t := range series {
			series[t] = float64(run.Scores.Row(t)[j]) / float64(n)
		}
		spectra[j] = fft.Coefficients(nil, series)
	}
	copies, turns, turned := make([]Run, count), make([]complex128, n/2+1), make([]complex128, n/2+1)
	for i := range copies {
		for f := range turns {
			turns[f] = cmplx.Rect(1, 2*math.Pi*rng.Float64())
			if f == 0 || 2*f == n { // these two are real
				turns[f] = 1
			}
		}
		copies[i] = run
		copies[i].Scores = vector.NewTable(n, run.Scores.N)
		for j, spectrum := range spectra {
			for f, c := range spectrum {
				turned[f] = c * turns[f]
			}
			for t, v := range fft.Sequence(series, turned) {
				copies[i].Scores.Data[t*run.Scores.Stride+j] = float32(v)
			}
		}
	}
	return copies
}
