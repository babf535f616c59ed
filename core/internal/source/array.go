package source

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"brainstates/core/internal/npy"
)

// readArray reads a .npy file: frames x nodes, or runs x frames x nodes.
func readArray(file io.ReaderAt, size int64, plane int, choices Choices) (content, *Problem) {
	array, err := npy.Open(file, size)
	if _, ok := errors.AsType[npy.UnsupportedError](err); ok {
		return content{}, refuse("", "It holds %v, which cannot be read. Save each run as plain numbers: numpy.save(name, run.astype(float)).", err)
	} else if _, ok := errors.AsType[npy.FormatError](err); ok {
		return content{}, refuse("", "It is damaged: %v. Copy or save it again.", err)
	} else if err != nil {
		return content{}, unreadable(err)
	}
	shape := array.Shape
	switch {
	case len(shape) != 2 && len(shape) != 3:
		return content{}, refuse("", "Its array is %d-dimensional. Save it as frames x nodes, or runs x frames x nodes.", len(shape))
	case slices.Contains(shape, 0):
		return content{}, refuse("", "Its array is empty. Save it again, or leave it out.")
	case len(shape) == 3 && shape[0] > maxRuns:
		return content{}, refuse("", "Its first axis would be %d runs, and at most %d are read. Save it as runs x frames x nodes.", shape[0], maxRuns)
	}
	s := &Series{Frames: shape[len(shape)-2], Nodes: shape[len(shape)-1], Reading: "NumPy array"}
	if problem := tooManyValues(s.Frames, s.Nodes); problem != nil {
		return content{}, problem
	}
	if len(shape) == 3 {
		if plane == wholeFile {
			return content{planes: shape[0]}, nil
		}
		s.Reading += fmt.Sprintf(" of %d x %d x %d, runs first", shape[0], shape[1], shape[2])
	}
	if s.Values, err = array.Plane(max(plane, 0)); err != nil {
		return content{}, unreadable(err)
	}
	s.orient(choices.Layout)
	return content{series: s}, nil
}
