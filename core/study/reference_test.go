package study_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func readData(t *testing.T, paths ...string) *cohort.Cohort {
	c, err := cohort.Read(t.Context(), os.DirFS(testkit.Data(t, ".")), paths, cohort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func settings(engine string, k, w int, seed uint64) study.Settings {
	s := study.Defaults()
	s.Engine, s.Communities, s.Window, s.Seed = engine, k, w, seed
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
