package simulate

import (
	"errors"
	"fmt"
	"math"
)

// Design describes a simulated cohort. Start from [Defaults]: later releases add fields.
type Design struct {
	Runs, Nodes int
	// Segments follow one another from frame 1.
	Segments []Segment
	// SNR is in decibels: the noise has standard deviation 10^(−SNR/20).
	SNR float64
	// Varied is how many nodes get a random label of their own in each run and segment.
	Varied int
	// ResponseTR, if not 0, convolves the signal with a haemodynamic response that
	// is sampled every that many seconds.
	ResponseTR float64
	Seed       uint64
}

// Segment is a stretch of frames with one network.
type Segment struct {
	Frames, Communities int
}

// Defaults returns the design of the paper's main simulation.
func Defaults() Design {
	return Design{
		Runs: 100, Nodes: 35, SNR: 5, Seed: 1,
		Segments: []Segment{{20, 3}, {30, 4}, {30, 5}, {20, 3}, {30, 5}, {30, 4}, {20, 3}},
	}
}

// Split cuts that many frames into segments that end at the changes. There is a
// number of communities for each segment, or one for all, or none for the paper's
// 3, 4, 5, 3, 5, 4 in turn.
func Split(frames int, changes, communities []int) (segments []Segment, err error) {
	if len(communities) == 0 {
		communities = []int{3, 4, 5, 3, 5, 4}
	} else if len(communities) != 1 && len(communities) != len(changes)+1 {
		return nil, fmt.Errorf(
			"the change points make %d segments, and there are %d numbers of communities. Give one for each, or one for all",
			len(changes)+1,
			len(communities),
		)
	}
	if frames < 1 {
		return nil, fmt.Errorf("%d frames cannot be simulated. Choose at least 1", frames)
	}
	last := 0
	for i, end := range append(changes[:len(changes):len(changes)], frames) {
		if i < len(changes) && (end <= last || end >= frames) {
			return nil, fmt.Errorf("a change after frame %d is out of place. Give the change points in rising order, from 1 to %d", end, frames-1)
		}
		segments, last = append(segments, Segment{end - last, communities[i%len(communities)]}), end
	}
	return segments, nil
}

// Check returns why the design cannot be simulated, or nil.
func (d Design) Check() error {
	switch {
	case d.Runs < 1 || d.Runs > 100_000:
		return fmt.Errorf("%d runs cannot be simulated. Choose from 1 to 100000", d.Runs)
	case d.Nodes < 2 || d.Nodes > 4000:
		return fmt.Errorf("%d nodes cannot be simulated. Choose from 2 to 4000", d.Nodes)
	case !(math.Abs(d.SNR) <= 100):
		return fmt.Errorf("an SNR of %g dB is out of range. Choose from -100 to 100", d.SNR)
	case d.Varied < 0 || d.Varied > d.Nodes:
		return fmt.Errorf("%d of the %d nodes cannot vary. Choose from 0 to %[2]d", d.Varied, d.Nodes)
	case d.ResponseTR != 0 && !(d.ResponseTR >= 0.1 && d.ResponseTR <= 5):
		return fmt.Errorf("a haemodynamic response cannot be sampled every %g seconds. Choose from 0.1 to 5", d.ResponseTR)
	case len(d.Segments) == 0:
		return errors.New("the design has no segment. Give at least one")
	}
	values := 0.0
	for i, segment := range d.Segments {
		if segment.Frames < 1 || segment.Communities < 1 {
			return fmt.Errorf("segment %d is empty. Give it at least one frame and one community", i+1)
		}
		if segment.Communities > d.Nodes {
			return fmt.Errorf("segment %d has %d communities, more than the %d nodes. Simulate more nodes", i+1, segment.Communities, d.Nodes)
		}
		values += float64(segment.Frames) * float64(d.Nodes)
	}
	if values > 2e7 {
		return errors.New("a run would have over 20 million values. Simulate fewer frames or nodes")
	}
	return nil
}
