package boundary

import (
	"cmp"
	"slices"
)

// window compares the positions on the two sides of one.
type window struct{ from, at, to, half int }

// windows is those of a scan, by width and then by position.
type windows struct {
	all   []window
	least int // the narrowest half
	// Windows share their sides. spans has each once, and parts a window's whole and its sides.
	spans [][2]int
	parts [][3]int
}

// leastHalf is the fewest frames on a side, and so about the shortest segment. A smooth
// signal needs more: its changes are ramps, which narrow windows would cut into steps.
const leastHalf = 8

func plan(s *sequence, memory int) windows {
	n, w := len(s.frames), windows{least: max(leastHalf, 2*memory)}
	for half := w.least; half <= n/2; half += half / 2 {
		edge := max(w.least, half/2)
		for at := edge; at <= n-edge; at += max(half/4, 1) {
			w.all = append(w.all, window{max(at-half, 0), at, min(at+half, n), half})
		}
	}
	places := map[[2]int]int{}
	for _, one := range w.all {
		var parts [3]int
		for i, span := range [][2]int{{one.from, one.to}, {one.from, one.at}, {one.at, one.to}} {
			if _, found := places[span]; !found {
				places[span], w.spans = len(w.spans), append(w.spans, span)
			}
			parts[i] = places[span]
		}
		w.parts = append(w.parts, parts)
	}
	return w
}

func (w windows) gains(s *sequence) []float64 {
	costs, gains := make([]float64, len(w.spans)), make([]float64, len(w.all))
	for i, span := range w.spans {
		costs[i] = s.cost(span[0], span[1])
	}
	for i, parts := range w.parts {
		gains[i] = costs[parts[0]] - costs[parts[1]] - costs[parts[2]]
	}
	return gains
}

// typical returns the mean gain of the wider half of the windows.
func (w windows) typical(gains []float64) (mean float64) {
	wide := gains[len(gains)/2:]
	for _, gain := range wide {
		mean += gain / float64(len(wide))
	}
	return mean
}

// candidate is a boundary by its positions.
type candidate struct {
	at, half, low, high int
	p                   float64
}

// pick takes the peaks that stand, narrow windows first, and passes over any window
// that holds one already taken.
func (w windows) pick(gains []float64, p func(gain float64) float64) (found []candidate) {
	var peaks []int
	for i, one := range w.all {
		isPeak := p(gains[i]) <= Level
		for j := max(i-3, 0); j <= min(i+3, len(gains)-1) && isPeak; j++ {
			isPeak = w.all[j].half != one.half || gains[j] <= gains[i]
		}
		if isPeak {
			peaks = append(peaks, i)
		}
	}
	slices.SortStableFunc(peaks, func(a, b int) int { return cmp.Or(w.all[a].half-w.all[b].half, cmp.Compare(gains[b], gains[a])) })
	for _, i := range peaks {
		one, inside := w.all[i], []int{}
		for f, c := range found {
			if one.from < c.at && c.at < one.to {
				inside = append(inside, f)
			}
		}
		if len(inside) == 0 {
			found = append(found, candidate{at: one.at, half: one.half, p: p(gains[i])})
		} else if c := &found[inside[0]]; len(inside) == 1 && 2*max(c.at-one.at, one.at-c.at) <= c.half {
			c.p = min(c.p, p(gains[i])) // the same change, seen more clearly
		}
	}
	slices.SortFunc(found, func(a, b candidate) int { return a.at - b.at })
	return found
}

// between returns the positions of a candidate's neighbours, or the ends.
func between(found []candidate, i, length int) (from, to int) {
	to = length
	if i+1 < len(found) {
		to = found[i+1].at
	}
	if i > 0 {
		from = found[i-1].at
	}
	return from, to
}

// intervalDrop is how far twice the log likelihood falls at the ends of a 95% interval
// for a change's position (Hinkley, 1970), for independent frames.
const intervalDrop = 7.35

// locate moves each candidate to its likeliest position between its neighbours, and
// gives it an interval. inflation is by how much autocorrelation swells a gain.
func locate(s *sequence, found []candidate, least int, inflation float64) {
	for range 3 {
		for i := range found {
			c := &found[i]
			from, to := between(found, i, len(s.frames))
			first, last := min(max(c.at-c.half, from+least/2), c.at), max(min(c.at+c.half, to-least/2), c.at)
			var gains []float64
			for at := first; at <= last; at++ {
				gains = append(gains, s.gain(from, at, to))
			}
			best := slices.Max(gains)
			c.at = first + slices.Index(gains, best)
			c.low, c.high = c.at, c.at
			for j, gain := range gains {
				if best-gain <= intervalDrop*inflation {
					c.low, c.high = min(c.low, first+j), max(c.high, first+j)
				}
			}
		}
	}
}
