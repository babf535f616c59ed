package study

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"path"

	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
)

// Open reads a result.json of this or an earlier release, and checks that its parts
// fit together.
func Open(ctx context.Context, fsys fs.FS, name string) (*Result, error) {
	r := &Result{}
	text, err := storage.Stream(ctx, fsys, name)
	if err == nil {
		err = result.ReadJSON(r, text)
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

// check finds whatever would send a reader of the result out of bounds. Each step may rely on the parts before its own.
func check(r *Result) error {
	key := cmp.Or(
		result.Unless(r.Format == result.Format, "format"),
		result.Unless(len(r.Settings.Check(nil)) == 0, "settings"),
		result.Unless(r.TR >= 0, "tr"),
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
