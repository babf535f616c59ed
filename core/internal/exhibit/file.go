package exhibit

import (
	"bufio"
	"io"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/result"
)

// File is one of the files that a result is saved as.
type File struct {
	// Name is a relative path with forward slashes. In a report, no user's text is part of it.
	Name  string
	Write func(io.Writer) error
}

// TextFile returns the file of a text that is made only when it is written.
func TextFile(name string, build func() string) File {
	return File{name, func(w io.Writer) error {
		_, err := io.WriteString(w, build())
		return err
	}}
}

// Rows hands a table's rows to add, one by one.
type Rows func(r *result.Result, add func(cells ...any))

// TSV returns the file of a table whose columns are named by the words of header.
func (v View) TSV(name, header string, build Rows) File {
	return File{"tables/" + name + ".tsv", func(w io.Writer) error {
		out := bufio.NewWriter(w)
		if header != "" {
			_, _ = out.Write(delimited.AppendHeader(nil, strings.Fields(header)...)) // Flush reports any error
		}
		build(v.Result, func(cells ...any) { _, _ = out.Write(delimited.AppendCells(out.AvailableBuffer(), cells...)) })
		return out.Flush()
	}}
}

// OrMissing returns a value, or nil for none.
func OrMissing[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}
