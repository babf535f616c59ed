package assemble

import (
	"slices"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/notice"
)

func span(from, to int) (frames []int) {
	for frame := from; frame < to; frame++ {
		frames = append(frames, frame)
	}
	return frames
}

// extend gives a run censored frames before and after those that its file has.
func extend(run *source.Run, before, after int) {
	s := run.Summary
	run.Stored.Cut = slices.Concat(span(0, before), span(before+s.Frames, before+s.Frames+after))
	s.Frames, s.Censored = before+s.Frames+after, shifted(s.Censored, before)
	addCensored(s, run.Stored.Cut)
}

func shifted(frames []int, by int) (moved []int) {
	for _, frame := range frames {
		moved = append(moved, frame+by)
	}
	return moved
}

// restoreEnds puts back the first and last frames that a run's file does not show, where
// its side files do: its empty last rows, or the outliers that lie outside its count of frames.
// It returns how many now come before its first row.
func (r *reader) restoreEnds(e *entry, outliers, confounds []*entry) int {
	s := e.run.Summary
	fits := slices.ContainsFunc(confounds, func(file *entry) bool { return file.found.Confounds.Rows == s.Frames+s.EmptyRows })
	if len(outliers) > 0 {
		fits = outliers[0].found.Outliers.Rows == s.Frames+s.EmptyRows
	}
	if s.EmptyRows > 0 && fits {
		extend(e.run, 0, s.EmptyRows)
		r.notices.add(e.name, notice.EmptyRowsCensored())
		return 0
	}
	if len(outliers) != 1 || s.Gaps == nil {
		return 0
	}
	listed, before := outliers[0].found.Outliers, 0
	for before < len(listed.Frames) && listed.Frames[before] == before {
		before++
	}
	end := before + s.Frames
	if end <= listed.Rows && slices.Equal(listed.Frames, slices.Concat(span(0, before), shifted(s.Gaps, before), span(end, listed.Rows))) {
		extend(e.run, before, listed.Rows-end)
		return before
	}
	return 0
}

// doubtStart warns of a count of frames that starts late, unless the frames before it are back.
func (r *reader) doubtStart(e *entry) {
	if cut := e.run.Stored.Cut; e.run.Summary.StartsLate && e.use != useRefused && (len(cut) == 0 || cut[0] > 0) {
		r.notices.add(e.name, notice.CountStartsLate())
	}
}

// restoreDummies puts the first frames that a pipeline dropped back as censored ones, and returns how many.
// With frames missing at unknown places as well, nothing can bring the run back in step.
func (r *reader) restoreDummies(e *entry) int {
	run, count := e.run, e.clock.dummies
	if e.clock.scrubbed > 0 {
		if run.Stored.Cut == nil && run.Summary.Censored == nil {
			r.notices.add(e.name, notice.FramesScrubbed(e.clock.scrubbed+count))
		}
		return 0
	}
	if count == 0 {
		return 0
	}
	run.Stored.Cut = slices.Concat(span(0, count), shifted(run.Stored.Cut, count))
	run.Summary.Censored = slices.Concat(span(0, count), shifted(run.Summary.Censored, count))
	run.Summary.Frames += count
	r.notices.add(e.name, notice.DummiesRestored(count))
	return count
}
