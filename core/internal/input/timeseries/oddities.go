package timeseries

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/notice"
	"brainstates/core/internal/words"
)

// remarkOnOddities adds doubts about what is valid, and yet would mislead an analysis.
func (s *Series) remarkOnOddities(frames, nodes []int) {
	const leastLength, mostNodes = 30, 64
	s.findTwins(frames, nodes)
	if len(frames) < leastLength {
		return
	}
	var series [][]float64
	for i := range min(len(nodes), mostNodes) {
		values, node := make([]float64, len(frames)), nodes[i*len(nodes)/min(len(nodes), mostNodes)]
		for t, frame := range frames {
			values[t] = s.Values[frame*s.Nodes+node]
		}
		series = append(series, values)
	}
	if n := earlySpike(series); n > 0 {
		s.AddRemark(notice.EarlySpike(frames[n-1] + 1))
	}
	if at := joint(series); at > 0 {
		s.AddRemark(notice.Jump(frames[at] + 1))
	}
}

func (s *Series) findTwins(frames, nodes []int) {
	first, values := map[[32]byte]int{}, make([]float64, len(frames))
	var twins []string
	for _, node := range nodes {
		for t, frame := range frames {
			values[t] = s.Values[frame*s.Nodes+node]
		}
		// Some frames tell nearly all nodes apart, and the rest need only be compared.
		key := Digest(values[:min(len(values), 16)], 1)
		twin, found := first[key]
		if !found {
			first[key] = node
		} else if !slices.ContainsFunc(frames, func(frame int) bool { return s.Values[frame*s.Nodes+node] != s.Values[frame*s.Nodes+twin] }) {
			twins = append(twins, fmt.Sprintf("%s repeats %s", words.Quote(Name(s.Names, node)), words.Quote(Name(s.Names, twin))))
		}
	}
	if twins != nil {
		s.AddRemark(notice.DuplicateNodes(twins))
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// earlySpike returns how many of the first frames it takes to pass those in which
// the typical node lies over five standard deviations from its later mean.
func earlySpike(series [][]float64) (frames int) {
	const early, far = 8, 5
	distances := make([][]float64, early)
	for _, values := range series {
		mean, spread := moments(values[early:min(len(values), 100)])
		for t := range distances {
			distances[t] = append(distances[t], math.Abs(values[t]-mean)/spread)
		}
	}
	for t, all := range distances {
		if median(all) > far {
			frames = t + 1
		}
	}
	return frames
}

func moments(values []float64) (mean, deviation float64) {
	for _, v := range values {
		mean += v / float64(len(values))
	}
	for _, v := range values {
		deviation += (v - mean) * (v - mean) / float64(len(values))
	}
	return mean, math.Sqrt(deviation)
}

// joint returns the frame at which two runs seem to meet, or 0. The typical node makes a
// step there that dwarfs those beside it, or that leads to another level. Runs that were
// each centred make only a small step, which counts if it is the sharpest and halves the file.
func joint(series [][]float64) int {
	const margin = 10
	length := len(series[0])
	steps := make([]float64, length) // the mean over nodes, each in units of its usual step
	for _, values := range series {
		usual := 1e-300
		for t := 1; t < length; t++ {
			usual += math.Abs(values[t]-values[t-1]) / float64(length)
		}
		for t := 1; t < length; t++ {
			steps[t] += math.Abs(values[t]-values[t-1]) / usual / float64(len(series))
		}
	}
	at, sharpest, typical := 0, 0.0, median(steps)
	for t := margin; t < length-margin; t++ {
		if sharpness := steps[t] / max(steps[t-1], steps[t+1]); sharpness > sharpest && steps[t] > 2*typical {
			at, sharpest = t, sharpness
		}
	}
	if at == 0 {
		return 0
	}
	var shifts, smooth []float64
	for _, values := range series {
		before, spreadBefore := moments(values[at-margin : at])
		after, spreadAfter := moments(values[at : at+margin])
		shifts = append(shifts, 2*math.Abs(after-before)/(spreadBefore+spreadAfter))
		smooth = append(smooth, stat.Correlation(values[1:], values[:length-1], nil))
	}
	if (sharpest > 2 && median(shifts) > 3) || (median(smooth) > 0.15 && (sharpest > 4 || (sharpest > 1.8 && 2*at == length))) {
		return at
	}
	return 0
}
