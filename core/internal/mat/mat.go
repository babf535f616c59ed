// Package mat reads MATLAB's MAT-files.
package mat

import "io"

// A FormatError reports that a file is malformed or cut short.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// An UnsupportedError names a valid feature that the package lacks.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

// File is an open MAT-file.
type File struct {
	Version   string
	Variables []*Value
}

// Kind says what a Value holds.
type Kind int

// The kinds of value.
const (
	Numeric Kind = iota
	Logical
	Char
	Cell
	Struct
	Other
)

// Value is a variable, or a part of one.
type Value struct {
	Name   string
	Kind   Kind
	What   string
	Shape  []int
	Items  []*Value
	Fields []*Value
}

// Sniff reports whether head begins a file of version 5 or 7.3.
func Sniff(head []byte) bool {
	return len(head) >= 128 && (string(head[124:128]) == "\x00\x01IM" || string(head[124:128]) == "\x00\x02IM")
}

// Open lists the variables of a file.
func Open(r io.ReaderAt, size int64) (*File, error) { return nil, UnsupportedError("MATLAB data") }

// Floats returns the numbers, column by column.
func (v *Value) Floats() ([]float64, error) { return nil, UnsupportedError("MATLAB data") }

// Text returns one string a row.
func (v *Value) Text() ([]string, error) { return nil, UnsupportedError("MATLAB data") }
