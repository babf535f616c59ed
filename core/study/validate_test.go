//go:build validate

package study_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/simulate"
)

func TestSlowEngineMatchesAuthors(t *testing.T) {
	c := readData(t, "hcp-wm/runs")
	matchAuthors(t, c, settings("paper", 3, 30, 1), 0.995)
	matchAuthors(t, c, settings("paper", 3, 22, 1), 0.99)
	matchAuthors(t, c, settings("paper", 4, 30, 1), 0.99)
	matchSimulation(t, "paper")
}

// The cleaning rule is a threshold, so now and then a seed tips a shallow extremum.
func TestFastEngineMatchesAuthorsOverManySeeds(t *testing.T) {
	const seeds = 50
	c, whole := readData(t, "hcp-wm/runs"), 0
	for seed := range uint64(seeds) {
		if hasPapersExtrema(matchAuthors(t, c, settings("fast", 3, 30, seed+1), 0.995)) {
			whole++
		}
	}
	if t.Logf("%d of %d seeds give all twelve of the paper's firm extrema", whole, seeds); whole < seeds*9/10 {
		t.Fail()
	}
}

func TestIntervalsCoverAtEverySize(t *testing.T) {
	for _, runs := range []int{3, 5, 20, 100, 400} {
		for _, snr := range []float64{5, -5} {
			expectCoverage(t, 12, runs, snr)
		}
	}
}

// A smooth signal's correlation in 20 frames is well below that in a long run. The
// intervals are for the former, which a far larger cohort of the same design shows.
func TestIntervalsCoverWindowsOfASmoothSignal(t *testing.T) {
	covered, all := 0.0, 0.0
	for seed := range uint64(12) {
		design := simulate.Defaults()
		design.Runs, design.ResponseTR, design.Seed, design.Segments = 20, 0.72, seed+1, []simulate.Segment{{Frames: 100, Communities: 4}}
		small := run(t, read(t, simulateFiles(t, design)), at(15, 50, 85), 0)
		design.Runs = 600
		large := run(t, read(t, simulateFiles(t, design)), at(30), 0).States[0]
		for _, state := range small.States {
			edges := map[[2]int][]float64{}
			for a, p := range state.Labels {
				for b, q := range state.Labels[:a] {
					block := [2]int{min(p, q) - 1, max(p, q) - 1}
					edges[block] = append(edges[block], large.Matrix[a][b])
				}
			}
			for block, values := range edges {
				of, want := state.AcrossSubjects.Mean, stat.Mean(values, nil)
				if all++; of.Low[block[0]][block[1]] <= want && want <= of.High[block[0]][block[1]] {
					covered++
				}
			}
		}
	}
	if t.Logf("of %g blocks, %.1f%% are covered", all, 100*covered/all); covered < 0.9*all {
		t.Fail()
	}
}

func TestTrialsWithChanges(t *testing.T) {
	expectFresh(t, 100, 30, 1, 0.98)
	expectFresh(t, 10, 100, 2, 0.9)
	for _, runs := range []int{100, 10} {
		_, segments, trueK, index := fresh(t, runs, 20, 2, "")
		if t.Logf("%d runs at -5 dB: the true K in %d of %d segments, with a mean adjusted Rand index of %.3f", runs, trueK, segments, index); 10*trueK < 9*segments || index < 0.97 {
			t.Fail()
		}
	}
	expectKinds(t, 1, 200)
	expectKinds(t, 20, 200)
	expectSingleRuns(t, 100)
}

func TestTrialsWithoutChanges(t *testing.T) {
	const cohorts = 200
	boundaries, peaks := 0, 0
	table := "\n| Noise | Boundaries: 1 run | 10 | 50 | Peaks that stand: 10 runs | 50 | Any peak, as in the paper: 1 run | 10 | 50 |\n|---|---|---|---|---|---|---|---|---|\n"
	for null := range nulls {
		var b, p, u [3]int
		for i, runs := range []int{1, 10, 50} {
			b[i], p[i], u[i] = falseAlarms(t, null, runs, cohorts)
			if boundaries, peaks = boundaries+b[i], peaks+p[i]; max(b[i], p[i]) > 21 {
				t.Errorf("%s, %d runs: %d and %d false alarms", nulls[null].name, runs, b[i], p[i])
			}
		}
		table += fmt.Sprintf("| %s | %d | %d | %d | %d | %d | %d | %d | %d |\n", nulls[null].name, b[0], b[1], b[2], p[1], p[2], u[0], u[1], u[2])
	}
	overall := [2]float64{float64(boundaries) / float64(3*len(nulls)*cohorts), float64(peaks) / float64(2*len(nulls)*cohorts)}
	if t.Logf("%soverall: boundaries %.1f%%, peaks %.1f%%", table, 100*overall[0], 100*overall[1]); max(overall[0], overall[1]) > 0.06 {
		t.Fail()
	}
}
