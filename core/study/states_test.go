package study_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/pool"
	"brainstates/core/simulate"
	"brainstates/core/study"
)

func at(frames ...int) study.Settings {
	s := settings("fast", 2, 20, 1)
	s.Until = ""
	for _, frame := range frames {
		s.StatesAt = append(s.StatesAt, study.StateChoice{Frame: frame})
	}
	return s
}

func says(r *study.Result, text string) bool {
	return slices.ContainsFunc(r.Notices, func(n cohort.Notice) bool { return strings.Contains(n.Message, text) })
}

// correlation is that of the first two nodes of a file, in those of the frames that have values.
func correlation(file *fstest.MapFile, first, last int) float64 {
	var a, b []float64
	for _, line := range strings.Split(string(file.Data), "\n")[first : last+1] {
		cells := strings.Split(line, "\t")
		if x, err := strconv.ParseFloat(cells[0], 64); err == nil {
			y, _ := strconv.ParseFloat(cells[1], 64)
			a, b = append(a, x), append(b, y)
		}
	}
	return stat.Correlation(a, b, nil)
}

func TestAStatesMatrixIsThatOfItsFrames(t *testing.T) {
	files := simulated(t, 2, 12, simulate.Segment{Frames: 50, Communities: 2}, simulate.Segment{Frames: 50, Communities: 3})
	one, two := files["sub-001_timeseries.tsv"], files["sub-002_timeseries.tsv"]
	edit(two, func(frame int, cells []string) []string {
		if frame == 28 || frame == 29 || frame > 84 {
			return slices.Repeat([]string{"n/a"}, len(cells))
		}
		return cells
	})
	s := at(1, 30, 100, 32)
	s.StatesAt[3].Span = study.Stretch
	r := run(t, read(t, files), s, 2)
	first, last := r.States[2].First, r.States[2].Last
	changes, _ := extrema(r)
	if first > 32 || last < 32 || (first > 1 && !slices.Contains(changes, first)) || !slices.Contains(changes, last+1) {
		t.Fatalf("the stretch is %d to %d, and the change points %v", first, last, changes)
	}
	for i, want := range [][]float64{
		{correlation(one, 1, 20), correlation(two, 1, 20)},   // moved inward
		{correlation(one, 20, 39), correlation(two, 18, 39)}, // reaching past two censored frames
		{correlation(one, first, last), correlation(two, first, last)},
		{correlation(one, 81, 100)},
	} {
		if state := r.States[i]; math.Abs(state.Matrix[0][1]-stat.Mean(want, nil)) > 2e-7 || state.Runs != len(want) {
			t.Errorf("frame %d: %v from %d runs, want the mean of %v", state.Frame, state.Matrix[0][1], state.Runs, want)
		}
	}
	delete(files, "sub-001_timeseries.tsv")
	if r := run(t, read(t, files), at(95), 1); r.States[0].Network != nil || !says(r, "has no network") {
		t.Errorf("a state of censored frames gives %+v", r.States[0])
	}
}

// expectCoverage holds the intervals of block means to the correlations that fresh
// cohorts were drawn with.
func expectCoverage(t *testing.T, cohorts, runs int, snr float64) {
	var covered, given, all, coveredInside, inside float64
	for seed := range cohorts {
		design := simulate.Defaults()
		design.Runs, design.SNR, design.Seed = runs, snr, uint64(1000*runs+seed)
		design.Segments = []simulate.Segment{{Frames: 20, Communities: 3}, {Frames: 20, Communities: 4}, {Frames: 20, Communities: 5}}
		files := simulateFiles(t, design)
		var truth sidefile.Truth
		if err := json.Unmarshal(files["truth.json"].Data, &truth); err != nil {
			t.Fatal(err)
		}
		for i, state := range run(t, read(t, files), at(11, 31, 51), 0).States {
			segment, edges := truth.Segments[i], map[[2]int][]float64{}
			for a, p := range state.Labels {
				for b, q := range state.Labels[:a] {
					covariance, block := segment.Between, [2]int{min(p, q) - 1, max(p, q) - 1}
					if segment.Labels[a] == segment.Labels[b] {
						covariance = segment.Within
					}
					edges[block] = append(edges[block], covariance/(1+math.Pow(10, -snr/10)))
				}
			}
			for block, values := range edges {
				holds := func(of study.Intervals) float64 {
					if want := stat.Mean(values, nil); of.Low[block[0]][block[1]] <= want && want <= of.High[block[0]][block[1]] {
						return 1
					}
					return 0
				}
				covered, given, all = covered+holds(state.AcrossSubjects.Mean), given+holds(state.GivenMatrix.Mean), all+1
				if block[0] == block[1] {
					coveredInside, inside = coveredInside+holds(state.AcrossSubjects.Mean), inside+1
				}
			}
		}
	}
	t.Logf("%d runs at %g dB: of %g blocks, intervals across subjects cover %.1f%% (%.1f%% inside communities), and those given the matrix %.1f%%",
		runs, snr, all, 100*covered/all, 100*coveredInside/inside, 100*given/all)
	if covered < 0.9*all {
		t.Error("want 90%")
	}
}

