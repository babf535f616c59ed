package format

import (
	"io"
	"path"
	"regexp"
	"strings"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

var timeCoursesName = regexp.MustCompile(`time_?courses_ica.*\.nii$`)

// isTimeCourses reports whether a file is named as GIFT names its components' time courses.
func isTimeCourses(name string) bool {
	return timeCoursesName.MatchString(strings.ToLower(path.Base(name)))
}

// readTimeCourses reads a NIfTI file with two dimensions as frames by components.
func readTimeCourses(file input) (Content, *notice.Remark) {
	explained := func(err error) *notice.Remark {
		return Explain[nifti.FormatError, nifti.UnsupportedError](err, "Save the time courses as .mat or .tsv.")
	}
	stream, err := nifti.NewStream(io.NewSectionReader(file, 0, file.Size), file.Size)
	if err != nil {
		return Content{}, explained(err)
	}
	if stream.Grid[2] > 1 || stream.Volumes > 1 {
		return Content{}, explained(nifti.UnsupportedError("an image in place of time courses"))
	}
	if problem := timeseries.TooManyValues(stream.Grid[0], stream.Grid[1]); problem != nil {
		return Content{}, problem
	}
	stored, err := stream.Next()
	if err != nil {
		return Content{}, explained(err)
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
