package assemble

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/notice"
)

// longestTR is the most seconds between frames that pass without a notice.
const longestTR = 20

// mostOverhang is the seconds that an event may outlast the runs without a notice.
const mostOverhang = 10

func sameTR(a, b float64) bool { return math.Abs(a-b) <= 1e-4*a }

// clock is what a run's sidecars say of where its frames lie in time.
type clock struct {
	// start is the time of its first frame on the clock of the events.
	start float64
	// dummies counts the first frames that its pipeline dropped, and scrubbed those cut out elsewhere.
	dummies, scrubbed int
}

// time gives each run its TR and its clock.
func (r *reader) time(runs, sidecars []*entry) {
	index := newSidecarIndex(sidecars, runs)
	for _, e := range runs {
		own := r.sidecarsOf(e, index)
		r.stateTR(e, own)
		e.run.SetTR(r.options.TR)
		r.setClock(e, own)
	}
	for _, e := range sidecars {
		if len(runs) == 0 && e.found.Sidecar.TR > 0 {
			e.use = fmt.Sprintf("a TR of %g seconds", e.found.Sidecar.TR)
		}
	}
}

// serve notes that a sidecar has given a run something.
func (e *entry) serve(run *entry, use string) {
	e.use = cmp.Or(e.use, use)
	if len(e.serves) == 0 || e.serves[len(e.serves)-1] != run.name {
		e.serves = append(e.serves, run.name)
	}
}

// stateTR takes the TR of a run's sidecar, or else of its own file. Programs often spoil a header's.
func (r *reader) stateTR(e *entry, sidecars []*entry) {
	tr, from := e.run.Summary.TR, e
	if at := slices.IndexFunc(sidecars, givesTR); at >= 0 {
		from = sidecars[at]
		from.serve(e, "TR")
		s := from.found.Sidecar
		if s.Uneven {
			r.notices.add(from.name, notice.UnevenVolumes())
			return
		}
		stated := cmp.Or(s.TR, 1/s.Rate)
		if tr != 0 && !sameTR(tr, stated) {
			r.notices.add(e.name, notice.HeaderAndSidecarDiffer(tr, stated))
		}
		tr = stated
	}
	if tr > longestTR {
		r.notices.add(from.name, notice.ImplausibleTR(tr, tr/1000))
	} else if tr > 0 {
		r.notices.add(from.name, notice.StatedTR(tr))
		e.run.Stated = tr
	}
}

// setClock takes each of its parts from the first sidecar that has it.
func (r *reader) setClock(e *entry, sidecars []*entry) {
	first := func(has func(*sidefile.Sidecar) bool) (*entry, *sidefile.Sidecar) {
		for _, file := range sidecars {
			if has(file.found.Sidecar) {
				file.serve(e, "timing")
				return file, file.found.Sidecar
			}
		}
		return nil, nil
	}
	if _, s := first(func(s *sidefile.Sidecar) bool { return s.Start != nil }); s != nil {
		e.clock.start = *s.Start
	}
	if _, s := first(func(s *sidefile.Sidecar) bool { return s.Scrubbed != nil }); s != nil {
		e.clock.scrubbed = *s.Scrubbed
	}
	file, s := first(func(s *sidefile.Sidecar) bool { return s.Dummies != nil })
	switch {
	case s == nil || *s.Dummies == 0:
	case *s.Dummies == sidefile.UnknownDummies || *s.Dummies > e.run.Summary.Frames:
		r.notices.add(file.name, notice.DummiesUnknown())
	case file.bids.Suffix == "bold" && file.bids.Pairs["desc"] == "" && file.bids.Pairs["space"] == "":
		r.notices.add(file.name, notice.DummiesOfScanner(*s.Dummies))
	default:
		e.clock.dummies = *s.Dummies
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
