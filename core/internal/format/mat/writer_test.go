package mat

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"slices"
	"strings"
)

// A writer makes the parts of a file of version 5.
type writer struct{ order binary.ByteOrder }

var little = writer{binary.LittleEndian}

func (w writer) bytes(data any) []byte {
	raw, err := binary.Append(nil, w.order, data)
	if err != nil {
		panic(err)
	}
	return raw
}

func (w writer) file(variables ...[]byte) []byte {
	header := append([]byte(strings.Repeat("MATLAB 5.0", 13)[:124]), w.bytes([]uint16{0x100, 'M'<<8 | 'I'})...)
	return append(header, slices.Concat(variables...)...)
}

func (w writer) element(kind uint32, data any) []byte {
	raw := w.bytes(data)
	tag := w.bytes([]uint32{kind, uint32(len(raw))})
	if len(raw) > 0 && len(raw) <= 4 {
		tag = w.bytes(uint32(len(raw))<<16 | kind)
	}
	return slices.Concat(tag, raw, make([]byte, -(len(tag)+len(raw))&7))
}

func (w writer) matrix(flags uint32, name string, shape []int, content ...[]byte) []byte {
	var sizes []int32
	for _, n := range shape {
		sizes = append(sizes, int32(n))
	}
	return w.element(miMatrix, slices.Concat(
		w.element(miUint32, []uint32{flags, 0}), w.element(miInt32, sizes), w.element(miInt8, []byte(name)), slices.Concat(content...)))
}

func (w writer) scalar(name string, value float64) []byte {
	return w.matrix(mxDouble, name, []int{1, 1}, w.element(miDouble, value))
}

func (w writer) compress(matrix []byte) []byte {
	var packed bytes.Buffer
	deflater, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	_, _ = deflater.Write(matrix) // a Buffer cannot fail
	_ = deflater.Close()
	return append(w.bytes([]uint32{miCompressed, uint32(packed.Len())}), packed.Bytes()...)
}
