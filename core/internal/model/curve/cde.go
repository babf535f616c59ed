// Package curve turns each run's PPDI into its cumulative discrepancy energy
// (CDE), the runs into a group curve, and that into change points and states.
//
// A curve has one value a frame, counted from 0, and NaN where it is undefined.
package curve

import "math"

// Undefined returns a curve of that many frames, all undefined.
func Undefined(frames int) []float64 {
	values := make([]float64, frames)
	for t := range values {
		values[t] = math.NaN()
	}
	return values
}

// CDE sums the PPDI from t − Ws/2 to t + Ws/2 − 1, for an even Ws. As in the
// paper, it ends Ws/2 frames before the PPDI does, so it also needs frame t + Ws/2.
func CDE(ppdi []float64, smooth int) []float64 {
	cde, half := Undefined(len(ppdi)), smooth/2
	for t := half; t+half < len(ppdi); t++ {
		if math.IsNaN(ppdi[t+half]) {
			continue
		}
		cde[t] = 0
		for _, v := range ppdi[t-half : t+half] {
			cde[t] += v
		}
	}
	return cde
}

// Group averages the curves of runs. Runs differ in level, so a plain mean
// would step wherever one is missing: each is centred on its own mean, and the
// mean of those means is added back. With none missing that is the plain mean.
type Group struct {
	sums   []float64
	counts []int
	levels float64
	runs   int
}

// NewGroup returns an empty group for runs of at most that many frames.
func NewGroup(frames int) *Group {
	return &Group{sums: make([]float64, frames), counts: make([]int, frames)}
}

// Add takes in one run. Rounding makes the last bits depend on the order of the calls.
func (g *Group) Add(values []float64) {
	level, defined := 0.0, 0
	for _, v := range values {
		if !math.IsNaN(v) {
			level += v
			defined++
		}
	}
	if defined == 0 {
		return
	}
	level /= float64(defined)
	g.levels += level
	g.runs++
	for t, v := range values {
		if !math.IsNaN(v) {
			g.sums[t] += v - level
			g.counts[t]++
		}
	}
}

// Mean returns the group curve, and how many runs stand behind each frame of it.
func (g *Group) Mean() (mean []float64, runs []int) {
	mean = Undefined(len(g.sums))
	for t, count := range g.counts {
		if count > 0 {
			mean[t] = g.sums[t]/float64(count) + g.levels/float64(g.runs)
		}
	}
	return mean, append([]int{}, g.counts...)
}
