package nifti

import (
	"bytes"
	"errors"
	"io"
	"math"
)

// Join returns the bytes of one file that holds the same as a .hdr and its .img, less any extensions.
func Join(header, values io.Reader) (io.Reader, error) {
	head := make([]byte, headerSize2+4)
	n, err := io.ReadFull(header, head)
	if err != nil && !isEnd(err) {
		return nil, err
	}
	if !Sniff(head[:n]) && n == headerSize1 {
		return nil, UnsupportedError("an Analyze 7.5 image, with no record of which side is left")
	}
	f, err := Open(bytes.NewReader(head[:n]), int64(n))
	if err != nil {
		return nil, err
	}
	if _, err := io.CopyN(io.Discard, values, f.offset); errors.Is(err, io.EOF) {
		return nil, FormatError("its .img ends before its values begin")
	} else if err != nil {
		return nil, err
	}
	head = head[:f.headerSize()+4]
	clear(head[f.headerSize():])
	if f.Version == 1 {
		head[345] = '+'
		f.order.PutUint32(head[108:], math.Float32bits(float32(len(head))))
	} else {
		head[5] = '+'
		f.order.PutUint64(head[168:], uint64(len(head)))
	}
	return io.MultiReader(bytes.NewReader(head), values), nil
}
