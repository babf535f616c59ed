package format

import (
	"bytes"
	"errors"
	"strings"

	"brainstates/core/internal/input/arrayfile"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Content is what one file holds: a series, or arrays that may be some, or a side file.
type Content struct {
	Series  *timeseries.Series
	Arrays  *arrayfile.Container
	Members []string // of an archive
	About   sidefile.File
	// IsSide says that it was read as a side file, whether that went well or not.
	IsSide bool
	// Table is the rows and columns of one that was taken for a run, whether that went well or not.
	Table [2]int
	// Labels name the runs of a file of several, or are nil if they are only counted.
	Labels []string
	Parts  int // the number of runs, where none is picked out
	Cube   bool
	Stored storage.Blob // the file as it is stored
	// Variables are the arrays or sheets that could be chosen.
	Variables []string
}

// input is a file that is open for its format to read.
type input struct {
	storage.Blob
	// name lacks any ending .gz.
	name    string
	choices timeseries.Choices
	// packed says that it came out of an archive or a gzip file.
	packed bool
}

// headBytes is how many of a file's first bytes tell its format.
const headBytes = 520

const gzipMagic = "\x1f\x8b"

// Read reads a file in the first of the formats that it has. stamp is that of its archive, if it is in one.
func Read(env *sched.Env, name, stamp string, choices timeseries.Choices) (Content, *notice.Remark) {
	isMatrix := choices.Kind == timeseries.KindMatrix
	if problem := skipByName(name); problem != nil && !isMatrix {
		return Content{}, problem
	}
	stored, problem := storage.Open(env, name, stamp)
	if problem != nil {
		return Content{}, problem
	}
	if values, isHeader := storage.PairedValues(name); isHeader {
		if stored, problem = withValues(env, stored, values, stamp); problem != nil {
			return Content{}, problem
		}
	}
	file := input{stored, strings.TrimSuffix(name, ".gz"), choices, strings.Contains(name, storage.InArchive) || storage.Ending(name) == ".gz"}
	head, err := file.Head(headBytes)
	if err == nil && bytes.HasPrefix(head, []byte(gzipMagic)) {
		if file.Blob, problem = storage.Gunzip(stored); problem != nil {
			return Content{}, problem
		}
		head, err = file.Head(headBytes)
	}
	if err != nil {
		return Content{}, storage.Unreadable(err)
	}
	if file.Size == 0 {
		return Content{}, notice.EmptyFile()
	}
	read := readerOf(file.name, head)
	if isMatrix {
		read = readTimeCourses
	}
	got, problem := read(file)
	got.Stored = stored
	return got, problem
}

// ofSide returns what a reader of side files does as content.
func ofSide(found sidefile.File, problem *notice.Remark) (Content, *notice.Remark) {
	return Content{About: found, IsSide: true}, problem
}

// Explain words an error of a format's package, which has those two kinds.
func Explain[Malformed, Unsupported error](err error, remedy notice.Phrase) *notice.Remark {
	if _, ok := errors.AsType[Unsupported](err); ok {
		return notice.Unsupported(err.Error(), remedy)
	} else if _, ok := errors.AsType[Malformed](err); ok {
		return storage.Damaged(err)
	}
	return storage.Unreadable(err)
}
