package hdf5

import (
	"encoding/binary"
	"math/bits"
)

// hashed reports whether a block ends with the hash of the rest of it, which is
// Bob Jenkins's lookup3 (2006) with a seed of zero.
func hashed(block []byte) bool {
	if len(block) <= 4 {
		return false
	}
	data, want := block[:len(block)-4], binary.LittleEndian.Uint32(block[len(block)-4:])
	start := 0xdeadbeef + uint32(len(data))
	s := [3]uint32{start, start, start}
	for {
		var words [12]byte
		data = data[copy(words[:], data):]
		for i := range s {
			s[i] += binary.LittleEndian.Uint32(words[4*i:])
		}
		if len(data) == 0 {
			break
		}
		for i, turn := range [...]int{4, 6, 8, 16, 19, 4} {
			x, y, z := i%3, (i+1)%3, (i+2)%3
			s[x] = (s[x] - s[z]) ^ bits.RotateLeft32(s[z], turn)
			s[z] += s[y]
		}
	}
	for i, turn := range [...]int{14, 11, 25, 16, 4, 14, 24} {
		x, y := (i+2)%3, (i+1)%3
		s[x] = (s[x] ^ s[y]) - bits.RotateLeft32(s[y], turn)
	}
	return s[2] == want
}

// summed reports whether a chunk ends with the Fletcher-32 checksum of the rest
// of it: the sum of its big-endian 16-bit words, and the sum of those running
// sums, both modulo 65535.
func summed(chunk []byte) bool {
	if len(chunk) < 4 {
		return false
	}
	data, want := chunk[:len(chunk)-4], uint64(binary.LittleEndian.Uint32(chunk[len(chunk)-4:]))
	var low, high uint64
	for i := 0; i < len(data); i += 2 {
		low += uint64(data[i]) << 8
		if i+1 < len(data) {
			low += uint64(data[i+1])
		}
		high += low
		if i&0xffff == 0 {
			low, high = low%65535, high%65535
		}
	}
	return low%65535 == (want&0xffff)%65535 && high%65535 == (want>>16)%65535
}
