package timeseries

import (
	"math"
	"slices"

	"brainstates/core/internal/notice"
)

// Summary describes a run without its values. Frames and nodes count from 0.
type Summary struct {
	Frames, Nodes     int
	Names             []string
	Coordinates       [][3]float64
	TR, Start         float64 // as the file states them, or 0
	Digest            string
	Fingerprint       uint64
	Reading           string
	Remarks           []*notice.Remark
	Layout            LayoutBasis
	Censored          []int // frames
	Missing, Constant []int // nodes
	Ends
	Traits
}

// Kept returns, frame by frame, whether it is analysed.
func (s *Summary) Kept() []bool { return KeptFrames(s.Frames, s.Censored) }

func KeptFrames(frames int, censored []int) []bool {
	kept := slices.Repeat([]bool{true}, frames)
	for _, frame := range censored {
		kept[frame] = false
	}
	return kept
}

// mostGaps is the share of its frames that a node may lack. Up to that the frames are
// censored, and past it the node is missing.
const mostGaps = 0.1

// Summarise finds the frames and nodes that cannot be analysed, or refuses the run.
func Summarise(s *Series) (*Summary, *notice.Remark) {
	if s.Nodes > maxNodes {
		return nil, notice.TooManyNodes(s.Nodes, maxNodes)
	}
	if s.IsConnectivity() {
		return nil, notice.ConnectivityMatrix()
	}
	summary := &Summary{
		Frames: s.Frames, Nodes: s.Nodes, Names: s.Names, Coordinates: s.Coordinates, TR: s.TR, Start: s.Start,
		Digest: s.Digest(), Fingerprint: s.Fingerprint(), Reading: s.Reading, Layout: s.Layout, Ends: s.Ends,
	}
	var frames []int
	for frame := range s.Frames {
		// This is how pipelines blank a frame out.
		if slices.ContainsFunc(s.Values[frame*s.Nodes:][:s.Nodes], func(v float64) bool { return v != 0 && !math.IsNaN(v) }) {
			frames = append(frames, frame)
		}
	}
	if len(frames) < 2 {
		return nil, notice.OnlyBlankFrames()
	}
	usable, lacking, problem := s.sortNodes(frames, summary)
	if problem != nil {
		return nil, problem
	}
	frames = slices.DeleteFunc(frames, func(frame int) bool { return lacking[frame] })
	if len(usable) < min(2, s.Nodes) || 2*len(usable) < s.Nodes {
		return nil, notice.FewNodesVary(len(usable), s.Nodes)
	}
	for frame, rest := 0, frames; frame < s.Frames; frame++ {
		if len(rest) > 0 && rest[0] == frame {
			rest = rest[1:]
		} else {
			summary.Censored = append(summary.Censored, frame)
		}
	}
	s.remarkOnOddities(frames, usable)
	summary.Remarks, summary.Traits = s.Remarks, s.traits(frames, usable)
	return summary, nil
}

// sortNodes notes the missing and constant nodes, and returns the others, with the
// frames that one of those lacks.
func (s *Series) sortNodes(frames []int, summary *Summary) (usable []int, lacking map[int]bool, problem *notice.Remark) {
	lacking = map[int]bool{}
	place := func(frame, node int) notice.Place {
		at := notice.Place{Frame: frame + 1, Node: node + 1}
		if s.Names != nil {
			at.Name = s.Names[node]
		}
		return at
	}
	for node := range s.Nodes {
		var gaps []int
		first, varies := math.NaN(), false
		for _, frame := range frames {
			switch v := s.Values[frame*s.Nodes+node]; {
			case math.IsInf(v, 0):
				return nil, nil, notice.InfiniteValue().At(place(frame, node))
			case math.IsNaN(v):
				gaps = append(gaps, frame)
			case math.IsNaN(first):
				first = v
			default:
				varies = varies || v != first
			}
		}
		switch {
		case float64(len(gaps)) > max(mostGaps*float64(len(frames)), 1):
			summary.Missing = append(summary.Missing, node)
		case !varies:
			summary.Constant = append(summary.Constant, node)
		default:
			if gaps != nil && len(lacking) == 0 {
				s.AddRemark(notice.SingleValuesMissing(gaps[0]+1, node+1, Name(s.Names, node)))
			}
			for _, frame := range gaps {
				lacking[frame] = true
			}
			usable = append(usable, node)
		}
	}
	return usable, lacking, nil
}

// IsConnectivity reports whether the values are a matrix of nodes by nodes.
func (s *Series) IsConnectivity() bool {
	at := func(i, j int) float64 { return s.Values[i*s.Nodes+j] }
	return s.Frames == s.Nodes && (IsSymmetric(s.Nodes, at) || hasConstantDiagonal(s.Nodes, at))
}

// hasConstantDiagonal tells tractography's counts and directed connectivity, which are not quite symmetric.
func hasConstantDiagonal(n int, at func(i, j int) float64) bool {
	varies := false
	for i := 1; i < n; i++ {
		if at(i, i) != at(0, 0) && (!IsNotFinite(at(i, i)) || !IsNotFinite(at(0, 0))) {
			return false
		}
		varies = varies || math.Abs(at(i, 0)-at(0, i)) > 0 || math.Abs(at(i, i-1)-at(i-1, i)) > 0
	}
	return n >= 5 && varies
}

// IsSymmetric also holds for a matrix of which only one triangle is filled in.
func IsSymmetric(n int, at func(i, j int) float64) bool {
	isBlank := func(v float64) bool { return v == 0 || math.IsNaN(v) }
	mirrored, upperBlank, lowerBlank, some := true, true, true, false
	for i := 0; i < n && (mirrored || upperBlank || lowerBlank); i++ {
		for j := range i {
			a, b := at(i, j), at(j, i)
			mirrored = mirrored && (math.Abs(a-b) <= 1e-6*math.Abs(a) || (isBlank(a) && isBlank(b)))
			lowerBlank, upperBlank, some = lowerBlank && isBlank(a), upperBlank && isBlank(b), some || !isBlank(a) || !isBlank(b)
		}
	}
	return n >= 3 && some && (mirrored || upperBlank || lowerBlank)
}

// IsPlausible reports whether the values might be a run, among others that might.
func (s *Series) IsPlausible() bool {
	return max(s.Frames, s.Nodes) >= LeastFrames && !s.IsSingle() && !s.IsConnectivity()
}
