package cohort

import (
	"slices"

	"brainstates/core/internal/source"
)

// Truth is what a simulated cohort was drawn from.
type Truth struct {
	Segments []TrueSegment `json:"segments"`
	// Delay is by how many frames a haemodynamic response makes each change late.
	Delay int `json:"delay"`
}

// TrueSegment is a stretch of frames with one network.
type TrueSegment struct {
	First int `json:"first"`
	Last  int `json:"last"`
	// Labels are the group's, from 1. Single runs may vary around them.
	Labels []int `json:"labels"`
}

// Changes returns the last frame before each change, without the delay.
func (t *Truth) Changes() (frames []int) {
	for _, segment := range t.Segments[:len(t.Segments)-1] {
		frames = append(frames, segment.Last)
	}
	return frames
}

// matchTruth returns the truth of the cohort's nodes, which are those of the model run.
func matchTruth(files []*entry, runs []*source.Run, model *source.Run, notices *noticeList) (truth *Truth) {
	for _, file := range files {
		segments := file.found.Truth.Segments
		if len(files) > 1 || model == nil || slices.ContainsFunc(runs, func(run *source.Run) bool {
			return run.Summary.Frames != segments[len(segments)-1].Last || run.Summary.Nodes != len(segments[0].Labels)
		}) {
			notices.add(Warning, file.name, "Skipped. It is not the truth of all these runs. Give one simulation at a time.")
			continue
		}
		truth = &Truth{Delay: file.found.Truth.Delay}
		for _, segment := range segments {
			truth.Segments = append(truth.Segments, TrueSegment{segment.First, segment.Last, pick(segment.Labels, model.Stored.Columns)})
		}
	}
	return truth
}
