package keep

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/hack-pad/hackpadfs"

	"brainstates/internal/filemap"
)

// Shelf is where studies are kept, each in a file system of its own, which must take
// writes as hackpadfs defines them and rename a file atomically.
type Shelf interface {
	// IDs stores nothing.
	IDs() ([]string, error)
	// Open makes the file system if there is none.
	Open(id string) (fs.FS, error)
	// Erase removes it whole, or not at all.
	Erase(id string) error
	// Lock holds until release is called, or the tab is gone. It does not wait.
	Lock(id string) (release func(), free bool)
}

var (
	errInUse = errors.New("It is open in another tab or window. Close it there, and try again.")
	errGone  = errors.New("It has been erased in another tab.")
)

// Summary is a study in a list.
type Summary struct {
	ID, Name, Saved    string
	Files              int
	Size               int64
	Running, HasResult bool
	// Problem is why it will not open, or nil.
	Problem error
}

// List returns the studies, the last saved first. It erases what is left of any whose
// first saving was cut off, and counts those.
func List(shelf Shelf) (all []Summary, cutOff int, err error) {
	ids, err := shelf.IDs()
	for _, id := range ids {
		_, m, problem := readManifest(shelf, id)
		if errors.Is(problem, fs.ErrNotExist) {
			if sweep(shelf, id) {
				cutOff++
			}
			continue
		}
		s := Summary{id, cmp.Or(m.Name, "A study without a name"), m.Saved, len(m.Files), 0, m.Running, m.Result != nil, problem}
		for _, e := range m.Files {
			s.Size += e.Size
		}
		all = append(all, s)
	}
	slices.SortFunc(all, func(a, b Summary) int { return cmp.Or(strings.Compare(b.Saved, a.Saved), strings.Compare(a.ID, b.ID)) })
	return all, cutOff, err
}

// sweep erases a study that has no manifest, unless a tab is still saving it.
func sweep(shelf Shelf, id string) (erased bool) {
	release, free := shelf.Lock(id)
	if !free {
		return false
	}
	defer release()
	_, _, err := readManifest(shelf, id)
	return errors.Is(err, fs.ErrNotExist) && shelf.Erase(id) == nil
}

func readManifest(shelf Shelf, id string) (fsys fs.FS, m manifest, err error) {
	var data []byte
	if fsys, err = shelf.Open(id); err == nil {
		data, err = fs.ReadFile(fsys, manifestName)
	}
	if err != nil {
		return nil, m, fmt.Errorf("The browser cannot read it (%w). Reload the page, and try again.", err)
	}
	m, err = parseManifest(data)
	return fsys, m, err
}

// take locks a study that exists.
func take(shelf Shelf, id string) (release func(), err error) {
	release, free := shelf.Lock(id)
	if !free {
		return nil, errInUse
	}
	if ids, err := shelf.IDs(); !slices.Contains(ids, id) {
		release()
		return nil, cmp.Or(err, errGone)
	}
	return release, nil
}

// Erase removes a study that no tab has open.
func Erase(shelf Shelf, id string) error {
	release, err := take(shelf, id)
	if errors.Is(err, errGone) {
		return nil
	} else if err != nil {
		return err
	}
	defer release()
	return shelf.Erase(id)
}

// Rename renames a study that no tab has open.
func Rename(shelf Shelf, id, name string) error {
	release, err := take(shelf, id)
	if err != nil {
		return err
	}
	defer release()
	fsys, m, err := readManifest(shelf, id)
	if err != nil {
		return err
	}
	m.Name = name
	return explain(commit(fsys, m))
}

// Open loads a study, and holds it until its keeper is closed. failed is told when a
// finished task could not be written.
func Open(ctx context.Context, shelf Shelf, id string, host Host, progress func(done, total int), failed func(error)) (k *Keeper, s Study, err error) {
	release, err := take(shelf, id)
	if err != nil {
		return nil, s, err
	}
	defer func() {
		if err != nil {
			release()
		}
	}()
	fsys, m, err := readManifest(shelf, id)
	if err != nil {
		return nil, s, err
	}
	if s, err = m.load(ctx, host, progress, func(w io.Writer, e entry) error {
		for _, name := range e.chunks() {
			data, err := fs.ReadFile(fsys, name)
			if err != nil {
				return err
			}
			_, _ = w.Write(data) // it is in memory
		}
		return nil
	}); err != nil {
		return nil, s, err
	}
	stored, err := fs.ReadDir(fsys, ".")
	if err != nil {
		return nil, s, damaged("its list of files", err)
	}
	for _, file := range stored {
		if strings.HasPrefix(file.Name(), s.Tasks.set.prefix()) {
			data, _ := fs.ReadFile(fsys, file.Name()) // what is not whole is computed again
			s.Tasks.index(file.Name(), unpack(data))
		}
	}
	k = &Keeper{shelf: shelf, id: id, memory: host, failed: failed, fsys: fsys, release: release, stored: m, result: s.Result}
	k.follow(s.Tasks)
	return k, s, nil
}

// New returns the keeper of a study that is not stored until it is saved.
func New(shelf Shelf, memory Memory, failed func(error)) *Keeper {
	return &Keeper{shelf: shelf, id: filemap.NewID(), memory: memory, failed: failed}
}

// commit replaces the manifest at one stroke. An interrupted overwrite would leave it empty.
func commit(fsys fs.FS, m manifest) error {
	data, err := json.Marshal(m)
	if err == nil {
		err = writeFile(fsys, manifestName+".new", data)
	}
	if err != nil {
		return err
	}
	return hackpadfs.Rename(fsys, manifestName+".new", manifestName)
}

func writeFile(fsys fs.FS, name string, data []byte) error {
	return hackpadfs.WriteFullFile(fsys, name, data, 0o600)
}

// explain puts a failed write in the user's terms.
func explain(err error) error {
	switch {
	case err == nil, errors.Is(err, context.Canceled):
		return err
	case strings.Contains(strings.ToLower(err.Error()), "quota"):
		return errors.New("The browser has no space left for it. Erase another study or free some disk space, or export this one as a file.")
	}
	return fmt.Errorf("It could not be stored (%w). Check the free disk space, or export it as a file.", err)
}
