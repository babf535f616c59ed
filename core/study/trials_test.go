package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/fstest"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/clean"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/words"
	"brainstates/core/simulate"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// The trials of boundaries and p-values. Each test runs a few, and make validate all.

func until(step study.Step) study.Settings {
	s := study.Defaults()
	s.Until = step
	return s
}

// drawn reads runs that are made frame after frame.
func drawn(t testing.TB, runs, nodes int, draw func(run int) []float64) *cohort.Cohort {
	files := fstest.MapFS{}
	for run := range runs {
		values := draw(run)
		files[fmt.Sprintf("sub-%d.npy", run)] = &fstest.MapFile{Data: []byte(testkit.Npy(values, len(values)/nodes, nodes))}
	}
	c, err := cohort.Read(t.Context(), files, []string{"."}, cohort.Options{Choices: cohort.Choices{Layout: "frames-by-nodes"}})
	if err != nil || len(c.Runs()) != runs {
		t.Fatal(err, c.Notices())
	}
	return c
}

const stillFrames, stillNodes = 160, 16

// still draws a run that never changes: three communities, with innovations from noise.
func still(frames int, memory float64, noise func() float64, scale func() float64) (values []float64) {
	last := make([]float64, stillNodes)
	for frame := -50; frame < frames; frame++ {
		shared, size := [3]float64{noise(), noise(), noise()}, scale()
		for i := range last {
			last[i] = memory*last[i] + size*(0.7*shared[i%3]+noise())
		}
		if frame >= 0 {
			values = append(values, last...)
		}
	}
	return values
}

func one() float64 { return 1 }

func studentScale(rng *rand.Rand) func() float64 {
	return func() float64 {
		a, b, c := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
		return math.Sqrt(3 / (a*a + b*b + c*c))
	}
}

var nulls = []struct {
	name string
	draw func(rng *rand.Rand, run int) []float64
}{
	{"White", func(rng *rand.Rand, _ int) []float64 { return still(stillFrames, 0, rng.NormFloat64, one) }},
	{"AR(1) at 0.5", func(rng *rand.Rand, _ int) []float64 { return still(stillFrames, 0.5, rng.NormFloat64, one) }},
	{"AR(1) at 0.9", func(rng *rand.Rand, _ int) []float64 { return still(stillFrames, 0.9, rng.NormFloat64, one) }},
	{"Band-passed", func(rng *rand.Rand, _ int) []float64 {
		values := still(stillFrames+200, 0, rng.NormFloat64, one)
		_ = clean.Apply(values, stillNodes, slices.Repeat([]bool{true}, stillFrames+200), nil, clean.Steps{HighPass: 0.01, LowPass: 0.1, TR: 2})
		return values[100*stillNodes:][:stillFrames*stillNodes]
	}},
	{"Student-t, independent", func(rng *rand.Rand, _ int) []float64 {
		return still(stillFrames, 0, func() float64 { return rng.NormFloat64() * studentScale(rng)() }, one)
	}},
	{"Student-t, one scale a frame", func(rng *rand.Rand, _ int) []float64 {
		return still(stillFrames, 0, rng.NormFloat64, studentScale(rng))
	}},
	{"Unequal lengths", func(rng *rand.Rand, _ int) []float64 { return still(100+rng.IntN(100), 0.5, rng.NormFloat64, one) }},
	{"Censored in bursts", func(rng *rand.Rand, run int) []float64 {
		values := still(stillFrames, 0.5, rng.NormFloat64, one)
		for _, first := range []int{45, 90, 120} {
			if run%2 == 0 {
				clear(values[first*stillNodes:][:6*stillNodes])
			}
		}
		return values
	}},
}

// falseAlarms counts the cohorts without a change in which each detector finds one.
func falseAlarms(t *testing.T, null, runs, cohorts int) (boundaries, peaks, untested int) {
	for trial := range cohorts {
		rng := rand.New(rand.NewPCG(uint64(1000*null+100+runs), uint64(trial)))
		r := run(t, drawn(t, runs, stillNodes, func(run int) []float64 { return nulls[null].draw(rng, run) }), until(study.StepBoundaries), 0)
		boundaries, untested = boundaries+min(len(r.Boundaries), 1), untested+min(len(r.ChangePoints), 1)
		if slices.ContainsFunc(r.ChangePoints, func(p study.ChangePoint) bool { return p.P != nil && *p.P <= study.Level }) {
			peaks++
		}
	}
	return boundaries, peaks, untested
}

func TestFewFalseAlarms(t *testing.T) {
	boundaries, peaks := 0, 0
	for null := range nulls {
		for _, runs := range []int{1, 10} {
			b, p, _ := falseAlarms(t, null, runs, 8)
			boundaries, peaks = boundaries+b, peaks+p
		}
	}
	if t.Logf("boundaries in %d of 128 cohorts, and peaks in %d of 64", boundaries, peaks); boundaries > 14 || peaks > 9 {
		t.Fail()
	}
}

// tally is how a detector has done on cohorts with known changes.
type tally struct {
	changes, found, extra, covered, connectivity int
	peaksFound                                   int
	widths                                       []int
}

