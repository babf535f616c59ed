// Package cifti reads parcellated series (.ptseries.nii), as defined by the
// CIFTI-2 Connectivity File Formats specification.
//
// Beyond the specification, it accepts the two axes in either order, and an
// intent that is unknown or not set where the XML describes a parcellated series.
// Every other kind of CIFTI file, CIFTI-1 and NIfTI images give an
// [UnsupportedError] that names them. It leaves out the parcels' vertices and
// voxels, and SeriesStart. Metadata, which may hold people's names and folders,
// appears neither in a result nor in an error.
package cifti

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"brainstates/core/internal/format/nifti"
)

// A FormatError reports that a file is not a whole, valid CIFTI file.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names a valid feature that the package lacks, or a limit.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// Series is a parcellated series.
type Series struct {
	Frames, Nodes int
	Names         []string  // of the nodes
	Values        []float64 // frame after frame
	TR            float64   // in seconds; 0 if the file gives a step of 0
	Start         float64   // the time of the first frame, in seconds
}

// Sniff reports whether head, the first 520 bytes of a file, begins a NIfTI-1 or
// NIfTI-2 header. A CIFTI file is a NIfTI-2 file.
func Sniff(head []byte) (isNIfTI bool) { return nifti.Sniff(head) }

// Read reads a file of size bytes, with at most 50 million values.
func Read(r io.ReaderAt, size int64) (*Series, error) {
	s, err := read(r, size)
	if e, ok := errors.AsType[nifti.FormatError](err); ok {
		return nil, FormatError(e)
	} else if e, ok := errors.AsType[nifti.UnsupportedError](err); ok {
		return nil, UnsupportedError(e)
	}
	return s, err
}

func read(r io.ReaderAt, size int64) (*Series, error) {
	file, err := nifti.Open(r, size)
	if err != nil {
		return nil, err
	}
	axes, err := describe(file)
	if err != nil {
		return nil, err
	}
	if err := checkKind(file.Intent, axes); err != nil {
		return nil, err
	}
	// The first four dimensions are NIfTI's space and time, which CIFTI does not use.
	one := func(n int64) bool { return n == 1 }
	if len(file.Shape) < 6 || len(slices.DeleteFunc(slices.Concat(file.Shape[:4], file.Shape[6:]), one)) > 0 {
		return nil, FormatError("its header does not describe a matrix")
	}
	timeAxis := slices.IndexFunc(axes, func(a axis) bool { return a.kind == series })
	s := &Series{Names: axes[1-timeAxis].names}
	if s.Frames, s.TR, err = axes[timeAxis].timing(); err != nil {
		return nil, err
	}
	s.Nodes, s.Start = len(s.Names), axes[timeAxis].start()
	if frames, nodes := file.Shape[4+timeAxis], file.Shape[5-timeAxis]; frames != int64(s.Frames) || nodes != int64(s.Nodes) {
		return nil, FormatError(fmt.Sprintf("its header gives %d frames of %d nodes, and its CIFTI description %d of %d", frames, nodes, s.Frames, s.Nodes))
	}
	if s.Values, err = file.Values(); err != nil {
		return nil, err
	}
	if timeAxis == 0 {
		s.Values = transpose(s.Values, s.Nodes, s.Frames)
	}
	return s, nil
}

// describe returns the axes of a CIFTI-2 file, fastest first.
func describe(file *nifti.File) ([]axis, error) {
	const (
		extensionCode = 32
		image         = UnsupportedError("a NIfTI image")
	)
	declared := file.Intent >= intentUnknown && file.Intent <= intentLast
	switch {
	case declared && file.Version == 1:
		return nil, versionOne
	case !declared && (file.Version == 1 || file.Intent != 0 || len(file.Shape) < 6):
		return nil, image
	}
	extension, err := file.Extension(extensionCode)
	switch {
	case err != nil:
		return nil, err
	case extension == nil && declared:
		return nil, FormatError("it lacks its CIFTI description")
	case extension == nil:
		return nil, image
	case extension.Size() > maxDescription:
		return nil, UnsupportedError("a CIFTI description of over 64 MB")
	}
	text := make([]byte, extension.Size())
	if _, err := io.ReadFull(extension, text); err != nil {
		return nil, err
	}
	return parseAxes(text)
}

func transpose(values []float64, rows, columns int) []float64 {
	turned := make([]float64, len(values))
	for row := range rows {
		for column, v := range values[row*columns:][:columns] {
			turned[column*rows+row] = v
		}
	}
	return turned
}
