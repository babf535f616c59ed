//go:build browser || validate

package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

// command is as a user would type it in that folder: outside any make or git hook.
func command(t *testing.T, dir, name string, args ...string) *exec.Cmd {
	c := exec.CommandContext(t.Context(), name, args...)
	c.Dir = dir
	c.Env = append(slices.DeleteFunc(c.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return strings.HasPrefix(name, "MAKE") || strings.HasPrefix(name, "GIT_") || slices.Contains([]string{"MFLAGS", "PREFIX", "DESTDIR", "PLATFORMS"}, name)
	}), "npm_config_prefer_offline=true")
	return c
}

// run returns what a command prints. It must succeed.
func run(t *testing.T, dir, name string, args ...string) string {
	t.Helper()
	out, err := command(t, dir, name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, out)
	}
	return string(out)
}

// publish commits the checkout's files, as they are now, to a new repository, and
// returns its URL. Other tests use what is built in the checkout, so none is built there.
func publish(t *testing.T) string {
	repository := t.TempDir()
	run(t, repository, "git", "init", "--quiet", "--bare")
	git := []string{"--git-dir", repository, "--work-tree", ".", "-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgSign=false"}
	run(t, testkit.Root(t, "."), "git", append(git, "add", "--all")...)
	run(t, testkit.Root(t, "."), "git", append(git, "commit", "--quiet", "--no-verify", "--message", "Publish")...)
	return "file://" + repository
}

func contents(t *testing.T, elements ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(elements...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// checkFolder checks that a release holds those archives, the files that every release
// has and nothing else, and that its checksums are theirs.
func checkFolder(t *testing.T, dir string, archives ...string) {
	t.Helper()
	names, want := append(archives, stem+"-site.zip", "brainstates.html", "LICENSE", "THIRD-PARTY-LICENSES.txt"), ""
	for _, name := range slices.Sorted(slices.Values(names)) {
		want += fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(contents(t, dir, name))), name)
	}
	if got := contents(t, dir, "SHA256SUMS"); got != want {
		t.Errorf("the checksums are\n%swant\n%s", got, want)
	}
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != len(names)+1 {
		t.Errorf("the release holds %v, %v", entries, err)
	}
}
