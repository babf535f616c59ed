package mat

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// The classes of array in version 5, and the flags beside them.
const (
	mxCell     = 1
	mxStruct   = 2
	mxObject   = 3
	mxChar     = 4
	mxSparse   = 5
	mxDouble   = 6
	mxUint64   = 15
	mxFunction = 16
	mxOpaque   = 17

	flagLogical = 0x200
	flagComplex = 0x800
)

const errCount = FormatError("an array does not hold as many values as its shape says")

func (f *File) list5(order binary.ByteOrder) error {
	for at := int64(headerSize); at < f.size; {
		if f.size-at < tagSize {
			return errShort
		}
		p := &parser{stream: f.streamAt(at), file: f, order: order, end: f.size}
		t, err := p.tag()
		if err != nil {
			return err
		}
		at = p.at + t.size
		var v *Value
		if t.kind == miCompressed {
			v, err = p.compressed(t.size)
		} else {
			p.end = at
			v, err = p.matrix(t, 0)
			at = p.at
		}
		// A variable without a name holds the insides of the file's objects.
		if err == nil && v.Name != "" {
			err = f.add(v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) compressed(size int64) (v *Value, err error) {
	p.packed = &packed{file: p.file, at: p.at, size: size}
	if p.stream, err = p.packed.open(); err != nil {
		return nil, err
	}
	p.end = size * maxDeflateRatio
	t, err := p.tag()
	if err != nil {
		return nil, err
	}
	p.end = t.next
	if t.size > MaxInflated {
		v = &Value{}
		if _, err := p.describe(v); err != nil {
			return nil, err
		}
		return v, v.demote(errInflated)
	}
	if v, err = p.matrix(t, 0); err != nil {
		return nil, err
	}
	p.packed.inflated = p.at
	// The checksum is compared only at the end of the stream.
	switch _, err = io.CopyN(io.Discard, p.reader, p.end-p.at+tagSize); {
	case errors.Is(err, io.EOF):
		return v, nil
	case err == nil:
		err = FormatError("a compressed variable is longer than it says")
	}
	return nil, err
}

// matrix reads the array that follows a tag, inside depth cells and structs.
func (p *parser) matrix(t tag, depth int) (*Value, error) {
	if t.kind != miMatrix {
		return nil, errElement
	}
	if t.size == 0 {
		return &Value{Shape: []int{0, 0}}, nil
	}
	v, before := &Value{}, p.overstated
	flags, err := p.describe(v)
	if err == nil {
		err = v.demote(p.fill(v, flags, depth))
	}
	if err == nil && v.Kind == Other {
		err = p.skipTo(t.next)
	}
	if err != nil {
		return nil, err
	}
	// Octave can overstate the size of a short text by a few bytes, and so of
	// all that encloses it. Any other difference is damage.
	slack := t.next - p.at
	if v.Kind == Char {
		p.overstated += min(slack, tagSize)
	}
	if slack < 0 || slack > p.overstated-before {
		return nil, errCount
	}
	return v, nil
}

// describe reads an array's flags, shape and name.
func (p *parser) describe(v *Value) (flags uint32, err error) {
	data, err := p.content(4, 8)
	if err != nil {
		return 0, err
	} else if len(data) != 8 {
		return 0, errElement
	}
	flags = p.order.Uint32(data)
	if flags&0xff != mxOpaque {
		if v.Shape, err = p.sizes(2); err != nil {
			return 0, err
		}
	}
	v.Name, err = p.name()
	return flags, err
}

// fill reads what follows an array's name.
func (p *parser) fill(v *Value, flags uint32, depth int) error {
	switch class := flags & 0xff; {
	case class == mxCell:
		return p.cell(v, depth)
	case class == mxStruct:
		return p.structure(v, depth)
	case class == mxObject || class == mxOpaque:
		name, err := p.name()
		if err == nil && class == mxOpaque { // that was the object system's name
			name, err = p.name()
		}
		if err != nil {
			return err
		}
		return errObject(name)
	case class == mxSparse:
		return errSparse
	case class == mxFunction:
		return errFunction
	case class != mxChar && (class < mxDouble || class > mxUint64):
		return UnsupportedError(fmt.Sprintf("an array of the unknown class %d", class))
	case flags&flagComplex != 0:
		return errComplex
	case class == mxChar:
		v.Kind = Char
	case flags&flagLogical != 0:
		v.Kind = Logical
	}
	return p.array(v)
}

// array notes where the numbers or characters are, and passes over them.
func (p *parser) array(v *Value) error {
	t, err := p.tag()
	if err != nil {
		return err
	}
	e, known := encodings5[t.kind]
	e.order = p.order
	count := int64(product(v.Shape...))
	switch {
	case !known || v.Kind != Char && t.kind >= miUTF8:
		return errElement
	case v.Kind != Char && count < math.MaxInt32 && t.size != count*int64(e.width):
		return errCount
	case count > MaxElements:
		return errManyElements
	case t.size > 8*count || t.size%int64(e.width) != 0 || t.size == 0 && count > int64(v.Shape[1]):
		return errCount
	}
	v.data = p.file.store(p.packed, p.at, int(t.size), e)
	return p.skipTo(t.next)
}

// hasRoom reports whether the rest of the variable could hold n arrays.
func (p *parser) hasRoom(n int) bool { return int64(n) <= (p.end-p.at)/tagSize }

func (p *parser) member(name string, depth int) (*Value, error) {
	t, err := p.tag()
	if err != nil {
		return nil, err
	}
	v, err := p.matrix(t, depth+1)
	if err == nil {
		v.Name = name
	}
	return v, err
}

func (p *parser) cell(v *Value, depth int) error {
	count := product(v.Shape...)
	if !p.hasRoom(count) {
		return errCount
	}
	err := p.file.reserve(count, depth+1)
	if err != nil {
		return err
	}
	v.Kind, v.Items = Cell, make([]*Value, count)
	for i := 0; i < count && err == nil; i++ {
		v.Items[i], err = p.member("", depth)
	}
	return err
}

func (p *parser) structure(v *Value, depth int) error {
	width, err := p.sizes(1)
	if err != nil {
		return err
	}
	t, err := p.tag()
	if err != nil {
		return err
	}
	if encodings5[t.kind].width != 1 || width[0] > maxName || t.size > 0 && (width[0] == 0 || t.size%int64(width[0]) != 0) {
		return errElement
	}
	fields := int(min(t.size/int64(max(1, width[0])), MaxValues))
	if !p.hasRoom(product(fields, product(v.Shape...))) {
		return errCount
	}
	if err := p.file.makeElements(v, fields, depth); err != nil {
		return err
	}
	var names []string
	for name := make([]byte, width[0]); len(v.Items) > 0 && len(names) < fields; {
		if err := p.read(name); err != nil {
			return err
		}
		names = append(names, decodeName(name))
	}
	if err := p.skipTo(t.next); err != nil {
		return err
	}
	for _, element := range v.Items {
		for i, name := range names {
			if element.Fields[i], err = p.member(name, depth); err != nil {
				return err
			}
		}
	}
	return nil
}
