package assemble

import (
	"context"
	"fmt"
	"path"
	"slices"

	"brainstates/core/internal/input/clean"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/glm"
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
	masks := masksByStem(all.sidecars)
	for _, e := range all.runs {
		outliers[e] = r.onlyCombined(outliers[e])
		summary := *e.run.Summary
		e.run.Summary = &summary
		before := r.restoreEnds(e, outliers[e], confounds[e])
		// A file of outliers may have rows for the dummy frames, or not.
		if listed := outliers[e]; len(listed) == 1 && listed[0].found.Outliers.Rows == summary.Frames+e.clock.dummies &&
			e.clock.dummies > 0 && len(listed[0].found.Outliers.Frames) != e.clock.dummies {
			before += r.restoreDummies(e)
			r.markOutliers(e, listed)
		} else {
			r.markOutliers(e, listed)
			before += r.restoreDummies(e)
		}
		blank := shifted(e.found.Run.Censored, before)
		if len(blank) > 0 {
			r.notices.add(e.name, notice.BlankFrames(len(blank), FromOne(blank)))
		}
		r.doubtStart(e)
		r.attachConfounds(e, confounds[e])
		r.applyCleaning(e)
		r.chooseComponents(e, confounds[e], masks)
		e.run.Stored.Censored = summary.Censored
		if e.use != useRefused && summary.Frames-len(summary.Censored) < 2 {
			r.refuse(e, notice.AllFramesCensored(summary.Frames))
		}
	}
}

// onlyCombined skips AFNI's single censor files beside the one that joins them.
func (r *reader) onlyCombined(files []*entry) []*entry {
	at := slices.IndexFunc(files, func(e *entry) bool { return combinedCensor.MatchString(path.Base(e.path)) })
	if at < 0 {
		return files
	}
	for i, file := range files {
		if i != at {
			r.notices.add(file.name, notice.BetterSideFile(files[at].name))
		}
	}
	return files[at : at+1]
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

// attachTask gives each run's cleaning its events, by condition.
func (r *reader) attachTask(runs []*entry) {
	for _, e := range runs {
		if e.run.Events == nil || e.run.TR == 0 {
			r.refuse(e, notice.TaskNeedsEvents())
			continue
		}
		cleaning, places := &e.run.Stored.Cleaning, map[string]int{}
		cleaning.Steps.TR = e.run.TR
		for _, event := range e.run.Events {
			if _, found := places[event.Condition]; !found {
				places[event.Condition], cleaning.Task = len(cleaning.Task), append(cleaning.Task, nil)
			}
			own := &cleaning.Task[places[event.Condition]]
			*own = append(*own, glm.Event{Onset: event.Onset, Duration: event.Duration})
		}
	}
}
