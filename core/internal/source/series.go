// Package source turns files into time series. It does the part of reading that
// needs a file's bytes, and so runs on workers; package cohort puts its findings
// together.
package source

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
)

// Limits on what is read. They lie above real use, and below what a browser can hold.
const (
	maxNodes     = 4000
	maxValues    = 50_000_000 // in one run
	maxRuns      = 100_000    // in one array
	maxTextBytes = 500 << 20
)

// The values of Choices.
const (
	FramesByNodes = "frames-by-nodes"
	NodesByFrames = "nodes-by-frames"
	HeaderYes     = "yes"
	HeaderNo      = "no"
)

// Choices overrule the reader's guesses. An empty one leaves the guess alone.
type Choices struct{ Layout, Header string }

// Series is one run as read. Frames and nodes count from 0.
type Series struct {
	Frames, Nodes int
	Names         []string  // of the nodes, or nil
	Values        []float64 // frame after frame; NaN is missing
	Reading       string    // how the file was read, in words
	Guesses       []string  // what the user should confirm, in sentences

	assumedLayout bool // nothing says that frames are in rows
}

// Name returns the name of a node, or one made from its number.
func Name(names []string, node int) string {
	if node < len(names) && names[node] != "" {
		return names[node]
	}
	return "node " + strconv.Itoa(node+1)
}

func (s *Series) transpose() {
	values := make([]float64, len(s.Values))
	for i, v := range s.Values {
		values[i%s.Nodes*s.Frames+i/s.Nodes] = v
	}
	s.Frames, s.Nodes, s.Values = s.Nodes, s.Frames, values
}

// orient applies the layout to a series that was read with frames in rows.
func (s *Series) orient(layout string) {
	if layout == NodesByFrames {
		s.transpose()
		s.Reading += ", nodes in rows"
	} else {
		s.assumedLayout = layout == ""
		s.Reading += ", frames in rows"
	}
}

// Digest returns a SHA-256 hash of a matrix with that many columns.
func Digest(values []float64, columns int) [sha256.Size]byte {
	hash := sha256.New()
	buffer := binary.LittleEndian.AppendUint64(make([]byte, 0, 4096), uint64(columns))
	for _, v := range values {
		if len(buffer) == cap(buffer) {
			hash.Write(buffer)
			buffer = buffer[:0]
		}
		buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(v))
	}
	hash.Write(buffer)
	return [sha256.Size]byte(hash.Sum(nil))
}

// Problem is why a file gives no run.
type Problem struct {
	Place   string // such as `line 51, column 7`, or empty
	Message string // the cause and the remedy, in sentences
	// Unrelated marks a sound file that is no time series, and can be passed over.
	Unrelated bool
}

func (p *Problem) Error() string { return p.In("the file") }

// In returns the whole message, for a file of that name.
func (p *Problem) In(file string) string {
	if p.Place != "" {
		file += ", " + p.Place
	}
	return file + ": " + p.Message
}

func refuse(place, format string, args ...any) *Problem {
	return &Problem{Place: place, Message: fmt.Sprintf(format, args...)}
}

func unrelated(format string, args ...any) *Problem {
	return &Problem{Message: "Skipped. " + fmt.Sprintf(format, args...), Unrelated: true}
}

func tooManyValues(rows, columns int) *Problem {
	if float64(rows)*float64(columns) <= maxValues {
		return nil
	}
	return refuse("", "%d x %d values are more than the %d million that a run may have. Average the voxels into regions first.",
		rows, columns, maxValues/1_000_000)
}
