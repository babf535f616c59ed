// Package mat reads MATLAB's MAT-files. Versions 4 and 5, the latter of which
// "save -v6" and "save -v7" write, follow MathWorks' "MAT-File Format". Version
// 7.3 is HDF5, with conventions that have no published specification and are
// taken from files that MATLAB wrote.
//
// It reads real numbers, logicals, characters, cells and structs, in either byte
// order. Complex and sparse arrays, function handles, objects (among them
// strings and tables) and whatever exceeds a limit are listed, with the kind
// [Other], and do not affect the rest of the file. VAX and Cray numbers and
// Octave's own formats give an [UnsupportedError].
package mat

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"sync"

	"brainstates/core/internal/format/hdf5"
)

const headerSize = 128

// A FormatError reports that a file is not a whole, valid MAT-file. It completes
// the sentence "It is damaged: %v."
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names something valid that the package lacks, or that is
// over a limit. It completes the sentence "It holds %v, which cannot be read."
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

const errShort = FormatError("it is cut short")

// File is an open file, whose numbers and text are read on demand. Its values
// may be read from several goroutines, which take turns.
type File struct {
	Version   string   // "4", "5" or "7.3"
	Variables []*Value // in the file's order; of two with one name, the later

	lock   sync.Mutex
	source io.ReaderAt
	size   int64
	values int // how many cells and structs hold so far, towards MaxValues
	places map[string]int

	held      []*packed // the variables that are kept inflated
	heldBytes int64
}

// Sniff reports whether head, the first 128 or more bytes of a file, is the
// header of version 5 or 7.3. Version 4 has no header to recognise.
func Sniff(head []byte) bool {
	_, version := parseHeader(head)
	return version != ""
}

func parseHeader(head []byte) (order binary.ByteOrder, version string) {
	// A zero among the first four bytes is the mark of version 4.
	if len(head) < headerSize || bytes.IndexByte(head[:4], 0) >= 0 {
		return nil, ""
	}
	switch string(head[124:headerSize]) {
	case "\x00\x01IM":
		return binary.LittleEndian, "5"
	case "\x01\x00MI":
		return binary.BigEndian, "5"
	case "\x00\x02IM", "\x02\x00MI":
		return nil, "7.3"
	}
	return nil, ""
}

// Open lists all that a file of size bytes holds, and keeps none of its numbers
// or text. The values read from r later, so it must stay open.
func Open(r io.ReaderAt, size int64) (*File, error) {
	f := &File{source: &cache{source: r, size: size}, size: size, places: map[string]int{}}
	head := make([]byte, max(0, min(size, headerSize)))
	err := f.readAt(head, 0)
	if err != nil {
		return nil, err
	}
	var order binary.ByteOrder
	switch order, f.Version = parseHeader(head); f.Version {
	case "5":
		err = f.list5(order)
	case "7.3":
		err = f.list73()
	default:
		if err = foreign(head); err == nil {
			f.Version, err = "4", f.list4()
		}
	}
	if err != nil {
		return nil, translate(err)
	}
	f.places = nil
	return f, nil
}

// foreign recognises what else is commonly named .mat.
func foreign(head []byte) error {
	begins := func(s string) bool { return bytes.HasPrefix(head, []byte(s)) }
	switch {
	case begins("# Created by Octave"), begins("# name:"):
		return UnsupportedError("data in Octave's text format")
	case begins("Octave-1-"):
		return UnsupportedError("data in Octave's binary format")
	case begins(hdf5.Magic):
		return UnsupportedError("HDF5 data without MATLAB's header")
	case begins("\x1f\x8b"):
		return UnsupportedError("data packed with gzip")
	case begins("MATLAB") && len(head) < headerSize:
		return errShort
	}
	return nil
}

// add lists a variable. As in MATLAB's load, it replaces an earlier namesake.
func (f *File) add(v *Value) error {
	if i, found := f.places[v.Name]; found {
		f.Variables[i] = v
		return nil
	}
	if len(f.Variables) == MaxValues {
		return errManyVariables
	}
	f.places[v.Name] = len(f.Variables)
	f.Variables = append(f.Variables, v)
	return nil
}

func (f *File) readAt(p []byte, at int64) error {
	if n, err := f.source.ReadAt(p, at); n < len(p) {
		return translate(err)
	}
	return nil
}

// translate gives the errors of lower layers this package's types. A failure of
// the source itself stays as it is.
func translate(err error) error {
	if e, ok := errors.AsType[hdf5.FormatError](err); ok {
		return FormatError(e)
	}
	if e, ok := errors.AsType[hdf5.UnsupportedError](err); ok {
		return UnsupportedError(e)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errShort
	}
	return inflateError(err)
}
