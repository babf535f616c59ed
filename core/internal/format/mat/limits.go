package mat

import "math"

// What exceeds a limit becomes a value of the kind [Other], before any memory is
// taken for it.
const (
	// MaxElements is the most numbers or characters in one array.
	MaxElements = 64 << 20
	// MaxInflated is the most bytes in one compressed variable of version 5,
	// once inflated. It is also the most inflated bytes that a File keeps.
	MaxInflated = 1 << 30
	// MaxDepth is the most cells and structs that may enclose a value.
	MaxDepth = 32
	// MaxValues is the most items, struct elements and fields in one file, all
	// told. It is also the most variables: with more, Open refuses the file.
	MaxValues = 1 << 20
)

const (
	errManyElements  = UnsupportedError("an array of more than 67,108,864 values")
	errInflated      = UnsupportedError("a compressed variable of more than 1 GB")
	errDeep          = UnsupportedError("cells or structs nested more than 32 deep")
	errManyValues    = UnsupportedError("more than 1,048,576 cells and fields")
	errManyVariables = UnsupportedError("more than 1,048,576 variables")
	errManyRows      = UnsupportedError("text of more than 1,048,576 rows")
)

// maxName is the most bytes in a name or a shape. MATLAB's names have up to 2048.
const maxName = 4096

// product multiplies sizes, and saturates at a value that every limit refuses.
func product(sizes ...int) int {
	total := int64(1)
	for _, n := range sizes {
		total = min(total*int64(n), math.MaxInt32)
	}
	return int(total)
}

// reserve counts n more values, the deepest of which have depth cells and
// structs around them.
func (f *File) reserve(n, depth int) error {
	switch {
	case n > 0 && depth > MaxDepth:
		return errDeep
	case n > MaxValues-f.values:
		return errManyValues
	}
	f.values += n
	return nil
}