func TestIntervalsCover(t *testing.T) { expectCoverage(t, 8, 30, 5) }

func TestRunsOfOneSubjectCountOnce(t *testing.T) {
	files := fstest.MapFS{}
	for i, file := range slices.Collect(maps.Values(simulated(t, 6, 6, simulate.Segment{Frames: 40, Communities: 2}))) {
		if file.Data[0] != '{' {
			files[fmt.Sprintf("sub-%d_run-%d.tsv", len(files)%2, i)] = file
		}
	}
	if r := run(t, read(t, files), at(20), 1); r.States[0].Runs != 6 || r.States[0].AcrossSubjects != nil || !says(r, "Fewer than three subjects") {
		t.Errorf("six runs of two subjects give %+v", r.States[0].Network)
	}
}

func TestNoiseIsNotPassedOffAsCommunities(t *testing.T) {
	design := simulate.Defaults()
	design.Runs, design.SNR, design.Segments = 30, -60, []simulate.Segment{{Frames: 40, Communities: 1}}
	if r := run(t, read(t, simulateFiles(t, design)), at(20), 0); r.States[0].K > 1 && !says(r, "may be noise") {
		t.Errorf("%d communities with the certainties %.2f, and the notices %v", r.States[0].K, r.States[0].AcrossSubjects.Nodes, r.Notices)
	}
}

// task is three segments, of which the first and last are events of one load.
func task(t *testing.T) *cohort.Cohort {
	files := simulated(t, 14, 12, simulate.Segment{Frames: 40, Communities: 2}, simulate.Segment{Frames: 40, Communities: 3}, simulate.Segment{Frames: 40, Communities: 4})
	files["events.tsv"] = &fstest.MapFile{Data: []byte("onset\tduration\ttrial_type\tload\n0\t76\tfaces\thigh\n160\t80\ttools\thigh\n")}
	return read(t, files).WithTR(2)
}

func TestConditionsContrastsAndSweep(t *testing.T) {
	s := at(20, 42, 60, 100)
	s.ConditionColumn, s.SweepWindows, s.SweepCommunities = "load", []int{16, 20}, []int{3}
	s.Contrasts = []study.Pair{{A: "faces", B: "60"}, {A: "high", B: "tools"}, {A: "20", B: "21"}}
	c := task(t)
	r := run(t, c, s, 2)
	validate(t, encode(t, r))

	if got := fmt.Sprint(r.States[0].Name, r.States[2].Name, r.States[3].Name, r.Conditions[0].Name); got != "facesresttoolshigh" || !says(r, "of the state at 42") {
		t.Errorf("the names are %s, with the notices %v", got, r.Notices)
	}
	for _, p := range r.ChangePoints {
		if now := 2 * float64(p.Frame-1); now >= 76 && now < 160 && (p.After != "end of faces" || *p.Lag != now-76) {
			t.Errorf("frame %d is %v s after the %s", p.Frame, *p.Lag, p.After)
		}
	}
	group := map[int]int{}
	for i, core := range r.Conditions[0].Together {
		for _, node := range core.Nodes {
			group[node-1] = i + 1
		}
	}
	for a := range r.Nodes {
		for b := range a {
			want := !slices.ContainsFunc(r.States, func(s study.State) bool { return s.Condition == "high" && s.Labels[a] != s.Labels[b] })
			if (group[a] > 0 && group[a] == group[b]) != want {
				t.Errorf("nodes %d and %d are in the groups %d and %d", a+1, b+1, group[a], group[b])
			}
		}
	}

	if len(r.Contrasts) != 1 || !says(r, "on both sides") || !says(r, `name or frame "21"`) {
		t.Fatalf("%d contrasts, and the notices %v", len(r.Contrasts), r.Notices)
	}
	contrast, before, after := r.Contrasts[0], r.Truth.Segments[0].Labels, r.Truth.Segments[1].Labels
	for a := range r.Nodes {
		for b := range a {
			want := -r.States[2].Matrix[a][b]
			for _, state := range r.States {
				if state.Name == "faces" {
					want += state.Matrix[a][b] / float64(len(contrast.StatesA))
				}
			}
			if changed := (before[a] == before[b]) != (after[a] == after[b]); math.Abs(contrast.Difference[a][b]-want) > 1e-6 || (changed && contrast.P[a][b] > 0.05) {
				t.Errorf("nodes %d and %d differ by %v with p = %v, want %v", a+1, b+1, contrast.Difference[a][b], contrast.P[a][b], want)
			}
		}
	}

	for i, v := range r.Sweep {
		if want := run(t, c, settings("fast", v.Communities, v.Window, 1), 2); len(r.Sweep) != 2 || fmt.Sprint(v.CDE) != fmt.Sprint(want.Group.CDE) {
			t.Errorf("variant %d of %d is not the scan at its settings", i+1, len(r.Sweep))
		}
	}
}

