package cohort

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/assemble"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/sched"
)

// Run is one recording. Its values stay in its files until a task needs them.
type Run source.Handle

func (r Run) inner() *source.Run { return source.Handle(r).Run() }

// Name returns the name of the run's file or folder, with only those folders of its path
// that make it unique, and with "#" and a number for one run of a file of several.
func (r Run) Name() string { return r.inner().Stored.Name }

// Subject returns the BIDS subject in the run's path, such as "sub-01", or the participant
// that its name holds, or else its name.
func (r Run) Subject() string { return cmp.Or(r.inner().Subject, r.Name()) }

// Files returns the paths that the run is read from. That of a member of an archive is the archive's.
func (r Run) Files() []string {
	if image := r.inner().Image; image != "" {
		return storage.Outer([]string{image})
	}
	return storage.Outer(r.inner().Stored.Files)
}

// Motion returns each frame's head displacement in millimetres, or nil if it is not known.
func (r Run) Motion() []float64 { return slices.Clone(r.inner().Motion) }

// Reading says in words how the run's file was read.
func (r Run) Reading() string { return r.inner().Summary.Reading }

// Frames returns the run's length, censored frames included.
func (r Run) Frames() int { return r.inner().Summary.Frames }

// CensoredFrames returns the frames that are not analysed. The others keep their numbers.
func (r Run) CensoredFrames() []int { return assemble.FromOne(r.inner().Summary.Censored) }

// Nodes returns the number of nodes as read, with those that the cohort leaves out.
func (r Run) Nodes() int { return r.inner().Summary.Nodes }

// MissingNodes returns the nodes that have no values in this run.
func (r Run) MissingNodes() []int { return assemble.FromOne(r.inner().Summary.Missing) }

// ConstantNodes returns the nodes that never vary in this run.
func (r Run) ConstantNodes() []int { return assemble.FromOne(r.inner().Summary.Constant) }

// TR returns the seconds between frames, if they are known.
func (r Run) TR() (seconds float64, known bool) { return r.inner().TR, r.inner().TR != 0 }

// WriteTSV loads the run and writes it as read: a header, a row a frame, and n/a
// for missing values.
func (r Run) WriteTSV(w io.Writer) error {
	return r.inner().Files.Use(func(env *sched.Env) error {
		series, err := r.inner().Stored.Read(env)
		if err != nil {
			return err
		}
		columns := make([]int, series.Nodes)
		for i := range columns {
			columns[i] = i
		}
		return r.writeColumns(w, columns, series.Values)
	})
}

// WriteAnalysedTSV is like [Run.WriteTSV] for the run as it is analysed: cleaned, with
// only the cohort's nodes, and with n/a in censored frames.
func (r Run) WriteAnalysedTSV(w io.Writer) error {
	return r.inner().Files.Use(func(env *sched.Env) error {
		values, kept, err := r.inner().Stored.Cleaned(env)
		if err != nil {
			return err
		}
		columns := r.inner().Stored.Columns
		for i := range values {
			if !kept[i/len(columns)] {
				values[i] = math.NaN()
			}
		}
		return r.writeColumns(w, columns, values)
	})
}

func (r Run) writeColumns(w io.Writer, columns []int, values []float64) error {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = timeseries.Name(r.inner().Summary.Names, column)
	}
	out := bufio.NewWriter(w)
	_, _ = out.Write(delimited.AppendHeader(nil, names...)) // Flush reports any error
	for frame := range slices.Chunk(values, max(len(columns), 1)) {
		_, _ = out.Write(delimited.AppendRow(out.AvailableBuffer(), -1, frame...))
	}
	return out.Flush()
}
