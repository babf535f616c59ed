package page

import (
	"reflect"
	"slices"
	"time"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/filemap"
)

// Phase is the value of the body's data-phase attribute.
type Phase string

// The phases of the page.
const (
	Loading Phase = "loading"
	Empty   Phase = "empty"
	Ready   Phase = "ready"
	Running Phase = "running"
	Done    Phase = "done"
	Failed  Phase = "failed"
)

type state struct {
	phase Phase
	// status says what just happened, and failure why the last job failed.
	status, failure string
	progress        progress

	// files is replaced and never changed, since jobs and cohorts keep reading it.
	files     filemap.FS
	options   cohort.Options // whose maps are replaced too
	isExample bool
	cohort    *cohort.Cohort
	settled   reading // what the cohort was read from
	askable   askable
	form      form

	chosen string // the name of the run that is shown and picked out
	carpet string // its picture, as a URL
	// readings are the pictures of a run whose layout is open, with its rows as frames and as nodes.
	readings [2]string
	// lacksLinks says that files may be missing, since a browser cannot see symbolic links.
	lacksLinks bool

	shared  sharing
	mapping mapping
	kept    keeping
	shelf   shelfView

	choices choices
	// result is partial while the phase is Running, unless the job only revises it.
	result   *study.Result
	revising bool
	early    bool   // whether a partial result has its segments, which can then be looked through
	opened   string // the file that the result came from, if it was not computed here
	refusal  string // why the last revision was not made, or not in full

	// earlier is the result that a running analysis will replace. Cancelling brings it back.
	earlier       *study.Result
	earlierOpened string // as opened was for that

	sight

	sectioned struct {
		of  report.Report
		all []report.Section
	}

	cursor  int // the frame being read off the timeline, or 0
	grab    grab
	shown   int // the frame of the state that is shown
	awaited int // and of the one to show once a revision has made it
	// views holds the result with each kind of network that it has as its states, and kind is the one shown.
	views   map[string]*study.Result
	kind    string
	hovered int // the node under the pointer, from 1, or 0
	width   int // of the timeline, in pixels
}

// The kinds of network.
const ofStates, ofSegments, ofPatterns = "states", "segments", "patterns"

func newState() state { return state{phase: Empty, kind: ofSegments, form: newForm(), width: 1000} }

// finished reports whether there is a whole result to show.
func (s *state) finished() bool { return s.phase == Done || s.revising }

// explorable reports whether the timeline and the brain answer to the user.
func (s *state) explorable() bool { return s.finished() || s.early }

type progress struct {
	what        string
	done, total int
	left        time.Duration // 0 until it can be told
}

func (s *state) runs() []cohort.Run {
	if s.cohort == nil {
		return nil
	}
	return s.cohort.Runs()
}

// shownRun returns the chosen run, or else the first. There must be one.
func (s *state) shownRun() cohort.Run {
	runs := s.runs()
	for _, run := range runs {
		if run.Name() == s.chosen {
			return run
		}
	}
	return runs[0]
}

// plan is the analysis that Run would start.
type plan struct {
	cohort   *cohort.Cohort
	settings study.Settings
	tr       float64
	errors   []*study.SettingError
}

func (s *state) plan() (p plan) {
	p.settings, p.tr, p.errors = s.form.parse()
	if s.cohort != nil {
		p.cohort = s.cohort.WithTR(p.tr)
		p.tr, p.errors = p.cohort.TR(), slices.Concat(p.errors, s.unapplied(), s.unextracted())
	}
	s.choices.applyTo(&p.settings)
	p.settings.Protocol = s.shared.protocol
	p.errors = append(p.errors, p.settings.Check(p.cohort)...)
	return p
}

// gives reports whether the result was made with the plan's settings.
func (p plan) gives(r *study.Result) bool {
	return p.tr == r.TR && reflect.DeepEqual(p.settings, r.Settings)
}

// viewed returns the result whose states are shown.
func (s *state) viewed() *study.Result {
	if s.explorable() {
		return s.views[s.kind]
	}
	return s.result
}
