package mat

import (
	"errors"
	"fmt"
	"slices"
)

// Kind says what a [Value] holds.
type Kind int

// The kinds of value.
const (
	Numeric Kind = iota // real numbers of any class
	Logical
	Char
	Cell
	Struct // a struct array, or one element of it
	Other  // something that cannot be read
)

// A Value is a variable, or a part of one. Values may share their parts, so they
// must not be changed.
type Value struct {
	Name   string // of the variable or field; empty for a cell's item or a struct's element
	Kind   Kind
	What   string   // for Other, a noun phrase such as "a sparse matrix"
	Shape  []int    // in MATLAB's order, with at least two axes; 1 by 1 for an Other of unknown shape
	Items  []*Value // a Cell's items or a Struct's elements, column by column
	Fields []*Value // of one element of a Struct

	data *stored // nil for an array that is empty
}

// stored is the content of an array, still in its file.
type stored struct {
	file     *File
	encoding encoding
	size     int // in bytes
	// scan passes every element to visit, in stretches that begin at an index.
	// It checks that the file has room for them all before the first visit.
	scan func(visit func(index int, elements []byte)) error
}

func (s *stored) each(visit func(index int, elements []byte)) error {
	s.file.lock.Lock()
	defer s.file.lock.Unlock()
	return translate(s.scan(visit))
}

// Floats reads a Numeric or Logical array, column by column, into a new slice.
// Integers beyond 2^53 are rounded.
func (v *Value) Floats() ([]float64, error) {
	if err := v.expect("numbers", Numeric, Logical); err != nil || v.data == nil {
		return nil, err
	}
	var values []float64
	err := v.data.each(func(index int, elements []byte) {
		if values == nil {
			values = make([]float64, product(v.Shape...))
		}
		v.data.encoding.decode(values[index:], elements)
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

func (v *Value) expect(content string, kinds ...Kind) error {
	switch {
	case v.Kind == Other:
		return UnsupportedError(v.What)
	case !slices.Contains(kinds, v.Kind):
		return errors.New("mat: the value is not an array of " + content)
	}
	return nil
}

// demote makes v an Other if err is an UnsupportedError, and returns any other error.
func (v *Value) demote(err error) error {
	what, ok := errors.AsType[UnsupportedError](translate(err))
	if !ok {
		return err
	}
	*v = Value{Name: v.Name, Kind: Other, What: string(what), Shape: v.Shape}
	if len(v.Shape) < 2 {
		v.Shape = []int{1, 1}
	}
	return nil
}

// makeElements makes v a Struct with room for the fields of each element.
func (f *File) makeElements(v *Value, fields, depth int) error {
	count := product(v.Shape...)
	if err := f.reserve(product(count, 1+fields), depth+1); err != nil {
		return err
	}
	v.Kind, v.Items = Struct, make([]*Value, count)
	shape := []int{1, 1}
	for i := range v.Items {
		if fields == 0 && i > 0 { // these take no room in the file, so they take little here
			v.Items[i] = v.Items[0]
		} else {
			v.Items[i] = &Value{Kind: Struct, Shape: shape, Fields: make([]*Value, fields)}
		}
	}
	return nil
}

const (
	errSparse   = UnsupportedError("a sparse matrix")
	errComplex  = UnsupportedError("complex numbers")
	errFunction = UnsupportedError("a function handle")
)

func errObject(class string) error {
	return UnsupportedError(fmt.Sprintf("a MATLAB table or other object (class %.80s)", decodeBytes([]byte(class))))
}
