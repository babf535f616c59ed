package source

import (
	"context"
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/sched"
	"brainstates/internal/words"
)

// Survey is the task that finds out what a file, a folder or a plane holds.
var Survey = sched.Define("survey", survey)

// Request is the input of Survey.
type Request struct {
	Ref Ref
	// Version tells the files' contents from any others of the same names, or is empty.
	Version string
}

// Finding is the output of Survey. Exactly one field is set, besides Guesses and Checksum.
type Finding struct {
	Run     *Summary `json:",omitempty"`
	Single  bool     `json:",omitempty"` // the series of one node
	Planes  int      `json:",omitempty"` // the number of runs in an array
	Events  []Event  `json:",omitempty"`
	Truth   *Truth   `json:",omitempty"`
	Places  *Places  `json:",omitempty"`
	Result  bool     `json:",omitempty"` // the result.json of an analysis
	Problem *Problem `json:",omitempty"`
	Guesses []string `json:",omitempty"` // about a side file
	// Checksum is the SHA-256 of a whole file that was read.
	Checksum string `json:",omitempty"`
}

// Summary describes a run without its values. Frames and nodes count from 0.
type Summary struct {
	Frames, Nodes     int
	Names             []string
	Digest            string
	Reading           string
	Guesses           []string
	AssumedLayout     bool  // nothing says that frames are in rows
	SeemsTransposed   bool  // and the values say otherwise
	Censored          []int // frames
	Missing, Constant []int // nodes
}

// Kept returns, frame by frame, whether it is analysed.
func (s *Summary) Kept() []bool {
	kept := slices.Repeat([]bool{true}, s.Frames)
	for _, frame := range s.Censored {
		kept[frame] = false
	}
	return kept
}

func survey(_ context.Context, env *sched.Env, request Request) (found Finding, _ error) {
	got, problem := request.Ref.read(env.FS)
	whole := len(request.Ref.Files) == 1 && request.Ref.Plane == wholeFile
	switch {
	case problem != nil:
	case got.series == nil:
		found = Finding{Planes: got.planes, Events: got.events, Truth: got.truth, Places: got.places, Result: got.result, Guesses: got.guesses}
	case got.series.isSingle() && whole:
		found.Single = true
	default:
		found.Run, problem = summarise(got.series)
	}
	if problem == nil && whole && !found.Result {
		found.Checksum, problem = checksum(env.FS, request.Ref.Files[0])
	}
	if problem != nil {
		return Finding{Problem: problem}, nil
	}
	return found, nil
}

func summarise(s *Series) (*Summary, *Problem) {
	if s.Nodes > maxNodes {
		return nil, refuse("", "It has %d nodes as read, and at most %d can be analysed. If rows are nodes, change the layout; otherwise use fewer regions.", s.Nodes, maxNodes)
	}
	if s.isSymmetric() {
		return nil, refuse("", "It is square and symmetric, so it seems to be a connectivity matrix. Give the time series that it was made from.")
	}
	summary := &Summary{
		Frames: s.Frames, Nodes: s.Nodes, Names: s.Names, Digest: s.digest(),
		Reading: s.Reading, Guesses: s.Guesses, AssumedLayout: s.assumedLayout,
	}
	var kept []int
	for frame := range s.Frames {
		if isCensored(s.Values[frame*s.Nodes:][:s.Nodes]) {
			summary.Censored = append(summary.Censored, frame)
		} else {
			kept = append(kept, frame)
		}
	}
	if len(kept) < 2 {
		return nil, refuse("", "It has fewer than two frames that hold more than zeros and missing values. Extract the series again, or leave this run out.")
	}
	var usable []int
	for node := range s.Nodes {
		missing, varies, problem := s.checkNode(node, kept)
		switch {
		case problem != nil:
			return nil, problem
		case missing:
			summary.Missing = append(summary.Missing, node)
		case !varies:
			summary.Constant = append(summary.Constant, node)
		default:
			usable = append(usable, node)
		}
	}
	if len(usable) < 2 || 2*len(usable) < s.Nodes {
		return nil, refuse("", "Only %d of its %d nodes vary; the others are constant or missing. Extract the series again, or leave this run out.", len(usable), s.Nodes)
	}
	summary.SeemsTransposed = s.smootherAcross(kept, usable)
	return summary, nil
}

// checkNode accepts a node that has a finite value in every kept frame, or in none.
func (s *Series) checkNode(node int, kept []int) (missing, varies bool, problem *Problem) {
	first, gaps, gap := s.Values[kept[0]*s.Nodes+node], 0, 0
	place := func(frame int) string {
		if s.Names == nil {
			return fmt.Sprintf("frame %d, node %d", frame+1, node+1)
		}
		return fmt.Sprintf("frame %d, node %d (%s)", frame+1, node+1, words.Quote(s.Names[node]))
	}
	for _, frame := range slices.Backward(kept) {
		v := s.Values[frame*s.Nodes+node]
		if math.IsInf(v, 0) {
			return false, false, refuse(place(frame), "The value is infinite. Correct it or leave this run out.")
		}
		if math.IsNaN(v) {
			gaps, gap = gaps+1, frame
		}
		varies = varies || v != first
	}
	if gaps > 0 && gaps < len(kept) {
		return false, false, refuse(place(gap), "The value is missing, while the rest of its frame is there. Fill it in, or set the whole frame or node to n/a.")
	}
	return gaps > 0, varies, nil
}

func (s *Series) isSymmetric() bool {
	if s.Frames != s.Nodes || s.Nodes < 3 {
		return false
	}
	compared := false
	for i := range s.Nodes {
		for j := range i {
			a, b := s.Values[i*s.Nodes+j], s.Values[j*s.Nodes+i]
			if math.Abs(a-b) > 1e-6*math.Abs(a) {
				return false
			}
			compared = compared || !math.IsNaN(a-b)
		}
	}
	return compared
}

// smootherAcross reports whether neighbouring nodes are far more alike than
// neighbouring frames, once the means of both are removed. BOLD signals are smooth
// in time, so that suggests swapped axes; but so does noise in sorted communities.
func (s *Series) smootherAcross(frames, nodes []int) bool {
	if len(frames) < 8 || len(nodes) < 8 {
		return false
	}
	byFrame, byNode, grand := make([]float64, len(frames)), make([]float64, len(nodes)), 0.0
	for t, frame := range frames {
		for i, node := range nodes {
			v := s.Values[frame*s.Nodes+node]
			byFrame[t] += v / float64(len(nodes))
			byNode[i] += v / float64(len(frames))
		}
		grand += byFrame[t] / float64(len(frames))
	}
	var energy, along, across float64
	above := make([]float64, len(nodes))
	for t, frame := range frames {
		left := 0.0
		for i, node := range nodes {
			v := s.Values[frame*s.Nodes+node] - byFrame[t] - byNode[i] + grand
			energy, along, across = energy+v*v, along+v*above[i], across+v*left
			above[i], left = v, v
		}
	}
	return across > 0.25*energy && across > along+0.2*energy
}
