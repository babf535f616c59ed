package testkit

import (
	"errors"
	"io/fs"
	"maps"
	"slices"
	"sync"

	"github.com/hack-pad/hackpadfs"
	"github.com/hack-pad/hackpadfs/mem"
)

// Shelf stands in for a browser's storage of studies.
type Shelf struct {
	mu      sync.Mutex
	studies map[string]*mem.FS
	locks   map[string]bool
	writes  int // that are left, or -1
	dead    bool
}

// NewShelf returns an empty one.
func NewShelf() *Shelf {
	return &Shelf{studies: map[string]*mem.FS{}, locks: map[string]bool{}, writes: -1}
}

// FailAfter lets so many more writes succeed, or with -1 all. If the tab is dead by then,
// nothing can be removed either. Otherwise the disk is full.
func (s *Shelf) FailAfter(writes int, dead bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.writes, s.dead = writes, dead
}

// Restarted returns the shelf as another tab sees it once this one is killed.
func (s *Shelf) Restarted() *Shelf {
	s.FailAfter(0, true)
	s.mu.Lock()
	defer s.mu.Unlock()
	next := NewShelf()
	next.studies = maps.Clone(s.studies)
	return next
}

func (s *Shelf) write(removes bool, do func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.writes == 0 && (s.dead || !removes) {
		return errors.New("QuotaExceededError")
	}
	if s.writes > 0 {
		s.writes--
	}
	return do()
}

// IDs lists the studies.
func (s *Shelf) IDs() ([]string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Sorted(maps.Keys(s.studies)), nil
}

// Open returns a study's files.
func (s *Shelf) Open(id string) (_ fs.FS, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.studies[id] == nil {
		s.studies[id], err = mem.NewFS()
	}
	return disk{s.studies[id], s}, err
}

// Erase removes a study.
func (s *Shelf) Erase(id string) error {
	return s.write(true, func() error {
		delete(s.studies, id)
		return nil
	})
}

// Lock takes a study's lock, if it is free.
func (s *Shelf) Lock(id string) (release func(), free bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	free, s.locks[id] = !s.locks[id], true
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.locks, id)
	}, free
}

type disk struct {
	*mem.FS
	shelf *Shelf
}

// WriteFile takes two writes, as in a browser: the first leaves the file empty.
func (d disk) WriteFile(name string, data []byte, mode fs.FileMode) error {
	if err := d.shelf.write(false, func() error { return hackpadfs.WriteFullFile(d.FS, name, nil, mode) }); err != nil {
		return err
	}
	return d.shelf.write(false, func() error { return hackpadfs.WriteFullFile(d.FS, name, data, mode) })
}

func (d disk) Rename(from, to string) error {
	return d.shelf.write(false, func() error { return d.FS.Rename(from, to) })
}

func (d disk) Remove(name string) error {
	return d.shelf.write(true, func() error { return d.FS.Remove(name) })
}
