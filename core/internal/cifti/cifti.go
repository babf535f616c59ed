// Package cifti reads CIFTI-2 parcellated series.
package cifti

import "io"

// A FormatError reports that a file is malformed.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names a valid feature that the package lacks.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// Series is a parcellated series.
type Series struct {
	Frames, Nodes int
	Names         []string
	Values        []float64
	TR            float64
}

// Sniff reports whether a file begins as a NIfTI file does.
func Sniff(head []byte) (nifti bool) { return false }

// Read reads a parcellated series.
func Read(r io.ReaderAt, size int64) (*Series, error) { return nil, UnsupportedError("a NIfTI image") }
