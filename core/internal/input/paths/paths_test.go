package paths

import (
	"maps"
	"path"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestOnlyFoldersThatTellApartAreKept(t *testing.T) {
	want := map[string]string{
		"home/ada/func/ts": "ada/ts", "home/bob/func/ts": "bob/ts", "home/ada/func/motion": "motion",
		"x/1/f/rest": "x/1/rest", "y/1/f/rest": "y/1/rest", "y/2/f/rest": "2/rest",
		"data/a": "a", "old/copy/data/a": "copy/a",
	}
	if got := Shorten(slices.Collect(maps.Keys(want))); !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestNamesAreDistinctAndHideTheSharedFolder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		paths := rapid.SliceOf(rapid.StringMatching(`home/secret(/[abc]){1,4}/[xy]`)).Draw(t, "paths")
		owners := map[string]string{}
		for p, name := range Shorten(paths) {
			if owners[name] != "" || path.Base(name) != path.Base(p) || name[0] == 'h' {
				t.Errorf("%s is named %s, like %q", p, name, owners[name])
			}
			owners[name] = p
		}
	})
}
