package page

import (
	"bytes"
	"context"
	"fmt"
	"html"
	"io"
	"io/fs"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"brainstates/core/pool"
	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/filemap"
	"brainstates/internal/keep"
	"brainstates/internal/testkit"
)

// host stands in for the browser, and is the pool's one worker, which it can hold up.
type host struct {
	*App
	keep.Heap
	shelf  *testkit.Shelf
	t      *testing.T
	worker pool.Worker

	mu            sync.Mutex
	phase         Phase
	page          string
	saved         map[string]string
	held, unsaved bool
	tasks         int
}

func newHost(t *testing.T) *host { return newTab(t, testkit.NewShelf(), "build") }

func newTab(t *testing.T, shelf *testkit.Shelf, build string) *host {
	h := &host{t: t, worker: pool.NewWorker(), saved: map[string]string{}, shelf: shelf, Heap: keep.Heap(build)}
	h.App = New(h, []pool.Worker{h})
	go h.Run(t.Context())
	return h
}

func (h *host) locked(do func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	do()
}

func (h *host) Show(v View) {
	h.locked(func() {
		h.phase, h.page, h.unsaved = v.Phase, "", v.Unsaved
		for _, region := range v.Regions {
			h.page += region.HTML
		}
	})
}

func (h *host) Save(name string, content filemap.Content) {
	data, _ := io.ReadAll(io.NewSectionReader(content, 0, content.Size()))
	h.locked(func() { h.saved[name] = string(data) })
}

func (h *host) SavePicture(name string, svg []byte) { h.Save(name, bytes.NewReader(svg)) }
func (h *host) Rest()                               {}
func (h *host) Shelf() (keep.Shelf, string)         { return h.shelf, "" }

func (h *host) Do(ctx context.Context, fsys fs.FS, files []string, task []byte) ([]byte, error) {
	var held bool
	h.locked(func() { held, h.tasks = h.held, h.tasks+1 })
	if held {
		<-ctx.Done()
		return nil, ctx.Err()
	}
	return h.worker.Do(ctx, fsys, files, task)
}

// after sends the messages, and waits for a page in that phase which says the text.
func (h *host) after(phase Phase, says string, messages ...Message) (page string) {
	h.t.Helper()
	for _, m := range messages {
		h.Send(m)
	}
	for start, found := time.Now(), false; !found; time.Sleep(time.Millisecond) {
		h.locked(func() { page, found = h.page, h.phase == phase && strings.Contains(html.UnescapeString(h.page), says) })
		if time.Since(start) > time.Minute {
			h.t.Fatalf("never %s with %q:\n%.3000s", phase, says, page)
		}
	}
	return page
}

func (h *host) count() (tasks int) {
	h.locked(func() { tasks = h.tasks })
	return tasks
}

// file waits for a download.
func (h *host) file(name string) (saved string) {
	for start := time.Now(); saved == "" && time.Since(start) < time.Minute; time.Sleep(time.Millisecond) {
		h.locked(func() { saved = h.saved[name] })
	}
	return saved
}

func noise(path string, frames, nodes int) NamedFile {
	rng, text := rand.New(rand.NewPCG(uint64(frames), uint64(len(path)))), &strings.Builder{}
	for range frames {
		for range nodes {
			fmt.Fprintf(text, " %.3f", rng.NormFloat64())
		}
		text.WriteByte('\n')
	}
	return NamedFile{path, strings.NewReader(text.String())}
}

var press = struct{ run, cancel Pressed }{Pressed{Action: "run"}, Pressed{Action: "cancel"}}

func TestFromFilesToDownload(t *testing.T) {
	h := newHost(t)
	h.after(Empty, "No data at hand?")
	events := NamedFile{"events.tsv", strings.NewReader("onset\tduration\ttrial_type\n20\t60\t<b>go\n")}
	h.after(Ready, "data:image/png", Added{noise("<script>.txt", 60, 5), noise("x/.DS_Store", 1, 1), events})
	h.after(Done, "Read 1 warning", press.run)
	h.after(Done, "the TR is not known", Pressed{"tab", "checks"})

	before := h.count()
	page := h.after(Done, "Seconds", Edited{"tr", "1,5"}, Settled{"tr"})
	if strings.Contains(page, "<script>") || strings.Contains(page, "<b>") {
		t.Error("users' text became markup")
	}
	h.after(Done, "Frame 21 · 30.0 s · CDE", Pressed{"tab", "paper"}, Keyed("Home"), Keyed("PageUp"), Keyed("PageUp"))
	h.after(Done, "The settings have changed", Pressed{"download", "result.json"}, Edited{"smooth", "4"})
	if saved := h.file("result.json"); h.count() != before || !strings.Contains(saved, `"tr":1.5`) {
		t.Errorf("a TR cost %d tasks; the download is %.200s", h.count()-before, saved)
	}
	h.after(Done, "smoothing over 10", Pressed{"tab", "checks"})
	h.after(Done, "smoothing over 4", press.run)
}

