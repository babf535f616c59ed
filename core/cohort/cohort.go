// Package cohort reads files into a checked cohort of runs, with notices about
// everything that was guessed, left out or refused.
//
// It reads delimited text, folders with one text file a node, and NumPy arrays,
// with BIDS events beside them. Frames and nodes count from 1.
package cohort

import (
	"slices"

	"brainstates/core/internal/source"
)

// Cohort is a set of runs with the same nodes. It holds none of their values,
// and never changes.
type Cohort struct {
	runs    []Run
	nodes   []string
	events  []Event
	truth   []int
	notices []Notice
}

// Event is a block or trial of a task, in seconds from the first frame.
type Event struct {
	Onset     float64 `json:"onset"`
	Duration  float64 `json:"duration"`
	Condition string  `json:"condition"`
}

// Level is how much a notice matters.
type Level string

// The levels of a notice.
const (
	Info    Level = "info"    // something was guessed or passed over
	Warning Level = "warning" // the result may be affected
	Error   Level = "error"   // a file or setting was refused
)

// Notice tells the user something about the input.
type Notice struct {
	// File is the file or run concerned: the first, if there are several.
	File string `json:"file"`
	// Message is complete, with the file's name, the cause and the remedy.
	Message string `json:"message"`
	Level   Level  `json:"level"`
}

// Runs returns the runs in the order of their names.
func (c *Cohort) Runs() []Run { return slices.Clone(c.runs) }

// Nodes returns the names of the nodes that are analysed: those usable in every run.
func (c *Cohort) Nodes() []string { return slices.Clone(c.nodes) }

// Events returns the task's events by onset, if all events files agree on them.
func (c *Cohort) Events() []Event { return slices.Clone(c.events) }

// TrueChanges returns the last frame before each change of a simulated cohort.
func (c *Cohort) TrueChanges() []int { return slices.Clone(c.truth) }

// Notices returns the notices, the gravest first.
func (c *Cohort) Notices() []Notice { return slices.Clone(c.notices) }

// WithTR returns the cohort with that many seconds between the frames of every
// run. Zero means unknown.
func (c *Cohort) WithTR(seconds float64) *Cohort {
	timed := *c
	timed.runs = make([]Run, len(c.runs))
	for i, run := range c.runs {
		inner := *run.inner()
		inner.TR = seconds
		timed.runs[i] = Run(source.Wrap(&inner))
	}
	return &timed
}
