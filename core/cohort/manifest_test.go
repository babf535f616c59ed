package cohort

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/sched"
	"brainstates/internal/testkit"
)

// expected is a file's right reading, as the manifest of the test data has it.
type expected struct {
	Frames, Nodes, Runs, Rows int
	Names                     []string
	First                     []float64
	LastValue                 *float64 `json:"last_value"`
	Corr12                    *float64
	Corr12Nodes               []int    `json:"corr12_nodes"`
	Corr12LastRun             *float64 `json:"corr12_last_run"`
	Missing                   []int    `json:"missing_nodes"`
	Constant                  []int    `json:"constant_nodes"`
	TR                        float64
	XYZ                       []float64

	Conditions        map[string]int
	Onsets, Durations []float64
	FirstOnsets       []float64 `json:"first_onsets"`
	FirstDurations    []float64 `json:"first_durations"`

	FDFirst  []*float64 `json:"fd_first"`
	FDMean   float64    `json:"fd_mean"`
	Unsteady int        `json:"non_steady_columns"`
	WithNA   int        `json:"columns_with_na"`

	FirstXYZ [3]float64 `json:"first_xyz"`
	LastXYZ  [3]float64 `json:"last_xyz"`
	MeanXYZ  [3]float64 `json:"mean_xyz"`
}

