package source

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/format"
	"brainstates/core/internal/input/arrayfile"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Ref says where a file's values lie, and how to read them.
type Ref struct {
	// Files is one file, or a folder's files with one node each, in node order.
	Files []string
	// Part is the run's index among those of its file, or -1.
	Part int
	// Stamp tells the archive or the file of several runs from any other. With it a
	// worker keeps that open from task to task.
	Stamp   string             `json:",omitempty"`
	Choices timeseries.Choices `json:",omitzero"`
	// Extracted says that the file is held in memory, as [timeseries.Series.Marshal] wrote it.
	Extracted bool `json:",omitempty"`
}

// wholeFile asks for a file's content, not for one of its runs.
const wholeFile = -1

// FileRef refers to the whole of one file.
func FileRef(name string, choices timeseries.Choices) Ref {
	return Ref{Files: []string{name}, Part: wholeFile, Choices: choices}
}

func (r Ref) read(env *sched.Env) (format.Content, *notice.Remark) {
	got, problem := r.readAsStored(env)
	if got.Series != nil {
		got.Series.Names = timeseries.TidyNames(got.Series.Names)
	}
	return got, problem
}

func (r Ref) readAsStored(env *sched.Env) (format.Content, *notice.Remark) {
	if r.Extracted {
		return r.readExtracted(env)
	}
	if len(r.Files) > 1 {
		return r.readRegions(env)
	}
	if r.Part == wholeFile {
		return r.readWhole(env, r.Files[0])
	}
	runs, err := sched.Keep(env, "stack", r.stackKey(), func() (arrayfile.Stack, error) {
		got, problem := format.Read(env, r.Files[0], r.Stamp, r.Choices)
		if problem == nil && got.Arrays == nil {
			problem = Changed()
		}
		var runs arrayfile.Stack
		if problem == nil {
			runs, problem = got.Arrays.Stack(r.Choices)
		}
		if problem != nil {
			return arrayfile.Stack{}, problem
		}
		return runs, nil
	})
	if problem, failed := errors.AsType[*notice.Remark](err); failed {
		return format.Content{}, problem
	} else if r.Part >= runs.Runs {
		return format.Content{}, Changed()
	}
	series, problem := runs.Take(r.Part)
	return format.Content{Series: series}, problem
}

// stackKey determines the runs of a file of several.
func (r Ref) stackKey() sched.Key {
	c := r.Choices
	return sched.Key("stack").Texts("files", r.Files).Text("stamp", r.Stamp).Text("layout", c.Layout).Text("variable", c.Variable).Text("axes", c.Axes)
}

// Changed returns the refusal of a file that is no longer as it was.
func Changed() *notice.Remark { return notice.FileChanged() }

// readWhole reads a file, and takes the run out of a container that has just one.
func (r Ref) readWhole(env *sched.Env, name string) (format.Content, *notice.Remark) {
	got, problem := format.Read(env, name, r.Stamp, r.Choices)
	if problem == nil && got.Arrays != nil {
		var runs arrayfile.Stack
		runs, problem = got.Arrays.Stack(r.Choices)
		got.Variables, got.Cube, got.Labels = runs.Variables, runs.Cube, runs.Labels
		if problem == nil && runs.Runs == 1 {
			got.Series, problem = runs.Take(0)
		} else {
			got.Parts = runs.Runs
		}
	}
	if problem == nil && got.Series != nil && got.Series.Frames == 1 {
		got.Series.Names = nil
		got.Series.Transpose() // one row is one node
	}
	return got, problem
}

func (r Ref) readRegions(env *sched.Env) (format.Content, *notice.Remark) {
	s := &timeseries.Series{Frames: len(r.Files), Names: regionNames(r.Files), Reading: "A folder with one file a node, in name order"}
	var own []string // the names that the files themselves give
	for i, name := range r.Files {
		got, problem := r.readWhole(env, name)
		if problem == nil && (got.Series == nil || !got.Series.IsSingle()) {
			problem = notice.NotOneNode()
		}
		if problem == nil && i > 0 && len(got.Series.Values) != s.Nodes {
			problem = notice.NodeOfOtherLength(len(got.Series.Values), path.Base(r.Files[0]), s.Nodes)
		}
		if problem == nil {
			s.Nodes = len(got.Series.Values)
			problem = timeseries.TooManyValues(s.Nodes, len(r.Files))
		}
		if problem != nil {
			problem.Place.File = path.Base(name)
			return format.Content{}, problem
		}
		s.Values, s.Coordinates, own = append(s.Values, got.Series.Values...), append(s.Coordinates, got.Series.Coordinates...), append(own, got.Series.Names...)
		for _, remark := range got.Series.Remarks {
			if !slices.ContainsFunc(s.Remarks, func(known *notice.Remark) bool { return *known == *remark }) {
				s.AddRemark(remark)
			}
		}
	}
	if len(own) == len(r.Files) && timeseries.AreDistinct(own) {
		s.Names = own
	}
	if len(s.Coordinates) < len(r.Files) {
		s.Coordinates = nil
	}
	s.Transpose()
	return format.Content{Series: s}, nil
}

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

// readExtracted undoes marshal.
func (r Ref) readExtracted(env *sched.Env) (format.Content, *notice.Remark) {
	file, problem := storage.Open(env, r.Files[0], "")
	if problem != nil {
		return format.Content{}, problem
	}
	data, err := file.Head(file.Size)
	names, data, _ := bytes.Cut(data, []byte("\n"))
	s := &timeseries.Series{Values: make([]float64, len(data)/8), Reading: "Values in memory, frames in rows"}
	if err != nil || json.Unmarshal(names, &s.Names) != nil || len(s.Names) == 0 {
		return format.Content{}, Changed()
	}
	for i := range s.Values {
		s.Values[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
	}
	s.Nodes, s.Frames = len(s.Names), len(s.Values)/len(s.Names)
	return format.Content{Series: s, Stored: file}, nil
}
