// Package simulate draws cohorts with a known truth, as Bian et al. do.
//
// Frames are independent and Gaussian, with unit variance, covariance
// a ~ U(0.8, 1) inside a community and b ~ U(0, 0.2) between two, plus white
// noise. Each segment has its own a, b and labels, which all runs share. Labels
// are categorical with Dirichlet(1) weights, given that no community is empty.
// Runs may vary around those labels, and the signal may be smoothed by a
// haemodynamic response before the noise is added.
package simulate

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/sched"
	"brainstates/core/pool"
)

// Write draws the cohort and hands save its files, in any order: a TSV a run, and
// truth.json, which a cohort is read with. One design always gives the same files.
func Write(ctx context.Context, d Design, p *pool.Pool, save func(name string, data []byte) error) error {
	if err := d.Check(); err != nil {
		return err
	}
	truth := drawTruth(d)
	data, err := json.Marshal(truth)
	if err == nil {
		err = save(sidefile.TruthFile, append(data, '\n'))
	}
	if err != nil {
		return err
	}
	tasks := make([]sched.Task[runRequest], d.Runs)
	for i := range tasks {
		tasks[i].Input = runRequest{truth, uint64(i + 1)}
	}
	digits := max(3, len(strconv.Itoa(d.Runs)))
	return sched.Map(ctx, p, nil, runKind, tasks, func(i int, tsv []byte) error {
		return save(fmt.Sprintf("sub-%0*d_timeseries.tsv", digits, i+1), tsv)
	})
}

// newRand returns the random numbers of the truth (stream 0) or of a run.
func newRand(seed, stream uint64) *rand.Rand {
	var key [32]byte
	for i := range 8 {
		key[i], key[8+i] = byte(seed>>(8*i)), byte(stream>>(8*i))
	}
	return rand.New(rand.NewChaCha8(key))
}

func drawTruth(d Design) sidefile.Truth {
	rng := newRand(d.Seed, 0)
	truth := sidefile.Truth{Format: sidefile.TruthFormat, Seed: d.Seed, SNR: d.SNR, Varied: d.Varied, ResponseTR: d.ResponseTR}
	truth.Delay = delay(response(d.ResponseTR))
	last := 0
	for _, segment := range d.Segments {
		truth.Segments = append(truth.Segments, sidefile.TruthSegment{
			First: last + 1, Last: last + segment.Frames, K: segment.Communities,
			Labels: drawLabels(rng, d.Nodes, segment.Communities),
			Within: 0.8 + 0.2*rng.Float64(), Between: 0.2 * rng.Float64(),
		})
		last += segment.Frames
	}
	return truth
}

// drawLabels needs no redrawing: under Dirichlet(1) weights all lists of sizes
// are equally likely, so it cuts the nodes at k−1 distinct places and shuffles.
func drawLabels(rng *rand.Rand, nodes, k int) []int {
	cuts := rng.Perm(nodes - 1)[:k-1]
	labels, label := make([]int, nodes), 1
	for i := range labels {
		labels[i] = label
		if slices.Contains(cuts, i) {
			label++
		}
	}
	rng.Shuffle(nodes, func(i, j int) { labels[i], labels[j] = labels[j], labels[i] })
	return labels
}
