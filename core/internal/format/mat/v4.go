package mat

import (
	"encoding/binary"
	"math"
)

const header4Size = 20

// precisions4 lists the encodings by the tens digit of a matrix's type.
var precisions4 = []encoding{
	{form: float, width: 8}, {form: float, width: 4}, {form: signed, width: 4},
	{form: signed, width: 2}, {form: unsigned, width: 2}, {form: unsigned, width: 1},
}

// list4 lists a file of version 4, which is matrices one after another.
func (f *File) list4() error {
	for at := int64(0); at == 0 || at < f.size; {
		v, next, err := f.matrix4(at)
		if err == nil {
			err = f.add(v)
		}
		if err != nil {
			return err
		}
		at = next
	}
	return nil
}

func (f *File) matrix4(at int64) (v *Value, next int64, err error) {
	malformed := FormatError("the header of a variable is malformed")
	if at == 0 {
		malformed = "it does not begin as a MAT-file does"
	}
	var header [header4Size]byte
	if err := f.readAt(header[:], at); err != nil {
		return nil, 0, err
	}
	var order binary.ByteOrder = binary.LittleEndian
	ownMachine := uint32(0)
	if order.Uint32(header[:]) > 9999 {
		order, ownMachine = binary.BigEndian, 1
	}
	field := func(i int) uint32 { return order.Uint32(header[4*i:]) }
	machine, precision, class := field(0)/1000, field(0)/10%100, field(0)%10
	rows, columns, imaginary, nameSize := field(1), field(2), field(3), field(4)
	switch {
	case machine > 4 || precision > 5 || class > 2 || max(rows, columns) > math.MaxInt32 || imaginary > 1 || nameSize < 2 || nameSize > maxName:
		return nil, 0, malformed
	case machine > 1:
		return nil, 0, UnsupportedError("numbers in the format of a VAX or a Cray")
	case machine != ownMachine:
		return nil, 0, malformed
	}
	name := make([]byte, nameSize)
	if err := f.readAt(name, at+header4Size); err != nil {
		return nil, 0, err
	}
	e := precisions4[precision]
	e.order = order
	at += header4Size + int64(nameSize)
	count, width := int64(rows)*int64(columns), int64(e.width)
	if class != 2 { // a sparse matrix keeps its imaginary parts in a column
		width *= 1 + int64(imaginary)
	}
	if count > (f.size-at)/width {
		return nil, 0, errShort
	}
	v = &Value{Name: decodeName(name), Shape: []int{int(rows), int(columns)}}
	switch {
	case class == 2:
		v.Shape, err = nil, errSparse
	case imaginary == 1:
		err = errComplex
	case count > MaxElements:
		err = errManyElements
	default:
		if class == 1 {
			v.Kind = Char
		}
		v.data = f.store(nil, at, int(count*width), e)
	}
	return v, at + count*width, v.demote(err)
}
