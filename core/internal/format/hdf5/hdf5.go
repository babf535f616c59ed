// Package hdf5 reads the part of HDF5 that MATLAB's version 7.3 files use, as
// documented in The HDF Group's "HDF5 File Format Specification", version 3.0.
//
// It reads superblocks of versions 0 to 3, object headers of versions 1 and 2,
// groups kept as symbol tables or as link messages, and datasets that are
// compact, contiguous, or chunked under a version 1 B-tree, with the deflate,
// shuffle and Fletcher-32 filters.
//
// These give an [UnsupportedError]: links and attributes in fractal heaps, the
// chunk indexes of HDF5 1.10, other filters, shared messages, and virtual or
// external storage. So does a dataset with unwritten parts, where the
// specification would supply a fill value that looks like a measurement.
//
// The package makes many small reads, so a slow source should be buffered.
// Nothing in it is safe for concurrent use.
package hdf5

import (
	"fmt"
	"io"
	"math"
)

// Magic begins the superblock, at byte 0, 512, 1024, 2048 and so on.
const Magic = "\x89HDF\r\n\x1a\n"

const (
	// MaxBytes is the largest size of a dataset, once inflated.
	MaxBytes = 1 << 30
	// MaxName is the length in bytes of the longest name of a link.
	MaxName = 4096
)

// A FormatError reports that a file is not a whole, valid HDF5 file.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names a valid feature that the package lacks.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

const errShort = FormatError("it is cut short, or points past its own end")

// An Address is the place of an object in its file.
type Address uint64

// Undefined is the address of nothing.
const Undefined Address = math.MaxUint64

// File is an open file, whose objects are read on demand.
type File struct {
	Root Address // of the root group

	source                    io.ReaderAt
	base, size                int64 // addresses count from base, and size bytes follow it
	addressWidth, lengthWidth int
	objects                   map[Address]*Object
	collections               map[Address]map[uint64]string

	// allowance is how many more bytes may be read. The parts of a valid file do
	// not overlap and each is charged once, so only a file that describes the
	// same bytes over and over runs out. This keeps time linear in its size.
	allowance int64
}

// Open reads the superblock, and checks it against the file's size in bytes.
func Open(source io.ReaderAt, size int64) (*File, error) {
	for base := int64(0); base < size; base = max(512, 2*base) {
		f := &File{source: source, base: base, size: size - base, allowance: 2*size + 1024}
		start, err := f.read(0, uint64(min(f.size, 128)))
		if err != nil {
			return nil, err
		}
		if !start.is(Magic) {
			continue
		}
		if err := f.parseSuperblock(start); err != nil {
			return nil, err
		}
		f.objects, f.collections = map[Address]*Object{}, map[Address]map[uint64]string{}
		return f, nil
	}
	return nil, FormatError("its HDF5 signature is missing")
}

func (f *File) parseSuperblock(c *cursor) error {
	version := c.int(1)
	if version > 3 {
		return UnsupportedError(fmt.Sprintf("an HDF5 superblock of version %d", version))
	}
	if version < 2 {
		c.skip(4)
	}
	f.addressWidth, f.lengthWidth = c.int(1), c.int(1)
	c.skip([]int{9, 13, 1, 1}[version])
	for _, width := range []int{f.addressWidth, f.lengthWidth} {
		if width != 2 && width != 4 && width != 8 {
			return FormatError("its HDF5 superblock is malformed")
		}
	}
	base, _, end := c.address(), c.address(), c.address()
	if version < 2 {
		if c.address() != Undefined && !c.short {
			return UnsupportedError("HDF5 data spread over several files")
		}
		c.length()
	}
	f.Root = c.address()
	if version >= 2 {
		c.skip(4)
	}
	switch {
	case c.short || end < base || uint64(end-base) > uint64(f.size):
		return errShort
	case version >= 2 && !hashed(c.data[:c.at]):
		return FormatError("its HDF5 superblock fails its checksum")
	}
	return nil
}

// holds reports whether n bytes at an address are within the file.
func (f *File) holds(at Address, n uint64) bool {
	return uint64(at) <= uint64(f.size) && n <= uint64(f.size)-uint64(at)
}

func (f *File) read(at Address, n uint64) (*cursor, error) {
	if !f.holds(at, n) {
		return nil, errShort
	}
	if n > MaxBytes {
		return nil, UnsupportedError("an HDF5 block of more than 1 GB")
	}
	f.allowance -= int64(n)
	if f.allowance < 0 {
		return nil, FormatError("its HDF5 structures overlap")
	}
	data := make([]byte, n)
	if got, err := f.source.ReadAt(data, f.base+int64(at)); got < len(data) {
		if err == io.EOF {
			err = errShort
		}
		return nil, err
	}
	return f.over(data), nil
}

// readSigned reads n bytes that must begin with a signature, and passes over it.
func (f *File) readSigned(at Address, n int, signature string) (*cursor, error) {
	c, err := f.read(at, uint64(n))
	if err == nil && !c.is(signature) {
		return nil, FormatError(fmt.Sprintf("the HDF5 signature %s is missing at byte %d", signature, f.base+int64(at)))
	}
	return c, err
}
