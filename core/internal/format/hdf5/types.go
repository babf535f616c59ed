package hdf5

import (
	"math"
	"slices"
)

// A Class is a family of types.
type Class int

// The classes. Numbers have a standard layout, or else they are Other.
const (
	Other     Class = iota
	Signed          // an integer of 1, 2, 4 or 8 bytes
	Unsigned        // likewise
	Float           // IEEE 754, of 4 or 8 bytes
	String          // of a fixed length
	Compound        // a record, whose members are not described
	Reference       // the Address of an object
	Sequence        // of a variable length, kept in a global heap
)

// A Type describes one element of a dataset or an attribute.
type Type struct {
	Class     Class
	Size      int // in bytes
	BigEndian bool
}

// ieee holds the properties of the standard floats by their size: bit offset,
// precision, place and size of the exponent and of the mantissa, and bias.
var ieee = map[int]string{
	4: "\x00\x00\x20\x00\x17\x08\x00\x17\x7f\x00\x00\x00",
	8: "\x00\x00\x40\x00\x34\x0b\x00\x34\xff\x03\x00\x00",
}

func parseType(c *cursor) (Type, error) {
	class, flags, size := c.int(1)&15, c.int(3), c.int(4)
	if size == 0 {
		return Type{}, FormatError("an HDF5 type has no size")
	}
	t := Type{Size: size, BigEndian: class <= 1 && flags&1 != 0}
	switch class {
	case 0:
		if offset, precision := c.int(2), c.int(2); offset == 0 && precision == 8*size && slices.Contains([]int{1, 2, 4, 8}, size) {
			t.Class = Unsigned
			if flags&8 != 0 {
				t.Class = Signed
			}
		}
	case 1:
		const impliedLeadingOne = 0x20
		if string(c.bytes(12)) == ieee[size] && flags&0x70 == impliedLeadingOne && flags>>8 == 8*size-1 {
			t.Class = Float
		}
	case 3:
		t.Class = String
	case 6:
		t.Class = Compound
	case 7:
		if flags&15 == 0 && size == c.file.addressWidth {
			t.Class = Reference
		}
	case 9:
		if size == 8+c.file.addressWidth {
			t.Class = Sequence
		}
	}
	return t, nil
}

// parseShape reads a dataspace. The null dataspace has one axis, of length 0.
func parseShape(c *cursor) ([]int, error) {
	version, rank, flags, kind := c.int(1), c.int(1), c.int(1), c.int(1)
	switch {
	case version < 1 || version > 2 || rank > 32:
		return nil, FormatError("the shape of an HDF5 array is malformed")
	case version == 1:
		c.skip(4)
	case kind == 2:
		return []int{0}, nil
	}
	shape := make([]int, rank)
	for i := range shape {
		shape[i] = c.int(c.file.lengthWidth)
	}
	for _, n := range shape {
		if flags&1 != 0 && uint64(n) > c.length() {
			return nil, FormatError("an HDF5 array exceeds its own greatest shape")
		}
	}
	return shape, nil
}

// product multiplies sizes, and saturates at a value that every limit refuses.
func product(first int, rest []int) int {
	for _, n := range rest {
		first = int(min(int64(first)*int64(n), math.MaxInt32))
	}
	return first
}