func near(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if len(got) < len(want) || !floats.EqualApprox(got[:len(want)], want, 1e-6) {
		t.Errorf("%s: got %v, want %v", what, got[:min(len(got), len(want))], want)
	}
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// TestManifest reads every real file without a flag. The formats' own packages check the containers' values.
func TestManifest(t *testing.T) {
	var manifest []struct {
		Path, Kind string
		Expect     json.RawMessage
	}
	data, err := os.ReadFile(testkit.Data(t, "formats/manifest.json"))
	if err != nil || json.Unmarshal(data, &manifest) != nil {
		t.Fatal("no manifest", err)
	}
	fsys, checked := os.DirFS(testkit.Data(t, "formats")), map[string]int{}
	sides := map[string]func(*testing.T, source.Finding, expected){
		"events": expectEvents, "confounds": expectConfounds, "coordinates": expectPlaces,
		"sidecar": func(t *testing.T, got source.Finding, want expected) { same(t, "TR", got.Sidecar.TR, want.TR) },
	}
	for _, file := range manifest {
		if file.Kind != "timeseries" && sides[file.Kind] == nil {
			continue
		}
		checked[file.Kind]++
		t.Run(file.Path, func(t *testing.T) {
			var want expected
			if err := json.Unmarshal(file.Expect, &want); err != nil {
				t.Fatal(err)
			}
			c, err := Read(t.Context(), fsys, []string{file.Path}, Options{})
			if err != nil || hasNotice(c, Error, "") || len(c.Inputs()) != 1 {
				t.Fatal(err, c.Notices())
			}
			if file.Kind == "timeseries" {
				expectRuns(t, c, want)
			} else if err := sched.Map(t.Context(), nil, fsys, source.Survey, []sched.Task[source.Request]{{Input: source.Request{Ref: source.FileRef(file.Path, timeseries.Choices{})}}},
				func(_ int, got source.Finding) error {
					sides[file.Kind](t, got, want)
					return nil
				}); err != nil {
				t.Fatal(err)
			}
		})
	}
	t.Log(checked)
}

// nodesOf returns a run's values as read, node by node.
func nodesOf(t testing.TB, run Run) (nodes [][]float64) {
	if err := run.inner().Files.Use(func(env *sched.Env) error {
		s, err := run.inner().Stored.Read(env)
		for i := 0; err == nil && i < len(s.Values); i++ {
			if i < s.Nodes {
				nodes = append(nodes, nil)
			}
			nodes[i%s.Nodes] = append(nodes[i%s.Nodes], s.Values[i])
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return nodes
}

func expectRuns(t *testing.T, c *Cohort, want expected) {
	run := c.Runs()[0]
	same(t, "sizes", []int{len(c.Runs()), run.Frames(), run.Nodes()}, []int{want.Runs, want.Frames, want.Nodes})
	same(t, "missing and constant nodes", [][]int{run.MissingNodes(), run.ConstantNodes()}, [][]int{want.Missing, want.Constant})
	names := run.inner().Summary.Names
	same(t, "names", names[:min(len(names), 3)], want.Names)
	near(t, "TR", []float64{c.TR()}, []float64{want.TR})
	nodes := nodesOf(t, run)
	near(t, "first values", nodes[0], want.First)
	near(t, "last value", nodes[len(nodes)-1][run.Frames()-1:], []float64{*want.LastValue})
	for nodes, correlation := range map[*[][]float64]*float64{&nodes: want.Corr12, new(nodesOf(t, c.Runs()[len(c.Runs())-1])): want.Corr12LastRun} {
		if correlation != nil {
			near(t, "correlation", []float64{stat.Correlation((*nodes)[want.Corr12Nodes[0]-1], (*nodes)[want.Corr12Nodes[1]-1], nil)}, []float64{*correlation})
		}
	}
	if want.XYZ != nil {
		same(t, "coordinates", c.Coordinates(), [][]float64{want.XYZ})
	}
	if hasNotice(c, Warning, "swapped") || hasNotice(c, Warning, "do not settle") || hasNotice(c, Warning, "joined") {
		t.Errorf("a false alarm: %v", c.Notices())
	}
}

func expectEvents(t *testing.T, got source.Finding, want expected) {
	var onsets, durations []float64
	conditions := map[string]int{}
	for _, e := range got.Events {
		onsets, durations = append(onsets, e.Onset), append(durations, e.Duration)
		conditions[e.Condition]++
	}
	same(t, "rows", len(onsets), want.Rows)
	near(t, "onsets", onsets, append(want.Onsets, want.FirstOnsets...))
	near(t, "durations", durations, append(want.Durations, want.FirstDurations...))
	if want.Conditions == nil && !got.Timing {
		want.Conditions = map[string]int{"event": want.Rows}
	}
	if !got.Timing {
		same(t, "conditions", conditions, want.Conditions)
	}
}

func expectConfounds(t *testing.T, found source.Finding, want expected) {
	got := found.Confounds
	same(t, "rows, and columns of unsteady frames and with n/a", []int{got.Rows, got.Unsteady, len(got.Filled)}, []int{want.Rows, want.Unsteady, want.WithNA})
	moved := got.Motion[1:]
	if len(got.Names) == 1 {
		moved = got.Motion
	}
	near(t, "mean displacement", []float64{stat.Mean(moved, nil)}, []float64{want.FDMean})
	for i, v := range slices.DeleteFunc(want.FDFirst, func(v *float64) bool { return v == nil }) {
		near(t, "displacement", moved[i:], []float64{*v})
	}
}

func expectPlaces(t *testing.T, found source.Finding, want expected) {
	got := found.Places
	same(t, "nodes", got.Len(), want.Nodes)
	same(t, "names", got.Names[:min(len(got.Names), 3)], slices.DeleteFunc(want.Names, func(name string) bool { return name == "-" }))
	same(t, "ends", [][3]float64{got.Coordinates[0], got.Coordinates[got.Len()-1]}, [][3]float64{want.FirstXYZ, want.LastXYZ})
	for axis, mean := range want.MeanXYZ {
		for _, at := range got.Coordinates {
			mean -= at[axis] / float64(got.Len())
		}
		if math.Abs(mean) > 1e-5 {
			t.Errorf("the mean of axis %d is off by %v", axis+1, mean)
		}
	}
}

func TestRealFolders(t *testing.T) {
	for paths, want := range map[string]string{
		"cohorts/heat-pain-mist122 confounds/sub-02_FD.txt": "12 runs, 119 nodes, 119 placed, 22 events, TR 0, motion 209",
		"cohorts/abide-nyu-rest-cc200":                      "12 runs, 200 nodes, 0 placed, 0 events, TR 0, motion 0",
		"mat/spm-voi":                                       "1 runs, 2 nodes, 2 placed, 0 events, TR 3.6, motion 0",
		"text/melodic_mix confounds/mc_fsl.txt events/hcp-wm-LR events/hcp-wm-extra/Sync.txt": "1 runs, 44 nodes, 0 placed, 8 events, TR 0, motion 168",
		"text/ROISignals_EC06.txt coordinates/Node_AAL116.node":                               "1 runs, 116 nodes, 116 placed, 0 events, TR 0, motion 0",
	} {
		c, err := Read(t.Context(), os.DirFS(testkit.Data(t, "formats")), strings.Fields(paths), Options{})
		if err != nil || hasNotice(c, Error, "") {
			t.Fatal(err, c.Notices())
		}
		same(t, paths, fmt.Sprintf("%d runs, %d nodes, %d placed, %d events, TR %g, motion %d", len(c.Runs()), len(c.Nodes()), len(c.Coordinates()), len(c.Events()), c.TR(), len(c.Runs()[0].Motion())), want)
	}
}

func TestRealFilesThatAreNoRuns(t *testing.T) {
	for file, says := range map[string]string{
		"text/fmri_long_format.csv":         "a long table",
		"numpy/matrix_wei_2backvs0back.npy": "connectivity matrix",
		"mat/connectivity_uncompressed.mat": "leida (196 x 5) and ets (196 x 10)",
	} {
		if c, err := Read(t.Context(), os.DirFS(testkit.Data(t, "formats")), []string{file}, Options{}); err != nil || !hasNotice(c, Error, says) {
			t.Errorf("%s: got %v, %v", file, c.Notices(), err)
		}
	}
}

func TestRealRunsAreFoundOnTheirSide(t *testing.T) {
	for _, folder := range []string{"hcp-wm/runs", "formats/cohorts/abide-nyu-rest-cc200", "formats/cohorts/heat-pain-mist122"} {
		c, err := Read(t.Context(), os.DirFS(testkit.Data(t, folder)), []string{"."}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		all, settled, warned, frames := files{}, 0, 0, c.Runs()[0].Frames()
		for _, run := range c.Runs() {
			file := npyOf(slices.Concat(nodesOf(t, run)...), run.Nodes(), frames)
			all[run.Name()+".npy"] = file
			switch alone := read(t, Options{}, files{"a.npy": file}); {
			case len(alone.Runs()) == 1 && alone.Runs()[0].Frames() == frames:
				settled++
			case hasNotice(alone, Warning, "swapped"):
				warned++
			case !hasNotice(alone, Info, "Neither names nor values"):
				t.Errorf("%s is misread with only %v", run.Name(), alone.Notices())
			}
		}
		t.Logf("%s: of %d runs, %d settle their layout alone and %d get a warning", folder, len(all), settled, warned)
		if runs := read(t, Options{}, all).Runs(); len(runs) != len(all) || slices.ContainsFunc(runs, func(run Run) bool { return run.Frames() != frames }) {
			t.Errorf("%s is misread as a whole", folder)
		}
	}
}
