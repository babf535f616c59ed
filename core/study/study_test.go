package study_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gonum.org/v1/gonum/floats"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/core/simulate"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func simulated(t testing.TB, runs, nodes int, segments ...simulate.Segment) fstest.MapFS {
	design := simulate.Defaults()
	if design.Runs, design.Nodes = runs, nodes; segments != nil {
		design.Segments = segments
	}
	return simulateFiles(t, design)
}

func simulateFiles(t testing.TB, design simulate.Design) fstest.MapFS {
	files := fstest.MapFS{}
	if err := simulate.Write(t.Context(), design, nil, func(name string, data []byte) error {
		files[name] = &fstest.MapFile{Data: data}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return files
}

func read(t testing.TB, files fstest.MapFS, paths ...string) *cohort.Cohort {
	if paths == nil {
		paths = []string{"."}
	}
	c, err := cohort.Read(t.Context(), files, paths, cohort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func run(t testing.TB, c *cohort.Cohort, s study.Settings, workers int) *study.Result {
	t.Helper()
	var all []pool.Worker
	for range workers {
		all = append(all, pool.NewWorker())
	}
	result, err := study.Run(t.Context(), c, s, study.Options{Pool: pool.New(all...)})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func encode(t testing.TB, r *study.Result) []byte {
	var out bytes.Buffer
	if err := r.WriteJSON(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// edit rewrites the cells of a file's frames, which count from 1. No cells drop the frame.
func edit(file *fstest.MapFile, change func(frame int, cells []string) []string) {
	lines := strings.Split(strings.TrimSpace(string(file.Data)), "\n")
	for frame := 1; frame < len(lines); frame++ {
		lines[frame] = strings.Join(change(frame, strings.Split(lines[frame], "\t")), "\t")
	}
	file.Data = []byte(strings.Join(lines, "\n"))
}

func TestBytesDependOnlyOnValuesAndSettings(t *testing.T) {
	files := simulated(t, 6, 10)
	paths := slices.Sorted(maps.Keys(files))
	for _, engine := range []string{"fast", "paper"} {
		s := study.Defaults()
		s.Engine, s.StatesAt, s.Contrasts = engine, []study.StateChoice{{Frame: 35}, {Frame: 65}}, []study.Pair{{A: "35", B: "65"}}
		want := run(t, read(t, files), s, 1)
		for _, workers := range []int{2, 8} {
			rand.New(rand.NewPCG(uint64(workers), 0)).Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
			if !bytes.Equal(encode(t, run(t, read(t, files, paths...), s, workers)), encode(t, want)) {
				t.Errorf("%s: %d workers and the order %v change the result", engine, workers, paths)
			}
		}
		renamed := fstest.MapFS{}
		for i, name := range paths {
			if name != "truth.json" {
				renamed[fmt.Sprint(i)] = files[name]
			}
		}
		got := run(t, read(t, renamed), s, 2)
		if !floats.Same(got.Group.CDE, want.Group.CDE) || !floats.Same(got.States[0].AcrossSubjects.Nodes, want.States[0].AcrossSubjects.Nodes) {
			t.Errorf("%s: renaming the files changes the result", engine)
		}
		if s.Seed++; floats.Same(run(t, read(t, files), s, 2).Group.CDE, want.Group.CDE) {
			t.Errorf("%s: the seed changes nothing", engine)
		}
	}
}

func TestEverySettingCountsOnAUsedPool(t *testing.T) {
	c, shared := read(t, simulated(t, 1, 8)), pool.New()
	for i, change := range []func(*study.Settings){
		func(*study.Settings) {},
		func(s *study.Settings) { s.Window = 20 }, func(s *study.Settings) { s.Communities = 2 }, func(s *study.Settings) { s.Smooth = 4 },
		func(s *study.Settings) { s.Prior.Xi = 0.5 }, func(s *study.Settings) { s.Prior.Kappa2 = 9 }, func(s *study.Settings) { s.Prior.Nu = 9 },
		func(s *study.Settings) { s.Prior.Rho = 1 }, func(s *study.Settings) { s.Prior.Alpha = 1e-4 },
	} {
		s := study.Defaults()
		change(&s)
		got, err := study.Run(t.Context(), c, s, study.Options{Pool: shared})
		if err != nil || !bytes.Equal(encode(t, got), encode(t, run(t, c, s, 1))) {
			t.Fatalf("%+v: the pool's memory changes the result (%v)", s, err)
		}
		if i > 0 && floats.Same(got.Group.CDE, run(t, c, study.Defaults(), 1).Group.CDE) {
			t.Errorf("%+v gives the default curve", s)
		}
	}
}

func TestExtremePriorsStayFinite(t *testing.T) {
	c := read(t, simulated(t, 1, 8, simulate.Segment{Frames: 50, Communities: 2}))
	for corner := range 16 {
		pick := func(bit int) float64 { return []float64{1e-6, 1e6}[corner>>bit&1] }
		for _, engine := range []string{"fast", "paper"} {
			s := study.Defaults()
			s.Engine, s.Prior = engine, study.Prior{Xi: 1, Kappa2: pick(0), Nu: pick(1), Rho: pick(2), Alpha: pick(3)}
			s.StatesAt = []study.StateChoice{{Frame: 25, Communities: 3}}
			if v := run(t, c, s, 1).Group.CDE[24]; !(v > 0 && v < math.MaxFloat64) {
				t.Errorf("%+v gives %v", s, v)
			}
		}
	}
}

func TestUntidyRuns(t *testing.T) {
	files := simulated(t, 3, 10, simulate.Segment{Frames: 200, Communities: 3})
	edit(files["sub-001_timeseries.tsv"], func(frame int, cells []string) []string {
		if frame == 50 || (frame > 100 && frame <= 130) {
			return slices.Repeat([]string{"n/a"}, len(cells))
		}
		return cells
	})
	edit(files["sub-002_timeseries.tsv"], func(frame int, cells []string) []string {
		if frame <= 40 {
			cells[2] = "7"
		}
		return cells
	})
	edit(files["sub-003_timeseries.tsv"], func(frame int, cells []string) []string { return cells[:len(cells)*min(1, 150/frame)] })
	files["events.tsv"] = &fstest.MapFile{Data: []byte("onset\tduration\n500\t10\n")}
	r := run(t, read(t, files).WithTR(2), study.Defaults(), 2)

	for frame, want := range map[int]int{20: 0, 21: 3, 50: 3, 115: 2, 130: 2, 140: 1, 160: 2, 180: 2, 181: 0} {
		if got := r.Group.Runs[frame-1]; got != want || math.IsNaN(r.Group.CDE[frame-1]) != (want == 0) {
			t.Errorf("frame %d: %d runs give %v, want %d runs", frame, got, r.Group.CDE[frame-1], want)
		}
	}
	for _, says := range []string{`sub-002_timeseries.tsv: Flat for a whole window or longer: "node 3"`, "31 frames (50, 101", "after the runs end at 400.0 s"} {
		if !slices.ContainsFunc(r.Notices, func(n cohort.Notice) bool { return strings.Contains(n.Message, says) }) {
			t.Errorf("no notice says %q: %v", says, r.Notices)
		}
	}
	validate(t, encode(t, r))
}

func validate(t *testing.T, result []byte) {
	t.Helper()
	schema, err := jsonschema.NewCompiler().Compile(testkit.Root(t, "docs/result.schema.json"))
	if err != nil {
		t.Fatal(err)
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(result))
	if err := errors.Join(err, schema.Validate(value)); err != nil {
		t.Error(err)
	}
}

// A released format's sample is never rewritten: every later release must open it whole.
func TestFormat1OpensWhole(t *testing.T) {
	data, err := os.ReadFile("testdata/result-format-1.json")
	result, openErr := study.Open(t.Context(), os.DirFS("testdata"), "result-format-1.json")
	if err := errors.Join(err, openErr); err != nil {
		t.Fatal(err)
	}
	validate(t, data)
	if !bytes.Equal(encode(t, result), data) {
		t.Error("something was lost between reading and writing")
	}
	for says, damaged := range map[string][]byte{
		"from a newer release":  bytes.Replace(data, []byte(`"format":1`), []byte(`"format":2`), 1),
		"no whole result":       data[:len(data)/2],
		"unexpected end":        data[:len(data)-2],
		"follows its end":       append(bytes.Clone(data), data...),
		`does not fit the rest`: bytes.Replace(data, []byte(`"communities":[`), []byte(`"communities":[0,`), 1),
	} {
		if _, err := study.Open(t.Context(), fstest.MapFS{"r.json": {Data: damaged}}, "r.json"); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestWritingInPartsChangesNoByte(t *testing.T) {
	result, err := study.Open(t.Context(), os.DirFS("testdata"), "result-format-1.json")
	if err != nil || len(result.Segments) == 0 || len(result.Contrasts) == 0 {
		t.Fatalf("the sample lacks a part: %v", err)
	}
	result.Nodes[0] = `"matrix":null,"difference":null,"p":null,"runs":null`
	result.States = append([]study.State{{Frame: 1}}, result.States...)
	if whole, err := json.Marshal(result); err != nil || !bytes.Equal(encode(t, result), append(whole, '\n')) {
		t.Errorf("it differs from the result as encoded at once: %v", err)
	}
}

func TestImpossibleSettings(t *testing.T) {
	files := simulated(t, 2, 6, simulate.Segment{Frames: 60, Communities: 2})
	edit(files["sub-002_timeseries.tsv"], func(frame int, cells []string) []string {
		if frame > 45 {
			return slices.Repeat([]string{"0"}, len(cells))
		}
		return cells
	})
	c := read(t, files)
	for says, change := range map[string]func(*study.Settings){
		"The window of 31 frames is odd":                           func(s *study.Settings) { s.Window = 31 },
		"The window of 2 frames is out of range":                   func(s *study.Settings) { s.Window = 2 },
		"The smoothing of 5 frames is odd":                         func(s *study.Settings) { s.Smooth = 5 },
		"sub-001_timeseries.tsv: Its 60 frames are too few":        func(s *study.Settings) { s.Window = 50 },
		"sub-002_timeseries.tsv: With 15 of its 60 frames":         func(s *study.Settings) { s.Window = 40 },
		"and 1 other run: 7 communities are more than the 6 nodes": func(s *study.Settings) { s.Communities = 7 },
		"no frame 61 for a state":                                  func(s *study.Settings) { s.StatesAt = []study.StateChoice{{Frame: 61}} },
		"Two states are at frame 9":                                func(s *study.Settings) { s.StatesAt = []study.StateChoice{{Frame: 9}, {Frame: 9}} },
		"cannot have 7 communities":                                func(s *study.Settings) { s.StateCommunities = 7 },
		"state window of 21 frames is odd":                         func(s *study.Settings) { s.StateWindow = 21 },
		"longer than the runs":                                     func(s *study.Settings) { s.StateWindow = 62 },
		`no events to group by "load"`:                             func(s *study.Settings) { s.ConditionColumn = "load" },
		"conditions need events and a TR":                          func(s *study.Settings) { s.Contrasts = []study.Pair{{A: "go", B: "9"}} },
		"In the sweep: The window of 9 frames":                     func(s *study.Settings) { s.SweepWindows = []int{9} },
		"0 communities":                                            func(s *study.Settings) { s.Communities = 0 },
		`no engine "slow"`:                                         func(s *study.Settings) { s.Engine = "slow" },
		"rho of 0":                                                 func(s *study.Settings) { s.Prior.Rho = 0 },
		"xi of NaN":                                                func(s *study.Settings) { s.Prior.Xi = math.NaN() },
	} {
		s := study.Defaults()
		change(&s)
		_, err := study.Run(t.Context(), c, s, study.Options{})
		if _, typed := errors.AsType[*study.SettingError](err); !typed || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestAFileThatChangesIsNotAnalysed(t *testing.T) {
	files := simulated(t, 1, 6)
	c := read(t, files)
	edit(files["sub-001_timeseries.tsv"], func(_ int, cells []string) []string { return append(cells[1:], cells[0]) })
	if _, err := study.Run(t.Context(), c, study.Defaults(), study.Options{}); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("got %v", err)
	}
}
