package clean

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

func keepAllBut(frames int, censored ...int) []bool {
	kept := slices.Repeat([]bool{true}, frames)
	for _, frame := range censored {
		kept[frame] = false
	}
	return kept
}

// keptValues returns one node in the kept frames.
func keptValues(values []float64, node int, kept []bool) (x []float64) {
	for frame, keep := range kept {
		if keep {
			x = append(x, values[frame*len(values)/len(kept)+node])
		}
	}
	return x
}

func noise(seed uint64, columns, frames int) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	all := make([][]float64, columns)
	for i := range all {
		for range frames {
			all[i] = append(all[i], random.NormFloat64())
		}
	}
	return all
}

func TestAgreesWithSciPy(t *testing.T) {
	const tolerance = 1e-9 // of the cleaned node's standard deviation
	var fixture struct {
		Nodes     int
		Values    []float64
		Confounds map[string][]float64
		Cases     []struct {
			Name      string
			Steps     Steps
			Censored  []int
			Confounds []string
			Want      []float64
		}
	}
	data, err := os.ReadFile("testdata/scipy.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &fixture); err != nil || len(fixture.Cases) == 0 {
		t.Fatal("no cases:", err)
	}
	nodes := fixture.Nodes
	for _, c := range fixture.Cases {
		values, kept := slices.Clone(fixture.Values), keepAllBut(len(fixture.Values)/nodes, c.Censored...)
		var confounds [][]float64
		for _, name := range c.Confounds {
			confounds = append(confounds, fixture.Confounds[name])
		}
		if err := Apply(values, nodes, kept, confounds, c.Steps); err != nil {
			t.Errorf("%s: %v", c.Name, err)
			continue
		}
		worst := 0.0
		for node := range nodes {
			want := keptValues(c.Want, node, keepAllBut(len(c.Want)/nodes))
			for i, v := range keptValues(values, node, kept) {
				worst = max(worst, math.Abs(v-want[i])/stat.StdDev(want, nil))
			}
		}
		if t.Logf("%s: largest error %.1e", c.Name, worst); !(worst <= tolerance) {
			t.Errorf("%s is further than %g from SciPy", c.Name, tolerance)
		}
	}
}

var someSteps = []Steps{{}, {Detrend: true}, {LowPass: 0.1, TR: 2}, {Detrend: true, HighPass: 0.01, TR: 0.72}, {Detrend: true, HighPass: 0.01, LowPass: 0.1, TR: 2}}

func TestOnlyKeptValuesAndTheConfoundsSpanMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		frames := rapid.IntRange(80, 200).Draw(t, "frames")
		censored := rapid.SliceOfN(rapid.IntRange(0, frames-1), 0, 25).Draw(t, "censored")
		steps := rapid.SampledFrom(someSteps).Draw(t, "steps")
		junk := rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), 1e300}).Draw(t, "junk")
		scale := math.Pow10(rapid.IntRange(-200, 200).Draw(t, "scale"))
		seed, kept := rapid.Uint64().Draw(t, "seed"), keepAllBut(frames, censored...)
		cleaned := func(columns [][]float64) []float64 {
			if err := Apply(columns[0], 1, kept, columns[1:], steps); err != nil {
				t.Fatal(err)
			}
			return keptValues(columns[0], 0, kept)
		}
		plain := noise(seed, 3, frames)
		want := cleaned(plain)
		if !slices.Equal(plain[1], noise(seed, 3, frames)[1]) {
			t.Fatal("a confound was changed")
		}

		spoilt := noise(seed, 3, frames)
		for _, column := range spoilt {
			for _, frame := range censored {
				column[frame] = junk
			}
		}
		if !slices.Equal(cleaned(spoilt), want) {
			t.Fatal("frames that are not kept changed the result")
		}

		mixed := noise(seed, 3, frames)
		mixed = append(mixed, floats.AddScaledTo(make([]float64, frames), mixed[1], 3, mixed[2]), slices.Repeat([]float64{0.1}, frames))
		floats.AddConst(1e4, mixed[1])
		floats.Scale(scale, mixed[2])
		if !floats.EqualApprox(cleaned(mixed), want, 1e-9) {
			t.Fatal("rescaled and redundant confounds changed the result")
		}
	})
}

