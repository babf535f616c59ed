package main

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"brainstates/internal/testkit"
)

func TestComparingParticipants(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.CopyFS("clinic", testkit.Clinic(6, 2, 8, 120)); err != nil {
		t.Fatal(err)
	}
	if out, _ := call(t, 0, "run clinic --compare ses --out paired"); !strings.Contains(out, "of 12 runs") || !strings.Contains(contents(t, "paired/figures/comparison.svg"), "Session late against early") {
		t.Errorf("it printed %q", out)
	}
	if _, log := call(t, 0, "run clinic --select ses=late --out a"); !strings.Contains(log, "Participants are listed") || contents(t, "a/tables/runs.tsv") == "" {
		t.Errorf("it printed %q", log)
	}
	call(t, 0, "run clinic --select ses=late --each-run=false --out a")
	if _, err := os.Stat("a/figures/runs/run-001.svg"); err == nil {
		t.Error("a run's page is left of the earlier result")
	}
	for flags, says := range map[string]string{
		"--compare group": `has 3 subjects`, "--covariates age": "Add --compare", "--compare group:a": "two of its values",
		"--patterns 1": "a number from 2", "--networks given": "No networks are given",
		"--compare group --each-run=false": "Ask for that too", "--participants paired/tables/boundaries.tsv": "gives no run its participant",
	} {
		if _, log := call(t, 2, "run clinic --select ses=late --out b "+flags); !strings.Contains(log, says) {
			t.Errorf("%s: it printed %q", flags, log)
		}
	}
}

func TestGivenPatternsAndNetworks(t *testing.T) {
	t.Chdir(t.TempDir())
	files := testkit.Clinic(6, 1, 6, 120)
	files["nodes.tsv"] = &fstest.MapFile{Data: []byte("name\tnetwork\na\tfront\nb\tfront\nc\tback\nd\tback\ne\tback\nf\tfront\n")}
	if err := os.CopyFS("clinic", files); err != nil {
		t.Fatal(err)
	}
	if out, _ := call(t, 0, "run clinic --patterns 5 --networks given --out a"); !strings.Contains(out, "5 descriptive patterns") || !strings.Contains(out, "both checks") {
		t.Errorf("it printed %q", out)
	}
	if result := contents(t, "a/result.json"); !strings.Contains(result, `"networks":{"k":2,"labels":[1,1,2,2,2,1],"names":["front","back"]`) {
		t.Error("the networks are not those that were given")
	}
}
