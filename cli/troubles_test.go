package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

// trouble is one of the public cases of input that is easily misread. What it does not expect is nil.
type trouble struct {
	Name   string
	Args   []string
	Expect struct {
		Exit                int
		Says                string
		NeverSays           string `json:"never_says"`
		Runs, Frames, Nodes *int
		NodesInUse          *int `json:"nodes_in_use"`
		Events              *int
		TR                  *float64
		Names               []string
		CensoredFrames      []int `json:"censored_frames"`
		First               []float64
		MotionFirst         []float64 `json:"motion_first"`
		EventOnsets         []float64 `json:"event_onsets"`
	}
}

func beginsLike(got, want []float64) bool {
	return len(got) >= len(want) && slices.EqualFunc(got[:len(want)], want, func(g, w float64) bool { return math.Abs(g-w) <= 1e-3*max(1, math.Abs(w)) })
}

// firstValues returns those of the first node in a dumped run.
func firstValues(t *testing.T, file string) (values []float64) {
	for _, line := range strings.Split(contents(t, file), "\n")[1:4] {
		v, _ := strconv.ParseFloat(strings.Split(line, "\t")[0], 64)
		values = append(values, v)
	}
	return values
}

func expectIfStated[T any](t *testing.T, what string, got T, want *T) {
	if want != nil && !reflect.DeepEqual(got, *want) {
		t.Errorf("%s: got %v, want %v", what, got, *want)
	}
}

func (c trouble) expectReading(t *testing.T, out, dump string) {
	var got inspection
	if err := json.Unmarshal([]byte(out), &got); err != nil {
		t.Fatal(err)
	}
	want, run := c.Expect, got.Runs[0]
	expectIfStated(t, "runs", len(got.Runs), want.Runs)
	expectIfStated(t, "frames", run.Frames, want.Frames)
	expectIfStated(t, "nodes", run.Nodes, want.Nodes)
	expectIfStated(t, "nodes in use", len(got.Nodes), want.NodesInUse)
	expectIfStated(t, "events", len(got.Events), want.Events)
	expectIfStated(t, "TR", run.TR, want.TR)
	if !slices.Equal(got.Nodes[:len(want.Names)], want.Names) || (want.CensoredFrames != nil && !slices.Equal(run.CensoredFrames, want.CensoredFrames)) {
		t.Errorf("the nodes are %v, and the censored frames %v", got.Nodes, run.CensoredFrames)
	}
	var onsets []float64
	for _, event := range got.Events {
		onsets = append(onsets, event.Onset)
	}
	if !beginsLike(onsets, want.EventOnsets) || !beginsLike(run.Motion, want.MotionFirst) {
		t.Errorf("the onsets are %v, and the motion is %v", onsets, run.Motion)
	}
	dumped, _ := filepath.Glob(filepath.Join(dump, "*.tsv"))
	if !slices.ContainsFunc(dumped, func(file string) bool { return beginsLike(firstValues(t, file), want.First) }) {
		t.Errorf("no run begins with %v", want.First)
	}
}

func TestTroubles(t *testing.T) {
	folder, err := filepath.Abs(testkit.Data(t, "troubles"))
	var cases []trouble
	if err != nil || json.Unmarshal([]byte(contents(t, folder+"/cases.json")), &cases) != nil || len(cases) == 0 {
		t.Fatal("there are no cases", err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			t.Chdir(filepath.Join(folder, c.Name))
			scratch := filepath.Join(t.TempDir(), "out")
			line := strings.Replace(strings.Join(c.Args, " "), "OUT", scratch, 1)
			if c.Args[0] == "inspect" {
				line += " --json --dump " + scratch
			}
			out, log := call(t, c.Expect.Exit, line)
			says := func(text string) bool { return strings.Contains(strings.ToLower(log), strings.ToLower(text)) }
			if !says(c.Expect.Says) || (c.Expect.NeverSays != "" && says(c.Expect.NeverSays)) {
				t.Errorf("it said %s", log)
			}
			if c.Args[0] == "inspect" && c.Expect.Exit == 0 {
				c.expectReading(t, out, scratch)
			}
		})
	}
}

func TestPathsThatCannotBeFollowed(t *testing.T) {
	inSimulation(t)
	if err := os.MkdirAll("deep"+strings.Repeat("/a", 20), 0o777); err != nil {
		t.Fatal(err)
	}
	if _, log := call(t, 2, "inspect sim deep"); !strings.Contains(log, "16 folders deep") {
		t.Errorf("it said %q", log)
	}
	if err := os.Rename("sim/sub-002_timeseries.tsv", "sim/sub-M\xfcller_timeseries.tsv"); err != nil {
		t.Skip("this file system takes only Unicode")
	}
	if _, log := call(t, 2, "inspect sim"); !strings.Contains(log, "not valid UTF-8") {
		t.Errorf("it said %q", log)
	}
}
