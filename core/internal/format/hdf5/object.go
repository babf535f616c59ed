package hdf5

import "fmt"

// The types of header message that the package heeds.
const (
	msgDataspace     = 0x01
	msgLinkInfo      = 0x02
	msgDatatype      = 0x03
	msgLink          = 0x06
	msgExternal      = 0x07
	msgLayout        = 0x08
	msgFilters       = 0x0b
	msgAttribute     = 0x0c
	msgContinuation  = 0x10
	msgSymbolTable   = 0x11
	msgAttributeInfo = 0x15
)

const errHeader = FormatError("an HDF5 object header is malformed")

// An Object is a group or a dataset.
type Object struct {
	Group bool
	Links []Link // of a group
	Shape []int  // of a dataset, the slowest axis first; empty for a scalar
	Type  Type   // of a dataset

	file       *File
	attributes []attribute
	layout     layout
	filters    []filter
	scanned    bool
	err        error
}

type message struct {
	kind   int
	shared bool
	data   []byte
}

// Object returns the object at an address. It reads each object only once.
func (f *File) Object(at Address) (*Object, error) {
	o := f.objects[at]
	if o == nil {
		o = &Object{file: f}
		o.err = o.parse(at)
		f.objects[at] = o
	}
	if o.err != nil {
		return nil, o.err
	}
	return o, nil
}

func (o *Object) parse(at Address) error {
	messages, err := o.file.messages(at)
	if err != nil {
		return err
	}
	var seen [msgAttributeInfo + 1]bool
	for _, m := range messages {
		if m.shared {
			return UnsupportedError("an HDF5 object with a shared type or message")
		}
		if seen[m.kind] && m.kind != msgLink && m.kind != msgAttribute {
			return errHeader
		}
		seen[m.kind] = true
		c := o.file.over(m.data)
		err := o.apply(m.kind, c)
		if c.short {
			return errHeader
		} else if err != nil {
			return err
		}
	}
	o.Group = seen[msgSymbolTable] || seen[msgLinkInfo]
	switch {
	case o.Group && !seen[msgLayout]:
		return nil
	case seen[msgDatatype] && !seen[msgDataspace] && !seen[msgLayout]:
		return UnsupportedError("a named HDF5 type")
	case o.Group || !seen[msgDatatype] || !seen[msgDataspace] || !seen[msgLayout]:
		return errHeader
	}
	return o.checkLayout()
}

func (o *Object) apply(kind int, c *cursor) (err error) {
	switch kind {
	case msgDataspace:
		o.Shape, err = parseShape(c)
	case msgDatatype:
		o.Type, err = parseType(c)
	case msgLayout:
		o.layout, err = parseLayout(c)
	case msgFilters:
		o.filters, err = parseFilters(c)
	case msgExternal:
		err = UnsupportedError("an array that is stored in another file")
	case msgAttribute:
		err = o.addAttribute(c)
	case msgLink:
		err = o.addLink(c)
	case msgSymbolTable:
		err = o.addSymbols(c.address(), c.address())
	case msgLinkInfo:
		if dense(c, 8) {
			err = UnsupportedError("an HDF5 group with dense link storage")
		}
	case msgAttributeInfo:
		if dense(c, 2) {
			err = UnsupportedError("an HDF5 object with dense attribute storage")
		}
	}
	return err
}

// dense reports whether a link or attribute info message names a fractal heap.
func dense(c *cursor, counterWidth int) bool {
	c.skip(1)
	c.skip(c.int(1) & 1 * counterWidth)
	return c.address() != Undefined
}

// messages returns the heeded messages of a header and of its continuations.
func (f *File) messages(at Address) ([]message, error) {
	c, version, flags, err := f.firstBlock(at)
	if err != nil {
		return nil, err
	}
	kindWidth, spare := 2, 3
	if version == 2 {
		kindWidth, spare = 1, flags>>2&1*2
	}
	var messages []message
	visited := map[Address]bool{}
	for blocks := []*cursor{c}; len(blocks) > 0; blocks = blocks[1:] {
		for c := blocks[0]; c.left() >= kindWidth+3+spare; {
			kind, size, shared := c.int(kindWidth), c.int(2), c.int(1)&2 != 0
			c.skip(spare)
			data := c.bytes(size)
			if c.short {
				return nil, errHeader
			}
			switch kind {
			case msgContinuation:
				next, err := f.nextBlock(f.over(data), version, visited)
				if err != nil {
					return nil, err
				}
				blocks = append(blocks, next)
			case msgDataspace, msgLinkInfo, msgDatatype, msgLink, msgExternal, msgLayout,
				msgFilters, msgAttribute, msgSymbolTable, msgAttributeInfo:
				messages = append(messages, message{kind, shared, data})
			}
		}
	}
	return messages, nil
}

// firstBlock returns a cursor at a header's first message.
func (f *File) firstBlock(at Address) (c *cursor, version, flags int, err error) {
	if c, err = f.read(at, 16); err != nil {
		return nil, 0, 0, err
	}
	if c.data[0] == 1 {
		c.skip(8)
		c, err = f.read(at+16, c.uint(4))
		return c, 1, 0, err
	}
	if !c.is("OHDR\x02") {
		return nil, 0, 0, errHeader
	}
	flags = c.int(1)
	times, thresholds, width := flags>>5&1*16, flags>>4&1*4, 1<<(flags&3)
	prefix := 6 + times + thresholds + width
	if c, err = f.read(at+Address(prefix-width), uint64(width)); err != nil {
		return nil, 0, 0, err
	}
	c, err = f.readHashed(at, uint64(c.int(width))+uint64(prefix)+4, "OHDR")
	if err == nil {
		c.skip(prefix - 4)
	}
	return c, 2, flags, err
}

// nextBlock follows a continuation message.
func (f *File) nextBlock(c *cursor, version int, visited map[Address]bool) (*cursor, error) {
	at, size := c.address(), c.length()
	switch {
	case c.short:
		return nil, errHeader
	case visited[at]:
		return nil, FormatError("an HDF5 object header runs in a circle")
	}
	visited[at] = true
	if version == 1 {
		return f.read(at, size)
	}
	return f.readHashed(at, size, "OCHK")
}

// readHashed returns what lies between a block's signature and its hash.
func (f *File) readHashed(at Address, size uint64, signature string) (*cursor, error) {
	c, err := f.read(at, size)
	if err != nil {
		return nil, err
	}
	if size < 8 || !c.is(signature) || !hashed(c.data) {
		return nil, FormatError(fmt.Sprintf("the HDF5 object header at byte %d fails its checksum", f.base+int64(at)))
	}
	c.data = c.data[:size-4]
	return c, nil
}
