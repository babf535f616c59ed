//go:build browser

package main

import (
	"archive/zip"
	"bufio"
	"debug/buildinfo"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"brainstates/core/study"
)

func TestHandingOut(t *testing.T) {
	clone := filepath.Join(t.TempDir(), "a clone")
	run(t, ".", "git", "clone", "--quiet", publish(t), clone)

	t.Run("install", func(t *testing.T) {
		prefix, stage := filepath.Join(t.TempDir(), "Ada's programs"), filepath.Join(t.TempDir(), "a stage")
		run(t, clone, "make", "install", "PREFIX="+prefix)
		checkCommand(t, filepath.Join(prefix, "bin"))
		checkServer(t, filepath.Join(prefix, "bin"), os.DirFS(filepath.Join(clone, "dist/site")))

		run(t, clone, "make", "--assume-old=build", "install", "DESTDIR="+stage, "PREFIX="+prefix)
		for _, name := range []string{"bin/brainstates", "bin/brainstates-server", "share/brainstates/brainstates.html"} {
			if contents(t, stage, prefix, name) != contents(t, prefix, name) {
				t.Errorf("%s differs below DESTDIR", name)
			}
		}
	})

	t.Run("archive", func(t *testing.T) {
		host, release, elsewhere := platform{runtime.GOOS, runtime.GOARCH}, filepath.Join(clone, "dist/release"), t.TempDir()
		run(t, clone, "make", "dist", "PLATFORMS="+host.String())
		checkFolder(t, release, host.archive())
		run(t, elsewhere, "tar", "-xzf", filepath.Join(release, host.archive()))
		site := unzipped(t, filepath.Join(release, stem+"-site.zip"), stem+"-site")
		if err := os.RemoveAll(clone); err != nil {
			t.Fatal(err)
		}
		unpacked := filepath.Join(elsewhere, host.folder())
		checkCommand(t, unpacked)
		checkServer(t, unpacked, site)
		checkLicences(t, unpacked)
		if !strings.Contains(contents(t, unpacked, "workflow/Snakefile"), "rule gather") {
			t.Error("the archive lacks the workflow")
		}
	})
}

func unzipped(t *testing.T, name, folder string) fs.FS {
	data := contents(t, name)
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	files, err := fs.Sub(archive, folder)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// checkCommand has the command in that folder find a change that it has simulated.
func checkCommand(t *testing.T, bin string) {
	for name := range programs {
		if got := run(t, bin, filepath.Join(bin, name), "--version"); got != name+" "+study.Version+"\n" {
			t.Errorf("%s --version prints %q", name, got)
		}
	}
	work, program := t.TempDir(), filepath.Join(bin, "brainstates")
	run(t, work, program, "simulate", "--out", "cohort", "--runs", "6", "--node-count", "12", "--frames", "80", "--change-points", "40", "--segment-communities", "3", "--snr", "10")
	run(t, work, program, "run", "cohort", "--window", "20", "--out", "results")
	result, err := study.Open(t.Context(), os.DirFS(work), "results/result.json")
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Runs) != 6 || !slices.ContainsFunc(result.Boundaries, func(b study.Boundary) bool { return b.Frame >= 39 && b.Frame <= 41 }) {
		t.Errorf("%d runs have the boundaries %+v, want one after frame 40", len(result.Runs), result.Boundaries)
	}
	if !strings.Contains(contents(t, work, "results/report.html"), "<svg") {
		t.Error("the report has no figure")
	}
}

// checkServer has the server in that folder hand out the site, and all that its page refers to.
func checkServer(t *testing.T, bin string, site fs.FS) {
	server := command(t, t.TempDir(), filepath.Join(bin, "brainstates-server"), "--addr", "127.0.0.1:0")
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() }) // the test's context has killed it by then
	line, err := bufio.NewReader(out).ReadString('\n')
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(line)
	if address == "" {
		t.Fatalf("the server says %q, %v", line, err)
	}
	fetch := func(name string) string {
		response, err := http.Get(address + name)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = response.Body.Close() }() // it was only read
		body, err := io.ReadAll(response.Body)
		if err != nil || response.StatusCode != http.StatusOK {
			t.Fatalf("/%s: %s, %v", name, response.Status, err)
		}
		return string(body)
	}

	page := fetch("")
	references := regexp.MustCompile(`(?:src|href)="([^":#]+)"`).FindAllStringSubmatch(page, -1)
	if !strings.Contains(page, "data-phase") || len(references) == 0 {
		t.Errorf("the page is %.300q", page)
	}
	for _, reference := range references {
		fetch(strings.TrimPrefix(reference[1], "./"))
	}
	hasEngine := false
	if err := fs.WalkDir(site, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == "LICENSE" || name == licencesFile || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		want, err := fs.ReadFile(site, name)
		if hasEngine = hasEngine || strings.Contains(name, ".wasm"); fetch(name) != string(want) {
			t.Errorf("the server's %s is not the site's", name)
		}
		return err
	}); err != nil || !hasEngine {
		t.Errorf("the site has no engine, or cannot be read: %v", err)
	}
}

// checkLicences holds the list against what the programs themselves say that they link.
func checkLicences(t *testing.T, dir string) {
	list, want := contents(t, dir, "THIRD-PARTY-LICENSES.txt"), []string{"The Go Authors", "wasm_exec.js", "\nidiomorph ", "Louis Collins"}
	for name := range programs {
		info, err := buildinfo.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		for _, module := range info.Deps {
			want = append(want, "\n"+module.Path+" "+module.Version+": ")
		}
	}
	for _, text := range want {
		if !strings.Contains(list, text) {
			t.Errorf("the licences lack %q", text)
		}
	}
	if strings.Contains(list, "chromedp") || strings.Contains(list, "eslint") {
		t.Error("the licences list tools that are not handed out")
	}
	if !strings.Contains(contents(t, dir, "LICENSE"), "brainstates") {
		t.Error("the archive lacks its own licence")
	}
}
