// Package glm is the general linear model of a task: its regressors, its contrasts, and their fit to
// many voxels at once with AR(1) noise. Frames count from 0.
package glm

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Event is a block or a trial, in seconds from the first frame. One without a duration counts as an impulse of one second's weight.
type Event struct{ Onset, Duration float64 }

// Response is the signal that follows an impulse, as its integral from 0 to so many seconds.
type Response func(seconds float64) float64

// responseLength is the seconds after which a response has ended.
const responseLength = 32

// Canonical is SPM's response, which a long block takes to a height of 1:
//
//	h(t) ∝ Gamma(t; 6, 1) − Gamma(t; 16, 1)/6
func Canonical(seconds float64) float64 {
	return doubleGamma(min(seconds, responseLength)) / canonicalArea
}

var canonicalArea = doubleGamma(responseLength)

func doubleGamma(seconds float64) float64 {
	if seconds <= 0 {
		return 0
	}
	return mathext.GammaIncReg(6, seconds) - mathext.GammaIncReg(16, seconds)/6
}

// Derivative is that of the canonical response in time. It takes up a response that is a second or so early or late.
func Derivative(seconds float64) float64 {
	const step = 0.1
	return (Canonical(seconds) - Canonical(seconds-step)) / step
}

// knots are the seconds at which a flexible response may bend.
var knots = []float64{0, 2, 4, 6, 8, 11, 15, 20, 26, responseLength}

// Flexible returns responses whose sums can take nearly any shape: the canonical one, and a triangle
// at each knot. Triangles that are narrower than a frame would only repeat one another, so those are joined.
func Flexible(tr float64) []Response {
	var kept []float64
	for _, knot := range knots {
		if kept == nil || knot-kept[len(kept)-1] >= tr {
			kept = append(kept, knot)
		}
	}
	all := []Response{Canonical}
	for i := 0; i+1 < len(kept); i++ {
		from, peak, to := kept[max(i-1, 0)], kept[i], kept[i+1]
		all = append(all, func(seconds float64) float64 {
			rising, falling := min(max(seconds, from), peak)-from, min(max(seconds, peak), to)-peak
			return rising*rising/(2*max(peak-from, 1e-9)) + falling - falling*falling/(2*(to-peak))
		})
	}
	return all
}

// Regressor returns the response to the events in each of so many frames, the first of which is at 0 seconds.
func Regressor(events []Event, response Response, frames int, tr float64) []float64 {
	const instant = 0.01 // seconds
	values := make([]float64, frames)
	for _, e := range events {
		duration, weight := e.Duration, 1.0
		if duration <= 0 {
			duration, weight = instant, 1/instant
		}
		first := int(min(max(e.Onset/tr, 0), float64(frames)))
		for frame := first; frame < frames && float64(frame)*tr < e.Onset+duration+responseLength+1; frame++ {
			since := float64(frame)*tr - e.Onset
			values[frame] += weight * (response(since) - response(since-duration))
		}
	}
	return values
}

// Drifts returns the cosines of the discrete cosine transform that are slower than the cut-off in hertz.
func Drifts(frames int, tr, cutOff float64) (all [][]float64) {
	for k := 1; k <= min(frames-1, int(2*float64(frames)*tr*cutOff)); k++ {
		cosine := make([]float64, frames)
		for frame := range cosine {
			cosine[frame] = math.Cos(math.Pi * float64(k) * (float64(frame) + 0.5) / float64(frames))
		}
		all = append(all, cosine)
	}
	return all
}
