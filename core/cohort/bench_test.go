package cohort

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"brainstates/core/pool"
)

// BenchmarkRead reports by how many times the time and the allocated memory grow when
// a file of the usual size (400 frames of 100 nodes, or 30 such runs) is ten times as large.
func BenchmarkRead(b *testing.B) {
	run := func(times int) [][]float64 { return bold(1, 400*times, 100, 0.6) }
	many := func(times int, add func(i int, rows [][]float64)) {
		for i := range 30 * times {
			add(i, bold(uint64(i), 400, 100, 0.6))
		}
	}
	for _, format := range []struct {
		name string
		make func(times int) string
	}{
		{"a.tsv", func(times int) string { return tsv("", run(times)) }},
		{"a.tsv.gz", func(times int) string { return gzipped(tsv("", run(times))) }},
		{"a.xlsx", func(times int) string { return workbook(run(times)) }},
		{"a.ptseries.nii", func(times int) string { return parcellated(run(times)) }},
		{"a.mat", func(times int) string { return matFile(matlab("ts", run(times))) }},
		{"runs.zip", func(times int) string {
			members := files{}
			many(times, func(i int, rows [][]float64) {
				members[fmt.Sprint(i, ".npy")] = npyOf(slices.Concat(rows...), 400, 100)
			})
			return zipped(members)
		}},
		{"runs.npz", func(times int) string {
			var values []float64
			many(times, func(_ int, rows [][]float64) { values = append(values, slices.Concat(rows...)...) })
			return zipped(files{"ts.npy": npyOf(values, 30*times, 400, 100)})
		}},
		{"runs.mat", func(times int) string {
			var cells []string
			many(times, func(_ int, rows [][]float64) { cells = append(cells, matlab("", rows)) })
			return matFile(matlab("ts", nil, cells...))
		}},
	} {
		b.Run(format.name, func(b *testing.B) {
			var seconds, bytes [2]float64
			sizes := [2]files{{format.name: format.make(1)}, {format.name: format.make(10)}}
			for b.Loop() {
				for i, texts := range sizes {
					var before, after runtime.MemStats
					fsys := mapFS(texts)
					runtime.GC()
					runtime.ReadMemStats(&before)
					start := time.Now()
					c, err := Read(b.Context(), fsys, []string{"."}, Options{Pool: pool.New(pool.NewWorker())})
					seconds[i] += time.Since(start).Seconds()
					runtime.ReadMemStats(&after)
					if bytes[i] += float64(after.TotalAlloc - before.TotalAlloc); err != nil || len(c.Runs()) == 0 {
						b.Fatal(err, c.Notices())
					}
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(seconds[1]/seconds[0], "x-time")
			b.ReportMetric(bytes[1]/bytes[0], "x-memory")
		})
	}
}
