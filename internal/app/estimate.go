package app

import (
	"math"
	"time"

	"brainstates/internal/words"
)

// estimate returns a rough time for the plan, from the cost of a window in a
// browser on a current desktop: sweeps cost NK², and moves and sums N².
func estimate(p plan, workers int) time.Duration {
	n, k := float64(len(p.cohort.Nodes())), float64(p.settings.Communities)
	microseconds := 0.25*n*k*(k+3) + 0.06*n*n
	if p.settings.Engine == "paper" {
		microseconds = 40*n + 2.5*n*n
	}
	windows := 0
	for _, run := range p.cohort.Runs() {
		windows += run.Frames() - p.settings.Window
	}
	return time.Duration(microseconds * float64(windows) / float64(workers) * float64(time.Microsecond))
}

// roughly words a duration no more exactly than it is known.
func roughly(d time.Duration) string {
	round := func(unit time.Duration) int { return int(math.Round(float64(d) / float64(unit))) }
	switch {
	case d < 12*time.Second:
		return words.Count(max(round(time.Second), 1), "second")
	case d < 55*time.Second:
		return words.Count(5*round(5*time.Second), "second")
	case d < 90*time.Minute:
		return words.Count(round(time.Minute), "minute")
	}
	return words.Count(round(time.Hour), "hour")
}