func TestAJobThatWillNotFitIsFlaggedBeforeItStarts(t *testing.T) {
	h := newHost(t)
	if page := h.after(Ready, "GB of memory", Added{noise("wide.txt", 300, 3000)}); strings.Contains(page, "not fit") {
		t.Error("five states of 3,000 nodes are said not to fit")
	}
	// Some 25 states and their segments have matrices of 72 MB each.
	h.after(Ready, "a longer window, which gives fewer states", Edited{"window", "6"}, Settled{"window"})
}

func TestRevisingStates(t *testing.T) {
	h := newHost(t)
	h.after(Ready, "data:image/png", Edited{"sim_runs", "6"}, Edited{"sim_nodes", "8"}, Edited{"sim_frames", "70"}, Edited{"sim_changes", "35"}, Pressed{Action: "simulate"})
	h.after(Done, "The data are simulated", press.run)
	h.after(Done, "State at frame 3<", Edited{"new_frame", "3"}, Pressed{Action: "add-state"})
	h.after(Done, "Two states are at frame 3", Edited{"new_frame", "3"}, Pressed{Action: "add-state"})
	h.after(Done, "There is no frame 71", Edited{"state_frame", "71"}, Settled{"state_frame"})

	before := h.count()
	h.after(Done, "K = 8, elbow", Edited{"window", "24"}, Edited{"state_k", "8"}, Settled{"state_k"}, Pressed{"tab", "checks"})
	if h.count() != before+1 {
		t.Errorf("a new K cost %d tasks", h.count()-before)
	}
	h.after(Done, "Window of 20 frames", Edited{"window", "20"})

	h.after(Done, "State at frame 70<", Pressed{"tab", "paper"}, Keyed("End"), Keyed("Enter"))
	h.after(Done, "3 against 70", Edited{"contrast_a", "3"}, Edited{"contrast_b", "70"}, Pressed{Action: "contrast"})
	timeline := report.Timeline{Result: &study.Result{Group: study.Group{CDE: make(study.Curve, 70)}}}
	h.after(Done, "3 against 66", Grabbed(timeline.X(70)), Pointed(timeline.X(66)), Released(true))
	h.after(Done, "Frames 51 to 70", Edited{"sparsity", "25"})
	h.after(Done, "The strongest 25% of edges")

	h.locked(func() { h.held = true })
	h.after(Running, "3 against 66", Pressed{Action: "sweep"})
	if page := h.after(Done, "3 against 66", press.cancel); strings.Contains(page, "The settings have changed") {
		t.Error("a cancelled revision is still in the settings")
	}
	h.locked(func() { h.held = false })
	h.after(Done, "Found again", Pressed{Action: "sweep"})

	h.Send(Pressed{"download", "result.json"})
	saved := h.file("result.json")
	if page := h.after(Done, "(1 placed by hand)", Pressed{"remove-state", "3"}); strings.Contains(page, "3 against 66") {
		t.Error("the contrast outlives its state")
	}
	h.after(Done, "Opened from old.json", Added{{"old.json", strings.NewReader(saved)}})
	h.after(Done, "3 against 66", Pressed{"tab", "paper"})
	h.after(Failed, "cut.json: It is no whole result", Added{{"cut.json", strings.NewReader(saved[:5000])}})
}

func TestCancelLosesNothing(t *testing.T) {
	h := newHost(t)
	h.after(Ready, "data:image/png", Added{noise("a.txt", 60, 5)})
	h.locked(func() { h.held = true })
	h.after(Running, "Cancel", press.run)
	h.after(Ready, "Cancelled", press.cancel)
	h.after(Loading, "Reading", Added{noise("b.txt", 70, 5)}, Edited{"layout", "nodes-by-frames"})
	h.after(Ready, `<option value="" selected>Automatic`, press.cancel)
	h.locked(func() { h.held = false })
	h.after(Done, "No change was found in this run", press.run)
}

func TestFilesAreReplacedReadAgainAndRemoved(t *testing.T) {
	h := newHost(t)
	h.after(Failed, "a.txt: It is empty", Added{{"a.txt", strings.NewReader("")}})
	h.after(Ready, "Replaced by the new files of the same names: a.txt", Added{noise("a.txt", 5, 60)})
	h.after(Ready, "Its 5 frames are too few", Edited{"layout", "frames-by-nodes"})
	h.after(Ready, "<strong>60</strong> frames", Edited{"layout", "nodes-by-frames"})
	h.after(Ready, "<strong>3</strong> runs", Added{noise("b.txt", 5, 61), noise("b.txt", 5, 62)})
	h.after(Ready, `"ten" is not a whole number`, Edited{"window", "ten"}, press.run)
	h.after(Ready, "<strong>2</strong> runs", Pressed{"remove", "a.txt"})
	h.after(Empty, "Drop files", Pressed{Action: "start-over"})
}

func TestOwnFilesReplaceTheExample(t *testing.T) {
	h := newHost(t)
	h.after(Ready, "change after frames 20, 50, 80, 100, 130 and 160", Pressed{Action: "example"})
	if page := h.after(Ready, "<strong>1</strong> run", Added{noise("a.txt", 60, 5)}); strings.Contains(page, "simulated") || !strings.Contains(page, `value="30"`) {
		t.Error("something of the example is left")
	}
}

