package study_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/partition"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// framePatterns returns each frame's pattern, from 0. The run must have no censored frame.
func framePatterns(own *study.Own) (labels []int) {
	for _, v := range own.Visits {
		labels = append(labels, slices.Repeat([]int{v.Pattern - 1}, v.Frames)...)
	}
	return labels
}

// ownOrders returns runs of three conditions in blocks of 80 seconds, each run with its own order, TR and
// length. Each has its own network, and in a and b the last node is more and less active.
func ownOrders(withEvents bool) fstest.MapFS {
	const nodes = 18
	rng, files := rand.New(rand.NewPCG(4, 4)), fstest.MapFS{}
	networks := restPatterns(rng, nodes)
	for s := range 12 {
		tr, events, name := 1+s%2, "onset\tduration\ttrial_type\n", fmt.Sprintf("sub-%02d_task-x", s)
		var values []float64
		for block, condition := range append(rng.Perm(3), rng.Perm(3)...) {
			events += fmt.Sprintf("%d\t80\t%c\n", 80*block, 'a'+condition)
			for range 80 / tr {
				values = networks[condition].Frame(values, rng)
				values[len(values)-1] += []float64{2, -2, 0}[condition]
			}
		}
		files[name+"_timeseries.npy"] = &fstest.MapFile{Data: []byte(testkit.Npy(values, len(values)/nodes, nodes))}
		files[name+"_timeseries.json"] = &fstest.MapFile{Data: fmt.Appendf(nil, `{"RepetitionTime": %d}`, tr)}
		if withEvents {
			files[name+"_events.tsv"] = &fstest.MapFile{Data: []byte(events)}
		}
	}
	return files
}

func TestPatternsFollowEachRunsOwnEvents(t *testing.T) {
	s := eachRun()
	s.ResponseDelay = 0
	r := run(t, read(t, ownOrders(true)), s, 2)
	validate(t, encode(t, r))
	in := r.Individual
	if r.Events != nil || len(in.Patterns) != 3 || len(in.Conditions) != 3 || !in.PatternTest.Found {
		t.Fatalf("got %+v, %+v and %v", in.Trials, in.Conditions, r.Notices)
	}
	for _, c := range in.Conditions {
		p := floats.MaxIdx(c.Shares)
		profile, want := in.Profiles[p], map[string]float64{"a": 1, "b": -1}[c.Name]
		if c.Frames != 6*(160+80) || c.Shares[p] < 0.95 || in.Patterns[p].Name != c.Name {
			t.Errorf("got %+v, in a pattern named %q", c, in.Patterns[p].Name)
		}
		if math.Abs(profile.Mean[17]-want) > 0.15 || (profile.Activation < 0.05*profile.Connectivity) != (c.Name == "c") {
			t.Errorf("%s: got %+v", c.Name, profile)
		}
	}
	for i, blind := range run(t, read(t, ownOrders(false)), s, 1).Runs {
		if !slices.Equal(blind.Own.Visits, r.Runs[i].Own.Visits) {
			t.Fatalf("the events change the visits of %s", blind.Name)
		}
	}
}

func TestASetNumberOfPatternsIsDescriptive(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(6, 6)), eachRun()
	c := drawn(t, 8, stillNodes, func(int) []float64 {
		values := still(stillFrames, 0.5, rng.NormFloat64, one)
		clear(values[40*stillNodes:][:3*stillNodes])
		return values
	})
	if in := run(t, c, s, 0).Individual; len(in.Patterns) != 1 || in.PatternTest.Found {
		t.Fatalf("got %+v", in.PatternTest)
	}
	for _, s.Patterns = range []int{3, 20} {
		r := run(t, c, s, 0)
		if test := r.Individual.PatternTest; len(r.Individual.Patterns) != s.Patterns || !test.Descriptive || test.Found || !says(r, "do not pass both checks") {
			t.Errorf("got %+v and %v", test, r.Notices)
		}
		for frame := range stillFrames {
			sum := 0.0
			for _, probabilities := range r.Runs[0].Own.Probabilities {
				sum += probabilities[frame]
			}
			if censored := slices.Contains(r.Runs[0].Censored, frame+1); math.IsNaN(sum) != censored || math.Abs(sum-1) > 0.011 {
				t.Fatalf("the probabilities of frame %d sum to %v", frame+1, sum)
			}
		}
		data := encode(t, r)
		if again, err := study.Open(t.Context(), fstest.MapFS{"r.json": {Data: data}}, "r.json"); err != nil || !bytes.Equal(encode(t, again), data) {
			t.Errorf("it does not open whole: %v", err)
		}
	}
}

func TestOneLongRunHasPatterns(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	values, truth := testkit.Rest(rng, restPatterns(rng, 35), 1200, 0)
	r := run(t, drawn(t, 1, 35, func(int) []float64 { return values }), eachRun(), 0)
	test, index := r.Individual.PatternTest, partition.AdjustedRand(framePatterns(r.Runs[0].Own), truth)
	if !test.Found || test.Halves != "frames" || test.Patterns != 3 || index < 0.9 {
		t.Errorf("got %+v, with an index of %.2f", test, index)
	}
}

func TestALargeCohortIsFittedOnASampleAndDecodedWhole(t *testing.T) {
	rng, truths := rand.New(rand.NewPCG(8, 8)), map[string][]int{}
	patterns := restPatterns(rng, 12)[:2]
	c := drawn(t, 26, 12, func(run int) (values []float64) {
		values, truths[fmt.Sprintf("sub-%d.npy", run)] = testkit.Rest(rng, patterns, 2500, 0)
		return values
	})
	s := eachRun()
	s.Patterns = 2
	test, owns, err := study.PatternsAlone(t.Context(), c, s)
	if err != nil || test.Frames != 48_000 || test.Subjects != 24 {
		t.Fatalf("got %+v, %v", test, err)
	}
	for i, run := range c.Runs() {
		if index := partition.AdjustedRand(framePatterns(owns[i]), truths[run.Name()]); index < 0.85 {
			t.Errorf("%s has an index of %.2f", run.Name(), index)
		}
	}
}

func TestPatternsOfDegenerateCohorts(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(9, 9)), eachRun()
	s.Communities, s.Window, s.Smooth, s.StateWindow = 1, 4, 2, 4
	for _, c := range []struct {
		runs, frames, nodes int
		twins               bool
	}{{1, 199, 4, false}, {1, 200, 2, false}, {2, 100, 2, true}, {30, 7, 5, false}, {5, 40, 60, false}} {
		read := drawn(t, c.runs, c.nodes, func(int) (values []float64) {
			for at := range c.frames * c.nodes {
				if values = append(values, rng.NormFloat64()); c.twins && at%2 == 1 {
					values[at] = -values[at-1]
				}
			}
			return values
		})
		for _, s.Patterns = range []int{0, 3} {
			r, want := run(t, read, s, 0), max(s.Patterns, 1)
			if c.runs*c.frames < 200 {
				want = 0
			}
			if validate(t, encode(t, r)); len(r.Individual.Patterns) != want {
				t.Errorf("%+v: got %d patterns, want %d", c, len(r.Individual.Patterns), want)
			}
		}
	}
}
