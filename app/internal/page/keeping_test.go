package page

import (
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

const isKept = `data-state="kept"`

var threeRuns = Added{noise("study/a.tsv", 50, 6), noise("study/bb.tsv", 50, 6), noise("study/ccc.tsv", 50, 6)}

// prepared returns a page with cleaned runs and other settings than the default.
func prepared(t *testing.T, shelf *testkit.Shelf) *host {
	h := newTab(t, shelf, "build")
	h.after(Ready, "not stored on this computer", threeRuns)
	h.after(Ready, "The cleaning has changed", Edited{"window", "12"}, Edited{"tr", "2"}, Edited{"study_name", "Sample"}, Edited{"detrend", "yes"})
	h.after(Ready, `id="run" class="primary">`, Pressed{Action: "clean"})
	return h
}

func (h *host) openListed(says string) {
	h.t.Helper()
	id := regexp.MustCompile(`id="study-(\w+)"`).FindStringSubmatch(h.after(Empty, "Kept on this computer"))[1]
	h.after(Done, says, Pressed{"open-study", id})
}

func (h *host) resultFile() string {
	h.locked(func() { clear(h.saved) })
	h.Send(Pressed{"download", "result.json"})
	return h.file("result.json")
}

func (h *host) warns() (unsaved bool) {
	h.locked(func() { unsaved = h.unsaved })
	return unsaved
}

func TestNothingIsStoredUnasked(t *testing.T) {
	h := prepared(t, testkit.NewShelf())
	before := h.warns()
	h.after(Done, "", Pressed{Action: "run"})
	if ids, _ := h.shelf.IDs(); ids != nil || before || !h.warns() {
		t.Errorf("stored %v; leaving warns before the run: %v, and after: %v", ids, before, h.warns())
	}
	h.after(Done, "it would replace work", Added{{"other.brainstates", strings.NewReader("")}})
	h.resultFile()
	if h.after(Done, `value="13"`, Edited{"window", "13"}); h.warns() {
		t.Error("leaving warns after the download")
	}
}

func TestAKeptStudyOpensAsItWasLeft(t *testing.T) {
	h := prepared(t, testkit.NewShelf())
	h.after(Done, "", Pressed{Action: "run"})
	h.after(Done, "fixed by hand", Edited{"new_frame", "33"}, Pressed{Action: "add-state"})
	want := h.resultFile()
	h.after(Done, isKept, Pressed{Action: "keep"})

	next := newTab(t, h.shelf.Restarted(), "build")
	next.openListed("fixed by hand")
	opening := next.count()
	if next.after(Done, `value="!"`, Pressed{Action: "run"}, Edited{"study_name", "!"}); next.resultFile() != want || next.count() > opening+1 || opening > 2 { // one loads the result, and one draws the carpet
		t.Errorf("another result, or tasks were done again: %d to open it, and %d in all", opening, next.count())
	}

	next.after(Done, isKept)
	later := newTab(t, next.shelf.Restarted(), "another build")
	later.openListed("Opened from a study of another release")
	later.after(Done, isKept)
	last := newTab(t, later.shelf.Restarted(), "another build")
	if last.openListed("Opened from a study of another release"); last.resultFile() != want {
		t.Error("another release shows another result")
	}
}

func TestAStudyMovesAsOneFile(t *testing.T) {
	h := prepared(t, testkit.NewShelf())
	h.after(Done, "", Pressed{Action: "run"})
	h.Send(Pressed{"export-study", thisStudy})
	file, other := NamedFile{"x.brainstates", strings.NewReader(h.file("Sample.brainstates"))}, newHost(t)
	other.after(Empty, "x.brainstates: It is no whole study file", Added{{file.Path, strings.NewReader("PK")}})
	other.after(Done, "not stored on this computer", Added{file})
	if other.after(Done, isKept, Imported(file)); other.resultFile() != h.resultFile() {
		t.Error("it has another result")
	}
	other.after(Empty, `value="Sample"`, Pressed{Action: "start-over"})
}

func TestARemovedRunLeavesNoTrace(t *testing.T) {
	h := prepared(t, testkit.NewShelf())
	h.after(Done, isKept, Pressed{Action: "keep"}, Pressed{Action: "run"})
	ids, _ := h.shelf.IDs()
	fsys, _ := h.shelf.Open(ids[0])
	before, _ := fs.Glob(fsys, "tasks-*")
	h.after(Ready, isKept, Pressed{"remove", "bb.tsv"})
	files, _ := fs.Glob(fsys, "file-*")
	if _, err := fs.Stat(fsys, before[0]); err == nil || len(files) != 2 {
		t.Errorf("its tasks are still stored, or its file is among %v", files)
	}
}

func TestAFullDiskSpoilsNoAnalysis(t *testing.T) {
	h := prepared(t, testkit.NewShelf())
	h.after(Ready, isKept, Pressed{Action: "keep"})
	h.shelf.FailAfter(0, false)
	if h.after(Done, "no space left", Pressed{Action: "run"}); !h.warns() {
		t.Error("leaving does not warn")
	}
	h.shelf.FailAfter(-1, false)
	h.after(Done, isKept, Pressed{Action: "keep"})
	newTab(t, h.shelf.Restarted(), "build").openListed(isKept)
}

func TestNumberedDownloads(t *testing.T) {
	h := prepared(t, testkit.NewShelf())
	h.after(Done, "", Pressed{Action: "run"})
	h.after(Done, "Key to the numbers", Edited{"numbered", "yes"})
	numbered := h.resultFile()
	if h.Send(Pressed{"download", keyName}); strings.Contains(numbered, "ccc") || !strings.Contains(h.file(keyName), "ccc.tsv") {
		t.Error("the names are in the result, or not in the key")
	}
}
