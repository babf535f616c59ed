package main

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"
)

func TestNoticesAreThoseOfTheCodeInUse(t *testing.T) {
	root, files := t.TempDir(), fstest.MapFS{}
	want := []string{"LICENSE.md", "THIRD_PARTY_LICENSES/Other-LICENSE", "used/COPYING"}
	for _, name := range append([]string{"license.go", "used/deep/code.go", "unused/LICENSE", "bare/code.go"}, want...) {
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
