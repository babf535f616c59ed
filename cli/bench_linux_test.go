package main

import (
	"fmt"
	"os"
	"syscall"
	"testing"
)

// BenchmarkCohort is the whole analysis of 1,000 and 10,000 simulated runs, by
// a process of its own with many workers. It needs 1 GB of temporary files.
func BenchmarkCohort(b *testing.B) {
	b.Run("default", func(b *testing.B) { benchmarkCohort(b, "") })
	b.Run("each-run", func(b *testing.B) { benchmarkCohort(b, "--each-run") })
}

func benchmarkCohort(b *testing.B, flags string) {
	b.Chdir(b.TempDir())
	use := func(line string) (seconds, megabytes float64) {
		cmd := process(b, line)
		if said, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, said)
		}
		state := cmd.ProcessState
		return (state.UserTime() + state.SystemTime()).Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
	}
	sizes, spent := []int{1000, 10_000}, [2]float64{}
	for _, runs := range sizes {
		use(fmt.Sprintf("simulate --runs %d --out sim%[1]d", runs))
	}
	for b.Loop() {
		for i, runs := range sizes {
			seconds, peak := use(fmt.Sprintf("run --workers 16 sim%d --out out %s", runs, flags))
			spent[i] += seconds
			b.ReportMetric(peak, fmt.Sprintf("peak-MB/%d", runs))
			for unit, name := range map[string]string{"report": "out/report.html", "timeline": "out/figures/timeline.svg"} {
				info, err := os.Stat(name)
				succeed(b, err)
				b.ReportMetric(float64(info.Size())/1e6, fmt.Sprintf("%s-MB/%d", unit, runs))
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(spent[1]/spent[0], "x-cpu-time")
}
