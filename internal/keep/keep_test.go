package keep

import (
	"bytes"
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"reflect"
	"strings"
	"testing"

	"brainstates/core/study"
	"brainstates/internal/filemap"
	"brainstates/internal/testkit"
)

const build = Heap("one")

func quiet(int, int) {}

func sample(name string, files ...string) Study {
	s := Study{Name: name, Files: filemap.FS{}, Tasks: NewTasks(build.Build()), Setup: Setup{Settings: study.Defaults(), TR: 0.72, Reading: Reading{Exclude: []string{"WM"}}}}
	for _, file := range files {
		s.Files[file] = filemap.NewFile(strings.NewReader(strings.Repeat(file, 1+chunkSize/4*strings.Count(file, "large"))))
	}
	return s
}

func contents(s Study) map[string]string {
	all := map[string]string{}
	for name, file := range s.Files {
		data, _ := io.ReadAll(io.NewSectionReader(file, 0, file.Size()))
		all[name] = file.Version + string(data)
	}
	return all
}

func alike(a, b Study) bool {
	return a.Name == b.Name && reflect.DeepEqual(a.Setup, b.Setup) && reflect.DeepEqual(contents(a), contents(b))
}

// only opens the shelf's one study, if there is one.
func only(t *testing.T, shelf Shelf, host Host) (*Keeper, Study) {
	t.Helper()
	all, _, err := List(shelf)
	if ids, _ := shelf.IDs(); err != nil || len(all) != len(ids) || len(all) > 1 {
		t.Fatalf("%v of %v are listed: %v", all, ids, err)
	}
	if len(all) == 0 {
		return nil, Study{}
	}
	k, s, err := Open(t.Context(), shelf, all[0].ID, host, quiet, func(error) {})
	if err != nil {
		t.Fatal(err)
	}
	return k, s
}

func stored(shelf Shelf) (all string) {
	ids, _ := shelf.IDs()
	for _, id := range ids {
		fsys, _ := shelf.Open(id)
		files, _ := fs.ReadDir(fsys, ".")
		for _, file := range files {
			data, _ := fs.ReadFile(fsys, file.Name())
			all += file.Name() + string(data)
		}
	}
	return all
}

func TestAKillOrAFullDiskAtEveryWrite(t *testing.T) {
	for _, dead := range []bool{true, false} {
		for writes, whole := 0, false; !whole; writes++ {
			shelf, failed := testkit.NewShelf(), false
			shelf.FailAfter(writes, dead)
			first, second := sample("first", "a/large.tsv", "b.tsv"), sample("second", "c.tsv")
			second.Files["b.tsv"], second.Tasks = first.Files["b.tsv"], first.Tasks
			k := New(shelf, build, func(error) { failed = true })

			var want Study
			var finished []key
			first.Tasks.Put(key{1}, []byte("early"))
			err := k.Save(t.Context(), first, quiet)
			if err == nil {
				want, finished = first, []key{{1}}
				if <-first.Tasks.Put(key{2}, []byte("late")); !failed {
					finished = append(finished, key{2})
				}
				if err = k.Save(t.Context(), second, quiet); err == nil {
					want, whole = second, !strings.Contains(stored(shelf), "large")
				}
			}
			if err != nil && !strings.Contains(err.Error(), "no space left") {
				t.Errorf("after %d writes: %v", writes, err)
			}
			if !dead && want.Name == "" && stored(shelf) != "" {
				t.Errorf("after %d writes, a study that was not kept has left files", writes)
			}
			_, got := only(t, shelf.Restarted(), build)
			if !alike(got, want) {
				t.Fatalf("after %d writes, %q opens in place of %q", writes, got.Name, want.Name)
			}
			for _, k := range finished {
				if _, found := got.Tasks.Get(k); !found {
					t.Errorf("after %d writes, task %d is lost", writes, k[0])
				}
			}
		}
	}
}

func TestTasksServeOneBuildAndLeaveWithTheirSet(t *testing.T) {
	shelf, s := testkit.NewShelf(), sample("study", "a.tsv", "scan.mgz")
	s.Tasks.Put(key{1}, []byte("a curve"))
	if err := New(shelf, build, nil).Save(t.Context(), s, quiet); err != nil || !strings.Contains(stored(shelf), "a curve") {
		t.Fatal(err)
	}
	shelf = shelf.Restarted()
	k, got := only(t, shelf, Heap("two"))
	if _, found := got.Tasks.Get(key{1}); found || got.Files["scan.mgz"].Size() != 0 {
		t.Error("another build's task is served, or an image was stored")
	}
	if err := k.Save(t.Context(), got, quiet); err != nil || strings.Contains(stored(shelf), "a curve") {
		t.Errorf("the former tasks are still stored: %v", err)
	}
}

