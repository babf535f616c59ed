package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

var errNoFolder = badInput("no output folder was named. Add --out DIR.")

// makeFolder makes an output folder, and finds out before any work whether it can be written to.
func makeFolder(dir string) error {
	if dir == "" {
		return errNoFolder
	}
	err := os.MkdirAll(dir, 0o777)
	if err == nil {
		var probe *os.File
		if probe, err = os.CreateTemp(dir, ".probe-*"); err == nil {
			err = errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
	}
	if err != nil {
		return badInput("%s: Nothing can be written there (%v). Choose another folder.", dir, err)
	}
	return nil
}

// below returns the path of name from dir, and whether it lies at or below that.
func below(dir, name string) (relative string, inside bool) {
	from, err := filepath.Abs(dir)
	to, nameErr := filepath.Abs(name)
	relative, relErr := filepath.Rel(from, to)
	return filepath.ToSlash(relative), errors.Join(err, nameErr, relErr) == nil && filepath.IsLocal(relative)
}

// checkKey keeps the key to a numbered result out of the folder that will be shared.
func checkKey(key, dir string, numbered bool) error {
	if key == "" {
		return nil
	}
	if !numbered {
		return badInput("--key gives the names behind a numbered result. Add --numbered.")
	}
	if _, inside := below(dir, key); inside {
		return badInput("%s: The key would lie among the results, and give their names away. Choose a place outside %s.", key, dir)
	}
	return makeFolder(filepath.Dir(key))
}

// writeFile replaces a file only once the new one is whole.
func writeFile(dir, name string, write func(io.Writer) error) error {
	target := filepath.Join(dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	partial := partialIn(filepath.Dir(target))
	err := create(partial, write)
	if err == nil {
		err = os.Rename(partial, target)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("writing %s: %w", target, err), os.RemoveAll(partial))
	}
	return nil
}

// partialIn returns the path of what this process is still writing in a folder.
func partialIn(dir string) string { return filepath.Join(dir, fmt.Sprintf(".partial-%d", os.Getpid())) }

func create(name string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}
