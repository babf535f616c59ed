//go:build validate

package study_test

import "testing"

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
