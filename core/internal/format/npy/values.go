package npy

import (
	"bufio"
	"io"
)

// Values returns all values in C order: the last index varies fastest. It takes
// eight bytes a value, so check Shape first if the file may be large.
func (a *Array) Values() ([]float64, error) {
	// The axes along which the file runs, fastest first, with their strides in C order.
	type axis struct{ length, stride, index int }
	axes := []axis{{length: a.count, stride: 1}}
	if a.fortran && a.count > 0 {
		axes = nil
		stride := a.count
		for _, length := range a.Shape {
			if length > 1 {
				stride /= length
				axes = append(axes, axis{length: length, stride: stride})
			}
		}
	}
	size := int64(a.count) * int64(a.width)
	file := bufio.NewReaderSize(io.NewSectionReader(a.file, a.offset, size), int(min(size, 1<<20)))
	values, word, at := make([]float64, a.count), make([]byte, a.width), 0
	for range values {
		if _, err := io.ReadFull(file, word); err != nil {
			return nil, err
		}
		values[at] = a.decode(word)
		for i := range axes {
			x := &axes[i]
			at += x.stride
			x.index++
			if x.index < x.length {
				break
			}
			at, x.index = at-x.length*x.stride, 0
		}
	}
	return values, nil
}
