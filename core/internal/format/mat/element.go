package mat

import (
	"encoding/binary"
	"math"
)

// The types of data element in version 5.
const (
	miInt8       = 1
	miUint8      = 2
	miInt16      = 3
	miUint16     = 4
	miInt32      = 5
	miUint32     = 6
	miSingle     = 7
	miDouble     = 9
	miInt64      = 12
	miUint64     = 13
	miMatrix     = 14
	miCompressed = 15
	miUTF8       = 16
	miUTF16      = 17
	miUTF32      = 18
)

var encodings5 = map[uint32]encoding{
	miInt8: {form: signed, width: 1}, miUint8: {form: unsigned, width: 1},
	miInt16: {form: signed, width: 2}, miUint16: {form: unsigned, width: 2},
	miInt32: {form: signed, width: 4}, miUint32: {form: unsigned, width: 4},
	miInt64: {form: signed, width: 8}, miUint64: {form: unsigned, width: 8},
	miSingle: {form: float, width: 4}, miDouble: {form: float, width: 8},
	miUTF8: {form: utf8Bytes, width: 1}, miUTF16: {form: unsigned, width: 2}, miUTF32: {form: unsigned, width: 4},
}

const tagSize = 8

const errElement = FormatError("the description of a variable is malformed")

// A parser reads the data elements of one variable of version 5.
type parser struct {
	*stream
	file   *File
	order  binary.ByteOrder
	packed *packed // nil unless the variable is compressed
	end    int64   // of the variable
	word   [4]byte

	overstated int64 // bytes by which the texts so far were shorter than their tags said
}

// A tag describes the data element whose content comes next.
type tag struct {
	kind uint32
	size int64
	next int64 // the place of the following element
}

func (p *parser) uint32() (uint32, error) {
	err := p.read(p.word[:])
	return p.order.Uint32(p.word[:]), err
}

func (p *parser) tag() (tag, error) {
	start := p.at
	if start+tagSize > p.end {
		return tag{}, errElement
	}
	kind, err := p.uint32()
	if err != nil {
		return tag{}, err
	}
	// A small element packs its size and type in one word, and its content in the next.
	if size := int64(kind >> 16); size > 4 {
		return tag{}, errElement
	} else if size > 0 {
		return tag{kind & 0xffff, size, start + tagSize}, nil
	}
	word, err := p.uint32()
	size := int64(word)
	if err == nil && p.at+size > p.end {
		err = errShort
	}
	return tag{kind, size, min(p.at+size+(-size&7), p.end)}, err
}

// content reads a whole element, which must be of at most limit bytes and be
// made of integers or characters of a width.
func (p *parser) content(width int, limit int64) ([]byte, error) {
	t, err := p.tag()
	if err != nil {
		return nil, err
	}
	if e := encodings5[t.kind]; e.width != width || e.form == float || t.size > limit || t.size%int64(width) != 0 {
		return nil, errElement
	}
	data := make([]byte, t.size)
	if err := p.read(data); err != nil {
		return nil, err
	}
	return data, p.skipTo(t.next)
}

func (p *parser) name() (string, error) {
	data, err := p.content(1, maxName)
	return decodeName(data), err
}

// sizes reads an element of at least atLeast integers, none of them negative.
func (p *parser) sizes(atLeast int) ([]int, error) {
	data, err := p.content(4, maxName)
	if err != nil {
		return nil, err
	}
	sizes := make([]int, len(data)/4)
	if len(sizes) < atLeast {
		return nil, errElement
	}
	for i := range sizes {
		n := p.order.Uint32(data[4*i:])
		if n > math.MaxInt32 {
			return nil, errElement
		}
		sizes[i] = int(n)
	}
	return sizes, nil
}
