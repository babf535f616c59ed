package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// makeFolder makes an output folder, and finds out before any work whether it can be written to.
func makeFolder(dir string) error {
	if dir == "" {
		return badInput("no output folder was named. Add --out DIR.")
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

// writeFile replaces a file only once the new one is whole.
func writeFile(dir, name string, write func(io.Writer) error) error {
	target := filepath.Join(dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	partial := filepath.Join(filepath.Dir(target), fmt.Sprintf(".partial-%d", os.Getpid()))
	file, err := os.Create(partial)
	if err != nil {
		return err
	}
	if err = errors.Join(write(file), file.Close()); err == nil {
		err = os.Rename(partial, target)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("writing %s: %w", target, err), os.Remove(partial))
	}
	return nil
}
