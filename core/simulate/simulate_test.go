package simulate

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/source"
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
	var truth source.Truth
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
