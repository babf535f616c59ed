package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/partition"
	"brainstates/core/simulate"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func eachRun() study.Settings {
	s := study.Defaults()
	s.EachRun, s.StatesAt = true, []study.StateChoice{}
	return s
}

func TestNoiseDoesNotPassForVariation(t *testing.T) {
	for _, response := range []float64{0, 2} {
		design := simulate.Defaults()
		design.Runs, design.SNR, design.ResponseTR, design.Segments = 40, -3, response, []simulate.Segment{{Frames: 60, Communities: 4}}
		s := eachRun()
		s.StatesAt = []study.StateChoice{{Frame: 30, Communities: 4}}
		r, moved := run(t, read(t, simulateFiles(t, design)), s, 0), 0.0
		for _, run := range r.Runs {
			for node, number := range run.Own.States[0] {
				if number != r.States[0].Community(node) {
					moved += 1.0 / (40 * 35)
				}
			}
		}
		if t.Logf("response TR %g: %.1f%% of labels leave the group's", response, 100*moved); moved > 0.02 {
			t.Fail()
		}
	}
}

func restPatterns(rng *rand.Rand, nodes int) []testkit.Network {
	return []testkit.Network{testkit.DrawNetwork(rng, nodes, 3), testkit.DrawNetwork(rng, nodes, 4), testkit.DrawNetwork(rng, nodes, 5)}
}

// smooth makes frames of 35 nodes autoregressive.
func smooth(values []float64, memory float64) []float64 {
	for at := 35; at < len(values); at++ {
		values[at] += memory * values[at-35]
	}
	return values
}

// expectRest returns whether the three patterns of 30 runs are found as the truth has them.
func expectRest(t *testing.T, seed uint64, memory float64) bool {
	rng, truths := rand.New(rand.NewPCG(seed, 9)), make([][]int, 30)
	patterns := restPatterns(rng, 35)
	r := run(t, drawn(t, 30, 35, func(run int) (values []float64) {
		values, truths[run] = testkit.Rest(rng, patterns, 400, 0)
		return smooth(values, memory)
	}), eachRun(), 0)
	if warned := strings.Contains(fmt.Sprint(r.Notices), "smooth in time:"); warned != (memory > 0.6) {
		t.Errorf("seed %d, AR(1) at %g: got %v", seed, memory, r.Notices)
	}
	if len(r.Individual.Patterns) != 3 {
		t.Logf("seed %d: %d patterns, from %.3v", seed, len(r.Individual.Patterns), r.Individual.Trials)
		return false
	}
	var labels []int
	for _, run := range r.Runs {
		labels = append(labels, framePatterns(run.Own)...)
	}
	truth, right, least := slices.Concat(truths...), 0.0, 1.0
	names := partition.Match(labels, truth, 3)
	for frame, label := range labels {
		if names[label] == truth[frame] {
			right += 1 / float64(len(truth))
		}
	}
	var found, wanted []float64
	for p, name := range names {
		for i, run := range r.Runs {
			found, wanted = append(found, run.Own.Occupancy[p]), append(wanted, occupancy(truths[i], name))
		}
		least = min(least, partition.AdjustedRand(r.Individual.Patterns[p].Labels, patterns[name].Labels))
	}
	correlation := stat.Correlation(found, wanted, nil)
	t.Logf("seed %d: %.1f%% of frames are right, occupancy correlates %.3f, stability is %.2f, and communities have an index of at least %.2f", seed, 100*right, correlation, r.Individual.PatternTest.Stability, least)
	return right >= 0.9 && correlation >= 0.95
}

func occupancy(truth []int, pattern int) float64 {
	return float64(len(slices.DeleteFunc(slices.Clone(truth), func(p int) bool { return p != pattern }))) / float64(len(truth))
}

func TestPatternsOfSimulatedRest(t *testing.T) {
	if !expectRest(t, 1, 0) {
		t.Fail()
	}
}

// stationary counts the runs that switch, of 30 that never change their network. Each has one of
// three, with a few nodes of its own. With steps, they are smooth and their gain changes.
func stationary(t *testing.T, seed uint64, steps bool) (switching, patterns int) {
	rng := rand.New(rand.NewPCG(seed, 10))
	kinds := restPatterns(rng, 35)
	r := run(t, drawn(t, 30, 35, func(run int) (values []float64) {
		own := kinds[run%3]
		own.Labels = slices.Clone(own.Labels)
		for range 5 {
			own.Labels[rng.IntN(35)] = rng.IntN(3)
		}
		for range 400 {
			values = own.Frame(values, rng)
		}
		if steps {
			smooth(values, 0.7)
		}
		for at, gain := 0, 1.0; at < len(values) && steps; gain = 4 - gain {
			for end := min(at+35*(15+rng.IntN(100)), len(values)); at < end; at++ {
				values[at] *= gain
			}
		}
		return values
	}), eachRun(), 0)
	if strings.Contains(fmt.Sprint(r.Notices), "smooth in time:") != steps {
		t.Errorf("seed %d, steps %v: got %v", seed, steps, r.Notices)
	}
	for _, run := range r.Runs {
		switching += min(len(run.Own.Visits)-1, 1)
	}
	return switching, len(r.Individual.Patterns)
}

func TestStableDifferencesMakeNoSwitch(t *testing.T) {
	for _, steps := range []bool{false, true} {
		if switching, patterns := stationary(t, 1, steps); switching > 3 || patterns != 1 {
			t.Errorf("steps in gain %v: %d of 30 runs switch, among %d patterns", steps, switching, patterns)
		}
	}
}

func TestMeasuresFollowTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	patterns := restPatterns(rng, 20)
	r := run(t, drawn(t, 10, 20, func(run int) (values []float64) {
		for frame := range 200 {
			values = patterns[frame/50%3/2].Frame(values, rng) // 100 frames of one, 50 of another, 50 of the first
		}
		clear(values[20*20 : (30+20*(run%2))*20]) // a gap of 10 frames counts, and one of 30 does not
		return values
	}).WithTR(2), eachRun(), 0)
	near := func(got, want, within float64) bool { return math.Abs(got-want) <= within }
	for i, want := range []struct{ gap, lost float64 }{{10, 0}, {30, 30}} {
		own, frames := r.Runs[i].Own, 200-want.lost
		if len(own.Visits) != 3 || !near(own.Occupancy[0], (frames-50)/frames, 0.02) || !near(own.Dwell[0], frames-50, 4) || !near(own.Dwell[1], 100, 8) ||
			!near(own.SwitchingRate, 2/(2*frames/60), 1e-9) || own.Transitions[0][1] != 1 || own.Transitions[1][0] != 1 || own.Visits[0].Frames != own.Visits[0].Last-int(want.gap) {
			t.Errorf("with a gap of %g: got %+v", want.gap, own)
		}
	}
}
