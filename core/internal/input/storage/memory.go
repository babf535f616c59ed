package storage

import (
	"bytes"
	"io/fs"
	"path"
	"time"
)

// Memory is a file system of files that are held in memory, in front of any others.
type Memory struct {
	Files map[string][]byte
	// Behind, if set, has all other names.
	Behind fs.FS
}

// Open implements [fs.FS].
func (m Memory) Open(name string) (fs.File, error) {
	if data, found := m.Files[name]; found {
		return heldFile{bytes.NewReader(data), name}, nil
	}
	if m.Behind == nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return m.Behind.Open(name)
}

// heldFile is both an open file and its own FileInfo.
type heldFile struct {
	*bytes.Reader
	name string
}

func (f heldFile) Stat() (fs.FileInfo, error) { return f, nil }
func (f heldFile) Close() error               { return nil }
func (f heldFile) Name() string               { return path.Base(f.name) }
func (f heldFile) Mode() fs.FileMode          { return 0o444 }
func (f heldFile) ModTime() time.Time         { return time.Time{} }
func (f heldFile) IsDir() bool                { return false }
func (f heldFile) Sys() any                   { return nil }
