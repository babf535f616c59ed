package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"brainstates/internal/testkit"
)

// simulateWeak writes runs with weak communities, as in real data: strong ones are found sooner.
func simulateWeak(b *testing.B, runs, nodes, frames int) {
	quietly(b, fmt.Sprintf(
		"simulate --runs %d --node-count %d --frames %d --change-points %d,%d --segment-communities 4,7,5 --snr -5 --out sim",
		runs, nodes, frames, frames/3, 2*frames/3,
	))
}

func quietly(b *testing.B, line string) {
	var log strings.Builder
	if code := execute(b.Context(), strings.Fields(line), console{io.Discard, &log}); code != 0 {
		b.Fatalf("%s ended with %d: %s", line, code, &log)
	}
}

// readStacked returns the values of a folder's tables, run after run.
func readStacked(b *testing.B, folder string) (values []float64) {
	names, err := filepath.Glob(folder + "/*.tsv")
	succeed(b, err)
	for _, name := range names {
		text, err := os.ReadFile(name)
		succeed(b, err)
		_, rows, _ := strings.Cut(string(text), "\n")
		for cell := range strings.FieldsSeq(rows) {
			value, err := strconv.ParseFloat(cell, 64)
			succeed(b, err)
			values = append(values, value)
		}
	}
	return values
}

// BenchmarkOneLargeRun reports how many times its scan the whole command takes for 1,000 nodes and 1,200 frames.
func BenchmarkOneLargeRun(b *testing.B) {
	b.Chdir(b.TempDir())
	simulateWeak(b, 1, 1000, 1200)
	timed := func(flags string) float64 {
		start := time.Now()
		quietly(b, "run --workers 1 --communities 7 sim --out out "+flags)
		return time.Since(start).Seconds()
	}
	var scan, whole float64
	for b.Loop() {
		scan, whole = scan+timed("--until scan"), whole+timed("")
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(whole/float64(b.N), "s")
	b.ReportMetric(whole/scan, "x-scan")
}

// BenchmarkCommand is the whole command on one worker, from reading the files to writing the outputs.
func BenchmarkCommand(b *testing.B) {
	b.Run("400-nodes", func(b *testing.B) {
		b.Chdir(b.TempDir())
		simulateWeak(b, 20, 400, testkit.YardstickFrames)
		testkit.InYardsticks(b, 20, 400, func() { quietly(b, "run --workers 1 sim --out out") })
	})
	b.Run("scan-of-npy", func(b *testing.B) {
		const runs, nodes = 100, 35
		stacked := readStacked(b, testkit.Data(b, "hcp-wm/runs"))
		b.Chdir(b.TempDir())
		succeed(b, os.WriteFile("runs.npy", []byte(testkit.Npy(stacked, runs, testkit.YardstickFrames, nodes)), 0o666))
		testkit.InYardsticks(b, runs, nodes, func() { quietly(b, "run --workers 1 --until scan runs.npy --out out") })
	})
	for _, mode := range []struct{ name, flags string }{{"HCP", ""}, {"HCP-each-run", "--each-run"}} {
		b.Run(mode.name, func(b *testing.B) {
			runs := testkit.Data(b, "hcp-wm/runs")
			b.Chdir(b.TempDir())
			testkit.InYardsticks(b, 100, 35, func() { quietly(b, "run --workers 1 --out out "+mode.flags+" "+runs) })
		})
	}
}
