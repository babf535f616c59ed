package sched

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"strconv"
)

// Key is a seed or a cache key, built from named values. A zero value adds nothing, so a new
// setting changes no earlier result until it is used.
type Key string

func (k Key) with(name, value string, isZero bool) Key {
	if isZero {
		return k
	}
	return k + Key(" "+name+"="+value)
}

// Int returns the key with one more value.
func (k Key) Int(name string, value int) Key { return k.with(name, strconv.Itoa(value), value == 0) }

// Uint returns the key with one more value.
func (k Key) Uint(name string, value uint64) Key {
	return k.with(name, strconv.FormatUint(value, 10), value == 0)
}

// Float returns the key with one more value.
func (k Key) Float(name string, value float64) Key {
	return k.with(name, strconv.FormatFloat(value, 'g', -1, 64), value == 0)
}

// Bool returns the key with one more value.
func (k Key) Bool(name string, value bool) Key { return k.with(name, "true", !value) }

// Text returns the key with one more value.
func (k Key) Text(name, value string) Key { return k.with(name, strconv.Quote(value), value == "") }

// Ints returns the key with one more value.
func (k Key) Ints(name string, values []int) Key {
	return k.with(name, fmt.Sprint(values), len(values) == 0)
}

// Texts returns the key with one more value.
func (k Key) Texts(name string, values []string) Key {
	return k.with(name, fmt.Sprintf("%q", values), len(values) == 0)
}

// Join returns the key with the digest of others, in their order, as one more value.
func (k Key) Join(name string, others ...Key) Key {
	hash := sha256.New()
	for _, other := range others {
		hash.Write([]byte(other + "\n"))
	}
	return k.with(name, hex.EncodeToString(hash.Sum(nil)), len(others) == 0)
}

// Rand returns the random numbers that the key stands for.
func (k Key) Rand() *rand.Rand { return RandFrom(sha256.Sum256([]byte(k))) }

// RandFrom returns those that a hash stands for.
func RandFrom(hash [sha256.Size]byte) *rand.Rand {
	return rand.New(rand.NewPCG(binary.LittleEndian.Uint64(hash[:]), binary.LittleEndian.Uint64(hash[8:])))
}
