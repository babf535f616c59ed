package study_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/simulate"
	"brainstates/core/study"
)

// BenchmarkScan reports the cost of a whole analysis on one new worker, parsing and
// scheduling included, in yardsticks: the time that gonum takes only to compute the
// correlations of the same windows. Both are timed in turn in this process.
func BenchmarkScan(b *testing.B) {
	const frames = 405
	for _, size := range []struct {
		engine         string
		runs, nodes, k int
	}{{"fast", 20, 35, 3}, {"fast", 1, 400, 7}, {"paper", 2, 35, 3}} {
		b.Run(fmt.Sprintf("%s/nodes=%d/K=%d", size.engine, size.nodes, size.k), func(b *testing.B) {
			// Weak communities, as in real data: strong ones are found sooner.
			design := simulate.Defaults()
			design.Runs, design.Nodes, design.SNR = size.runs, size.nodes, -5
			design.Segments = []simulate.Segment{{Frames: 135, Communities: 4}, {Frames: 135, Communities: 7}, {Frames: 135, Communities: 5}}
			c, s := read(b, simulateFiles(b, design)), study.Defaults()
			s.Engine, s.Communities = size.engine, size.k
			values, rng := mat.NewDense(frames, size.nodes, nil), rand.New(rand.NewPCG(1, 1))
			values.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, values)

			var scan, yardstick time.Duration
			var correlations mat.SymDense
			for b.Loop() {
				start := time.Now()
				run(b, c, s, 1)
				scan += time.Since(start)
				start = time.Now()
				for range size.runs {
					for first := range frames - s.Window {
						stat.CorrelationMatrix(&correlations, values.Slice(first, first+s.Window, 0, size.nodes), nil)
					}
				}
				yardstick += time.Since(start)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(scan)/float64(yardstick), "yardsticks")
			b.ReportMetric(scan.Seconds()*1000/float64(b.N*size.runs), "ms/run")
		})
	}
}
