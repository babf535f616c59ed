//go:build js && wasm

package main

import (
	"errors"
	"io"
	"syscall/js"
)

// blob is a browser's File or Blob. Its bytes enter the WASM heap, which never
// shrinks, only slice by slice.
type blob struct {
	js.Value
	size int64
}

var errChanged = errors.New("it was changed or moved after it was added")

func newBlob(value js.Value) blob { return blob{value, int64(value.Get("size").Float())} }

func (b blob) Size() int64 { return b.size }

func (b blob) ReadAt(into []byte, offset int64) (n int, err error) {
	defer func() {
		// The browser throws if the file was changed or moved after it was picked.
		if thrown := recover(); thrown != nil {
			err = errChanged
		}
	}()
	slice := b.Call("slice", float64(offset), float64(offset+int64(len(into))))
	var buffer js.Value
	if reader := js.Global().Get("FileReaderSync"); reader.Truthy() { // only workers have it
		buffer = reader.New().Call("readAsArrayBuffer", slice)
	} else if buffer, err = await(slice.Call("arrayBuffer")); err != nil {
		return 0, errChanged
	}
	n = js.CopyBytesToGo(into, js.Global().Get("Uint8Array").New(buffer))
	if n < len(into) {
		return n, io.EOF
	}
	return n, nil
}

// Inflated returns the bytes of a gzip file as a worker's browser unpacks them.
func (b blob) Inflated() io.Reader { return &inflated{file: b.Value} }

type inflated struct {
	file, next, rest js.Value
	left             int // of rest
}

func (f *inflated) Read(into []byte) (n int, err error) {
	if f.next.IsUndefined() {
		if js.Global().Get("DecompressionStream").IsUndefined() {
			return 0, errors.ErrUnsupported
		}
		f.next = js.Global().Call("inflate", f.file)
	}
	if f.left == 0 {
		if f.rest, err = await(f.next.Invoke()); err != nil {
			return 0, err
		}
		f.left = f.rest.Length()
		if f.left == 0 {
			return 0, io.EOF
		}
	}
	n = js.CopyBytesToGo(into, f.rest)
	f.rest, f.left = f.rest.Call("subarray", n), f.left-n
	return n, nil
}
