package hdf5

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

const errAttribute = FormatError("an HDF5 attribute is malformed")

// An attribute is decoded only when asked for, so an exotic one does no harm.
type attribute struct {
	name, datatype, dataspace, data []byte
	shared                          bool
}

func (o *Object) addAttribute(c *cursor) error {
	version, flags := c.int(1), c.int(1)
	sizes := [3]int{c.int(2), c.int(2), c.int(2)}
	if version < 1 || version > 3 {
		return errAttribute
	}
	if version == 3 {
		c.skip(1)
	}
	var parts [3][]byte
	for i, size := range sizes {
		parts[i] = c.bytes(size)
		if version == 1 {
			c.align()
		}
	}
	name, _, _ := bytes.Cut(parts[0], []byte{0})
	o.attributes = append(o.attributes, attribute{name, parts[1], parts[2], c.bytes(c.left()), version > 1 && flags&3 != 0})
	return nil
}

// attribute returns the type and the elements of an attribute, or no elements
// if there is none by that name.
func (o *Object) attribute(name string) (Type, []byte, error) {
	i := slices.IndexFunc(o.attributes, func(a attribute) bool { return string(a.name) == name })
	if i < 0 {
		return Type{}, nil, nil
	}
	a := o.attributes[i]
	if a.shared {
		return Type{}, nil, UnsupportedError("an HDF5 attribute with a shared type")
	}
	datatype, dataspace := o.file.over(a.datatype), o.file.over(a.dataspace)
	t, typeErr := parseType(datatype)
	shape, shapeErr := parseShape(dataspace)
	size := product(t.Size, shape)
	if typeErr != nil || shapeErr != nil || datatype.short || dataspace.short || size > len(a.data) {
		return Type{}, nil, errAttribute
	}
	return t, a.data[:size], nil
}

// Uint returns the bits of an attribute that is one integer, and whether the
// object has that attribute.
func (o *Object) Uint(name string) (value uint64, found bool, err error) {
	t, data, err := o.attribute(name)
	if len(data) == 0 {
		return 0, false, err
	}
	if t.Class != Signed && t.Class != Unsigned || len(data) != t.Size {
		return 0, false, UnsupportedError(fmt.Sprintf("an attribute %s that is not an integer", name))
	}
	if t.BigEndian {
		data = slices.Clone(data)
		slices.Reverse(data)
	}
	return o.file.over(data).uint(t.Size), true, nil
}

// Strings returns the elements of an attribute whose type is a string or a
// sequence of characters, and none if the object lacks that attribute.
func (o *Object) Strings(name string) ([]string, error) {
	t, data, err := o.attribute(name)
	if len(data) == 0 {
		return nil, err
	}
	if t.Class != String && t.Class != Sequence {
		return nil, UnsupportedError(fmt.Sprintf("an attribute %s that is not text", name))
	}
	var texts []string
	for element := range slices.Chunk(data, t.Size) {
		var text string
		if t.Class == String {
			text = string(element)
		} else if text, err = o.file.sequence(o.file.over(element)); err != nil {
			return nil, err
		}
		if len(text) > MaxName {
			return nil, errLongName
		}
		text, _, _ = strings.Cut(text, "\x00")
		texts = append(texts, text)
	}
	return texts, nil
}

// sequence fetches a sequence of bytes from the global heap.
func (f *File) sequence(c *cursor) (string, error) {
	length, at, index := c.int(4), c.address(), c.uint(4)
	if length == 0 {
		return "", nil
	}
	if f.collections[at] == nil {
		collection, err := f.collection(at)
		if err != nil {
			return "", err
		}
		f.collections[at] = collection
	}
	text := f.collections[at][index]
	if len(text) < length {
		return "", errAttribute
	}
	return text[:length], nil
}

// collection reads one block of the global heap, and returns its items by index.
func (f *File) collection(at Address) (map[uint64]string, error) {
	c, err := f.readSigned(at, 16, "GCOL")
	if err != nil {
		return nil, err
	}
	c.skip(4)
	if c, err = f.read(at, c.length()); err != nil {
		return nil, err
	}
	items := map[uint64]string{}
	for c.skip(16); c.left() >= 16; c.align() {
		index := c.uint(2)
		if index == 0 { // the free space, which comes last
			break
		}
		c.skip(6)
		size := c.int(f.lengthWidth)
		c.align()
		items[index] = string(c.bytes(size))
	}
	if c.short {
		return nil, errAttribute
	}
	return items, nil
}
