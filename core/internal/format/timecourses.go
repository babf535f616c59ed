package format

import (
	"bytes"
	"io"
	"path"
	"regexp"
	"strings"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

var timeCoursesName = regexp.MustCompile(`time_?courses_ica.*\.(nii|hdr)$`)

// isTimeCourses reports whether a file is named as GIFT names its components' time courses.
func isTimeCourses(name string) bool {
	return timeCoursesName.MatchString(strings.ToLower(path.Base(name)))
}

// withValues returns the bytes of one file that holds the same as a matrix's .hdr and its .img.
func withValues(env *sched.Env, header storage.Blob, name, stamp string) (storage.Blob, *notice.Remark) {
	values, problem := storage.Open(env, name, stamp)
	if problem != nil {
		return header, notice.PairIncomplete()
	}
	joined, err := nifti.Join(io.NewSectionReader(header, 0, header.Size), io.NewSectionReader(values, 0, min(values.Size, maxTextBytes)))
	var data []byte
	if err == nil {
		data, err = io.ReadAll(joined)
	}
	if err != nil {
		return header, explainMatrix(err)
	}
	return storage.Blob{ReaderAt: bytes.NewReader(data), Size: int64(len(data))}, nil
}

func explainMatrix(err error) *notice.Remark {
	return Explain[nifti.FormatError, nifti.UnsupportedError](err, "Save the time courses as .mat or .tsv.")
}

// readTimeCourses reads a NIfTI file with two dimensions as frames by components.
func readTimeCourses(file input) (Content, *notice.Remark) {
	stream, err := nifti.NewStream(io.NewSectionReader(file, 0, file.Size), file.Size)
	if err != nil {
		return Content{}, explainMatrix(err)
	}
	if stream.Grid[2] > 1 || stream.Volumes > 1 {
		return Content{}, explainMatrix(nifti.UnsupportedError("an image in place of time courses"))
	}
	if problem := timeseries.TooManyValues(stream.Grid[0], stream.Grid[1]); problem != nil {
		return Content{}, problem
	}
	stored, err := stream.Next()
	if err != nil {
		return Content{}, explainMatrix(err)
	}
	s := &timeseries.Series{Frames: stream.Grid[1], Nodes: stream.Grid[0], Reading: "NIfTI matrix"}
	stream.Each(stored, func(_ int, values []float64) { s.Values = append(s.Values, values...) })
	s.Transpose() // its first axis varies fastest
	layout := file.choices.Layout
	if layout == "" && isTimeCourses(file.name) {
		layout = timeseries.FramesByNodes
	}
	s.Orient(layout)
	return Content{Series: s}, nil
}
