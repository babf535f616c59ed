package assemble

import (
	"context"
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/input/clean"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/words"
)

// censor pairs runs with their outliers and confounds, and settles which frames each keeps.
func (r *reader) censor(all sorted) {
	outliers, confounds := r.own(all.outliers, all.runs), r.ownConfounds(all.confounds, all.runs)
	for _, e := range slices.Concat(all.outliers, all.confounds) {
		if c := e.found.Confounds; len(all.runs) == 0 && c != nil {
			e.use = fmt.Sprintf("%s of %s", words.Count(c.Rows, "row"), words.Count(len(c.Names), "confound"))
		} else if len(all.runs) == 0 {
			e.use = words.Count(len(e.found.Outliers.Frames), "outlier")
		}
	}
	for _, e := range all.runs {
		summary := *e.run.Summary
		e.run.Summary = &summary
		before := r.restoreEnds(e, outliers[e], confounds[e])
		blank := shifted(e.found.Run.Censored, before)
		r.markOutliers(e, outliers[e])
		if len(blank) > 0 {
			r.notices.add(e.name, notice.BlankFrames(len(blank), FromOne(blank)))
		}
		r.doubtStart(e)
		r.attachConfounds(e, confounds[e])
		r.applyCleaning(e)
		e.run.Stored.Censored = summary.Censored
		if e.use != useRefused && summary.Frames-len(summary.Censored) < 2 {
			r.refuse(e, notice.AllFramesCensored(summary.Frames))
		}
	}
}

func addCensored(s *timeseries.Summary, frames []int) {
	s.Censored = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.Censored, frames))))
}

func (r *reader) markOutliers(e *entry, files []*entry) {
	if len(files) == 0 {
		return
	} else if len(files) > 1 {
		r.refuse(e, notice.TwoOutlierFiles(files[0].name, files[1].name))
		return
	}
	s, listed := e.run.Summary, files[0].found.Outliers
	files[0].use, files[0].serves = "outliers", []string{e.name}
	switch {
	case s.Frames == listed.Rows:
	case s.Frames == listed.Rows-len(listed.Frames) && s.Gaps == nil:
		var places []int // the true frame of each row
		for frame, rest := 0, listed.Frames; frame < listed.Rows; frame++ {
			if len(rest) > 0 && rest[0] == frame {
				rest = rest[1:]
			} else {
				places = append(places, frame)
			}
		}
		s.Frames, s.Censored, e.run.Stored.Cut = listed.Rows, pick(places, s.Censored), listed.Frames
	default:
		r.refuse(e, notice.OutliersOfOtherLength(s.Frames, files[0].name, listed.Rows, listed.Rows-len(listed.Frames)))
		return
	}
	addCensored(s, listed.Frames)
	if len(listed.Frames) > 0 {
		r.notices.add(e.name, notice.OutliersCensored())
	}
}

