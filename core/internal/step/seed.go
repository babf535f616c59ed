package step

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// Rand returns the random numbers that a task's seed stands for.
func Rand(seed string) *rand.Rand { return RandFrom(sha256.Sum256([]byte(seed))) }

// RandFrom returns those that a hash stands for.
func RandFrom(hash [sha256.Size]byte) *rand.Rand {
	return rand.New(rand.NewPCG(binary.LittleEndian.Uint64(hash[:]), binary.LittleEndian.Uint64(hash[8:])))
}
