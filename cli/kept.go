package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"brainstates/internal/keep"
)

// parse returns the paths among the arguments. If that is a study file, its choices take the place of the defaults.
func (in *input) parse(ctx context.Context, f *flags, args []string, c console) ([]string, error) {
	paths, err := f.parse(args, c)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(paths, keep.IsFile)
	if at < 0 {
		return paths, in.chosen.applyTo(&in.options)
	}
	if len(paths) > 1 || len(in.sideFiles()) > 0 {
		return nil, badInput("%s: A study file holds all its input. Name it alone, or unpack it like a zip and name its folder \"files\" with the others.", paths[at])
	}
	s, err := openStudy(ctx, paths[at])
	if err != nil {
		return nil, badInput("%s: %w", paths[at], err)
	}
	in.study, in.options = &s, s.Reading.Options()
	in.options.TR = cmp.Or(s.TR, in.options.TR)
	return paths, in.chosen.applyTo(&in.options)
}

func openStudy(ctx context.Context, name string) (keep.Study, error) {
	file, err := os.Open(name)
	if err != nil {
		return keep.Study{}, badInput("It cannot be opened (%v). Check the path.", errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }() // it was only read
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return keep.Study{}, err
	}
	// A page's tasks are those of another build, so all is computed here.
	return keep.Import(ctx, io.NewSectionReader(file, 0, size), keep.Heap("command"), func(int, int) {})
}
