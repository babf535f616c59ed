package assemble

import (
	"slices"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/notice"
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

// matchTruth gives the cohort the truth of its nodes, which are those of the model run.
func (r *reader) matchTruth(files, runs []*entry, model *source.Run) {
	for _, file := range files {
		segments := file.found.Truth.Segments
		if len(files) > 1 || model == nil || slices.ContainsFunc(runs, func(e *entry) bool {
			return e.run.Summary.Frames != segments[len(segments)-1].Last || e.run.Summary.Nodes != len(segments[0].Labels)
		}) || model.Summary.Nodes != len(segments[0].Labels) {
			r.notices.add(file.name, notice.OtherTruth())
			continue
		}
		truth := &Truth{Delay: file.found.Truth.Delay}
		for _, segment := range segments {
			truth.Segments = append(truth.Segments, TrueSegment{segment.First, segment.Last, pick(segment.Labels, model.Stored.Columns)})
		}
		r.cohort.Truth, file.use = truth, "truth"
	}
}
