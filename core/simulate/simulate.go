// Package simulate draws cohorts with a known truth, as Bian et al. do.
//
// Frames are independent and Gaussian, with unit variance, covariance
// a ~ U(0.8, 1) inside a community and b ~ U(0, 0.2) between two, plus white
// noise. Each segment has its own a, b and labels, which all runs share. Labels
// are categorical with Dirichlet(1) weights, given that no community is empty.
package simulate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"brainstates/core/internal/delimited"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/source"
	"brainstates/core/pool"
)

// Design describes a simulated cohort. Start from [Defaults]: later releases add fields.
type Design struct {
	Runs, Nodes int
	// Segments follow one another from frame 1.
	Segments []Segment
	// SNR is in decibels: the noise has standard deviation 10^(−SNR/20).
	SNR  float64
	Seed uint64
}

// Segment is a stretch of frames with one network.
type Segment struct {
	Frames, Communities int
}

// Defaults returns the design of the paper's main simulation.
func Defaults() Design {
	return Design{
		Runs: 100, Nodes: 35, SNR: 5, Seed: 1,
		Segments: []Segment{{20, 3}, {30, 4}, {30, 5}, {20, 3}, {30, 5}, {30, 4}, {20, 3}},
	}
}

// Check returns why the design cannot be simulated, or nil.
func (d Design) Check() error {
	switch {
	case d.Runs < 1 || d.Runs > 100_000:
		return fmt.Errorf("%d runs cannot be simulated. Choose from 1 to 100000", d.Runs)
	case d.Nodes < 2 || d.Nodes > 4000:
		return fmt.Errorf("%d nodes cannot be simulated. Choose from 2 to 4000", d.Nodes)
	case !(math.Abs(d.SNR) <= 100):
		return fmt.Errorf("an SNR of %g dB is out of range. Choose from -100 to 100", d.SNR)
	case len(d.Segments) == 0:
		return errors.New("the design has no segment. Give at least one")
	}
	values := 0.0
	for i, segment := range d.Segments {
		if segment.Frames < 1 || segment.Communities < 1 {
			return fmt.Errorf("segment %d is empty. Give it at least one frame and one community", i+1)
		}
		if segment.Communities > d.Nodes {
			return fmt.Errorf("segment %d has %d communities, more than the %d nodes. Simulate more nodes", i+1, segment.Communities, d.Nodes)
		}
		values += float64(segment.Frames) * float64(d.Nodes)
	}
	if values > 2e7 {
		return errors.New("a run would have over 20 million values. Simulate fewer frames or nodes")
	}
	return nil
}

// Write draws the cohort and hands save its files, in any order: a TSV a run, and
// truth.json, which a cohort is read with. One design always gives the same files.
func Write(ctx context.Context, d Design, p *pool.Pool, save func(name string, data []byte) error) error {
	if err := d.Check(); err != nil {
		return err
	}
	truth := drawTruth(d)
	data, err := json.Marshal(truth)
	if err == nil {
		err = save(source.TruthFile, append(data, '\n'))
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

func drawTruth(d Design) source.Truth {
	rng := newRand(d.Seed, 0)
	truth := source.Truth{Format: source.TruthFormat, Seed: d.Seed, SNR: d.SNR}
	last := 0
	for _, segment := range d.Segments {
		truth.Segments = append(truth.Segments, source.TruthSegment{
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

type runRequest struct {
	Truth source.Truth
	Run   uint64
}

var runKind = sched.Define("simulate", drawRun)

// drawRun builds each value from standard normals g (of the frame), h (of the
// community) and e (its own), which gives the covariance without factoring it:
//
//	√b g + √(a − b) h + √(1 − a + σ²) e
func drawRun(_ context.Context, _ *sched.Env, in runRequest) ([]byte, error) {
	rng := newRand(in.Truth.Seed, in.Run)
	noise := math.Pow(10, -in.Truth.SNR/10)
	frame := make([]float64, len(in.Truth.Segments[0].Labels))
	names := make([]string, len(frame))
	for i := range names {
		names[i] = source.Name(nil, i)
	}
	tsv := delimited.AppendHeader(nil, names...)
	for _, s := range in.Truth.Segments {
		shared := make([]float64, s.K)
		for range s.Last - s.First + 1 {
			g := math.Sqrt(s.Between) * rng.NormFloat64()
			for k := range shared {
				shared[k] = g + math.Sqrt(s.Within-s.Between)*rng.NormFloat64()
			}
			for i, label := range s.Labels {
				frame[i] = shared[label-1] + math.Sqrt(1-s.Within+noise)*rng.NormFloat64()
			}
			tsv = delimited.AppendRow(tsv, 6, frame...)
		}
	}
	return tsv, nil
}
