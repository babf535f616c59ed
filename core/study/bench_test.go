package study_test

import (
	"cmp"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/core/simulate"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// weak simulates runs with weak communities, as in real data: strong ones are found sooner.
func weak(b *testing.B, runs, nodes, frames int) *cohort.Cohort {
	design := simulate.Defaults()
	design.Runs, design.Nodes, design.SNR = runs, nodes, -5
	design.Segments = []simulate.Segment{{Frames: frames / 3, Communities: 4}, {Frames: frames / 3, Communities: 7}, {Frames: frames / 3, Communities: 5}}
	return read(b, simulateFiles(b, design))
}

// BenchmarkScan is the scan on one new worker, parsing and scheduling included.
func BenchmarkScan(b *testing.B) {
	for _, size := range []struct {
		engine         string
		runs, nodes, k int
	}{{"fast", 20, 35, 3}, {"fast", 1, 400, 7}, {"paper", 2, 35, 3}} {
		b.Run(fmt.Sprintf("%s/nodes=%d/K=%d", size.engine, size.nodes, size.k), func(b *testing.B) {
			c, s := weak(b, size.runs, size.nodes, testkit.YardstickFrames), settings(size.engine, size.k, 30, 1)
			testkit.InYardsticks(b, size.runs, size.nodes, func() { run(b, c, s, 1) })
		})
	}
}

// timeSteps analyses the cohort on one new worker, and adds the time of each step to spent.
func timeSteps(b *testing.B, c *cohort.Cohort, s study.Settings, spent map[study.Step]time.Duration) {
	last, step := time.Now(), study.StepScan
	if _, err := study.Run(b.Context(), c, s, study.Options{Pool: pool.New(pool.NewWorker()), Progress: func(p study.Progress) {
		spent[step] += time.Since(last)
		last, step = time.Now(), p.Step
	}}); err != nil {
		b.Fatal(err)
	}
	spent[step] += time.Since(last)
}

// BenchmarkAnalysis is the default analysis of the real cohort on one worker, and the
// share of each of its steps. The test of the peaks counts with the scan.
func BenchmarkAnalysis(b *testing.B) {
	c, spent := readData(b, "hcp-wm/runs"), map[study.Step]time.Duration{}
	yardsticks := testkit.InYardsticks(b, len(c.Runs()), len(c.Nodes()), func() { timeSteps(b, c, study.Defaults(), spent) })
	var total time.Duration
	for _, own := range spent {
		total += own
	}
	for step, own := range spent {
		b.ReportMetric(yardsticks*float64(own)/float64(total), "of-"+string(step))
	}
}

// BenchmarkPatterns holds the real cohort's patterns, with the choice of their number and both
// checks, against one fit by hmmlearn that is told the number.
func BenchmarkPatterns(b *testing.B) {
	if runtime.GOOS == "js" {
		b.Skip("it starts another program")
	}
	c, s, spent := readData(b, "hcp-wm/runs"), study.Defaults(), map[study.Step]time.Duration{}
	s.EachRun = true
	files, _ := filepath.Glob(testkit.Data(b, "hcp-wm/runs") + "/*.tsv")
	peer := 0.0
	for b.Loop() {
		timeSteps(b, c, s, spent)
		out, err := exec.Command(testkit.Root(b, ".tools/peers/bin/python"), append([]string{"testdata/peer_timing.py"}, files...)...).Output()
		seconds, unread := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
		if err = cmp.Or(err, unread); err != nil {
			b.Fatalf("hmmlearn, which make bench installs: %v", err)
		}
		peer += seconds
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(spent[study.StepPatterns].Seconds()/float64(b.N), "s")
	b.ReportMetric(spent[study.StepPatterns].Seconds()/peer, "x-hmmlearn")
}

// BenchmarkWorkers reports how many times as fast two workers scan as one. Beside it stands
// the most that the processor allows: the same for two scans that share nothing.
func BenchmarkWorkers(b *testing.B) {
	if runtime.GOMAXPROCS(0) < 2 {
		b.Skip("it needs two threads")
	}
	for _, size := range []struct{ runs, nodes, frames, k int }{{100, 35, testkit.YardstickFrames, 3}, {1, 400, testkit.YardstickFrames, 7}, {1, 1000, 1200, 7}} {
		b.Run(fmt.Sprintf("runs=%d/nodes=%d", size.runs, size.nodes), func(b *testing.B) {
			c, s := weak(b, size.runs, size.nodes, size.frames), settings("fast", size.k, 30, 1)
			timed := func(scans, workers int) time.Duration {
				var all sync.WaitGroup
				start := time.Now()
				for range scans {
					all.Go(func() { run(b, c, s, workers) })
				}
				all.Wait()
				return time.Since(start)
			}
			var one, two, apart time.Duration
			for b.Loop() {
				one, two, apart = one+timed(1, 1), two+timed(1, 2), apart+timed(2, 1)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(one)/float64(two), "x-speed")
			b.ReportMetric(2*float64(one)/float64(apart), "x-speed-apart")
		})
	}
}
