// Package cohort reads files into a checked cohort of runs, with notices about
// everything that was guessed, left out or refused.
//
// docs/input.md lists the formats, the side files and the limits. Frames and nodes
// count from 1.
package cohort

import (
	"slices"

	"brainstates/core/internal/notice"
)

// Cohort is a set of runs with the same nodes. It holds none of their values,
// and never changes.
type Cohort struct {
	runs        []Run
	nodes       []string
	events      []Event
	truth       *Truth
	coordinates [][3]float64
	networks    []string // of the nodes, as a table gives them
	inputs      []Input
	results     []string
	files       []File
	selections  []Selection
	cleaning    Cleaning
	images      *Images
	notices     []Notice

	participantColumns []string
}

// Input is a file that a cohort was read from.
type Input struct {
	// Name has only those folders of the file's path that make it unique.
	Name string `json:"name"`
	// SHA256 is the checksum of its bytes, in hexadecimal. For an image that is a run it is that
	// of the extracted values, since hashing gigabytes would take as long again as reading them.
	SHA256 string `json:"sha256"`
}

// Level is how much a notice matters.
type Level = notice.Level

// The levels of a notice.
const (
	Info    = notice.Info    // something was guessed or passed over
	Warning = notice.Warning // the result may be affected
	Error   = notice.Error   // a file or setting was refused
)

// Notice tells the user something about the input or the result. Its Message is complete, with the
// File's name, the cause and the remedy. Programs should go by its Level and its Code.
type Notice = notice.Notice

// Runs returns the runs in the order of their names.
func (c *Cohort) Runs() []Run { return slices.Clone(c.runs) }

// Nodes returns the names of the nodes that are analysed: those usable in every run.
func (c *Cohort) Nodes() []string { return slices.Clone(c.nodes) }

// Events returns the task's events by onset, if all events files agree on them.
func (c *Cohort) Events() []Event { return slices.Clone(c.events) }

// Coordinates returns each node's x, y and z in MNI millimetres, or nil.
func (c *Cohort) Coordinates() [][3]float64 { return slices.Clone(c.coordinates) }

// Truth returns what a simulated cohort was drawn from, or nil. Do not change it.
func (c *Cohort) Truth() *Truth { return c.truth }

// Inputs returns the files that were used.
func (c *Cohort) Inputs() []Input { return slices.Clone(c.inputs) }

// Results returns the paths of the files that are results of an analysis. They,
// and the tables and figures beside them, are passed over.
func (c *Cohort) Results() []string { return slices.Clone(c.results) }

// Notices returns the notices, the gravest first.
func (c *Cohort) Notices() []Notice { return byGravity(slices.Concat(c.notices, c.timingNotices())) }

// Files returns what became of each file, apart from those that a selection left out.
func (c *Cohort) Files() []File { return slices.Clone(c.files) }

// Selections returns what the user has to pick among, with what was picked.
func (c *Cohort) Selections() []Selection { return slices.Clone(c.selections) }

// Cleaning returns what is done to the runs before they are analysed.
func (c *Cohort) Cleaning() Cleaning { return c.cleaning }
