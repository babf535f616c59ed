package hdf5

import "strings"

const (
	errGroup    = FormatError("an HDF5 group is malformed")
	errLongName = UnsupportedError("a name of more than 4096 bytes")
)

// A Link is a member of a group.
type Link struct {
	Name   string
	Target Address // Undefined for a soft or external link, which is not followed
}

func (o *Object) addLink(c *cursor) error {
	version, flags := c.int(1), c.int(1)
	hard := flags&8 == 0 || c.int(1) == 0
	creationOrder, characterSet := flags>>2&1*8, flags>>4&1
	c.skip(creationOrder + characterSet)
	link := Link{string(c.bytes(c.int(1 << (flags & 3)))), Undefined}
	if hard {
		link.Target = c.address()
	}
	switch {
	case version != 1 || link.Name == "":
		return errGroup
	case len(link.Name) > MaxName:
		return errLongName
	}
	o.Links = append(o.Links, link)
	return nil
}

// addSymbols lists a symbol table: a B-tree of entries, and a heap of their names.
func (o *Object) addSymbols(tree, heap Address) error {
	f := o.file
	c, err := f.readSigned(heap, 8+2*f.lengthWidth+f.addressWidth, "HEAP")
	if err != nil {
		return err
	}
	c.skip(4)
	size, _, at := c.length(), c.length(), c.address()
	if c, err = f.read(at, size); err != nil {
		return err
	}
	names := string(c.data)
	return f.walk(tree, groupTree, f.lengthWidth, anyLevel, func(_ *cursor, node Address) error {
		return o.addSymbolNode(node, names)
	})
}

func (o *Object) addSymbolNode(at Address, names string) error {
	f := o.file
	c, err := f.readSigned(at, 8, "SNOD")
	if err != nil {
		return err
	}
	c.skip(2)
	if c, err = f.read(at+8, c.uint(2)*uint64(f.lengthWidth+f.addressWidth+24)); err != nil {
		return err
	}
	for c.left() > 0 {
		offset, target, soft := c.int(f.lengthWidth), c.address(), c.int(4) == 2
		c.skip(20)
		name, _, ended := strings.Cut(names[min(offset, len(names)):], "\x00")
		switch {
		case !ended || name == "" || len(o.Links) > 0 && name == o.Links[len(o.Links)-1].Name:
			return errGroup
		case len(name) > MaxName:
			return errLongName
		case soft:
			target = Undefined
		}
		o.Links = append(o.Links, Link{name, target})
	}
	return nil
}
