package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"brainstates/core/report"
)

// The marker lies in the folder only while files are swapped. After its text it lists those of
// both results, so that a later command can clear them.
const (
	markerName = "INCOMPLETE.txt"
	markerText = `The result in this folder is incomplete. brainstates was killed while it replaced an earlier one.
Do not use these files. Run the command again, and it will replace them:

`
)

// move is one renaming of a file.
type move struct{ from, to string }

// replace writes the new result aside, and then swaps it in. After an error the folder is as it was.
// key, unless it is empty, is the path for the key of a numbered result.
func (f *resultFolder) replace(ctx context.Context, r report.Report, key string) error {
	return f.replaceFiles(ctx, r.Files(), report.File{Name: key, Write: r.WriteKey})
}

func (f *resultFolder) replaceFiles(ctx context.Context, files []report.File, key report.File) (err error) {
	if describesOtherData(f.dir) {
		files = slices.DeleteFunc(slices.Clone(files), func(file report.File) bool { return file.Name == descriptionName })
	}
	aside := partialIn(f.dir)
	defer func() { err = errors.Join(err, os.RemoveAll(aside)) }()
	names := slices.Clone(f.earlier)
	for _, file := range files {
		names = append(names, file.Name)
	}
	names = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(names))), func(name string) bool { return name == markerName })
	marker := report.File{Name: markerName, Write: func(w io.Writer) error {
		_, err := io.WriteString(w, markerText+strings.Join(names, "\n")+"\n")
		return err
	}}
	for _, file := range append(files, marker) {
		if err := errors.Join(ctx.Err(), create(filepath.Join(aside, "new", file.Name), file.Write)); err != nil {
			return f.unchanged(err)
		}
	}
	moves, err := f.plan(aside, names, files)
	if err != nil {
		return err
	}
	if key.Name != "" {
		partial := partialIn(filepath.Dir(key.Name))
		defer func() { err = errors.Join(err, os.RemoveAll(partial)) }()
		if err := create(partial, key.Write); err != nil {
			return f.unchanged(err)
		}
		moves = append(moves, move{partial, key.Name})
	}
	if err := errors.Join(ctx.Err(), f.checkShareable()); err != nil {
		return err
	}
	return f.swap(move{filepath.Join(aside, "new", markerName), f.path(markerName)}, moves)
}

func (f *resultFolder) unchanged(cause error) error {
	return fmt.Errorf("%s: The result could not be written (%w). The folder is as it was. Make room or choose another folder, and run again.", f.dir, cause)
}

// plan returns the moves that take the named files out and bring the new ones in. result.json and
// report.html leave first and come last, so that they never stand beside another result's files.
func (f *resultFolder) plan(aside string, names []string, files []report.File) (moves []move, err error) {
	fronts := []string{"result.json", "report.html"}
	for i, name := range slices.Concat(fronts, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(fronts, name) })) {
		info, err := os.Lstat(f.path(name))
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, f.unchanged(err)
		case info.IsDir():
			return nil, badInput("%s: It is a folder, and the result has a file of that name. Move it, or choose another place for the result.", f.path(name))
		default:
			moves = append(moves, move{f.path(name), filepath.Join(aside, fmt.Sprint("old-", i))})
		}
	}
	for _, file := range slices.Backward(files) { // whose first two are those
		moves = append(moves, move{filepath.Join(aside, "new", file.Name), f.path(file.Name)})
	}
	return moves, nil
}

// swap makes the moves under the marker, or else undoes them. It is quick, and no signal stops it.
func (f *resultFolder) swap(marker move, moves []move) error {
	wasIncomplete := slices.Contains(f.earlier, markerName)
	if err := f.rename(marker.from, marker.to); err != nil {
		return f.unchanged(err)
	}
	defer func() {
		for _, folder := range f.ownFolders() {
			if info, err := os.Lstat(f.path(folder)); err == nil && info.IsDir() {
				_ = os.Remove(f.path(folder)) // only an empty one goes
			}
		}
	}()
	for done, m := range moves {
		err := os.MkdirAll(filepath.Dir(m.to), 0o777)
		if err == nil {
			err = f.rename(m.from, m.to)
		}
		if err == nil {
			continue
		}
		for _, m := range slices.Backward(moves[:done]) {
			if undoErr := f.rename(m.to, m.from); undoErr != nil {
				return fmt.Errorf("%s: The result there is incomplete (%w), as %s says. Run the command again.", f.dir, err, markerName)
			}
		}
		if !wasIncomplete {
			err = errors.Join(err, os.Remove(marker.to))
		}
		return f.unchanged(err)
	}
	return os.Remove(marker.to)
}
