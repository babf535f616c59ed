package study_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"brainstates/core/cohort"
	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/words"
	"brainstates/core/pool"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func readData(t testing.TB, paths ...string) *cohort.Cohort {
	c, err := cohort.Read(t.Context(), os.DirFS(testkit.Data(t, ".")), paths, cohort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func settings(engine string, k, w int, seed uint64) study.Settings {
	s := study.Defaults()
	s.Engine, s.Communities, s.Window, s.Seed, s.Until = engine, k, w, seed, study.StepScan
	return s
}

func extrema(r *study.Result) (changes, states []int) {
	for _, point := range r.ChangePoints {
		changes = append(changes, point.Frame)
	}
	for _, state := range r.States {
		states = append(states, state.Frame)
	}
	return changes, states
}

func allNear(got, want []int, within int) bool {
	return !slices.ContainsFunc(want, func(w int) bool {
		return !slices.ContainsFunc(got, func(g int) bool { return max(g-w, w-g) <= within })
	})
}

// hasPapersExtrema leaves out the shallow 41, 68 and 76, which come and go with the seed.
func hasPapersExtrema(r *study.Result) bool {
	changes, states := extrema(r)
	return len(changes) <= 8 && len(states) <= 9 &&
		allNear(changes, []int{107, 165, 206, 265, 306, 356}, 5) && allNear(states, []int{140, 175, 239, 278, 334, 375}, 2)
}

// matchAuthors analyses the real cohort, and holds its group curve to the authors'.
func matchAuthors(t *testing.T, c *cohort.Cohort, s study.Settings, least float64) *study.Result {
	t.Helper()
	r := run(t, c, s, 0)
	reference := testkit.Data(t, fmt.Sprintf("hcp-wm/reference/cde_K%d_W%d.tsv", s.Communities, s.Window))
	correlation, level := testkit.Compare(t, r.Group.CDE, testkit.Column(t, reference, "group"))
	changes, states := extrema(r)
	t.Logf("%s, K=%d, W=%d, seed %d: correlation %.4f, level %.4f, change points %v, states %v",
		s.Engine, s.Communities, s.Window, s.Seed, correlation, level, changes, states)
	if !(correlation >= least && math.Abs(level-1) <= 0.02) {
		t.Errorf("want a correlation of %v and a level within 2%%", least)
	}
	return r
}

func TestFastEngineMatchesAuthors(t *testing.T) {
	c := readData(t, "hcp-wm/runs")
	for seed := range uint64(5) {
		if !hasPapersExtrema(matchAuthors(t, c, settings("fast", 3, 30, seed+1), 0.995)) {
			t.Error("those are not the paper's change points and states")
		}
	}
	matchAuthors(t, c, settings("fast", 3, 22, 1), 0.99)
	matchAuthors(t, c, settings("fast", 4, 30, 1), 0.99)
}

func TestSlowEngineMatchesAuthorsRunByRun(t *testing.T) {
	c := readData(t, "hcp-wm/runs/sub-001_task-wm_timeseries.tsv", "hcp-wm/runs/sub-002_task-wm_timeseries.tsv")
	for _, r := range run(t, c, settings("paper", 3, 30, 1), 0).Runs {
		correlation, level := testkit.Compare(t, r.CDE, testkit.Column(t, testkit.Data(t, "hcp-wm/reference/cde_K3_W30.tsv"), r.Subject))
		if !(correlation >= 0.95 && math.Abs(level-1) <= 0.02) {
			t.Errorf("%s: correlation %.4f, level %.4f", r.Subject, correlation, level)
		}
	}
}

func matchSimulation(t *testing.T, engine string) {
	r := run(t, readData(t, "synthetic/snr5/runs.npy"), settings(engine, 6, 20, 1), 0)
	correlation, level := testkit.Compare(t, r.Group.CDE, testkit.Column(t, testkit.Data(t, "synthetic/snr5/cde_K6_W20.tsv"), "group"))
	changes, states := extrema(r)
	t.Logf("%s: correlation %.4f, level %.4f, change points %v, states %v", engine, correlation, level, changes, states)
	if len(states) != 5 || !allNear(states, []int{36, 66, 91, 116, 146}, 2) {
		t.Error("those are not the paper's states")
	}
}

func TestFastEngineMatchesAuthorsSimulation(t *testing.T) { matchSimulation(t, "fast") }

// rows returns the cells of a reference table.
func rows(t *testing.T, name string) (all [][]string) {
	data, err := os.ReadFile(testkit.Data(t, name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		all = append(all, strings.Split(strings.TrimSpace(line), "\t"))
	}
	return all
}

func TestStatesMatchAuthors(t *testing.T) {
	c, s := readData(t, "hcp-wm/runs", "hcp-wm/events.tsv").WithTR(0.72), study.Defaults()
	reference := testkit.Data(t, "hcp-wm/reference/states.tsv")
	for _, frame := range testkit.Column(t, reference, "frame") {
		s.StatesAt = append(s.StatesAt, study.StateChoice{Frame: int(frame)})
	}
	s.StateCommunities, s.ConditionColumn, s.Contrasts = 6, "load", []study.Pair{{A: "2back", B: "rest"}}
	theirs, shared := testkit.Column(t, reference, "log_posterior"), pool.New()
	for s.Seed = 1; s.Seed <= 5; s.Seed++ {
		r, err := study.Run(t.Context(), c, s, study.Options{Pool: shared})
		if err != nil {
			t.Fatal(err)
		}
		furthest, leads, names := 0.0, []float64{}, []string{}
		for i, state := range r.States {
			x := blockmodel.Matrix{N: 35}
			for a, row := range rows(t, fmt.Sprintf("hcp-wm/reference/matrix_t%d.tsv", state.Frame)) {
				for b, cell := range row {
					v, _ := strconv.ParseFloat(cell, 64)
					x.Data, furthest = append(x.Data, v), max(furthest, math.Abs(v-state.Matrix[a][b]))
				}
			}
			labels := slices.Clone(state.Labels)
			for node := range labels {
				labels[node]--
			}
			// Their matrices have five digits, which moves a log posterior by up to 0.005.
			onTheirs := blockmodel.PaperPrior().LogPosterior(x, labels, 6)
			if math.Abs(onTheirs-state.LogPosterior) > 0.01 {
				t.Errorf("frame %d: the labels give %v, and %v is reported", state.Frame, onTheirs, state.LogPosterior)
			}
			leads, names = append(leads, min(onTheirs, state.LogPosterior)-theirs[i]), append(names, state.Name)
		}
		t.Logf("seed %d: the matrices differ by at most %.2g; the log posteriors lead by %.4f", s.Seed, furthest, leads)
		if furthest > 1e-5 || slices.Min(leads) < -0.001 {
			t.Error("want at most 1e-5, and at least -0.001")
		}
		if got := strings.Join(names, " "); got != "2back_tool 0back_body rest 2back_face 0back_tool rest 2back_body 2back_place rest 0back_face 0back_place" {
			t.Errorf("the states are named %s", got)
		}
		// The paper reports that nodes 9 and 34 come together in the task, and 20 and 21 part.
		if c := r.Contrasts[0]; !(c.Difference[8][33] > 0 && c.P[8][33] <= 0.05 && c.Difference[19][20] < 0 && c.P[19][20] <= 0.05) {
			t.Errorf("the differences are %v and %v", c.Difference[8][33], c.Difference[19][20])
		}
	}
}

func TestStatesMatchAuthorsSimulation(t *testing.T) {
	s := settings("fast", 6, 20, 1)
	s.Until = ""
	r, truths, mean := run(t, readData(t, "synthetic/snr5/runs.npy"), s, 0), rows(t, "synthetic/snr5/true_labels.tsv"), 0.0
	for _, state := range r.States {
		segment, _ := slices.BinarySearch([]int{20, 50, 80, 100, 130, 160}, state.Frame)
		truth, _ := words.ParseNumbers(truths[1+segment][2])
		index := partition.AdjustedRand(state.Labels, truth)
		t.Logf("frame %d: K = %d for a true %d, adjusted Rand index %.3f", state.Frame, state.K, slices.Max(truth), index)
		mean += index / float64(len(r.States))
	}
	if t.Logf("mean %.3f", mean); !(mean >= 0.95) {
		t.Fail()
	}
}
