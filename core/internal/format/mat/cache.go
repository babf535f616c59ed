package mat

import (
	"io"
	"slices"
)

const (
	blockSize = 128 << 10
	maxBlocks = 32
)

// A cache turns many small reads of a slow source into a few large ones.
type cache struct {
	source io.ReaderAt
	size   int64
	blocks []block // the last used first
}

type block struct {
	at   int64
	data []byte
}

func (c *cache) ReadAt(p []byte, at int64) (done int, err error) {
	if len(p) >= blockSize && int64(len(p)) <= c.size-at {
		return c.source.ReadAt(p, at)
	}
	for done < len(p) {
		if at >= c.size {
			return done, io.EOF
		}
		data, err := c.block(at - at%blockSize)
		if err != nil {
			return done, err
		}
		n := copy(p[done:], data[at%blockSize:])
		done, at = done+n, at+int64(n)
	}
	return done, nil
}

func (c *cache) block(at int64) ([]byte, error) {
	i := slices.IndexFunc(c.blocks, func(b block) bool { return b.at == at })
	if i < 0 {
		if len(c.blocks) < maxBlocks {
			c.blocks = append(c.blocks, block{data: make([]byte, min(blockSize, c.size))})
		}
		i = len(c.blocks) - 1
		data := c.blocks[i].data[:min(blockSize, c.size-at)]
		if n, err := c.source.ReadAt(data, at); n < len(data) {
			c.blocks = c.blocks[:i]
			return nil, err
		}
		c.blocks[i] = block{at, data}
	}
	found := c.blocks[i]
	copy(c.blocks[1:], c.blocks[:i])
	c.blocks[0] = found
	return found.data, nil
}
