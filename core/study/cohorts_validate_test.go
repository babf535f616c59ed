//go:build validate

package study_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/words"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// The trials of the patterns on real cohorts, and on cohorts that have none.

// realCohorts gives the paths of each in the test data.
var realCohorts = [][]string{
	{"hcp-wm/runs"}, {"cohorts/multitask"}, {"cohorts/propofol"}, {"cohorts/ageing"},
	{"cohorts/abide-sites/NYU"}, {"cohorts/abide-sites/UCLA_1"}, {"cohorts/abide-sites/UM_1"}, {"cohorts/abide-sites/USM"}, {"cohorts/abide-sites/YALE"},
}

func readSessions(t *testing.T, paths ...string) *cohort.Cohort {
	options := cohort.Options{}
	if paths[0] == "cohorts/propofol" {
		options.Select = map[string]string{"ses": "all"}
	}
	c, err := cohort.Read(t.Context(), os.DirFS(testkit.Data(t, ".")), paths, options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func valuesOf(t *testing.T, c *cohort.Cohort) (runs [][]float64) {
	for _, run := range c.Runs() {
		inner := source.Handle(run).Run()
		values, err := inner.Stored.Analysed(sched.NewEnv(inner.Files.FS))
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, slices.Clone(values))
	}
	return runs
}

// patternsOf returns the checks, and each frame's pattern in each run. Without patterns, all frames have the first.
func patternsOf(t *testing.T, runs [][]float64, nodes int, seed uint64) (study.PatternTest, [][]int) {
	c, s := drawn(t, len(runs), nodes, func(run int) []float64 { return runs[run] }), eachRun()
	s.Seed = seed
	test, owns, err := study.PatternsAlone(t.Context(), c, s)
	if err != nil {
		t.Fatal(err)
	}
	labels := make([][]int, len(runs))
	for i, run := range c.Runs() {
		at, _ := strconv.Atoi(strings.TrimPrefix(run.Subject(), "sub-"))
		if labels[at] = framePatterns(owns[i]); !test.Found {
			labels[at] = make([]int, run.Frames())
		}
	}
	return test, labels
}

// peerPatterns returns hmmlearn's states, which is told that there are four.
func peerPatterns(t *testing.T, runs [][]float64, nodes int, seed uint64) (labels [][]int) {
	dir, args := t.TempDir(), []string{"testdata/peer_patterns.py", "4", fmt.Sprint(seed)}
	for i, values := range runs {
		args = append(args, filepath.Join(dir, fmt.Sprint(i, ".npy")))
		if err := os.WriteFile(args[len(args)-1], []byte(testkit.Npy(values, len(values)/nodes, nodes)), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	out, err := exec.CommandContext(t.Context(), testkit.Root(t, ".tools/peers/bin/python"), args...).Output()
	if err != nil {
		t.Fatalf("hmmlearn, which make validate installs: %v", err)
	}
	for line := range strings.Lines(string(out)) {
		own, _ := words.ParseNumbers(strings.TrimSpace(line))
		labels = append(labels, own)
	}
	return labels
}

// conditionsByFrame returns each frame's value in a column of the events, that many frames late, or "".
func conditionsByFrame(t *testing.T, events string, column, frames, late int, tr float64) []string {
	names := make([]string, frames)
	for _, row := range rows(t, events)[1:] {
		onset, _ := strconv.ParseFloat(row[0], 64)
		duration, _ := strconv.ParseFloat(row[1], 64)
		for frame := range names {
			if at := float64(frame-late) * tr; onset <= at && at < onset+duration {
				names[frame] = row[column]
			}
		}
	}
	return names
}

type cell struct {
	pattern   int
	condition string
}

// purity returns the share of the tasks' frames that lie in a pattern whose commonest task is theirs.
func purity(runs [][]int, tasks []string) float64 {
	counts, most, all, right := map[cell]float64{}, map[int]float64{}, 0.0, 0.0
	for _, labels := range runs {
		for frame, pattern := range labels {
			if own := (cell{pattern, tasks[frame]}); own.condition != "" && own.condition != "instruction" {
				counts[own]++
				most[pattern], all = max(most[pattern], counts[own]), all+1
			}
		}
	}
	for _, count := range most {
		right += count
	}
	return right / all
}

// changesFound counts the changes that have a switch within 12 frames, and the other switches.
func changesFound(runs [][]int, changes []int) (found, others int) {
	for _, labels := range runs {
		seen := map[int]bool{}
		for frame := 1; frame < len(labels); frame++ {
			if labels[frame] == labels[frame-1] {
				continue
			}
			if at := slices.IndexFunc(changes, func(change int) bool { return max(change-frame, frame-change) <= 12 }); at >= 0 {
				seen[at] = true
			} else {
				others++
			}
		}
		found += len(seen)
	}
	return found, others
}

const realSeeds = 5

func TestTrialsOfMultitask(t *testing.T) {
	c := readData(t, "cohorts/multitask")
	runs, nodes := valuesOf(t, c), len(c.Nodes())
	tasks := conditionsByFrame(t, "cohorts/multitask/events.tsv", 2, 1017, 3, 1.5)
	var changes []int // in the middle of each instruction
	for frame := 1; frame < len(tasks); frame++ {
		if tasks[frame] == "instruction" && tasks[frame-1] != "instruction" && len(changes) < 7 {
			changes = append(changes, frame+4)
		}
	}
	for seed := uint64(1); seed <= realSeeds; seed++ {
		test, labels := patternsOf(t, runs, nodes, seed)
		found, others := changesFound(labels, changes)
		peer := peerPatterns(t, runs, nodes, seed)
		peerFound, peerOthers := changesFound(peer, changes)
		t.Logf("seed %d: %d patterns, stability %.2f, purity %.3f, %d of 70 changes and %d other switches; hmmlearn: %.3f, %d and %d",
			seed, test.Patterns, test.Stability, purity(labels, tasks), found, others, purity(peer, tasks), peerFound, peerOthers)
		if test.Patterns > 6 || purity(labels, tasks) < 0.9 || others > 2*len(runs) || found < 55 {
			t.Fail()
		}
	}
	var shares []float64
	found := 0
	for _, values := range runs {
		test, labels := patternsOf(t, [][]float64{values}, nodes, 1)
		if shares = append(shares, purity(labels, tasks)); test.Found {
			found++
		}
	}
	slices.Sort(shares)
	if t.Logf("each run alone: patterns in %d, with a purity of %.2f and a median of %.2f", found, shares, (shares[4]+shares[5])/2); shares[4] < 0.77 {
		t.Fail()
	}
}

// adjustedMutualInformation is that of Vinh, Epps and Bailey (2010), with the mean of the two entropies.
func adjustedMutualInformation(patterns []int, conditions []string) float64 {
	cells, byPattern, byCondition, n := map[cell]float64{}, map[int]float64{}, map[string]float64{}, float64(len(patterns))
	for frame, pattern := range patterns {
		cells[cell{pattern, conditions[frame]}]++
		byPattern[pattern]++
		byCondition[conditions[frame]]++
	}
	var mutual, expected, entropy float64
	for own, count := range cells {
		mutual += count / n * math.Log(n*count/(byPattern[own.pattern]*byCondition[own.condition]))
	}
	for _, b := range byCondition {
		entropy -= b / n * math.Log(b/n) / 2
	}
	for _, a := range byPattern {
		entropy -= a / n * math.Log(a/n) / 2
		for _, b := range byCondition {
			for count := max(1, a+b-n); count <= min(a, b); count++ {
				chance := combin.LogGeneralizedBinomial(a, count) + combin.LogGeneralizedBinomial(n-a, b-count) - combin.LogGeneralizedBinomial(n, b)
				expected += count / n * math.Log(n*count/(a*b)) * math.Exp(chance)
			}
		}
	}
	return (mutual - expected) / (entropy - expected)
}

func TestTrialsOfRotatedHCP(t *testing.T) {
	const nodes, frames = 35, 405
	whole, loads := valuesOf(t, readData(t, "hcp-wm/runs")), conditionsByFrame(t, "hcp-wm/events.tsv", 3, frames, 7, 0.72)
	var indices []float64
	for seed := uint64(1); seed <= realSeeds; seed++ {
		rng := rand.New(rand.NewPCG(seed, 12))
		var runs [][]float64
		var conditions []string
		for _, values := range whole {
			by := rng.IntN(frames)
			runs, conditions = append(runs, slices.Concat(values[by*nodes:], values[:by*nodes])), slices.Concat(conditions, loads[by:], loads[:by])
		}
		test, labels := patternsOf(t, runs, nodes, seed)
		index := adjustedMutualInformation(slices.Concat(labels...), conditions)
		t.Logf("seed %d: %d patterns, stability %.2f, adjusted mutual information %.3f; hmmlearn: %.3f",
			seed, test.Patterns, test.Stability, index, adjustedMutualInformation(slices.Concat(peerPatterns(t, runs, nodes, seed)...), conditions))
		if indices = append(indices, index); test.Patterns > 8 {
			t.Fail()
		}
	}
	if mean := stat.Mean(indices, nil); mean < 0.38 {
		t.Errorf("the mean is %.3f", mean)
	}
}

// phaseRandomised returns a stationary copy of a run, with its spectra and cross-spectra.
func phaseRandomised(values []float64, nodes int, rng *rand.Rand) []float64 {
	frames := len(values) / nodes
	fft, out, series, turns := fourier.NewFFT(frames), make([]float64, len(values)), make([]float64, frames), []complex128{1}
	for f := 1; 2*f < frames; f++ {
		turns = append(turns, cmplx.Rect(1, 2*math.Pi*rng.Float64()))
	}
	for node := range nodes {
		for frame := range series {
			series[frame] = values[frame*nodes+node] / float64(frames)
		}
		spectrum := fft.Coefficients(nil, series)
		for f, turn := range turns {
			spectrum[f] *= turn
		}
		for frame, v := range fft.Sequence(nil, spectrum) {
			out[frame*nodes+node] = v
		}
	}
	return out
}

// remade returns a cohort with the runs' names and other values, and without the runs that get nil.
func remade(t *testing.T, c *cohort.Cohort, change func(run cohort.Run, values []float64) []float64) *cohort.Cohort {
	files, nodes := fstest.MapFS{}, len(c.Nodes())
	for i, values := range valuesOf(t, c) {
		if values = change(c.Runs()[i], values); values != nil {
			files[fmt.Sprintf("%s_run-%d.npy", c.Runs()[i].Subject(), i)] = &fstest.MapFile{Data: []byte(testkit.Npy(values, len(values)/nodes, nodes))}
		}
	}
	c, err := cohort.Read(t.Context(), files, []string{"."}, cohort.Options{Choices: cohort.Choices{Layout: "frames-by-nodes"}})
	if err != nil {
		t.Fatal(err)
	}
	if len(c.Runs()) != len(files) {
		t.Fatal(c.Notices())
	}
	return c
}

func TestTrialsOfStationaryCohorts(t *testing.T) {
	const each = 40
	sizes := []struct{ runs, frames int }{{1, 1000}, {3, 400}, {10, 300}, {20, 200}, {40, 160}}
	simulated := func(draw func(rng *rand.Rand, frames int) []float64) func(*rand.Rand, int) *cohort.Cohort {
		return func(rng *rand.Rand, i int) *cohort.Cohort {
			size := sizes[i%len(sizes)]
			return drawn(t, size.runs, stillNodes, func(int) []float64 { return draw(rng, size.frames) })
		}
	}
	all := 0
	for k, kind := range []struct {
		name string
		draw func(rng *rand.Rand, i int) *cohort.Cohort
	}{
		{"white", simulated(func(rng *rand.Rand, frames int) []float64 { return still(frames, 0, rng.NormFloat64, one) })},
		{"smooth", simulated(func(rng *rand.Rand, frames int) []float64 { return still(frames, 0.85, rng.NormFloat64, one) })},
		{"heavy-tailed", simulated(func(rng *rand.Rand, frames int) []float64 {
			return still(frames, 0.5, rng.NormFloat64, studentScale(rng))
		})},
		{"differing between subjects", simulated(func(rng *rand.Rand, frames int) (values []float64) {
			own := testkit.DrawNetwork(rng, stillNodes, 2+rng.IntN(4))
			for range frames {
				values = own.Frame(values, rng)
			}
			return values
		})},
		{"phase-randomised copies of the real cohorts", func(rng *rand.Rand, i int) *cohort.Cohort {
			c := readSessions(t, realCohorts[i%len(realCohorts)]...)
			return remade(t, c, func(_ cohort.Run, values []float64) []float64 { return phaseRandomised(values, len(c.Nodes()), rng) })
		}},
	} {
		var found []int
		for i := range each {
			test, _, err := study.PatternsAlone(t.Context(), kind.draw(rand.New(rand.NewPCG(uint64(i), uint64(20+k))), i), eachRun())
			if err != nil {
				t.Fatal(err)
			} else if test.Found {
				found = append(found, i)
			}
		}
		t.Logf("%s: patterns in %d of %d %v", kind.name, len(found), each, found)
		all += len(found)
	}
	if all > 16 {
		t.Errorf("%d of 200 have patterns", all)
	}
}
