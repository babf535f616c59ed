package simulate

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/internal/input/sidefile"
	"brainstates/internal/testkit"
)

func TestCovarianceIsThatOfTheTruth(t *testing.T) {
	dir := t.TempDir()
	design := Design{Runs: 2, Nodes: 6, SNR: 5, Seed: 1, Segments: []Segment{{20_000, 2}, {20_000, 4}}}
	if err := Write(t.Context(), design, nil, func(name string, data []byte) error {
		return os.WriteFile(filepath.Join(dir, name), data, 0o666)
	}); err != nil {
		t.Fatal(err)
	}
	var truth sidefile.Truth
	data, _ := os.ReadFile(filepath.Join(dir, "truth.json"))
	if err := json.Unmarshal(data, &truth); err != nil {
		t.Fatal(err)
	}
	node := func(run, i int) []float64 {
		return testkit.Column(t, fmt.Sprintf("%s/sub-00%d_timeseries.tsv", dir, run), fmt.Sprint("node ", i+1))
	}
	var series [][]float64
	for i := range design.Nodes {
		series = append(series, node(1, i))
	}
	for _, s := range truth.Segments {
		if s.Within < 0.8 || s.Within > 1 || s.Between < 0 || s.Between > 0.2 {
			t.Errorf("%+v is out of range", s)
		}
		for i := range series {
			for j := range i + 1 {
				want := s.Between
				if i == j {
					want = 1 + 0.5623*0.5623 // the paper's σ at 5 dB
				} else if s.Labels[i] == s.Labels[j] {
					want = s.Within
				}
				if got := stat.Covariance(series[i][s.First-1:s.Last], series[j][s.First-1:s.Last], nil); math.Abs(got-want) > 0.05 {
					t.Errorf("frames from %d, nodes %d and %d: covariance %v, want %v", s.First, i+1, j+1, got, want)
				}
			}
		}
	}
	if r := stat.Correlation(series[0], node(2, 0), nil); math.Abs(r) > 0.02 {
		t.Errorf("two runs correlate %v", r)
	}
}

func TestLabelsMatchRedrawing(t *testing.T) {
	const nodes, k, draws = 5, 3, 100_000
	rng, difference := newRand(1, 0), map[string]float64{}
	for kept := 0; kept < draws; {
		weights := []float64{rng.ExpFloat64(), rng.ExpFloat64(), rng.ExpFloat64()}
		labels := make([]int, nodes)
		for i := range labels {
			for u := rng.Float64() * (weights[0] + weights[1] + weights[2]); u >= 0 && labels[i] < k; labels[i]++ {
				u -= weights[labels[i]]
			}
		}
		if len(slices.Compact(slices.Sorted(slices.Values(labels)))) == k {
			difference[fmt.Sprint(labels)] += 1.0 / draws
			difference[fmt.Sprint(drawLabels(rng, nodes, k))] -= 1.0 / draws
			kept++
		}
	}
	for labels, d := range difference {
		if math.Abs(d) > 0.002 {
			t.Errorf("the chance of %s is off by %v", labels, d)
		}
	}
}

// draw returns a run of the design, node by node, and the truth.
func draw(t *testing.T, design Design, run uint64) (series [][]float64, truth sidefile.Truth) {
	truth = drawTruth(design)
	tsv, err := drawRun(t.Context(), nil, runRequest{truth, run})
	file := filepath.Join(t.TempDir(), "run.tsv")
	if err != nil || os.WriteFile(file, tsv, 0o666) != nil {
		t.Fatal("the run was not written", err)
	}
	for i := range design.Nodes {
		series = append(series, testkit.Column(t, file, fmt.Sprint("node ", i+1)))
	}
	return series, truth
}

func TestResponseSmoothsAndKeepsTheVariance(t *testing.T) {
	series, truth := draw(t, Design{Nodes: 2, SNR: 100, ResponseTR: 0.72, Segments: []Segment{{60_000, 1}}}, 1)
	var kernel []float64
	for lag := range 45 {
		at := 0.72 * float64(lag)
		kernel = append(kernel, distuv.Gamma{Alpha: 6, Beta: 1}.Prob(at)-distuv.Gamma{Alpha: 16, Beta: 1}.Prob(at)/6)
	}
	for _, lag := range []int{0, 2, 6, 14} {
		want := floats.Dot(kernel[lag:], kernel[:45-lag]) / floats.Dot(kernel, kernel)
		if got := stat.Covariance(series[0][lag:], series[0][:60_000-lag], nil); math.Abs(got-want) > 0.05 {
			t.Errorf("the covariance at lag %d is %v, want %v", lag, got, want)
		}
	}
	if truth.Delay != 7 { // the response peaks after 5 seconds
		t.Errorf("the delay is %d frames", truth.Delay)
	}
}

func TestRunsVaryInAtMostThatManyNodes(t *testing.T) {
	total := 0
	for run := range uint64(20) {
		series, truth := draw(t, Design{Nodes: 9, SNR: 20, Varied: 2, Segments: []Segment{{200, 2}}}, run+1)
		labels, strays := truth.Segments[0].Labels, 0
		for i := range series {
			if (stat.Correlation(series[i], series[0], nil) > 0.5) != (labels[i] == labels[0]) {
				strays++
			}
		}
		if strays = min(strays, 9-strays); strays > 2 {
			t.Errorf("run %d has %d nodes out of place", run+1, strays)
		}
		total += strays
	}
	if total < 10 { // half of 40 draw their own label again
		t.Errorf("only %d nodes vary in all", total)
	}
}

func TestSplit(t *testing.T) {
	if got, err := Split(180, []int{20, 50, 80, 100, 130, 160}, nil); err != nil || !slices.Equal(got, Defaults().Segments) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, bad := range [][2][]int{{{50, 50}, nil}, {{100}, nil}, {{0}, nil}, {{50}, {2, 3, 4}}} {
		if got, err := Split(100, bad[0], bad[1]); err == nil {
			t.Errorf("%v gives %v", bad, got)
		}
	}
}
