package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// call runs a command line, whose exit code must be the wanted one.
func call(t *testing.T, want int, line string) (out, log string) {
	t.Helper()
	var outs, logs strings.Builder
	if got := execute(t.Context(), strings.Fields(line), console{&outs, &logs}); got != want {
		t.Fatalf("%s: exit code %d, want %d\n%s", line, got, want, logs.String())
	}
	return outs.String(), logs.String()
}

func contents(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func inSimulation(t *testing.T) {
	t.Chdir(t.TempDir())
	call(t, 0, "simulate --out sim --runs 2 --node-count 8")
}

func TestRun(t *testing.T) {
	inSimulation(t)
	out, log := call(t, 0, "run sim --window 20 --out a --workers 1")
	if !strings.Contains(out, "The mean curve of 2 runs") || !strings.Contains(out, "Against the truth") || !strings.Contains(log, "Fewer than three subjects") {
		t.Errorf("it printed %q and %q", out, log)
	}
	call(t, 0, "run --out=b sim/truth.json --workers 8 sim/sub-002_timeseries.tsv --window 20 -- sim/../sim/sub-001_timeseries.tsv")
	for _, name := range []string{"result.json", "report.html", "tables/cde.tsv", "tables/labels.tsv", "figures/timeline.svg"} {
		if a := contents(t, "a/"+name); a == "" || a != contents(t, "b/"+name) || strings.Contains(a, "sim/") {
			t.Errorf("%s depends on how the files were named", name)
		}
	}
	// Results that lie among the input are no runs.
	call(t, 0, "run sim --out sim/results")
	if out, _ := call(t, 0, "inspect sim"); !strings.Contains(out, "2 runs") {
		t.Errorf("it printed %q", out)
	}
}

func TestARunLeavesNothingOfTheLast(t *testing.T) {
	inSimulation(t)
	if _, log := call(t, 2, "run sim --out o --contrast 35,150"); !strings.Contains(log, "with 2 subjects no p-value can reach 0.05") {
		t.Errorf("it said %q", log)
	}
	call(t, 0, "simulate --out six --runs 6 --node-count 8")
	call(t, 0, "run six --out o --states-at 35:2,150 --state-window 24 --contrast 35,150 --sweep-windows 20")
	if table := contents(t, "o/tables/states.tsv"); strings.Count(table, "\n") != 3 || contents(t, "o/figures/contrast-1.svg") == "" {
		t.Errorf("the states are %s", table)
	}
	if err := os.WriteFile("o/figures/mine.svg", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	call(t, 0, "run sim --out o --until scan")
	if left, _ := filepath.Glob("o/[bcf]*/*"); len(left) != 3 || strings.Contains(contents(t, "o/result.json"), "log_posterior") {
		t.Errorf("it left %v, want the summary, the timeline and the user's own file", left)
	}
}

func TestInspect(t *testing.T) {
	inSimulation(t)
	out, _ := call(t, 0, "inspect --json sim --dump dump --tr 0.72")
	var got inspection
	if err := json.Unmarshal([]byte(out), &got); err != nil || len(got.Runs) != 2 || got.Runs[1].Frames != 180 || got.Runs[1].Nodes != 8 || got.Runs[1].TR != 0.72 {
		t.Errorf("got %+v, %v", got, err)
	}
	if strings.Contains(out, "null") {
		t.Errorf("an empty list is null: %s", out)
	}
	if name := "sub-001_timeseries.tsv"; contents(t, "dump/"+name) != contents(t, "sim/"+name) {
		t.Error("the dump differs from the file")
	}
}

func TestChoicesForOneFileAndACleanedDump(t *testing.T) {
	inSimulation(t)
	if _, log := call(t, 2, "inspect sim --for sub-002*:layout=nodes-by-frames"); !strings.Contains(log, "It has 8 nodes, and sub-002_timeseries.tsv has 180") {
		t.Errorf("it said %q", log)
	}
	call(t, 0, "inspect sim --dump dump --as-analysed --drop-first 1 --detrend --exclude 1,2,3,4,5,6")
	if dump := contents(t, "dump/sub-001_timeseries.tsv"); !strings.HasPrefix(dump, "node 7\tnode 8\nn/a\tn/a\n") {
		t.Errorf("the dump begins %.80q", dump)
	}
}

func TestBadInputAndUsage(t *testing.T) {
	inSimulation(t)
	if err := os.WriteFile("bad.tsv", []byte("1.5\t2\n3\tx\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for line, says := range map[string]string{
		"":                                                "brainstates run",
		"walk":                                            `no command "walk"`,
		"run sim":                                         "--out",
		"run --out o":                                     "no input",
		"run --out o nowhere":                             "nowhere: It cannot be opened",
		"run --out o sim --wnidow 4":                      "--wnidow",
		"run --out o sim --window 31":                     "odd",
		"run --out o sim --window 200":                    "sub-002_timeseries.tsv: Its 180 frames are too few",
		"run --out o sim --communities 9":                 "more than the 8 nodes",
		"run --out o sim --tr 0":                          "cannot be 0",
		"run --out o sim --workers 0":                     "--workers",
		"run --out o sim --layout up":                     "frames-by-nodes",
		"run --out o sim --until lunch":                   "Stop after scan",
		"run --out o sim --states-at 4,x":                 "such as 41,76",
		"run --out o sim --state-communities 0":           "auto or a number",
		"run --out o sim --sparsity 0.1":                  "percentage",
		"run --out o sim --nodes bad.tsv":                 "does not place the nodes",
		"simulate --out o --frames 100":                   "after frame 100 is out of place",
		"run --out o sim bad.tsv":                         `bad.tsv, line 2, column 2: "x" is not a number`,
		"run --out o bad.tsv":                             "No run is left",
		"run --out bad.tsv/o sim":                         "Nothing can be written",
		"run --out o sim --events bad.tsv":                "no events",
		"run --out o sim --regress all":                   "motion6",
		"run --out o sim --regress 9p":                    "needs the confound trans_x",
		"run --out o sim --confounds 36p":                 "use --regress 36p",
		"run --out o sim --high-pass 0.1 --low-pass 0.01": "Swap them",
		"run --out o sim --for layout=up":                 "such as sub-03.txt",
		"run --out o sim --select task=wm":                "the task is not chosen",
		"inspect bad.tsv":                                 "1 file refused",
		"inspect sim --dump sim":                          "would be overwritten",
		"simulate --out sim":                              "already holds runs",
		"simulate --out o --node-count 3":                 "more than the 3 nodes",
	} {
		if _, log := call(t, 2, line); !strings.Contains(log, says) {
			t.Errorf("%s: it said %q, want %q", line, log, says)
		}
	}
	if written, _ := filepath.Glob("o/*"); len(written) > 0 {
		t.Errorf("refused commands wrote %v", written)
	}
	call(t, 0, "run --out o sim bad.tsv --skip-bad")
	if !strings.Contains(contents(t, "o/result.json"), `"file":"bad.tsv"`) {
		t.Error("the result does not say that a file was left out")
	}
	if out, _ := call(t, 0, "run --help"); !strings.Contains(out, "--window FRAMES") {
		t.Errorf("the help is %q", out)
	}
}
