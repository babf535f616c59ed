package hdf5

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"slices"
)

// The filters that the package can undo.
const (
	deflate    = 1
	shuffle    = 2
	fletcher32 = 3
)

// maxDeflateRatio is the most that deflate can shrink anything: 258 bytes to 2 bits.
const maxDeflateRatio = 1032

var otherFilters = map[int]string{4: "szip", 5: "n-bit", 6: "scale-offset", 307: "bzip2", 32000: "LZF", 32001: "Blosc", 32004: "LZ4", 32015: "Zstandard"}

type filter struct {
	id    int
	width int // of the elements that were shuffled
}

func parseFilters(c *cursor) ([]filter, error) {
	version, count := c.int(1), c.int(1)
	if version == 1 {
		c.skip(6)
	} else if version != 2 {
		return nil, errHeader
	}
	var filters []filter
	for range count {
		id, nameSize := c.int(2), 0
		if name, known := otherFilters[id]; known {
			return nil, UnsupportedError(fmt.Sprintf("an array packed with the HDF5 filter %s", name))
		} else if id < deflate || id > fletcher32 {
			return nil, UnsupportedError(fmt.Sprintf("an array packed with HDF5 filter number %d", id))
		}
		if slices.ContainsFunc(filters, func(f filter) bool { return f.id == id }) {
			return nil, UnsupportedError("an array packed twice with one HDF5 filter")
		}
		if version == 1 {
			nameSize = c.int(2)
		}
		c.skip(2)
		parameters := c.int(2)
		c.skip(nameSize)
		width := c.file.over(c.bytes(4 * parameters)).int(4)
		if version == 1 {
			c.align()
		}
		if id == shuffle && width == 0 {
			return nil, errHeader
		}
		filters = append(filters, filter{id, width})
	}
	return filters, nil
}

// A decoder undoes the filters of one dataset, and reuses its buffers.
type decoder struct {
	filters []filter
	size    int // of a decoded chunk

	inflater           io.ReadCloser
	inflated, restored []byte
}

func (d *decoder) decode(data []byte, skipped uint64) (_ []byte, err error) {
	for i, f := range slices.Backward(d.filters) {
		switch {
		case skipped>>i&1 != 0:
		case f.id == deflate:
			if data, err = d.inflate(data); err != nil {
				return nil, FormatError("a compressed chunk of an array is corrupt")
			}
		case f.id == shuffle:
			data = d.unshuffle(data, f.width)
		case summed(data):
			data = data[:len(data)-4]
		default:
			return nil, FormatError("a chunk of an array fails its checksum")
		}
	}
	if len(data) != d.size {
		return nil, errChunks
	}
	return data, nil
}

func (d *decoder) inflate(data []byte) (_ []byte, err error) {
	if d.inflater == nil {
		d.inflater, err = zlib.NewReader(bytes.NewReader(data))
		d.inflated = make([]byte, d.size+5) // room for a checksum, and to notice an excess
	} else {
		err = d.inflater.(zlib.Resetter).Reset(bytes.NewReader(data), nil)
	}
	// io.ReadFull would not tell a stream that ends from one that is cut short.
	size := 0
	for err == nil && size < len(d.inflated) {
		var n int
		n, err = d.inflater.Read(d.inflated[size:])
		size += n
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return d.inflated[:size], err
}

// unshuffle gathers the bytes of each element, which were stored as all the
// first bytes, then all the second bytes, and so on.
func (d *decoder) unshuffle(data []byte, width int) []byte {
	d.restored = append(d.restored[:0], data...)
	count := len(data) / width
	for place := range min(width, len(data)) {
		for i, b := range data[place*count : (place+1)*count] {
			d.restored[i*width+place] = b
		}
	}
	return d.restored
}
