package main

import (
	"fmt"
	"io"
	"strings"
	"testing"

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

// BenchmarkCommand is the whole command on one worker, from reading the files to writing the outputs.
func BenchmarkCommand(b *testing.B) {
	b.Run("400-nodes", func(b *testing.B) {
		b.Chdir(b.TempDir())
		simulateWeak(b, 20, 400, testkit.YardstickFrames)
		testkit.InYardsticks(b, 20, 400, func() { quietly(b, "run --workers 1 sim --out out") })
	})
	for _, mode := range []struct{ name, flags string }{{"HCP", ""}, {"HCP-each-run", "--each-run"}} {
		b.Run(mode.name, func(b *testing.B) {
			runs := testkit.Data(b, "hcp-wm/runs")
			b.Chdir(b.TempDir())
			testkit.InYardsticks(b, 100, 35, func() { quietly(b, "run --workers 1 --out out "+mode.flags+" "+runs) })
		})
	}
}