func TestChoicesForOneFileSelectionsAndCleaning(t *testing.T) {
	h := newHost(t)
	h.after(Ready, "only a is read", Added{noise("sub-1_task-a.txt", 60, 5), noise("sub-1_task-b.txt", 70, 5), noise("sub-2_task-b.txt", 5, 71)})
	h.after(Ready, "<strong>70–71</strong> frames", Edited{"select_task", "b"})
	h.after(Ready, "It has 5 nodes, and sub-2_task-b.txt has 71", Edited{"scope", "sub-2_task-b.txt"}, Edited{"layout", "frames-by-nodes"})
	h.after(Ready, "<strong>70–71</strong> frames", Edited{"layout", "nodes-by-frames"})
	h.after(Ready, "Press Apply under Cleaning first", Edited{"low_pass", "0,1"}, Edited{"exclude", "2"}, press.run)
	h.after(Failed, "its TR is not known", Pressed{Action: "clean"})
	h.after(Ready, "<strong>4</strong> nodes", Edited{"tr", "2"}, Pressed{Action: "clean"})
	h.after(Done, "these 2 runs", press.run)
	h.after(Done, "The cleaning was made for another TR", Edited{"tr", "1"}, Settled{"tr"})
	h.Send(Pressed{"download", "result.json"})
	if saved := h.file("result.json"); !strings.Contains(saved, `"tr":2,"cleaning":{"low_pass":0.1}`) {
		t.Errorf("the result begins %.600s", saved)
	}
}

// holdsAt lets all tasks through until one of that name, and from then on none until it is opened.
type holdsAt struct {
	pool.Worker
	name string
	open chan struct{}
}

func (w holdsAt) Do(ctx context.Context, fsys fs.FS, files []string, task []byte) ([]byte, error) {
	if bytes.HasPrefix(task, []byte(w.name+"\n")) {
		select {
		case <-w.open:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return w.Worker.Do(ctx, fsys, files, task)
}

func TestTheFindingAndTheNetworksComeBeforeTheRest(t *testing.T) {
	h := newHost(t)
	held := holdsAt{pool.NewWorker(), "local fit", make(chan struct{})}
	h.worker = held
	h.after(Ready, "data:image/png", Edited{"sim_runs", "8"}, Edited{"sim_nodes", "12"}, Edited{"sim_frames", "90"}, Edited{"sim_changes", "45"}, Pressed{Action: "simulate"})
	page := h.after(Running, "Frames 1 to 45", press.run)
	if !strings.Contains(page, "These 8 runs share") || strings.Contains(page, `data-action="download"`) {
		t.Error("want the finding, and nothing to save yet")
	}
	h.after(Ready, "Cancelled", press.cancel)
	h.after(Running, "Frames 1 to 45", press.run)
	h.after(Running, "Change in ", Pressed{Action: "next"})
	h.after(Running, "Frames 46 to 90", Pressed{Action: "next"})
	close(held.open)
	h.after(Done, "Frames 46 to 90")
}

func TestAProtocolSetsTheCleaningAndIsKept(t *testing.T) {
	site := func(number uint64, subjects int) (added Added) {
		for name, file := range testkit.ClinicAt(number, subjects, 1, 12, 100) {
			added = append(added, NamedFile{name, bytes.NewReader(file.Data)})
		}
		return added
	}
	lead := newHost(t)
	lead.after(Ready, "data:image/png", Edited{"drop_first", "3"}, site(1, 44))
	lead.after(Ready, "This is all that will leave", Edited{"shared_reference", "group:control"}, Edited{"shared_patterns", "none"}, Pressed{Action: "make-protocol"})
	lead.Send(Pressed{Action: "save-outgoing"})
	protocol := lead.file("protocol.json")
	lead.after(Ready, "Prepare the protocol", Pressed{Action: "close-outgoing"})

	h := newHost(t)
	h.after(Ready, "It is damaged or has been edited", append(site(2, 2), text("protocol.json", strings.Replace(protocol, `"drop_first": 3`, `"drop_first": 2`, 1))))
	h.after(Ready, "These runs follow a protocol", Added{text("protocol.json", protocol)})
	h.after(Done, "sub-01_timeseries.npy against the reference", press.run)
	h.after(Done, "sub-02_timeseries.npy against the reference", Edited{"own_run", "1"})
	if saved := h.resultFile(); !strings.Contains(saved, `"censored":[1,2,3]`) {
		t.Errorf("the protocol's cleaning was not used: %.300s", saved)
	}
	h.Send(Edited{"study_name", "Sample"})
	h.Send(Pressed{"export-study", thisStudy})
	other := newHost(t)
	if page := other.after(Done, "against the reference", Added{text("s.brainstates", h.file("Sample.brainstates"))}); strings.Contains(page, "The settings have changed") {
		t.Error("the study has lost its protocol")
	}
	other.after(Ready, "Prepare the protocol", Pressed{Action: "drop-protocol"})
}