func TestAnOpenStudyIsLeftToItsTab(t *testing.T) {
	shelf := testkit.NewShelf()
	k := New(shelf, build, nil)
	if err := k.Save(t.Context(), sample("mine", "a.tsv"), quiet); err != nil {
		t.Fatal(err)
	}
	before := stored(shelf)
	_, _, err := Open(t.Context(), shelf, k.id, build, quiet, nil)
	for _, err := range []error{err, Rename(shelf, k.id, "theirs"), Erase(shelf, k.id)} {
		if err == nil || !strings.Contains(err.Error(), "another tab") || len(stored(shelf)) != len(before) {
			t.Errorf("got %v", err)
		}
	}
	k.Close()
	if err := Rename(shelf, k.id, "theirs"); err != nil {
		t.Fatal(err)
	}
	if k, s := only(t, shelf, build); s.Name != "theirs" || k.Erase() != nil || stored(shelf) != "" {
		t.Errorf("%q is left as %q", s.Name, stored(shelf))
	}
}

func TestANewerStudyIsRefusedUntouched(t *testing.T) {
	const newer = `{"format": 2, "name": "next", "files": "elsewhere"}`
	shelf := testkit.NewShelf()
	fsys, _ := shelf.Open("id")
	_ = writeFile(fsys, manifestName, []byte(newer))
	all, _, _ := List(shelf)
	_, _, err := Open(t.Context(), shelf, "id", build, quiet, nil)
	for _, err := range []error{all[0].Problem, err, Rename(shelf, "id", "old")} {
		if err == nil || !strings.Contains(err.Error(), "newer release") || all[0].Name != "next" || stored(shelf) != manifestName+newer {
			t.Errorf("got %v, and %s", err, stored(shelf))
		}
	}
}

func TestAStudyFileIsWholeOrRefused(t *testing.T) {
	s := sample("<b>mine</b>", "a/b.tsv", `odd\name.tsv`)
	s.Tasks.Put(key{1}, []byte("a curve"))
	var file bytes.Buffer
	if err := s.Export(&file, build); err != nil {
		t.Fatal(err)
	}
	got, err := Import(t.Context(), bytes.NewReader(file.Bytes()), build, quiet)
	if err != nil || !alike(got, s) {
		t.Fatal(got, err)
	}
	if output, _ := got.Tasks.Get(key{1}); string(output) != "a curve" {
		t.Errorf("the task is %q", output)
	}
	for at := range file.Len() {
		spoilt := bytes.Clone(file.Bytes())
		spoilt[at] ^= 1
		for _, data := range [][]byte{spoilt, spoilt[:at]} {
			got, err := Import(t.Context(), bytes.NewReader(data), build, quiet)
			if err != nil {
				continue
			}
			if output, found := got.Tasks.Get(key{1}); !alike(got, s) || (found && string(output) != "a curve") {
				t.Fatalf("damage at byte %d went unnoticed", at)
			}
		}
	}
}

// The samples hold one study in both forms. They are never rewritten once released.
func TestFormat1OpensWhole(t *testing.T) {
	data, err := os.ReadFile("testdata/format-1.brainstates")
	if err != nil {
		t.Fatal(err)
	}
	fromFile, err := Import(t.Context(), bytes.NewReader(data), build, quiet)
	if err != nil {
		t.Fatal(err)
	}
	shelf, files := testkit.NewShelf(), map[string][]byte{}
	fsys, _ := shelf.Open("id")
	if data, err = os.ReadFile("testdata/format-1-in-a-browser.json"); err != nil || json.Unmarshal(data, &files) != nil {
		t.Fatal(err)
	}
	for name, data := range files {
		_ = writeFile(fsys, name, data)
	}
	_, kept := only(t, shelf, build)
	for _, s := range []Study{fromFile, kept} {
		if !alike(s, kept) || s.Name != "Sample" || len(s.Files) != 3 || s.TR != 2 || s.Settings.Window != 12 || !s.Reading.Cleaning.Detrend || len(s.Result.Runs) != 3 || len(s.Result.Segments) == 0 {
			t.Errorf("got %+v", s)
		}
	}
}
