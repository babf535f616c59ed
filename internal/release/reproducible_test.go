//go:build validate

package main

import (
	"archive/zip"
	"bytes"
	"debug/buildinfo"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"testing"
)

// The second build has another path, time, umask, time zone and user name, settings of
// its own for Go, an empty build cache, and no git.
func TestReleaseIsReproducible(t *testing.T) {
	url, first, second := publish(t), filepath.Join(t.TempDir(), "first"), filepath.Join(t.TempDir(), "somewhere", "far else")
	run(t, ".", "sh", "-c", `umask 022 && git clone --quiet "$0" "$1" && cd "$1" && make dist`, url, first)
	run(t, ".", "sh", "-c", `umask 077 && git clone --quiet "$0" "$1" && cd "$1" && rm -rf .git &&
		TZ=Asia/Tokyo USER=other LOGNAME=other CGO_ENABLED=1 GOAMD64=v2 GOFLAGS=-tags=other GOCACHE="$2" make dist`, url, second, t.TempDir())

	var archives []string
	for _, p := range platforms {
		archives = append(archives, p.archive())
	}
	first, second = filepath.Join(first, "dist/release"), filepath.Join(second, "dist/release")
	checkFolder(t, first, archives...)
	checkFolder(t, second, archives...)
	if a, b := contents(t, first, checksumsFile), contents(t, second, checksumsFile); a != b {
		t.Errorf("the first build is\n%sand the second\n%s", a, b)
	}
	for _, p := range platforms {
		checkTarget(t, p, filepath.Join(first, p.archive()))
	}
}

// checkTarget checks that an archive's programs were compiled for its platform.
func checkTarget(t *testing.T, p platform, archive string) {
	dir, ending := t.TempDir(), ""
	files := os.DirFS(dir)
	if p.os == "windows" {
		opened, err := zip.OpenReader(archive)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = opened.Close() }() // it was only read
		files, ending = opened, ".exe"
	} else {
		run(t, dir, "tar", "-xzf", archive)
	}
	for name := range programs {
		data, err := fs.ReadFile(files, p.folder()+"/"+name+ending)
		if err != nil {
			t.Fatal(err)
		}
		info, err := buildinfo.Read(bytes.NewReader(data))
		if err != nil || !slices.Contains(info.Settings, debug.BuildSetting{Key: "GOOS", Value: p.os}) || !slices.Contains(info.Settings, debug.BuildSetting{Key: "GOARCH", Value: p.arch}) {
			t.Errorf("%s for %s is %v, %v", name, p, info, err)
		}
	}
}
