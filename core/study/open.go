package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
)

// Open reads a result.json of this or an earlier release, and checks that its parts
// fit together. docs/keeping.md has the limits on its size.
func Open(ctx context.Context, fsys fs.FS, name string) (*Result, error) {
	r := &Result{}
	err := read(ctx, fsys, name, r)
	if limit, exceeded := errors.AsType[result.TooLarge](err); exceeded {
		return nil, fmt.Errorf("%s: It is too large to open, with %w. If brainstates wrote it, analyse fewer runs at a time.", path.Base(name), limit)
	}
	if r.Format > result.Format {
		return nil, fmt.Errorf(
			"%s: It has format %d, from a newer release of brainstates than this one (%s). Open it with that release.",
			path.Base(name),
			r.Format,
			Version,
		)
	}
	if err == nil {
		err = check(r)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: It is no whole result of brainstates (%w). Copy it again, or repeat the analysis.", path.Base(name), err)
	}
	return r, nil
}

func read(ctx context.Context, fsys fs.FS, name string, into *Result) error {
	file, problem := storage.OpenOnce(fsys, name)
	if problem != nil {
		return problem
	}
	if file.Size > result.MostBytes {
		return result.TooLarge(fmt.Sprintf("over %d GB", result.MostBytes>>30))
	}
	if err := result.CheckSize(file.Stream(ctx)); err != nil {
		return err
	}
	return result.ReadJSON(into, file.Stream(ctx))
}

// No scanner comes near these seconds. They keep the times on an axis finite and apart.
const shortestTR, longestTime = 1e-9, 1e12

func isTimed(e cohort.Event) bool {
	return math.Abs(e.Onset) < longestTime && e.Duration >= 0 && e.Duration < longestTime
}

// check finds whatever would send a reader of the result out of bounds. Each step may rely on the parts before its own.
func check(r *Result) error {
	key := cmp.Or(
		result.Unless(r.Format == result.Format, "format"),
		result.Unless(len(r.Settings.Check(nil)) == 0, "settings"),
		result.Unless(r.TR == 0 || (r.TR >= shortestTR && r.TR < longestTime), "tr"),
		result.Unless(result.All(r.Events, isTimed), "events"),
		result.Unless(len(r.Nodes) >= 2, "nodes"),
		result.Unless(r.Coordinates == nil || len(r.Coordinates) == len(r.Nodes), "coordinates"))
	for _, s := range step.All() {
		if key == "" && s.Unsound != nil {
			key = s.Unsound(r)
		}
	}
	if key != "" {
		return fmt.Errorf("its %q does not fit the rest", key)
	}
	return nil
}
