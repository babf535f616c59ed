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
		if wanted, is := w.(*columns); is {
			wanted.take(v, header, build)
			return nil
		}
		out := bufio.NewWriter(w)
		if header != "" {
			_, _ = out.Write(delimited.AppendHeader(nil, strings.Fields(header)...)) // Flush reports any error
		}
		build(v.Result, func(cells ...any) { _, _ = out.Write(delimited.AppendCells(out.AvailableBuffer(), cells...)) })
		return out.Flush()
	}}
}

// columns is a writer to which a table gives only the names of its columns.
type columns struct {
	io.Writer
	names []string
}

func (c *columns) take(v View, header string, build Rows) {
	if c.names = strings.Fields(header); header != "" {
		return
	}
	build(v.Result, func(cells ...any) {
		if len(c.names) > 0 {
			return
		}
		line := delimited.AppendCells(nil, cells...)
		c.names = strings.Split(strings.TrimSuffix(string(line), "\n"), "\t")
	})
}

// Columns returns the names of those of a file that [View.TSV] has made.
func Columns(table File) []string {
	wanted := &columns{Writer: io.Discard}
	_ = table.Write(wanted) // which writes nothing
	return wanted.names
}

// OrMissing returns a value, or nil for none.
func OrMissing[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}
