// Package filemap is a file system of files that are held by handle, as a
// browser gives them. It has no folders: a file's path is just its name.
package filemap

import (
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"path"
	"time"
)

// Content is a file's bytes, which never change. A *bytes.Reader is one.
type Content interface {
	io.ReaderAt
	Size() int64
}

// File is content with a version that no other content has, anywhere.
type File struct {
	Content
	Version string
}

// NewFile returns a file of the content.
func NewFile(content Content) File { return File{content, NewID()} }

// NewID returns a name that is never given twice.
func NewID() string { return fmt.Sprintf("%016x%016x", rand.Uint64(), rand.Uint64()) }

// FS holds files by path. The Sys method of a file's [fs.FileInfo] returns its Content.
type FS map[string]File

// Open implements [fs.FS].
func (files FS) Open(name string) (fs.File, error) {
	file, found := files[name]
	if !found {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return opened{io.NewSectionReader(file, 0, file.Size()), name, file}, nil
}

// opened is both an open file and its own FileInfo.
type opened struct {
	*io.SectionReader
	name string
	file File
}

func (o opened) Stat() (fs.FileInfo, error) { return o, nil }
func (o opened) Close() error               { return nil }
func (o opened) Name() string               { return path.Base(o.name) }
func (o opened) Mode() fs.FileMode          { return 0o444 }
func (o opened) ModTime() time.Time         { return time.Time{} }
func (o opened) IsDir() bool                { return false }
func (o opened) Sys() any                   { return o.file.Content }

// Version lets cohort.Read reuse what it found in the file before.
func (o opened) Version() string { return o.file.Version }
