package main

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/words"
)

// resultFolder is the folder of --out. It holds one whole result, and the user's other files.
type resultFolder struct {
	dir string
	// earlier names the files of the result that it holds.
	earlier []string
	// numbered says that it may hold nothing else, since it is to be shared.
	numbered bool
	rename   func(from, to string) error
}

// leftover matches what a killed command leaves behind.
var leftover = regexp.MustCompile(`^\.(partial|probe)-\d+$`)

// openResultFolder makes the folder, clears what a kill has left in it, and finds out what it holds.
func openResultFolder(ctx context.Context, dir string, numbered bool) (*resultFolder, error) {
	if err := makeFolder(dir); err != nil {
		return nil, err
	}
	f := &resultFolder{dir: dir, numbered: numbered, rename: os.Rename}
	if result, err := study.Open(ctx, os.DirFS(dir), "result.json"); err == nil {
		for _, file := range (report.Report{Result: result}).Files() {
			f.earlier = append(f.earlier, file.Name)
		}
	}
	if marker, err := os.ReadFile(f.path(markerName)); err == nil {
		if list, isOurs := strings.CutPrefix(string(marker), markerText); isOurs {
			f.earlier = append(f.earlier, slices.DeleteFunc(strings.Split(list, "\n"), func(name string) bool { return !filepath.IsLocal(name) })...)
			f.earlier = append(f.earlier, markerName)
		}
	}
	if describesOtherData(dir) {
		f.earlier = slices.DeleteFunc(f.earlier, func(name string) bool { return name == descriptionName })
	}
	for _, folder := range append(f.ownFolders(), ".") {
		entries, _ := os.ReadDir(f.path(folder)) // it need not exist
		for _, entry := range entries {
			if !leftover.MatchString(entry.Name()) {
				continue
			}
			if err := os.RemoveAll(f.path(path.Join(folder, entry.Name()))); err != nil {
				return nil, err
			}
		}
	}
	return f, errors.Join(ctx.Err(), f.checkShareable())
}

const descriptionName = "dataset_description.json"

// describesOtherData reports whether the folder has a BIDS description of the user's own, which must stay.
func describesOtherData(dir string) bool {
	text, err := os.ReadFile(filepath.Join(dir, descriptionName))
	return err == nil && !bytes.Contains(text, []byte(`"Name": "Results of brainstates"`))
}

func (f *resultFolder) path(name string) string {
	return filepath.Join(f.dir, filepath.FromSlash(name))
}

// ownFolders returns those that results have, whether they exist or not.
func (f *resultFolder) ownFolders() []string {
	folders := []string{"tables", "figures", "brainnet", "circos"}
	for _, name := range f.earlier {
		if folder := path.Dir(name); folder != "." && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// checkShareable refuses to put a numbered result beside anything that the new result would not remove.
func (f *resultFolder) checkShareable() error {
	if !f.numbered {
		return nil
	}
	var others []string
	folders := append(f.ownFolders(), ".")
	err := fs.WalkDir(os.DirFS(f.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains(folders, name), !entry.IsDir() && slices.Contains(f.earlier, name):
			return nil
		case name != filepath.Base(partialIn(f.dir)):
			others = append(others, name)
		}
		if entry.IsDir() {
			return fs.SkipDir
		}
		return nil
	})
	if others != nil {
		return badInput("%s: It holds %s, which may give names away and would lie beside the numbered result. Choose a new folder, or empty this one.",
			f.dir, words.List(others, 3))
	}
	return err
}
