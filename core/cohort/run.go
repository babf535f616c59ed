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

// HasOpenLayout reports whether nothing settles if its file's rows are frames or nodes. They were taken as frames.
func (r Run) HasOpenLayout() bool { return r.inner().Summary.Layout == timeseries.Open }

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

// Values loads the run as read, with a row a frame and NaN for what is missing.
func (r Run) Values() (frames [][]float64, err error) {
	err = r.inner().Files.Use(func(env *sched.Env) error {
		series, err := r.inner().Stored.Read(env)
		if err == nil {
			frames = slices.Collect(slices.Chunk(slices.Clone(series.Values), series.Nodes))
		}
		return err
	})
	return frames, err
}

// AnalysedValues is like [Run.Values] for the run as it is analysed: cleaned, with only the
// cohort's nodes, and with NaN in censored frames.
func (r Run) AnalysedValues() (frames [][]float64, err error) {
	err = r.inner().Files.Use(func(env *sched.Env) error {
		values, kept, err := r.inner().Stored.Cleaned(env)
		nodes := max(len(r.inner().Stored.Columns), 1)
		for i := range values {
			if !kept[i/nodes] {
				values[i] = math.NaN()
			}
		}
		frames = slices.Collect(slices.Chunk(values, nodes))
		return err
	})
	return frames, err
}

// WriteTSV writes the [Run.Values], with a header and n/a for what is missing.
func (r Run) WriteTSV(w io.Writer) error {
	frames, err := r.Values()
	if err != nil {
		return err
	}
	columns := make([]int, r.Nodes())
	for i := range columns {
		columns[i] = i
	}
	return r.writeColumns(w, columns, frames)
}

// WriteAnalysedTSV is like [Run.WriteTSV] for the [Run.AnalysedValues].
func (r Run) WriteAnalysedTSV(w io.Writer) error {
	frames, err := r.AnalysedValues()
	if err != nil {
		return err
	}
	return r.writeColumns(w, r.inner().Stored.Columns, frames)
}

func (r Run) writeColumns(w io.Writer, columns []int, frames [][]float64) error {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = timeseries.Name(r.inner().Summary.Names, column)
	}
	out := bufio.NewWriter(w)
	_, _ = out.Write(delimited.AppendHeader(nil, names...)) // Flush reports any error
	for _, frame := range frames {
		_, _ = out.Write(delimited.AppendRow(out.AvailableBuffer(), -1, frame...))
	}
	return out.Flush()
}
