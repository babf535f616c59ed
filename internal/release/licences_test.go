package main

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestNoticesAreThoseOfTheCodeInUse(t *testing.T) {
	root, files := t.TempDir(), fstest.MapFS{}
	want := []string{"LICENSE.md", "THIRD_PARTY_LICENSES/Other-LICENSE", "used/COPYING"}
	for _, name := range append([]string{"license.go", "copyright/code.go", "used/deep/code.go", "unused/LICENSE", "bare/code.go"}, want...) {
		files[name] = &fstest.MapFile{Data: []byte(name)}
	}
	if err := os.CopyFS(root, files); err != nil {
		t.Fatal(err)
	}
	found, err := component{root: root, used: []string{filepath.Join(root, "used/deep")}}.notices()
	if got := slices.Sorted(maps.Keys(found)); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
	if _, err := (component{root: filepath.Join(root, "bare")}).notices(); err == nil {
		t.Error("code without a licence would be handed out")
	}
}

func TestAPackageWithoutALicenceFile(t *testing.T) {
	const header = "/* Copyright Bob. Under the Apache License, Version 2.0. */ code"
	for licence, want := range map[string]int{"MIT": 3, "UNLICENSED": 0} {
		root := t.TempDir()
		if err := os.CopyFS(root, fstest.MapFS{
			"package.json": {Data: []byte(`{"author": "Ada", "license": "` + licence + `"}`)}, "a.js": {Data: []byte(header)}, "b.js": {Data: []byte(header)},
		}); err != nil {
			t.Fatal(err)
		}
		found, err := component{root: root, isNpm: true}.notices()
		if len(found) != want || (err != nil) != (want == 0) {
			t.Fatalf("%s: got %d notices, %v", licence, len(found), err)
		}
		var all strings.Builder
		for _, f := range found {
			all.Write(f.data)
		}
		for _, text := range []string{"By Ada", "Copyright Bob", "END OF TERMS"} {
			if want > 0 && !strings.Contains(all.String(), text) {
				t.Errorf("the notices lack %q", text)
			}
		}
	}
}
