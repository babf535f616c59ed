package source

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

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
	Stamp   string  `json:",omitempty"`
	Choices Choices `json:",omitzero"`
	// Extracted says that the file is the series of an image, as [Extract] wrote them.
	Extracted bool `json:",omitempty"`
}

// wholeFile asks for a file's content, not for one of its runs.
const wholeFile = -1

// FileRef refers to the whole of one file.
func FileRef(name string, choices Choices) Ref {
	return Ref{Files: []string{name}, Part: wholeFile, Choices: choices}
}

func (r Ref) read(env *sched.Env) (content, *Problem) {
	if r.Extracted {
		return r.readExtracted(env)
	}
	if len(r.Files) > 1 {
		return r.readRegions(env)
	}
	if r.Part == wholeFile {
		return r.readWhole(env, r.Files[0])
	}
	runs, err := sched.Keep(env, "stack", fmt.Sprint(r.Files, r.Stamp, r.Choices), func() (stack, error) {
		got, problem := readFile(env, r.Files[0], r)
		if problem == nil && got.arrays == nil {
			problem = changed()
		}
		var runs stack
		if problem == nil {
			runs, problem = got.arrays.stack(r.Choices)
		}
		if problem != nil {
			return stack{}, problem
		}
		return runs, nil
	})
	if problem, failed := errors.AsType[*Problem](err); failed {
		return content{}, problem
	} else if r.Part >= runs.runs {
		return content{}, changed()
	}
	series, problem := runs.take(r.Part)
	return content{series: series}, problem
}

func changed() *Problem { return notice.FileChanged() }

// readWhole reads a file, and takes the run out of a container that has just one.
func (r Ref) readWhole(env *sched.Env, name string) (content, *Problem) {
	got, problem := readFile(env, name, r)
	if problem == nil && got.arrays != nil {
		var runs stack
		runs, problem = got.arrays.stack(r.Choices)
		if got.variables, got.cube = runs.variables, runs.cube; problem == nil && runs.runs == 1 {
			got.series, problem = runs.take(0)
		} else {
			got.parts = runs.runs
		}
	}
	if problem == nil && got.series != nil && got.series.Frames == 1 {
		got.series.Names = nil
		got.series.transpose() // one row is one node
	}
	return got, problem
}

func (r Ref) readRegions(env *sched.Env) (content, *Problem) {
	s := &Series{Frames: len(r.Files), Names: regionNames(r.Files), Reading: "A folder with one file a node, in name order"}
	var own []string // the names that the files themselves give
	for i, name := range r.Files {
		got, problem := r.readWhole(env, name)
		if problem == nil && (got.series == nil || !got.series.isSingle()) {
			problem = notice.NotOneNode()
		}
		if problem == nil && i > 0 && len(got.series.Values) != s.Nodes {
			problem = notice.NodeOfOtherLength(len(got.series.Values), path.Base(r.Files[0]), s.Nodes)
		}
		if problem == nil {
			s.Nodes = len(got.series.Values)
			problem = tooManyValues(s.Nodes, len(r.Files))
		}
		if problem != nil {
			problem.Place.File = path.Base(name)
			return content{}, problem
		}
		s.Values, s.Coordinates, own = append(s.Values, got.series.Values...), append(s.Coordinates, got.series.Coordinates...), append(own, got.series.Names...)
		for _, remark := range got.series.Remarks {
			if !slices.ContainsFunc(s.Remarks, func(known *notice.Remark) bool { return *known == *remark }) {
				s.remark(remark)
			}
		}
	}
	if len(own) == len(r.Files) && distinct(own) {
		s.Names = own
	}
	if len(s.Coordinates) < len(r.Files) {
		s.Coordinates = nil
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