func (y *tally) add(r *study.Result, changes []int, within int) {
	y.changes, y.extra = y.changes+len(changes), y.extra+len(r.Boundaries)
	for _, change := range changes {
		if slices.ContainsFunc(r.ChangePoints, func(p study.ChangePoint) bool { return max(p.Frame-1-change, change-p.Frame+1) <= within }) {
			y.peaksFound++
		}
		at := slices.IndexFunc(r.Boundaries, func(b study.Boundary) bool { return max(b.Frame-change, change-b.Frame) <= 8 })
		if at < 0 {
			continue
		}
		b := r.Boundaries[at]
		if y.widths = append(y.widths, b.Interval[1]-b.Interval[0]+1); b.Interval[0] <= change && change <= b.Interval[1] {
			y.covered++
		}
		if b.Kind == "connectivity" {
			y.connectivity++
		}
		if max(b.Frame-change, change-b.Frame) <= within {
			y.found, y.extra = y.found+1, y.extra-1
		}
	}
}

func (y tally) share(n int) float64 { return float64(n) / float64(y.changes) }

func (y tally) String() string {
	return fmt.Sprintf("%d of %d changes (the paper's peaks: %d), %d others; intervals cover %d, with a median width of %d; %d are called connectivity",
		y.found, y.changes, y.peaksFound, y.extra, y.covered, append(slices.Sorted(slices.Values(y.widths)), 0)[len(y.widths)/2], y.connectivity)
}

// fresh simulates cohorts at −5 dB with other changes, sizes and labels than the paper's.
func fresh(t *testing.T, runs, cohorts, within int, step study.Step) (y tally, segments, trueK int, index float64) {
	for trial := range cohorts {
		rng, design := rand.New(rand.NewPCG(uint64(runs), uint64(trial))), simulate.Defaults()
		design.Runs, design.Nodes, design.SNR, design.Seed, design.Segments = runs, 24+rng.IntN(37), -5, rng.Uint64(), nil
		for range 3 + rng.IntN(5) {
			design.Segments = append(design.Segments, simulate.Segment{Frames: 20 + rng.IntN(31), Communities: 3 + rng.IntN(3)})
		}
		s := until(step)
		s.StatesAt = []study.StateChoice{}
		r := run(t, read(t, simulateFiles(t, design)), s, 0)
		y.add(r, r.Truth.Changes(), within)
		for _, segment := range r.Segments {
			if segments, index = segments+1, index+*segment.AdjustedRand; segment.K == slices.Max(r.TrueSegment(segment).Labels) {
				trueK++
			}
		}
	}
	return y, segments, trueK, index / float64(segments)
}

func expectFresh(t *testing.T, runs, cohorts, within int, least float64) {
	y, _, _, _ := fresh(t, runs, cohorts, within, study.StepBoundaries)
	t.Logf("%d runs at -5 dB, within %d frames: %v", runs, within, y)
	if y.share(y.found) < least || y.share(y.covered) < 0.9 || y.share(y.connectivity) < 0.9 || slices.Sorted(slices.Values(y.widths))[len(y.widths)/2] > 5 {
		t.Fail()
	}
}

func TestFreshSimulations(t *testing.T) { expectFresh(t, 10, 12, 2, 0.9) }

// expectKinds gives cohorts only a step in their mean, or only one in gain.
func expectKinds(t *testing.T, runs, cohorts int) {
	for _, kind := range []string{"activation", "amplitude"} {
		kinds := map[string]int{}
		for trial := range cohorts {
			rng := rand.New(rand.NewPCG(uint64(runs+len(kind)), uint64(trial)))
			at, step := 50+rng.IntN(60), still(1, 0, rng.NormFloat64, one)
			r := run(t, drawn(t, runs, stillNodes, func(int) []float64 {
				values := still(stillFrames, 0.3, rng.NormFloat64, one)
				for i := at * stillNodes; i < len(values); i++ {
					if kind == "activation" {
						values[i] += step[i%stillNodes]
					} else {
						values[i] *= 1.3 + 1.2/float64(runs)
					}
				}
				return values
			}), until(study.StepBoundaries), 0)
			seen := map[string]bool{}
			for _, b := range r.Boundaries {
				seen[b.Kind] = true
			}
			for name := range seen {
				kinds[name]++
			}
		}
		if t.Logf("%s, %d cohorts with a step in %s: %v", words.Count(runs, "run"), cohorts, kind, kinds); 10*kinds["connectivity"] > cohorts || 4*kinds[kind] < cohorts {
			t.Fail()
		}
	}
}

func TestKinds(t *testing.T) {
	expectKinds(t, 1, 20)
	expectKinds(t, 12, 20)
}

