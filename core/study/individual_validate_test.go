//go:build validate

package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/words"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// alone fits a run's frames by themselves, as a segment is fitted, and is told their true number of communities.
func alone(t *testing.T, run cohort.Run, first, last, k int) []int {
	inner, rng := source.Handle(run).Run(), rand.New(rand.NewPCG(1, 1))
	values, err := inner.Stored.Analysed(sched.NewEnv(inner.Files.FS))
	if err != nil {
		t.Fatal(err)
	}
	over := func(from, to int) blockmodel.Matrix { return window.NewSlider(values, run.Nodes(), to-from).At(from) }
	middle := (first + last) / 2
	prior := community.ScaledPrior(community.Halves{over(first-1, middle), over(middle, last)}, community.OneVariance)
	return community.Brisk.Find(blockmodel.NewHollow(prior, run.Nodes(), k), over(first-1, last), rng).Labels
}

func TestOwnLabelsOfAuthorsSimulation(t *testing.T) {
	c := readData(t, "synthetic/snr5-varied/runs.npy")
	r := run(t, c, eachRun(), 0)
	var own, group, apart []float64
	for _, row := range rows(t, "synthetic/snr5-varied/true_labels.tsv")[1:] {
		numbers, _ := words.ParseNumbers(row[0] + " " + row[1] + " " + row[2])
		i, segment, truth := numbers[0]-1, r.Segments[numbers[1]-1], numbers[2:]
		own, group = append(own, partition.AdjustedRand(r.Runs[i].Own.Segments[numbers[1]-1], truth)), append(group, partition.AdjustedRand(segment.Labels, truth))
		apart = append(apart, partition.AdjustedRand(alone(t, c.Runs()[i], segment.First, segment.Last, len(slices.Compact(slices.Sorted(slices.Values(truth))))), truth))
	}
	a, b, d := stat.Mean(own, nil), stat.Mean(group, nil), stat.Mean(apart, nil)
	if t.Logf("mean adjusted Rand index with each run's truth: own labels %.3f, the group's %.3f, each run alone %.3f", a, b, d); a < 0.9 || a < b+0.1 || a < d {
		t.Fail()
	}
}

func TestTrialsOfRest(t *testing.T) {
	const cohorts = 20
	whole := 0
	for seed := range uint64(cohorts) {
		if expectRest(t, seed+101, 0) {
			whole++
		}
	}
	if t.Logf("%d of %d cohorts meet all three targets", whole, cohorts); whole < cohorts*9/10 {
		t.Fail()
	}
	for _, steps := range []bool{false, true} {
		switching, several := 0, 0
		for seed := range uint64(cohorts) {
			runs, patterns := stationary(t, seed+101, steps)
			switching, several = switching+runs, several+min(patterns-1, 1)
		}
		if t.Logf("stationary, steps in gain %v: %d of %d runs switch, and %d cohorts have several patterns", steps, switching, 30*cohorts, several); 10*switching > 30*cohorts {
			t.Fail()
		}
	}
}

// Runs that change at their own times share no change.
func TestTrialsOfUnsharedChanges(t *testing.T) {
	const cohorts = 200
	s, boundaries, peaks := study.Defaults(), 0, 0
	s.Until = study.StepBoundaries
	for seed := range uint64(cohorts) {
		rng := rand.New(rand.NewPCG(seed, 11))
		patterns := restPatterns(rng, 20)
		r := run(t, drawn(t, 20, 20, func(int) []float64 {
			values, _ := testkit.Rest(rng, patterns, 600, 0)
			return values[20*(100+rng.IntN(200)):][:20*300] // since all first visits begin together
		}), s, 0)
		boundaries += min(len(r.Boundaries), 1)
		if slices.ContainsFunc(r.ChangePoints, func(p study.ChangePoint) bool { return *p.P <= study.Level }) {
			peaks++
		}
	}
	if t.Logf("of %d cohorts, %d have a shared boundary and %d a peak that stands", cohorts, boundaries, peaks); max(boundaries, peaks) > 18 {
		t.Fail()
	}
}

