package keep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/hack-pad/hackpadfs"

	"brainstates/core/study"
)

// Keeper writes the one study that a tab has open. Files and packs of tasks are only ever
// written under new names, and the manifest is replaced after them. So a kill or a full
// disk leaves the study as it was last saved, with every task that has finished since.
type Keeper struct {
	shelf  Shelf
	id     string
	memory Memory
	failed func(error)

	mu      sync.Mutex
	fsys    fs.FS // nil while nothing is stored
	release func()
	closed  bool
	stored  manifest
	result  *study.Result // that of the stored manifest
	tasks   *Tasks
}

// chunks returns the names under which a file is stored.
func (e entry) chunks() (names []string) {
	for i := int64(0); i*chunkSize < e.Size; i++ {
		names = append(names, fmt.Sprint("file-", e.Version, "-", i))
	}
	return names
}

// Save stores what has changed. progress is told of each file.
func (k *Keeper) Save(ctx context.Context, s Study, progress func(done, total int)) (err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.closed {
		return context.Canceled
	}
	if k.fsys == nil {
		var free bool
		k.release, free = k.shelf.Lock(k.id)
		if !free {
			return errInUse
		}
		k.fsys, err = k.shelf.Open(k.id)
	}
	if err == nil {
		err = k.save(ctx, s, progress)
	}
	if err != nil && k.stored.Format == 0 {
		_ = k.erase() // or else the next list of studies does
	} else {
		k.tidy()
	}
	return explain(err)
}

func (k *Keeper) save(ctx context.Context, s Study, progress func(done, total int)) error {
	sums, done := map[string]uint32{}, 0
	for _, e := range k.stored.Files {
		sums[e.Version] = e.CRC
	}
	var known *entry
	if s.Result == k.result {
		known = k.stored.Result
	}
	m, err := s.describe(known, k.memory, func(e entry, r io.Reader) (uint32, error) {
		done++
		sum, found := sums[e.Version]
		if found {
			return sum, nil
		}
		for i, name := range e.chunks() {
			chunk := make([]byte, min(chunkSize, e.Size-int64(i)*chunkSize))
			if _, err := io.ReadFull(r, chunk); err != nil {
				return 0, fmt.Errorf("%s: %w", path.Base(e.Path), err)
			}
			if err := cmp.Or(ctx.Err(), writeFile(k.fsys, name, chunk)); err != nil {
				return 0, err
			}
			sum = crc32.Update(sum, crc32.IEEETable, chunk)
		}
		progress(done, len(s.Files)+1)
		return sum, nil
	})
	if err != nil {
		return err
	}
	k.follow(s.Tasks)
	if err := s.Tasks.flush(); err != nil {
		return err
	}
	m.Saved = time.Now().Format("2006-01-02 15:04")
	if err := commit(k.fsys, m); err != nil {
		return err
	}
	k.stored, k.result = m, s.Result
	return nil
}

// follow has these tasks written from now on, and no longer any others.
func (k *Keeper) follow(tasks *Tasks) {
	if k.tasks != nil && k.tasks != tasks {
		k.tasks.detach()
	}
	k.tasks = tasks
	if tasks != nil {
		tasks.attach(k.fsys, func(err error) { k.failed(explain(err)) })
	}
}

// tidy removes what the manifest does not name. What it misses, a later call finds.
func (k *Keeper) tidy() {
	named := map[string]bool{manifestName: true}
	for _, e := range append([]entry{*cmp.Or(k.stored.Result, &entry{})}, k.stored.Files...) {
		for _, name := range e.chunks() {
			named[name] = true
		}
	}
	stored, _ := fs.ReadDir(k.fsys, ".")
	for _, file := range stored {
		if name := file.Name(); !named[name] && !strings.HasPrefix(name, k.stored.Tasks.prefix()) && !strings.HasPrefix(name, k.tasks.set.prefix()) {
			_ = hackpadfs.Remove(k.fsys, name)
		}
	}
}

// Close lets another tab have the study, once the last tasks are written.
func (k *Keeper) Close() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.tasks != nil {
		_ = k.tasks.flush() // those have not counted as finished
	}
	k.follow(nil)
	k.closed = true
	k.unlock()
}

// Erase removes the study, and closes its keeper.
func (k *Keeper) Erase() error {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.closed = true
	return k.erase()
}

func (k *Keeper) erase() error {
	k.follow(nil)
	defer k.unlock()
	if err := k.shelf.Erase(k.id); err != nil {
		return errors.Join(errors.New("It could not be erased. Clear this site’s data in the browser’s settings."), err)
	}
	return nil
}

func (k *Keeper) unlock() {
	if k.release != nil {
		k.release()
	}
	k.fsys, k.release = nil, nil
}