// expectSingleRuns has two communities of 100 nodes, shuffled after frame 100 and restored after 200.
func expectSingleRuns(t *testing.T, repeats int) {
	var y tally
	for trial := range repeats {
		rng, s := rand.New(rand.NewPCG(200, uint64(trial))), until(study.StepBoundaries)
		shuffled := rng.Perm(200)
		y.add(run(t, drawn(t, 1, 200, func(int) (values []float64) {
			for frame := range 300 {
				common, shared := rng.NormFloat64(), [2]float64{rng.NormFloat64(), rng.NormFloat64()}
				for i := range 200 {
					if frame/100 == 1 {
						i = shuffled[i]
					}
					values = append(values, math.Sqrt(0.2)*common+math.Sqrt(0.55)*shared[i/100]+0.5*rng.NormFloat64())
				}
			}
			return values
		}), s, 0), []int{100, 200}, 2)
	}
	if t.Logf("one run of 200 nodes, within 2 frames: %v", y); y.share(y.found) < 0.97 || 10*y.extra > repeats {
		t.Fail()
	}
}

func TestSingleRuns(t *testing.T) { expectSingleRuns(t, 5) }

// usualLabels returns each node's most frequent label over runs, in each segment.
func usualLabels(t *testing.T, set string) (segments [7][]int) {
	var votes [7][35][8]int
	for _, row := range rows(t, "synthetic/"+set+"/true_labels.tsv")[1:] {
		numbers, _ := words.ParseNumbers(row[1] + " " + row[2])
		for node, label := range numbers[1:] {
			votes[numbers[0]-1][node][label]++
		}
	}
	for s := range votes {
		for _, node := range votes[s] {
			segments[s] = append(segments[s], slices.Index(node[:], slices.Max(node[:])))
		}
	}
	return segments
}

func expectAuthorsSets(t *testing.T, sets ...string) {
	trueK, index, all := 0, 0.0, 7*len(sets)
	for _, set := range sets {
		s := study.Defaults()
		s.StatesAt = []study.StateChoice{}
		r, truths, y, ks := run(t, readData(t, "synthetic/"+set+"/runs.npy"), s, 0), usualLabels(t, set), tally{}, []int{}
		if y.add(r, []int{20, 50, 80, 100, 130, 160}, 1); y.found != 6 || y.extra != 0 {
			t.Fatalf("%s: %v", set, y)
		}
		for i, segment := range r.Segments {
			if ks, index = append(ks, segment.K), index+partition.AdjustedRand(segment.Labels, truths[i])/float64(all); segment.K == len(slices.Compact(slices.Sorted(slices.Values(truths[i])))) {
				trueK++
			}
		}
		t.Logf("%s, within 1 frame: %v; K is %v", set, y, ks)
	}
	if t.Logf("the true K in %d of %d segments, with a mean adjusted Rand index of %.3f", trueK, all, index); 10*trueK < 9*all || index < 0.97 {
		t.Fail()
	}
}

func TestBoundariesOfAuthorsSimulations(t *testing.T) {
	expectAuthorsSets(t, "snr5", "snr-5", "snr-10", "snr5-varied")
	var y tally
	r := run(t, readData(t, "synthetic/snr5-varied-hrf/runs.npy"), until(study.StepBoundaries), 0)
	r.Boundaries = slices.DeleteFunc(r.Boundaries, func(b study.Boundary) bool { return b.Frame > 180 }) // the response dies away there
	y.add(r, []int{28, 58, 88, 108, 138, 168}, 3)
	if t.Logf("snr5-varied-hrf, within 3 frames: %v", y); y.found != 6 || y.extra != 0 {
		t.Fail()
	}
}

func TestBoundariesOfAuthorsRealData(t *testing.T) {
	r := run(t, readData(t, "hcp-wm/runs"), until(study.StepBoundaries), 0)
	follows := func(b study.Boundary, edge, most int) bool { return b.Frame >= edge && b.Frame <= edge+most }
	followed := func(edges ...int) (n int) {
		for _, edge := range edges {
			if slices.ContainsFunc(r.Boundaries, func(b study.Boundary) bool { return follows(b, edge, 15) }) {
				n++
			}
		}
		return n
	}
	strays := slices.DeleteFunc(slices.Clone(r.Boundaries), func(b study.Boundary) bool {
		return slices.ContainsFunc([]int{11, 50, 88, 110, 149, 187, 209, 248, 286, 308, 347, 385}, func(edge int) bool { return follows(b, edge, 20) })
	})
	var standing []int
	for _, p := range r.ChangePoints {
		if *p.P <= study.Level {
			standing = append(standing, p.Frame)
		}
	}
	fixations := followed(88, 110, 187, 209, 286, 308)
	t.Logf("HCP: %d boundaries; %d of 6 fixation edges, %d of 4 changes of task, %d strays; the peaks at %v stand", len(r.Boundaries), fixations, followed(50, 149, 248, 347), len(strays), standing)
	if fixations != 6 || len(strays) > 3 || !allNear(standing, []int{107, 206, 306}, 2) {
		t.Errorf("the boundaries are %v", r.Boundaries)
	}
	if rest := run(t, readData(t, "formats/cohorts/abide-nyu-rest-cc200"), until(study.StepBoundaries), 0); slices.ContainsFunc(rest.Boundaries, func(b study.Boundary) bool { return b.Frame > 20 }) {
		t.Errorf("resting runs share %v", rest.Boundaries)
	}
}