func (r *reader) attachConfounds(e *entry, files []*entry) {
	run, cleaning := e.run, r.options.Cleaning
	// Of several files, that with the most columns comes first.
	slices.SortStableFunc(files, func(a, b *entry) int { return len(b.found.Confounds.Names) - len(a.found.Confounds.Names) })
	for i, file := range files {
		c, frames := file.found.Confounds, run.Summary.Frames
		if i > 0 && isSameMotion(c, files[i-1].found.Confounds) {
			r.notices.add(file.name, notice.SameMotion(files[i-1].name))
			continue
		} else if i > 0 && slices.Equal(c.Names, files[i-1].found.Confounds.Names) {
			for _, earlier := range files[:i] {
				earlier.use, earlier.serves = "", nil
			}
			run.Motion, run.Stored.Cleaning.Tables = nil, nil
			r.notices.add(e.name, notice.TwoConfoundFiles(files[i-1].name, file.name))
			return
		}
		motion := c.Motion
		switch {
		case c.Rows == frames:
		case c.Rows == frames-1 && len(c.Names) == 1 && motion != nil: // the first frame has no displacement
			motion = append([]float64{0}, motion...)
		case c.Rows == frames-len(run.Stored.Cut):
			for _, frame := range run.Stored.Cut {
				if motion != nil {
					motion = slices.Insert(slices.Clip(motion), frame, 0)
				}
			}
		case len(cleaning.Regress) > 0 || cleaning.MaxMotion > 0:
			r.refuse(e, notice.ConfoundsOfOtherLength(frames, file.name, c.Rows))
			return
		default:
			r.notices.add(file.name, notice.ConfoundsNotUsed(c.Rows, e.name, frames))
			continue
		}
		file.use, file.serves = "confounds", []string{e.name}
		if run.Motion == nil {
			run.Motion = motion
		}
		if len(cleaning.Regress) > 0 && (c.Rows == frames || c.Rows == frames-len(run.Stored.Cut)) {
			run.Stored.Cleaning.Tables = append(run.Stored.Cleaning.Tables, source.Table{Ref: file.ref, Digest: c.Digest})
		}
		if c.Filled != nil && (len(cleaning.Regress) > 0 || cleaning.MaxMotion > 0) {
			r.notices.add(file.name, notice.ConfoundsFilled())
		}
		if c.Unsteady > cleaning.DropFirst {
			r.notices.add(file.name, notice.UnsteadyFrames(c.Unsteady))
		}
	}
}

// isSameMotion reports whether two files hold the six parameters of the same movements,
// as AFNI's do before and after their means are taken off.
func isSameMotion(a, b *sidefile.Confounds) bool {
	const rounding = 0.002 // millimetres
	return len(a.Names) == 6 && slices.Equal(a.Names, b.Names) && a.Motion != nil &&
		slices.EqualFunc(a.Motion, b.Motion, func(x, y float64) bool { return math.Abs(x-y) < rounding })
}

func (r *reader) applyCleaning(e *entry) {
	run, c := e.run, r.options.Cleaning
	var dropped []int
	for frame := range run.Summary.Frames {
		if frame < c.DropFirst || (c.MaxMotion > 0 && run.Motion != nil && run.Motion[frame] > c.MaxMotion) {
			dropped = append(dropped, frame)
		}
	}
	addCensored(run.Summary, dropped)
	if c.ChangesValues() {
		run.Stored.Cleaning.Steps = clean.Steps{Detrend: c.Detrend, HighPass: c.HighPass, LowPass: c.LowPass}
		run.Stored.Cleaning.Presets = append([]string(nil), c.Regress...)
	}
	switch filters := c.HighPass > 0 || c.LowPass > 0; {
	case e.use == useRefused:
	case c.MaxMotion > 0 && run.Motion == nil:
		r.refuse(e, notice.MotionUnknown())
	case filters && run.TR == 0:
		r.refuse(e, notice.FilterNeedsTR())
	case filters:
		run.Stored.Cleaning.Steps.TR = run.TR
	}
}

// tryCleaning refuses the runs that cannot be cleaned as asked.
func (r *reader) tryCleaning(ctx context.Context, runs []*entry) error {
	if !r.options.Cleaning.ChangesValues() || len(r.cohort.Nodes) == 0 {
		return nil
	}
	tasks, problems := make([]sched.Task[source.Stored], len(runs)), make([]*notice.Remark, len(runs))
	for i, e := range runs {
		tasks[i] = sched.Task[source.Stored]{Input: e.run.Stored, Files: e.run.Stored.Needs(), Reusable: true, Group: e.ref.Stamp}
	}
	r.total += len(tasks)
	err := sched.Map(ctx, r.options.Pool, r.files.FS, source.Trial, tasks, func(i int, problem *notice.Remark) error {
		problems[i] = problem
		r.advance(1)
		return nil
	})
	for i, problem := range problems {
		if problem != nil {
			runs[i].use = useRefused
			r.notices.add(runs[i].name, problem)
		}
	}
	return err
}
