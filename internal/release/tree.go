package main

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"strings"
)

// file is all that a release keeps of one.
type file struct {
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// tree maps paths with forward slashes to files.
type tree map[string]file

func joined(trees ...tree) tree {
	all := tree{}
	for _, t := range trees {
		maps.Copy(all, t)
	}
	return all
}

// readFiles reads each source into the tree, under its key.
func readFiles(sources map[string]string) (tree, error) {
	files := tree{}
	for name, source := range sources {
		data, err := os.ReadFile(source)
		if err != nil {
			return nil, err
		}
		files[name] = file{data: data}
	}
	return files, nil
}

// readFolder reads the files below a folder, and puts the prefix before their names.
// It passes over hidden ones, which file managers and editors leave behind.
func readFolder(dir, prefix string) (tree, error) {
	sources := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.Contains("/"+name, "/.") {
			sources[prefix+name] = path.Join(dir, name)
		}
		return err
	})
	if err != nil {
		return nil, &fs.PathError{Op: "read", Path: dir, Err: err}
	}
	return readFiles(sources)
}
