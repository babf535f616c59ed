package source

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/sched"
)

// Ref says where a run's values lie, and how to read them.
type Ref struct {
	// Files is one file, or a folder's files with one node each, in node order.
	Files []string
	// Plane is the run's index in a three-dimensional array, or -1.
	Plane   int
	Choices Choices
}

// FileRef refers to the whole of one file.
func FileRef(name string, choices Choices) Ref { return Ref{[]string{name}, wholeFile, choices} }

func (r Ref) read(fsys fs.FS) (content, *Problem) {
	if len(r.Files) == 1 {
		return readFile(fsys, r.Files[0], r.Plane, r.Choices)
	}
	s := &Series{Frames: len(r.Files), Names: regionNames(r.Files), Reading: "A folder with one file a node, in name order"}
	for i, name := range r.Files {
		got, problem := readFile(fsys, name, wholeFile, r.Choices)
		if problem == nil && (got.series == nil || !got.series.isSingle()) {
			problem = refuse("", "It is not one node's series. Move it out of the folder.")
		}
		if problem == nil && i > 0 && len(got.series.Values) != s.Nodes {
			problem = refuse("", "It has %d frames, and %s has %d. Extract both again, or leave this run out.",
				len(got.series.Values), path.Base(r.Files[0]), s.Nodes)
		}
		if problem == nil {
			s.Nodes = len(got.series.Values)
			problem = tooManyValues(s.Nodes, len(r.Files))
		}
		if problem != nil {
			return content{}, refuse(strings.TrimSuffix(path.Base(name)+", "+problem.Place, ", "), "%s", problem.Message)
		}
		s.Values = append(s.Values, got.series.Values...)
		for _, guess := range got.series.Guesses {
			if !slices.Contains(s.Guesses, guess) {
				s.Guesses = append(s.Guesses, guess)
			}
		}
	}
	s.transpose()
	return content{series: s}, nil
}

// isSingle reports whether the series is one row or one column.
func (s *Series) isSingle() bool { return s.Frames == 1 || s.Nodes == 1 }

// regionNames names nodes by their files, less the words that all files begin or
// end with, which tell of the run and not of the node.
func regionNames(files []string) []string {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = path.Base(file)
	}
	trim := func(shared func(first string) string, cut func(name, shared string) (string, bool)) {
		for word := shared(names[0]); word != ""; word = shared(names[0]) {
			shorter := make([]string, len(names))
			for i, name := range names {
				var found bool
				if shorter[i], found = cut(name, word); !found || shorter[i] == "" {
					return
				}
			}
			names = shorter
		}
	}
	trim(func(first string) string {
		if at := strings.LastIndexAny(first, "._"); at >= 0 {
			return first[at:]
		}
		return ""
	}, strings.CutSuffix)
	trim(func(first string) string { return first[:strings.IndexByte(first, '_')+1] }, strings.CutPrefix)
	return names
}

// Stored is a run that has been read once, as a task needs it to load it again.
type Stored struct {
	Ref
	Name   string
	Digest string // of the values as read
	// Columns are the run's nodes that the cohort uses, in the cohort's order.
	Columns []int
}

// Read returns the run as read, with all its nodes and frames.
func (r Stored) Read(fsys fs.FS) (*Series, error) {
	got, problem := r.read(fsys)
	if problem == nil && (got.series == nil || got.series.digest() != r.Digest) {
		problem = refuse("", "It has changed since it was read. Add it again.")
	}
	if problem != nil {
		return nil, errors.New(problem.In(r.Name))
	}
	return got.series, nil
}

// Analysed returns the values that an analysis uses: the cohort's nodes in the
// run's kept frames, frame after frame. A worker remembers those of its last runs.
func (r Stored) Analysed(env *sched.Env) ([]float64, error) {
	runs, _ := sched.Keep(env, "runs", "", func() (*recent, error) { return &recent{}, nil })
	return runs.get(fmt.Sprint(r.Digest, r.Columns), func() ([]float64, error) {
		s, err := r.Read(env.FS)
		if err != nil {
			return nil, err
		}
		values := make([]float64, 0, s.Frames*len(r.Columns))
		for frame := range slices.Chunk(s.Values, s.Nodes) {
			if !isCensored(frame) {
				for _, c := range r.Columns {
					values = append(values, frame[c])
				}
			}
		}
		return values, nil
	})
}

// isCensored reports whether a frame holds only zeros and missing values, which
// is how pipelines blank one out.
func isCensored(frame []float64) bool {
	return !slices.ContainsFunc(frame, func(v float64) bool { return v != 0 && !math.IsNaN(v) })
}

func (s *Series) digest() string {
	digest := Digest(s.Values, s.Nodes)
	return hex.EncodeToString(digest[:])
}

// Run is all that a cohort knows of one of its runs.
type Run struct {
	Stored  Stored
	Summary *Summary
	FS      fs.FS
	TR      float64 // in seconds, or 0 if unknown
}

// Handle lets a public type stand for a Run without showing its fields.
type Handle struct{ run *Run }

// Wrap returns the handle of a run.
func Wrap(run *Run) Handle { return Handle{run} }

// Run returns the run behind the handle.
func (h Handle) Run() *Run { return h.run }
