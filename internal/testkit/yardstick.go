package testkit

import (
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// The run whose windows make a yardstick.
const (
	YardstickFrames = 405
	YardstickWindow = 30
)

// InYardsticks reports what work on so many runs costs in yardsticks: the time that gonum takes
// only to compute the correlations of their windows. Both are timed in turn in this process.
func InYardsticks(b *testing.B, runs, nodes int, work func()) float64 {
	values, rng := mat.NewDense(YardstickFrames, nodes, nil), rand.New(rand.NewPCG(1, 1))
	values.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, values)
	// Every run takes the same time, so a few large ones stand for all.
	timedRuns := min(runs, max(1, 400*400*2/(nodes*nodes)))
	var cost, yardstick time.Duration
	var correlations mat.SymDense
	for b.Loop() {
		start := time.Now()
		work()
		cost += time.Since(start)

		start = time.Now()
		for range timedRuns {
			for first := range YardstickFrames - YardstickWindow {
				stat.CorrelationMatrix(&correlations, values.Slice(first, first+YardstickWindow, 0, nodes), nil)
			}
		}
		yardstick += time.Since(start) * time.Duration(runs) / time.Duration(timedRuns)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(cost)/float64(yardstick), "yardsticks")
	b.ReportMetric(cost.Seconds()*1000/float64(b.N*runs), "ms/run")
	return float64(cost) / float64(yardstick)
}
