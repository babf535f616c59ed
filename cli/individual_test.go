package main

import (
	"os"
	"strings"
	"testing"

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
		"--compare group --each-run=false": "Ask for that too", "--participants paired/tables/boundaries.tsv": "gives no run its participant",
	} {
		if _, log := call(t, 2, "run clinic --select ses=late --out b "+flags); !strings.Contains(log, says) {
			t.Errorf("%s: it printed %q", flags, log)
		}
	}
}
