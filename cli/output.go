package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"brainstates/core/report"
	"brainstates/core/study"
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

// earlierFiles names the files of the result that a folder holds, if any.
func earlierFiles(ctx context.Context, dir string) (names []string) {
	if earlier, err := study.Open(ctx, os.DirFS(dir), "result.json"); err == nil {
		for _, file := range (report.Report{Result: earlier}).Files() {
			names = append(names, file.Name)
		}
	}
	return names
}

// writeReport writes a result's files. It first removes the earlier ones
// that it would not replace, lest they pass for part of the new result.
func writeReport(ctx context.Context, dir string, r report.Report, earlier []string) error {
	files, fresh := r.Files(), map[string]bool{}
	for _, file := range files {
		fresh[file.Name] = true
	}
	for _, name := range earlier {
		if fresh[name] {
			continue
		}
		if err := os.Remove(filepath.Join(dir, filepath.FromSlash(name))); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	for _, file := range files {
		if err := errors.Join(ctx.Err(), writeFile(dir, file.Name, file.Write)); err != nil {
			return err
		}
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
