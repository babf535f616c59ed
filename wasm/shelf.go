//go:build js && wasm

package main

import (
	"context"
	"io/fs"
	"strings"
	"syscall/js"

	"github.com/hack-pad/go-indexeddb/idb"
	"github.com/hack-pad/hackpadfs/indexeddb"

	"brainstates/internal/keep"
)

// studyPrefix and an id name a study's database, and its lock.
const studyPrefix = "brainstates-study-"

// shelf keeps each study in an IndexedDB database of its own, which the browser erases
// whole. It holds those that are open. The app uses it from one goroutine at a time.
type shelf map[string]fs.FS

// newShelf returns nil and the reason where studies cannot be kept safely.
func newShelf() (keep.Shelf, string) {
	switch {
	case js.Global().Get("location").Get("protocol").String() == "file:":
		return nil, "A page that is opened from a file keeps nothing, since other local pages could read it."
	case !locks().Truthy():
		return nil, "Keeping needs an address that begins with https, or localhost."
	case !js.Global().Get("indexedDB").Truthy() || !js.Global().Get("indexedDB").Get("databases").Truthy():
		return nil, "This browser cannot keep studies."
	}
	return shelf{}, ""
}

func (shelf) IDs() (ids []string, err error) {
	databases, err := await(js.Global().Get("indexedDB").Call("databases"))
	if err != nil {
		return nil, err
	}
	for i := range databases.Length() {
		if id, ours := strings.CutPrefix(databases.Index(i).Get("name").String(), studyPrefix); ours {
			ids = append(ids, id)
		}
	}
	return ids, nil
}

func (s shelf) Open(id string) (fs.FS, error) {
	if s[id] == nil {
		fsys, err := indexeddb.NewFS(context.Background(), studyPrefix+id, indexeddb.Options{})
		if err != nil {
			return nil, err
		}
		s[id] = fsys
	}
	return s[id], nil
}

// Erase needs no closing first: every tab's connection closes itself when asked to.
func (s shelf) Erase(id string) error {
	delete(s, id)
	request, err := idb.Global().DeleteDatabase(studyPrefix + id)
	if err != nil {
		return err
	}
	return request.Await(context.Background())
}

func (shelf) Lock(id string) (func(), bool) { return tryLock(studyPrefix + id) }
