package study_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/core/simulate"
	"brainstates/core/study"
)

// BenchmarkGrowth reports by how many times the scan's time grows with ten times the runs,
// and with ten times the frames, which have 10.7 times the windows.
func BenchmarkGrowth(b *testing.B) {
	const runs, frames = 10, 405
	sized := func(runs, frames int) *cohort.Cohort {
		design := simulate.Defaults()
		design.Runs, design.SNR, design.Segments = runs, -5, nil
		for range frames / 135 {
			design.Segments = append(design.Segments, simulate.Segment{Frames: 135, Communities: 4})
		}
		return read(b, simulateFiles(b, design))
	}
	s := study.Defaults()
	s.Until = study.StepScan
	timed := func(c *cohort.Cohort, times int) (spent time.Duration) {
		for range times {
			runtime.GC()
			start := time.Now()
			run(b, c, s, 1)
			spent += time.Since(start)
		}
		return spent
	}
	small, many, long := sized(runs, frames), sized(10*runs, frames), sized(runs, 10*frames)
	var ofTenSmall, ofMany, ofLong time.Duration
	for b.Loop() {
		ofMany += timed(many, 1)
		ofTenSmall += timed(small, 10)
		ofLong += timed(long, 1)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(10*float64(ofMany)/float64(ofTenSmall), "x-time-for-runs")
	b.ReportMetric(10*float64(ofLong)/float64(ofTenSmall), "x-time-for-frames")
}

// watched counts how often files are opened.
type watched struct {
	fstest.MapFS
	mu     sync.Mutex
	opened int
}

func (w *watched) Open(name string) (fs.File, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.opened++
	return w.MapFS.Open(name)
}

func TestWorkersShareTheRunsThatTheyLoad(t *testing.T) {
	files := &watched{MapFS: simulated(t, 6, 8)}
	c, err := cohort.Read(t.Context(), files, []string{"."}, cohort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, workers := study.Defaults(), pool.New(pool.NewWorker(), pool.NewWorker(), pool.NewWorker())
	for _, s.Until = range []study.Step{study.StepScan, ""} {
		files.opened = 0
		if _, err := study.Run(t.Context(), c, s, study.Options{Pool: workers}); err != nil {
			t.Fatal(err)
		}
	}
	if files.opened > 0 {
		t.Errorf("the steps after the scan opened %d files again", files.opened)
	}
}

// A subject with many values has all its states summed by one task, and a state alone by its own.
func TestStatesAreSummedAlikeTogetherAndApart(t *testing.T) {
	files := fstest.MapFS{}
	for name, file := range simulated(t, 8, 12, simulate.Segment{Frames: 700, Communities: 2}, simulate.Segment{Frames: 700, Communities: 3}) {
		if strings.HasPrefix(name, "sub-") {
			files["sub-1_run-"+name[len("sub-"):]] = file
		}
	}
	c, s := read(t, files), study.Defaults()
	s.Communities, s.StatesAt = 1, []study.StateChoice{{Frame: 100}, {Frame: 900}}
	workers := pool.New()
	together, err := study.Run(t.Context(), c, s, study.Options{Pool: workers})
	if err != nil {
		t.Fatal(err)
	}
	s.StatesAt = []study.StateChoice{{Frame: 900, Communities: 1}}
	apart, err := study.Run(t.Context(), c, s, study.Options{Pool: workers})
	if err != nil {
		t.Fatal(err)
	}
	if a, b := together.States[1], apart.States[0]; a.Runs != 8 || b.Runs != 8 || !reflect.DeepEqual(a.Matrix, b.Matrix) {
		t.Errorf("%d runs give %v, and %d give %v", a.Runs, a.Matrix[0], b.Runs, b.Matrix[0])
	}
}

func TestAResultIsWrittenAsIfWhole(t *testing.T) {
	s := study.Defaults()
	s.Until = study.StepScan
	result := run(t, read(t, simulated(t, 3, 8)), s, 1)
	result.Runs[0].Name, result.Nodes[0] = `<"runs":[]>`, `"runs":[]`
	if whole, err := json.Marshal(result); err != nil || !bytes.Equal(encode(t, result), append(whole, '\n')) {
		t.Errorf("it differs from the standard encoding (%v)", err)
	}
}
