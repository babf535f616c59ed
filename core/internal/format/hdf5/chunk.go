package hdf5

import "slices"

const errChunks = FormatError("the chunks of an HDF5 array do not match its shape")

type chunk struct {
	at      Address
	size    uint64 // as stored
	skipped uint64 // a bit for each filter that was not applied
}

func (o *Object) scanChunks(visit func(int, []byte)) error {
	chunks, err := o.listChunks()
	if err != nil {
		return err
	}
	decoder := decoder{filters: o.filters, size: product(1, o.layout.chunk)}
	corner := make([]int, len(o.Shape))
	for _, chunk := range chunks {
		c, err := o.file.read(chunk.at, chunk.size)
		if err != nil {
			return err
		}
		data, err := decoder.decode(c.data, chunk.skipped)
		if err != nil {
			return err
		}
		o.scatter(data, corner, 0, 0, visit)
		o.advance(corner)
	}
	return nil
}

// listChunks returns the chunks in the order of advance, having checked that
// they tile the dataset and that their stored bytes could fill it.
func (o *Object) listChunks() ([]chunk, error) {
	rank := len(o.Shape)
	grid := make([]int, rank)
	for axis, n := range o.Shape {
		grid[axis] = (n-1)/o.layout.chunk[axis] + 1
	}
	size, count := product(1, o.layout.chunk), product(1, grid)
	if product(size, grid) > MaxBytes {
		return nil, errLarge
	}
	var chunks []chunk
	var stored uint64
	want, corner := make([]int, rank), make([]int, rank)
	err := o.file.walk(o.layout.at, chunkTree, 16+8*rank, anyLevel, func(key *cursor, at Address) error {
		chunk := chunk{at, key.uint(4), key.uint(4)}
		for axis := range corner {
			corner[axis] = key.int(8)
			if corner[axis]%o.layout.chunk[axis] != 0 || corner[axis] >= o.Shape[axis] {
				return errChunks
			}
		}
		stored += chunk.size
		switch order := slices.Compare(corner, want); {
		case !o.file.holds(at, chunk.size) || !o.file.holds(0, stored):
			return errShort
		case order < 0 || len(chunks) == count || chunk.size*maxDeflateRatio < uint64(size):
			return errChunks
		case order > 0:
			return errUnwritten
		}
		chunks = append(chunks, chunk)
		o.advance(want)
		return nil
	})
	if err == nil && len(chunks) < count {
		err = errUnwritten
	}
	return chunks, err
}

// advance moves from the corner of one chunk to that of the next.
func (o *Object) advance(corner []int) {
	for axis := len(corner) - 1; axis >= 0; axis-- {
		corner[axis] += o.layout.chunk[axis]
		if corner[axis] < o.Shape[axis] {
			return
		}
		corner[axis] = 0
	}
}

// scatter visits the rows of a chunk, less whatever overhangs the dataset's
// edge. The axes before axis are fixed: they select data, and give index.
func (o *Object) scatter(data []byte, corner []int, axis, index int, visit func(int, []byte)) {
	index = index*o.Shape[axis] + corner[axis]
	length := min(o.layout.chunk[axis], o.Shape[axis]-corner[axis])
	step := len(data) / o.layout.chunk[axis]
	if axis == len(corner)-1 {
		visit(index, data[:length*step])
		return
	}
	for i := range length {
		o.scatter(data[i*step:(i+1)*step], corner, axis+1, index+i, visit)
	}
}
