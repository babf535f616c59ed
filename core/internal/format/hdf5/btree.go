package hdf5

// The kinds of version 1 B-tree.
const (
	groupTree = 0
	chunkTree = 1
)

// anyLevel is what walk expects of a root.
const anyLevel = -1

// walk visits the leaves of a version 1 B-tree in order, each with the key
// before it. Every node must be one level below its parent, so none is its own
// descendant.
func (f *File) walk(at Address, kind, keySize, level int, visit func(key *cursor, leaf Address) error) error {
	prefix := 8 + 2*f.addressWidth
	c, err := f.readSigned(at, prefix, "TREE")
	if err != nil {
		return err
	}
	ownKind, ownLevel, entries := c.int(1), c.int(1), c.uint(2)
	if ownKind != kind || level != anyLevel && ownLevel != level {
		return FormatError("an HDF5 B-tree is malformed or runs in a circle")
	}
	if c, err = f.read(at+Address(prefix), entries*uint64(keySize+f.addressWidth)); err != nil {
		return err
	}
	for err == nil && c.left() > 0 {
		key, child := f.over(c.bytes(keySize)), c.address()
		if ownLevel == 0 {
			err = visit(key, child)
		} else {
			err = f.walk(child, kind, keySize, ownLevel-1, visit)
		}
	}
	return err
}
