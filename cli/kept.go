package main

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"slices"

	"brainstates/core/cohort"
	"brainstates/internal/keep"
)

// parse returns the paths among the arguments. If that is a study file, its choices take
// the place of the flags' defaults, and adopt is given it to do likewise.
func (in *input) parse(ctx context.Context, f *flags, args []string, c console, adopt func(keep.Setup)) ([]string, error) {
	paths, err := f.parse(args, c)
	at := slices.IndexFunc(paths, keep.IsFile)
	if err != nil || at < 0 {
		return paths, err
	}
	if len(paths) > 1 || in.events+in.nodes+in.confounds+in.participants+in.atlas+in.spheres+in.peaks != "" {
		return nil, badInput("%s: A study file holds all its input. Name it alone, or unpack it like a zip and name its folder \"files\" with the others.", paths[at])
	}
	s, err := openStudy(ctx, paths[at])
	if err != nil {
		return nil, badInput("%s: %w", paths[at], err)
	}
	in.study, in.options = &s, s.Reading.Options()
	in.options.For, in.options.Select = map[string]cohort.Choices{}, map[string]string{}
	maps.Copy(in.options.For, s.Reading.For)
	maps.Copy(in.options.Select, s.Reading.Select)
	if s.TR > 0 {
		in.options.TR = s.TR
	}
	adopt(s.Setup)
	return f.parse(args, c)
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