func TestLabelsIndexTheirBlocks(t *testing.T) {
	r := run(t, read(t, simulated(t, 20, 20)), at(10, 35, 65, 90, 115), 2)
	for _, state := range r.States {
		edges := map[[2]int][]float64{}
		for a, p := range state.Labels {
			for b, q := range state.Labels {
				if a != b {
					edges[[2]int{p - 1, q - 1}] = append(edges[[2]int{p - 1, q - 1}], state.Matrix[a][b])
				}
			}
		}
		for block, values := range edges {
			mean, w := stat.Mean(values, nil), float64(len(values))
			if math.Abs(state.AcrossSubjects.Mean.Value[block[0]][block[1]]-mean) > 1e-6 || math.Abs(state.BlockMean[block[0]][block[1]]-mean*w/(w+1)) > 1e-6 {
				t.Errorf("frame %d: block %v does not have the mean %v", state.Frame, block, mean)
			}
		}
		if !slices.IsSorted(state.Communities) || len(state.Communities) != state.K {
			t.Errorf("frame %d: the communities are %v", state.Frame, state.Communities)
		}
	}
}

// counter is a worker that notes the kinds of its tasks.
type counter struct {
	pool.Worker
	kinds map[string]int
}

func (c *counter) Do(ctx context.Context, fsys fs.FS, files []string, task []byte) ([]byte, error) {
	kind, _, _ := bytes.Cut(task, []byte("\n"))
	c.kinds[string(kind)]++
	return c.Worker.Do(ctx, fsys, files, task)
}

func TestOnlyWhatChangedIsRecomputed(t *testing.T) {
	c, s, worker := task(t), at(20, 60), &counter{Worker: pool.NewWorker()}
	shared := pool.New(worker)
	for _, step := range []struct {
		change func()
		want   string
	}{
		{func() {}, "map[boundaries:1 communities:2 correlations:84 local fit:2 networks:1 peaks:1 scan:28 segment:3 transition:2]"},
		{func() { s.StatesAt[0].Communities = 6 }, "map[communities:1]"},
		{func() { s.StatesAt[1].Frame = 61 }, "map[communities:1 correlations:14 local fit:1]"},
		{func() { s.Contrasts = []study.Pair{{A: "20", B: "61"}} }, "map[contrast:1]"},
		{func() { s.ConditionColumn, s.Smooth = "load", 4 }, "map[peaks:1]"},
	} {
		step.change()
		worker.kinds = map[string]int{}
		got, err := study.Run(t.Context(), c, s, study.Options{Pool: shared})
		if err != nil || fmt.Sprint(worker.kinds) != step.want || !bytes.Equal(encode(t, got), encode(t, run(t, c, s, 2))) {
			t.Errorf("the tasks were %v, want %s and the result of a new pool (%v)", worker.kinds, step.want, err)
		}
	}
}

func TestNamesFromTrialsAndNestedEvents(t *testing.T) {
	files := simulated(t, 1, 6, simulate.Segment{Frames: 160, Communities: 2})
	events := "onset\tduration\ttrial_type\n0\t120\tscan\n130\t0\tbeep\n142\t0\tbeep\n"
	for onset := 0; onset < 40; onset += 3 {
		events += fmt.Sprintf("%d\t0\tfaces\n", onset)
	}
	files["events.tsv"] = &fstest.MapFile{Data: []byte(events + "45\t35\ttools\n")}
	r := run(t, read(t, files).WithTR(1), at(25, 68, 105, 145), 1)
	if got := fmt.Sprint(r.States[0].Name, " ", r.States[1].Name, " ", r.States[2].Name, " ", r.States[3].Name); got != "faces tools scan rest" || !says(r, "of the state at 145, so") {
		t.Errorf("the names are %s, with the notices %v", got, r.Notices)
	}
}

func TestSpansOfUnequalLengthsDoNotDiffer(t *testing.T) {
	design := simulate.Defaults()
	design.Runs, design.Nodes, design.ResponseTR, design.Segments = 60, 8, 0.72, []simulate.Segment{{Frames: 200, Communities: 1}}
	s := at(15, 150)
	s.Window, s.StatesAt[1].Span, s.Contrasts = 180, study.Stretch, []study.Pair{{A: "150", B: "15"}}
	r := run(t, read(t, simulateFiles(t, design)), s, 0)
	var plain, tested []float64
	for a, row := range r.Contrasts[0].Difference {
		for b, difference := range row[:a] {
			plain, tested = append(plain, r.States[1].Matrix[a][b]-r.States[0].Matrix[a][b]), append(tested, difference)
		}
	}
	if stat.Mean(plain, nil) < 0.1 || math.Abs(stat.Mean(tested, nil)) > 0.06 {
		t.Errorf("the matrices differ by %v, and the contrast by %v", stat.Mean(plain, nil), stat.Mean(tested, nil))
	}
}
