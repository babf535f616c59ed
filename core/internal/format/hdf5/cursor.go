package hdf5

import "math"

// A cursor takes little-endian fields from a block. Past the block's end it
// gives zeros and sets short, so a parser checks once, after its last field.
type cursor struct {
	file  *File
	data  []byte
	at    int
	short bool
}

func (f *File) over(data []byte) *cursor { return &cursor{file: f, data: data} }

func (c *cursor) left() int { return len(c.data) - c.at }

func (c *cursor) bytes(n int) []byte {
	if n < 0 || n > c.left() {
		c.at, c.short = len(c.data), true
		return nil
	}
	c.at += n
	return c.data[c.at-n : c.at]
}

func (c *cursor) skip(n int) { c.bytes(n) }

// align passes over the padding up to a multiple of eight bytes.
func (c *cursor) align() { c.skip(min(-c.at&7, c.left())) }

func (c *cursor) is(signature string) bool { return string(c.bytes(len(signature))) == signature }

func (c *cursor) uint(width int) (value uint64) {
	for i, b := range c.bytes(width) {
		value |= uint64(b) << (8 * i)
	}
	return value
}

// int reads a count or size. It saturates at a value that every limit refuses.
func (c *cursor) int(width int) int { return int(min(c.uint(width), math.MaxInt32)) }

func (c *cursor) length() uint64 { return c.uint(c.file.lengthWidth) }

func (c *cursor) address() Address {
	width := c.file.addressWidth
	if value := c.uint(width); value != math.MaxUint64>>(64-8*width) {
		return Address(value)
	}
	return Undefined
}
