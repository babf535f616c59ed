package timeseries

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"math"
	"slices"

	"brainstates/core/internal/input/orient"
	"brainstates/core/internal/notice"
)

// Limits on what is read. They lie above real use, and below what a browser can hold.
const (
	maxNodes  = 4000
	MaxValues = 50_000_000 // in one run
)

// LayoutBasis says why a run's frames were taken to lie as they were.
type LayoutBasis int

// The bases of a layout.
const (
	Known   LayoutBasis = iota // from names, the format or the user
	Assumed                    // the values say little, and the shape is that of frames in rows
	Shown                      // the values show that rows are frames
	Turned                     // they show that columns are
	Open                       // either may be, and rows were taken as frames
)

var bases = map[orient.Verdict]LayoutBasis{orient.Usual: Assumed, orient.Rows: Shown, orient.Columns: Turned, orient.Open: Open}

// Series is one run as read. Frames and nodes count from 0.
type Series struct {
	Frames, Nodes int
	Names         []string     // of the nodes, or nil
	Values        []float64    // frame after frame; NaN is missing
	Reading       string       // how the file was read, in words
	Coordinates   [][3]float64 // of the nodes, or nil
	TR            float64      // as the file states it, or 0
	Start         float64      // the time of its first frame, as the file states it
	// Remarks are what the user should confirm, and what may mislead.
	Remarks []*notice.Remark

	Ends

	Layout LayoutBasis
	// Session is that of one region's series, or of a run that was cut from one subject's sessions.
	Session string
}

// Ends is what a table shows of frames that it may lack.
type Ends struct {
	EmptyRows  int   `json:",omitempty"` // after the last values, which were left out
	Gaps       []int `json:",omitempty"` // the frames that its count skips, which were put back
	StartsLate bool  `json:",omitempty"` // that count begins after the first frame
}

// AddRemark never writes to the list of another run of the same file.
func (s *Series) AddRemark(r *notice.Remark) { s.Remarks = append(slices.Clip(s.Remarks), r) }

// Node returns a copy of one node's values.
func (s *Series) Node(index int) []float64 {
	values := make([]float64, s.Frames)
	for t := range values {
		values[t] = s.Values[t*s.Nodes+index]
	}
	return values
}

// Insert adds missing frames, so that they come to have those numbers, which rise.
func (s *Series) Insert(frames []int) {
	values, rest := make([]float64, 0, (s.Frames+len(frames))*s.Nodes), s.Values
	s.Frames += len(frames)
	for t := range s.Frames {
		if len(frames) > 0 && frames[0] == t {
			values, frames = append(values, slices.Repeat([]float64{math.NaN()}, s.Nodes)...), frames[1:]
		} else {
			values, rest = append(values, rest[:s.Nodes]...), rest[s.Nodes:]
		}
	}
	s.Values = values
}

func IsNotFinite(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) }

func (s *Series) Transpose() {
	values := make([]float64, len(s.Values))
	for i, v := range s.Values {
		values[i%s.Nodes*s.Frames+i/s.Nodes] = v
	}
	s.Frames, s.Nodes, s.Values = s.Nodes, s.Frames, values
}

// Orient turns a series that was read with frames in rows, if the layout or else its
// values say so, and reports whether it did.
func (s *Series) Orient(layout string) (turned bool) {
	if layout == "" && !s.IsSingle() {
		hint := 0.0
		if countsFrames(s.Names) {
			hint = orient.Hint
		}
		s.Layout = bases[orient.Judge(s.Values, s.Frames, s.Nodes, hint)]
	}
	if layout != NodesByFrames && s.Layout != Turned {
		s.Reading += ", frames in rows"
		return false
	}
	s.Transpose()
	s.Reading += ", nodes in rows"
	return true
}

func (s *Series) Digest() string {
	digest := Digest(s.Values, s.Nodes)
	return hex.EncodeToString(digest[:])
}

// Fingerprint tells whether a file has changed between two readings, at a small part of
// the digest's cost. Each step is one to one, so no single value changes unseen.
func (s *Series) Fingerprint() uint64 {
	sum := uint64(s.Nodes)
	for _, v := range s.Values {
		sum = (sum ^ math.Float64bits(v)) * 0x9e3779b97f4a7c15
		sum = (sum ^ sum>>32) * 0x9e3779b97f4a7c15
		sum ^= sum >> 32
	}
	return sum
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

func TooManyValues(rows, columns int) *notice.Remark {
	if float64(rows)*float64(columns) <= MaxValues {
		return nil
	}
	return notice.TooManyValues(rows, columns, MaxValues/1_000_000)
}

// LeastFrames is the shortest side that makes an array a likely time series.
const LeastFrames = 20

// IsSingle reports whether the series is one row or one column.
func (s *Series) IsSingle() bool { return s.Frames == 1 || s.Nodes == 1 }

// Marshal writes a line of JSON with the names, and then the values' bits.
func (s *Series) Marshal() ([]byte, error) {
	data, err := json.Marshal(s.Names)
	data = append(slices.Grow(data, 1+8*len(s.Values)), '\n')
	for _, v := range s.Values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data, err
}
