package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"brainstates/core/cohort"
	"brainstates/core/pool"
)

// input holds the flags that say how files are read.
type input struct {
	options       cohort.Options
	events, nodes string
	tr            float64
}

func newInput(f *flags) *input {
	in := &input{}
	f.StringVar(&in.options.Layout, "layout", "", "the `layout` of the values: frames-by-nodes or nodes-by-frames (default: guessed, with a notice)")
	f.StringVar(&in.options.Header, "header", "", "`yes|no`: whether text files begin with a row of names (default: guessed)")
	f.StringVar(&in.events, "events", "", "a BIDS events `file`, if it is not among the paths")
	f.StringVar(&in.nodes, "nodes", "", "a `file` of the nodes' names and MNI coordinates, if it is not among the paths")
	f.Func("tr", "`seconds` between frames; never assumed", func(value string) (err error) {
		if in.tr, err = strconv.ParseFloat(value, 64); err != nil || !(in.tr > 0) {
			return errors.New("give the TR in seconds, such as 0.72")
		}
		return nil
	})
	return in
}

func (in *input) read(ctx context.Context, paths []string, p *pool.Pool, c console) (*cohort.Cohort, error) {
	if len(paths) == 0 {
		return nil, badInput("no input was named. Give the files or folders that hold the time series.")
	}
	for _, side := range []string{in.events, in.nodes} {
		if side != "" {
			paths = append(paths, side)
		}
	}
	fsys, inside, err := mount(paths)
	if err != nil {
		return nil, err
	}
	bar := newBar(c.log, "Reading")
	defer bar.close()
	in.options.Pool, in.options.Progress = p, bar.show
	read, err := cohort.Read(ctx, fsys, inside, in.options)
	if err != nil {
		return nil, badInput("%w.", err)
	}
	switch {
	case in.events != "" && len(read.Events()) == 0:
		err = badInput("%s: It gives no events. Name one table with the columns onset and duration, in seconds.", in.events)
	case in.nodes != "" && len(read.Runs()) > 0 && read.Coordinates() == nil:
		err = badInput("%s: It does not place the nodes. Name one table with the columns name, x, y and z, and a row for each node.", in.nodes)
	default:
		return read.WithTR(in.tr), nil
	}
	bar.close()
	printNotices(c, read.Notices())
	return nil, err
}

// mount returns the drive that holds the paths, and where they lie on it.
func mount(paths []string) (fsys fs.FS, inside []string, err error) {
	absolute := make([]string, len(paths))
	for i, name := range paths {
		if _, err := os.Stat(name); err != nil {
			return nil, nil, badInput("%s: It cannot be opened (%v). Check the path.", name, errors.Unwrap(err))
		}
		if absolute[i], err = filepath.Abs(name); err != nil {
			return nil, nil, err
		}
	}
	root := driveOf(absolute[0])
	for i, name := range absolute {
		relative, err := filepath.Rel(root, name)
		if err != nil {
			return nil, nil, badInput("%s: It is on another drive than %s. Put the input on one drive.", paths[i], paths[0])
		}
		inside = append(inside, filepath.ToSlash(relative))
	}
	return os.DirFS(root), inside, nil
}

func driveOf(absolute string) string {
	return filepath.VolumeName(absolute) + string(filepath.Separator)
}

// printNotices prints the notices, and returns how many files were refused.
func printNotices(c console, notices []cohort.Notice) (refused int) {
	for _, notice := range notices {
		say(c.log, "%s: %s", notice.Level, notice.Message)
		if notice.Level == cohort.Error {
			refused++
		}
	}
	return refused
}
