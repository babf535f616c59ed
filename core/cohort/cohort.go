// Package cohort reads files into a checked cohort of runs, with notices about
// everything that was guessed, left out or refused.
//
// docs/input.md lists the formats, the side files and the limits. Frames and nodes
// count from 1.
package cohort

import (
	"context"
	"io/fs"
	"slices"

	"brainstates/core/internal/format"
	"brainstates/core/internal/input/assemble"
	"brainstates/core/internal/input/source"
)

// Cohort is a set of runs with the same nodes. It holds none of their values,
// and never changes.
type Cohort struct{ read assemble.Cohort }

// Read reads the files at or below the paths in fsys, which must stay unchanged
// while the cohort is in use. The order of the paths does not matter.
//
// A bad file is no error: it gets a notice of level [Error], and the cohort holds
// the rest, which may be no run at all. If a file's [fs.FileInfo] has a method
// Version() string, whose value changes with its content, a pool reads it only once.
func Read(ctx context.Context, fsys fs.FS, paths []string, options Options) (*Cohort, error) {
	read, err := assemble.Read(ctx, fsys, paths, options)
	if err != nil {
		return nil, err
	}
	return &Cohort{*read}, nil
}

// New returns the cohort of runs that are in memory, which it copies. They are checked and
// cleaned as [Read] does, so a bad run gets a notice. Their layout is never guessed.
func New(ctx context.Context, runs Memory, options Options) (*Cohort, error) {
	read, err := assemble.FromMemory(ctx, runs, options)
	if err != nil {
		return nil, err
	}
	return &Cohort{*read}, nil
}

// MayRead reports whether [Read] may open a file of that name. Any other is passed over,
// whatever it holds.
func MayRead(name string) bool {
	return format.MayHoldSeries(name) || format.IsImage(name) || format.IsPairedValues(name)
}

// Runs returns the runs in the order of their names.
func (c *Cohort) Runs() []Run {
	var runs []Run
	for _, run := range c.read.Runs {
		runs = append(runs, Run(source.Wrap(run)))
	}
	return runs
}

// Nodes returns the names of the nodes that are analysed: those usable in every run.
func (c *Cohort) Nodes() []string { return slices.Clone(c.read.Nodes) }

// Events returns the task's events by onset, if all events files agree on them.
func (c *Cohort) Events() []Event { return slices.Clone(c.read.Events) }

// Coordinates returns each node's x, y and z in MNI millimetres, or nil.
func (c *Cohort) Coordinates() [][3]float64 { return slices.Clone(c.read.Coordinates) }

// Truth returns what a simulated cohort was drawn from, or nil. Do not change it.
func (c *Cohort) Truth() *Truth { return c.read.Truth }

// Inputs returns the files that were used.
func (c *Cohort) Inputs() []Input { return slices.Clone(c.read.Inputs) }

// Results returns the paths of the files that are results of an analysis. They,
// and the tables and figures beside them, are passed over.
func (c *Cohort) Results() []string { return slices.Clone(c.read.Results) }

// Protocols returns the paths of the files that are protocols for several sites. Package sites opens them.
func (c *Cohort) Protocols() []string { return slices.Clone(c.read.Protocols) }

// Summaries is like [Cohort.Protocols] for the summaries of sites.
func (c *Cohort) Summaries() []string { return slices.Clone(c.read.Summaries) }

// Notices returns the notices, the gravest first.
func (c *Cohort) Notices() []Notice { return c.read.AllNotices() }

// Files returns what became of each file, apart from those that a selection left out.
func (c *Cohort) Files() []File { return slices.Clone(c.read.Files) }

// Selections returns what the user has to pick among, with what was picked.
func (c *Cohort) Selections() []Selection { return slices.Clone(c.read.Selections) }

// Cleaning returns what is done to the runs before they are analysed.
func (c *Cohort) Cleaning() Cleaning { return c.read.Cleaning }

// ParticipantColumns returns those of the table of participants, apart from that of their
// IDs. It is nil unless there is such a table, and it lists some run's subject.
func (c *Cohort) ParticipantColumns() []string { return slices.Clone(c.read.ParticipantColumns) }

// Images returns nil if there is none among the files. Do not change it.
func (c *Cohort) Images() *Images { return c.read.Images }

// TR returns the seconds between frames, or 0 unless all runs are known to have the same.
func (c *Cohort) TR() float64 { return c.read.TR() }

// WithTR returns the cohort with that many seconds between the frames of every run, or
// with 0 what the files state. A filter stays that of the TR that it was read with.
func (c *Cohort) WithTR(seconds float64) *Cohort { return &Cohort{*c.read.WithTR(seconds)} }

// WithNodes returns the cohort with only those of its [Cohort.Nodes] that have the indices, from 0, in that
// order. There must be a name for each. The coordinates may be nil, and serve only if it has none.
func (c *Cohort) WithNodes(indices []int, names []string, coordinates [][3]float64) *Cohort {
	return &Cohort{*c.read.WithNodes(indices, slices.Clone(names), slices.Clone(coordinates))}
}

// LikelyAtlas returns a value for [Options.Positions], or "". It has as many regions as the runs have
// columns without names or coordinates. That proves nothing, so it is only for offering to the user.
func (c *Cohort) LikelyAtlas() string { return c.read.LikelyAtlas }
