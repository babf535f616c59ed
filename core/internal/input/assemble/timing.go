package assemble

import (
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/notice"
)

// longestTR is the most seconds between frames that pass without a notice.
const longestTR = 20

// mostOverhang is the seconds that an event may outlast the runs without a notice.
const mostOverhang = 10

func sameTR(a, b float64) bool { return math.Abs(a-b) <= 1e-4*a }

// time gives each run the TR that its file or its sidecar states, or else the user's. Programs
// often spoil an image's, so there the sidecar counts first.
func (r *reader) time(runs, sidecars []*entry) {
	fits := sidecarsOf(sidecars, runs)
	for _, e := range runs {
		tr, from := e.run.Summary.TR, e
		if own := fits[e]; len(own) > 0 && (tr == 0 || e.isImageRun()) {
			if at := slices.IndexFunc(own, func(other *entry) bool { return !sameTR(other.found.TR, own[0].found.TR) }); at >= 0 {
				r.notices.add(e.name, notice.TwoSidecars(own[0].name, own[at].name))
				continue
			}
			if tr != 0 && !sameTR(tr, own[0].found.TR) {
				r.notices.add(e.name, notice.HeaderAndSidecarDiffer(tr, own[0].found.TR))
			}
			tr, from = own[0].found.TR, own[0]
			from.use, from.serves = "TR", append(from.serves, e.name)
		}
		if tr > longestTR {
			r.notices.add(from.name, notice.ImplausibleTR(tr, tr/1000))
		} else if tr > 0 {
			r.notices.add(from.name, notice.StatedTR(tr))
			e.run.Stated = tr
		}
	}
	for _, e := range sidecars {
		if len(runs) == 0 {
			e.use = fmt.Sprintf("a TR of %g seconds", e.found.TR)
		}
	}
	for _, e := range runs {
		e.run.SetTR(r.options.TR)
	}
}

// TR returns the seconds between frames, or 0 unless all runs are known to have the same.
func (c *Cohort) TR() float64 {
	if len(c.Runs) == 0 || slices.ContainsFunc(c.Runs, func(run *source.Run) bool { return !sameTR(c.Runs[0].TR, run.TR) }) {
		return 0
	}
	return c.Runs[0].TR
}

// WithTR returns the cohort with that many seconds between the frames of every run, or
// with 0 what the files state. A filter stays that of the TR that it was read with.
func (c *Cohort) WithTR(seconds float64) *Cohort {
	timed := *c
	timed.Runs = make([]*source.Run, len(c.Runs))
	for i, run := range c.Runs {
		inner := *run
		inner.SetTR(seconds)
		timed.Runs[i] = &inner
	}
	return &timed
}

// AllNotices returns those of the reading and those that hang on the TR, the gravest first.
func (c *Cohort) AllNotices() []notice.Notice {
	return byGravity(slices.Concat(c.Notices, c.timingNotices()))
}

// timingNotices returns those that hang on the TR.
func (c *Cohort) timingNotices() (notices []notice.Notice) {
	tr, frames := c.TR(), 0
	var timed, contradicted *source.Run
	for _, run := range slices.Backward(c.Runs) {
		inner := run
		frames = max(frames, run.Summary.Frames)
		if inner.TR > 0 {
			timed = inner
		}
		if inner.Stated > 0 && !sameTR(inner.Stated, inner.TR) {
			contradicted = inner
		}
	}
	if contradicted != nil {
		notices = append(notices, notice.TROverruled(contradicted.Stated, contradicted.TR).About(contradicted.Stored.Name))
	}
	if tr == 0 && timed != nil {
		other := c.Runs[slices.IndexFunc(c.Runs, func(run *source.Run) bool { return !sameTR(timed.TR, run.TR) })]
		notices = append(notices, notice.OtherTR(timed.TR, timed.Stored.Name).About(other.Stored.Name))
	}
	if tr > longestTR {
		notices = append(notices, notice.LongTR(tr, tr/1000).About())
	}
	if len(c.Events) > 0 && tr > 0 {
		if last := c.Events[len(c.Events)-1].Onset; last > float64(frames)*tr {
			notices = append(notices, notice.EventAfterEnd(last, float64(frames)*tr).About())
		} else if at := slices.IndexFunc(c.Events, func(e Event) bool { return e.Onset+e.Duration > float64(frames)*tr+mostOverhang }); at >= 0 {
			e := c.Events[at]
			notices = append(notices, notice.EventPastEnd(e.Onset, e.Onset+e.Duration, float64(frames)*tr).About())
		}
	}
	return notices
}
