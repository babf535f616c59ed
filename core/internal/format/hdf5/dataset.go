package hdf5

import (
	"errors"
	"fmt"
	"slices"
)

// The classes of layout.
const (
	compact = iota
	contiguous
	chunked
	virtual
)

const (
	errLayout    = FormatError("the storage of an HDF5 array does not match its shape")
	errUnwritten = UnsupportedError("an array with parts that were never written")
	errLarge     = UnsupportedError("an array of more than 1 GB")
)

// A layout says where the elements of a dataset are.
type layout struct {
	class int
	data  []byte  // compact: the elements
	at    Address // contiguous: of the elements; chunked: of the B-tree
	size  int     // of compact or contiguous elements; -1 where the format omits it
	chunk []int   // the shape of a chunk, and then the size of an element
}

func parseLayout(c *cursor) (l layout, err error) {
	sizes := func(n int) []int {
		list := make([]int, n)
		for i := range list {
			list[i] = c.int(4)
		}
		return list
	}
	version := c.int(1)
	if version == 1 || version == 2 {
		rank := c.int(1)
		l.class, l.size = c.int(1), -1
		c.skip(5)
		if l.class != compact {
			l.at = c.address()
		}
		l.chunk = sizes(rank)
		if l.class == compact {
			l.size = c.int(4)
			l.data = c.bytes(l.size)
		}
		return l, nil
	}
	switch l.class = c.int(1); {
	case version != 3 && version != 4:
		err = UnsupportedError(fmt.Sprintf("an HDF5 layout of version %d", version))
	case l.class == compact:
		l.size = c.int(2)
		l.data = c.bytes(l.size)
	case l.class == contiguous:
		l.at, l.size = c.address(), c.int(c.file.lengthWidth)
	case l.class == chunked && version == 3:
		rank := c.int(1)
		l.at, l.chunk = c.address(), sizes(rank)
	case l.class == chunked:
		err = UnsupportedError("an array with a chunk index of HDF5 1.10 or later")
	case l.class == virtual:
		err = UnsupportedError("a virtual HDF5 dataset")
	}
	return l, err
}

// checkLayout checks all that the header alone can show.
func (o *Object) checkLayout() error {
	l, size := o.layout, product(o.Type.Size, o.Shape)
	switch rank := len(o.Shape); {
	case l.class > chunked || l.class != chunked && (l.size >= 0 && l.size != size || len(o.filters) > 0):
		return errLayout
	case l.class == chunked && (rank == 0 || len(l.chunk) != rank+1 || l.chunk[rank] != o.Type.Size || slices.Contains(l.chunk, 0)):
		return errLayout
	case size > MaxBytes:
		return errLarge
	case size == 0 || l.class == compact:
		return nil
	case l.at == Undefined:
		return errUnwritten
	case l.class == contiguous && !o.file.holds(l.at, uint64(size)):
		return errShort
	}
	return nil
}

// Len returns the number of elements in a dataset.
func (o *Object) Len() int { return product(1, o.Shape) }

// Scan passes every element of a dataset to visit, once, in stretches of
// neighbours. The index of a stretch is that of its first element, with the last
// axis running fastest. Stretches come in any order, and visit must neither keep
// nor change them.
//
// Before the first visit, Scan has checked that the file has room for all the
// elements, so that is the time to allocate for them.
func (o *Object) Scan(visit func(index int, elements []byte)) error {
	f := o.file
	if o.scanned { // it has been charged already
		defer func(allowance int64) { f.allowance = allowance }(f.allowance)
		f.allowance = f.size
	}
	o.scanned = true
	switch {
	case o.Group:
		return errors.New("hdf5: a group has no elements")
	case o.Len() == 0:
		return nil
	case o.layout.class == compact:
		visit(0, o.layout.data)
		return nil
	case o.layout.class == chunked:
		return o.scanChunks(visit)
	}
	size := o.Type.Size
	for done, step := 0, max(1, 1<<20/size); done < o.Len(); done += step {
		c, err := f.read(o.layout.at+Address(done*size), uint64(min(step, o.Len()-done)*size))
		if err != nil {
			return err
		}
		visit(done, c.data)
	}
	return nil
}

// References returns the elements of a dataset of the class [Reference].
func (o *Object) References() ([]Address, error) {
	if o.Type.Class != Reference {
		return nil, FormatError("an array of HDF5 references holds something else")
	}
	var targets []Address
	err := o.Scan(func(index int, elements []byte) {
		if targets == nil {
			targets = make([]Address, o.Len())
		}
		for c := o.file.over(elements); c.left() > 0; index++ {
			targets[index] = c.address()
		}
	})
	return targets, err
}
