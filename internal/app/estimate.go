package app

import (
	"math"
	"time"

	"brainstates/internal/words"
)

// estimate returns a rough time for the plan, from costs in a browser on a current
// desktop: in a window, sweeps cost NK², and moves and sums N².
func estimate(p plan, workers int) time.Duration {
	n, runs, frames := float64(len(p.cohort.Nodes())), p.cohort.Runs(), 0
	for _, run := range runs {
		frames += max(run.Frames()-p.settings.Window, 0)
	}
	scan := func(communities int) float64 {
		if k := float64(communities); p.settings.Engine != "paper" {
			return float64(frames) * (0.3*n*k*(k+3) + 0.07*n*n)
		}
		return float64(frames) * (40*n + 2.5*n*n)
	}
	microseconds := float64(1+len(p.settings.SweepWindows)) * scan(p.settings.Communities)
	for _, communities := range p.settings.SweepCommunities {
		microseconds += scan(communities)
	}
	states := float64(frames) / float64(len(runs)*2*p.settings.Window) // a guess
	if p.settings.StatesAt != nil {
		states = float64(len(p.settings.StatesAt))
	}
	microseconds += 2.5*states*(9000*n+30*n*n) + 2*float64(workers*frames)*n // with segments, and boundaries on one worker
	return time.Duration(microseconds / float64(workers) * float64(time.Microsecond))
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
