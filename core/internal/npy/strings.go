package npy

import "io"

// Strings reads a list of names.
func Strings(r io.ReaderAt, size int64) ([]string, error) { return nil, UnsupportedError("text") }

// Values returns all values in C order.
func (a *Array) Values() ([]float64, error) { return nil, UnsupportedError("an array") }
