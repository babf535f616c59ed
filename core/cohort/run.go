package cohort

import (
	"bufio"
	"io"
	"slices"
	"strings"
	"unicode"

	"brainstates/core/internal/delimited"
	"brainstates/core/internal/source"
)

// Run is one recording. Its values stay in its files until a task needs them.
type Run source.Handle

func (r Run) inner() *source.Run { return source.Handle(r).Run() }

// Name returns the name of the run's file or folder, with as much of its path as
// makes it unique, and with "#" and a number for a run of an array.
func (r Run) Name() string { return r.inner().Stored.Name }

// Subject returns the BIDS subject in the run's name, such as "sub-01", or else the whole name.
func (r Run) Subject() string {
	parts := strings.FieldsFunc(r.Name(), func(r rune) bool {
		return r != '-' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	for _, part := range slices.Backward(parts) {
		if len(part) > len("sub-") && strings.HasPrefix(part, "sub-") {
			return part
		}
	}
	return r.Name()
}

// Files returns the paths that the run is read from.
func (r Run) Files() []string { return slices.Clone(r.inner().Stored.Files) }

// Reading says in words how the run's file was read.
func (r Run) Reading() string { return r.inner().Summary.Reading }

// Frames returns the run's length, censored frames included.
func (r Run) Frames() int { return r.inner().Summary.Frames }

// CensoredFrames returns the frames that are not analysed. The others keep their numbers.
func (r Run) CensoredFrames() []int { return fromOne(r.inner().Summary.Censored) }

// Nodes returns the number of nodes as read, with those that the cohort leaves out.
func (r Run) Nodes() int { return r.inner().Summary.Nodes }

// MissingNodes returns the nodes that have no values in this run.
func (r Run) MissingNodes() []int { return fromOne(r.inner().Summary.Missing) }

// ConstantNodes returns the nodes that never vary in this run.
func (r Run) ConstantNodes() []int { return fromOne(r.inner().Summary.Constant) }

// TR returns the seconds between frames, if they are known.
func (r Run) TR() (seconds float64, known bool) { return r.inner().TR, r.inner().TR != 0 }

// WriteTSV loads the run and writes it as read: a header, a row a frame, and n/a
// for missing values.
func (r Run) WriteTSV(w io.Writer) error {
	series, err := r.inner().Stored.Read(r.inner().FS)
	if err != nil {
		return err
	}
	names := make([]string, series.Nodes)
	for i := range names {
		names[i] = source.Name(series.Names, i)
	}
	out := bufio.NewWriter(w)
	_, _ = out.Write(delimited.AppendHeader(nil, names...)) // Flush reports any error
	for frame := range slices.Chunk(series.Values, series.Nodes) {
		_, _ = out.Write(delimited.AppendRow(out.AvailableBuffer(), -1, frame...))
	}
	return out.Flush()
}

func fromOne(indices []int) []int {
	numbers := make([]int, len(indices))
	for i, index := range indices {
		numbers[i] = index + 1
	}
	return numbers
}