// The runs of real scanners are smooth in time, and so hold fewer independent frames.
func TestTrialsOfSmoothRest(t *testing.T) {
	for _, memory := range []float64{0.5, 0.8} {
		whole := 0
		for seed := range uint64(10) {
			if expectRest(t, seed+201, memory) {
				whole++
			}
		}
		if t.Logf("AR(1) at %g: %d of 10 cohorts meet all three targets", memory, whole); whole < 9 {
			t.Fail()
		}
	}
}

func standardised(a, b []float64) float64 {
	return (stat.Mean(b, nil) - stat.Mean(a, nil)) / math.Sqrt((stat.Variance(a, nil)+stat.Variance(b, nil))/2)
}

// leanFor returns the largest by which true occupancies differ by no more than that many standard deviations.
func leanFor(size float64, rng *rand.Rand) (lean int) {
	draw := func(lean int) (shares []float64) {
		for range 5000 {
			_, truth := testkit.Rest(rng, slices.Repeat([]testkit.Network{{Labels: []int{0}}}, 3), 400, lean)
			shares = append(shares, occupancy(truth, 0))
		}
		return shares
	}
	for usual := draw(0); standardised(usual, draw(lean+1)) <= size; {
		lean++
	}
	return lean
}

func TestTrialsOfComparisons(t *testing.T) {
	const each, group, withEffect, without = 300, 20, 100, 200
	rng, files := rand.New(rand.NewPCG(3, 9)), fstest.MapFS{}
	patterns, lean := restPatterns(rng, 35), leanFor(1.5, rng)
	shares, table := make([]float64, 2*each), make([][]string, 2*each+1)
	for i := range shares {
		values, truth := testkit.Rest(rng, patterns, 400, lean*(i/each))
		shares[i], table[i+1] = occupancy(truth, 0), []string{fmt.Sprintf("sub-%03d", i)}
		files[table[i+1][0]+".npy"] = &fstest.MapFile{Data: []byte(testkit.Npy(values, 400, 35))}
	}
	// Each study is a column, which is missing for all but its own subjects.
	table[0] = []string{"participant_id"}
	for s := range withEffect + without {
		table[0] = append(table[0], fmt.Sprint("study", s))
		for i := range shares {
			table[i+1] = append(table[i+1], "n/a")
		}
		for at, i := range rng.Perm(each)[:2*group] {
			if at >= group && s < withEffect {
				i += each
			}
			table[i+1][s+1] = []string{"a", "b"}[at/group]
		}
	}
	var text strings.Builder
	for _, row := range table {
		text.WriteString(strings.Join(row, "\t") + "\n")
	}
	files["participants.tsv"] = &fstest.MapFile{Data: []byte(text.String())}
	c := read(t, files)
	r, found, reported := run(t, c, eachRun(), 0), 0, 0
	for s, column := range table[0][1:] {
		comparison, err := study.Ask(t.Context(), c, r, study.Question{Column: column})
		if err != nil {
			t.Fatal(err)
		}
		first := comparison.Tests[0].Effect // of the most occupied pattern, which is the one that is leant to
		if s < withEffect && first.Corrected <= study.Level && first.Estimate > 0 {
			found++
		} else if s >= withEffect && slices.ContainsFunc(comparison.Tests, func(test study.Test) bool { return test.Effect != nil && test.Effect.Corrected <= study.Level }) {
			reported++
		}
	}
	t.Logf("%d patterns; true occupancies differ by %.2f standard deviations in the pool; that is found in %d of %d studies, and something in %d of %d without",
		len(r.Individual.Patterns), standardised(shares[:each], shares[each:]), found, withEffect, reported, without)
	if found < 80 || reported > 18 {
		t.Fail()
	}
}