func TestNodesWithNothingLeft(t *testing.T) {
	const frames, nodes = 120, 6
	columns, kept := noise(1, 3, frames), keepAllBut(frames, 0, 1, 50, frames-1)
	for _, steps := range someSteps {
		var values []float64
		for frame := range frames {
			confounded, own := 1e4+3*columns[0][frame]-columns[1][frame], columns[2][frame]
			values = append(values, confounded, 0.1, 1e4+0.3*float64(frame), 1e4+1e-7*float64(frame), confounded+1e-6*own, own)
		}
		values[60*nodes+5] = math.NaN()
		if err := Apply(values, nodes, kept, columns[:2], steps); err != nil {
			t.Fatal(err)
		}
		for node, gone := range []bool{true, true, steps.Detrend, steps.Detrend, false} {
			if size := floats.Norm(keptValues(values, node, kept), 1); (size == 0) != gone || math.IsNaN(size) {
				t.Errorf("%+v: node %d has the size %g", steps, node, size)
			}
		}
		if slices.ContainsFunc(keptValues(values, 5, kept), func(v float64) bool { return !math.IsNaN(v) }) {
			t.Errorf("%+v: a node with a missing value kept values that were not cleaned", steps)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		frames, censored, confounds int
		steps                       Steps
		says                        string // "" for just enough
	}{
		{100, 0, 0, Steps{LowPass: 0.25, TR: 2}, "below 0.25 Hz (the Nyquist"},
		{100, 0, 0, Steps{HighPass: 128, TR: 2}, "high-pass cut-off is 128 Hz"},
		{100, 0, 0, Steps{HighPass: 0.1, LowPass: 0.1, TR: 2}, "not below"},
		{100, 0, 0, Steps{HighPass: -1, TR: 2}, "not a frequency"},
		{100, 0, 0, Steps{LowPass: math.NaN(), TR: 2}, "not a frequency"},
		{100, 0, 0, Steps{HighPass: 0.01}, "repetition time"},
		{18, 0, 0, Steps{HighPass: 0.01, TR: 2}, "at least 19"},
		{19, 0, 0, Steps{HighPass: 0.01, TR: 2}, ""},
		{33, 0, 0, Steps{HighPass: 0.01, LowPass: 0.2, TR: 2}, "at least 34"},
		{34, 0, 0, Steps{HighPass: 0.01, LowPass: 0.2, TR: 2}, ""},
		{0, 0, 0, Steps{}, "with 0 kept frames"},
		{50, 50, 1, Steps{Detrend: true}, "with 0 kept frames"},
		{50, 10, 29, Steps{Detrend: true}, "about 9 degrees of freedom after 29 confounds"},
		{50, 10, 28, Steps{Detrend: true}, ""},
		{200, 0, 36, Steps{Detrend: true, HighPass: 0.01, LowPass: 0.1, TR: 0.72}, "after the filter and 36 confounds"},
	} {
		columns, kept := noise(1, 1+c.confounds, c.frames), keepAllBut(c.frames)
		clear(kept[:c.censored])
		values := slices.Clone(columns[0])
		err := Apply(values, 1, kept, columns[1:], c.steps)
		if (err == nil) != (c.says == "") || err != nil && (!strings.Contains(err.Error(), c.says) || !slices.Equal(values, columns[0])) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestBadConfounds(t *testing.T) {
	missing := make([]float64, 50)
	missing[6] = math.NaN()
	for says, confound := range map[string][]float64{"has 49 values": make([]float64, 49), "no number in frame 7": missing} {
		err := Apply(make([]float64, 50), 1, keepAllBut(50), [][]float64{confound}, Steps{})
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}
