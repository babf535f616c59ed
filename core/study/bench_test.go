package study_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/core/simulate"
	"brainstates/core/study"
)

const benchFrames = 405

// weak simulates runs with weak communities, as in real data: strong ones are found sooner.
func weak(b *testing.B, runs, nodes, frames int) *cohort.Cohort {
	design := simulate.Defaults()
	design.Runs, design.Nodes, design.SNR = runs, nodes, -5
	design.Segments = []simulate.Segment{{Frames: frames / 3, Communities: 4}, {Frames: frames / 3, Communities: 7}, {Frames: frames / 3, Communities: 5}}
	return read(b, simulateFiles(b, design))
}

// inYardsticks reports what the work costs in yardsticks: the time that gonum takes only
// to compute the correlations of the cohort's windows. Both are timed in turn in this process.
func inYardsticks(b *testing.B, c *cohort.Cohort, window int, work func() time.Duration) float64 {
	runs, nodes := len(c.Runs()), len(c.Nodes())
	values, rng := mat.NewDense(benchFrames, nodes, nil), rand.New(rand.NewPCG(1, 1))
	values.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, values)
	var cost, yardstick time.Duration
	var correlations mat.SymDense
	for b.Loop() {
		cost += work()
		start := time.Now()
		for range runs {
			for first := range benchFrames - window {
				stat.CorrelationMatrix(&correlations, values.Slice(first, first+window, 0, nodes), nil)
			}
		}
		yardstick += time.Since(start)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(cost)/float64(yardstick), "yardsticks")
	b.ReportMetric(cost.Seconds()*1000/float64(b.N*runs), "ms/run")
	return float64(cost) / float64(yardstick)
}

// BenchmarkScan is the scan on one new worker, parsing and scheduling included.
func BenchmarkScan(b *testing.B) {
	for _, size := range []struct {
		engine         string
		runs, nodes, k int
	}{{"fast", 20, 35, 3}, {"fast", 1, 400, 7}, {"paper", 2, 35, 3}} {
		b.Run(fmt.Sprintf("%s/nodes=%d/K=%d", size.engine, size.nodes, size.k), func(b *testing.B) {
			c, s := weak(b, size.runs, size.nodes, benchFrames), settings(size.engine, size.k, 30, 1)
			inYardsticks(b, c, s.Window, func() time.Duration {
				start := time.Now()
				run(b, c, s, 1)
				return time.Since(start)
			})
		})
	}
}

// BenchmarkAnalysis is the default analysis of the real cohort on one worker, and the
// share of each of its steps. The test of the peaks counts with the scan.
func BenchmarkAnalysis(b *testing.B) {
	c, s, spent := readData(b, "hcp-wm/runs"), study.Defaults(), map[study.Step]time.Duration{}
	var total time.Duration
	yardsticks := inYardsticks(b, c, s.Window, func() time.Duration {
		start, last, step := time.Now(), time.Now(), study.StepScan
		if _, err := study.Run(b.Context(), c, s, study.Options{Pool: pool.New(pool.NewWorker()), Progress: func(p study.Progress) {
			spent[step] += time.Since(last)
			last, step = time.Now(), p.Step
		}}); err != nil {
			b.Fatal(err)
		}
		total += time.Since(start)
		return time.Since(start)
	})
	for step, own := range spent {
		b.ReportMetric(yardsticks*float64(own)/float64(total), "of-"+string(step))
	}
}

// BenchmarkWorkers reports how many times as fast two workers scan as one. Beside it stands
// the most that the processor allows: the same for two scans that share nothing.
func BenchmarkWorkers(b *testing.B) {
	if runtime.GOMAXPROCS(0) < 2 {
		b.Skip("it needs two threads")
	}
	for _, size := range []struct{ runs, nodes, frames, k int }{{100, 35, benchFrames, 3}, {1, 400, benchFrames, 7}, {1, 1000, 1200, 7}} {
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
