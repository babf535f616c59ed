package cohort

import (
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/source"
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
				r.notices.add(Warning, e.name, "Both %s and %s could be its sidecar, and their TRs differ. Give the TR.", own[0].name, own[at].name)
				continue
			}
			if tr != 0 && !sameTR(tr, own[0].found.TR) {
				r.notices.add(Warning, e.name, "Its header gives a TR of %g seconds and its sidecar %g, which is used. Check which is right.", tr, own[0].found.TR)
			}
			tr, from = own[0].found.TR, own[0]
			from.use, from.serves = "TR", append(from.serves, e.name)
		}
		if tr > longestTR {
			r.notices.add(Warning, from.name, "Its TR of %g seconds is implausible, and is not used. If that is milliseconds, give %g as the TR.", tr, tr/1000)
		} else if tr > 0 {
			r.notices.add(Info, from.name, "It gives a TR of %g seconds.", tr)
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
	if len(c.runs) == 0 || slices.ContainsFunc(c.runs, func(run Run) bool { return !sameTR(c.runs[0].inner().TR, run.inner().TR) }) {
		return 0
	}
	return c.runs[0].inner().TR
}

// WithTR returns the cohort with that many seconds between the frames of every run, or
// with 0 what the files state. A filter stays that of the TR that it was read with.
func (c *Cohort) WithTR(seconds float64) *Cohort {
	timed := *c
	timed.runs = make([]Run, len(c.runs))
	for i, run := range c.runs {
		inner := *run.inner()
		inner.SetTR(seconds)
		timed.runs[i] = Run(source.Wrap(&inner))
	}
	return &timed
}

// timingNotices returns those that hang on the TR.
func (c *Cohort) timingNotices() (notices []Notice) {
	warn := func(file, format string, args ...any) {
		notices = append(notices, Notice{file, fmt.Sprintf(format, args...), Warning})
	}
	tr, frames := c.TR(), 0
	var timed, contradicted *source.Run
	for _, run := range slices.Backward(c.runs) {
		inner := run.inner()
		if frames = max(frames, run.Frames()); inner.TR > 0 {
			timed = inner
		}
		if inner.Stated > 0 && !sameTR(inner.Stated, inner.TR) {
			contradicted = inner
		}
	}
	if contradicted != nil {
		warn(contradicted.Stored.Name, "%s: Its files give a TR of %g seconds, and the %g that you gave is used. Check which is right.", contradicted.Stored.Name, contradicted.Stated, contradicted.TR)
	}
	if tr == 0 && timed != nil {
		other := c.runs[slices.IndexFunc(c.runs, func(run Run) bool { return !sameTR(timed.TR, run.inner().TR) })]
		warn(other.Name(), "%s: Its TR is unknown or differs from the %g seconds of %s. Runs are averaged frame by frame, so analyse one TR at a time, or give the TR.", other.Name(), timed.TR, timed.Stored.Name)
	}
	if tr > longestTR {
		warn("", "A TR of %g seconds is unusually long. If that is milliseconds, give %g.", tr, tr/1000)
	}
	if len(c.events) > 0 && tr > 0 {
		if last := c.events[len(c.events)-1].Onset; last > float64(frames)*tr {
			warn("", "The last event begins at %g s, after the runs end at %.1f s. Check the TR, and that onsets count from the first frame.", last, float64(frames)*tr)
		} else if at := slices.IndexFunc(c.events, func(e Event) bool { return e.Onset+e.Duration > float64(frames)*tr+mostOverhang }); at >= 0 {
			e := c.events[at]
			warn("", "The event at %g s lasts until %g s, long after the runs end at %.1f s. Check the TR, and that durations are in seconds.", e.Onset, e.Onset+e.Duration, float64(frames)*tr)
		}
	}
	return notices
}
