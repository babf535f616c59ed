//go:build example

package main

import (
	"strings"
	"testing"
)

func TestTheExampleStepNeedsNoOtherEdit(t *testing.T) {
	t.Chdir(t.TempDir())
	if help, _ := call(t, 0, "run --help"); !strings.Contains(help, "--brief-under FRAMES") || !strings.Contains(help, "listed as brief. (default 100)") {
		t.Errorf("the help is\n%s", help)
	}
	call(t, 0, "simulate --out sim --runs 2 --node-count 8")
	if _, log := call(t, 2, "run sim --out o --brief-under 0"); !strings.Contains(log, "No run is that brief") {
		t.Errorf("it said %q", log)
	}
	if _, log := call(t, 0, "run sim --out named --brief-under 200"); !strings.Contains(log, "_timeseries.tsv: It has only 180 frames.") {
		t.Errorf("it said %q", log)
	}
	call(t, 0, "run sim --out numbered --brief-under 200 --numbered")
	for dir, run := range map[string]string{"named": "_timeseries.tsv", "numbered": "run 2"} {
		for file, want := range map[string]string{
			"result.json": `"more":{"brief_under":"200"}`, "tables/brief_runs.tsv": run + "\t180", "figures/brief-runs.svg": `<rect width="2"`,
			"report.html": run + ": It has only 180 frames.",
		} {
			if got := contents(t, dir+"/"+file); !strings.Contains(got, want) || (dir == "numbered" && strings.Contains(got, "sub-")) {
				t.Errorf("%s/%s lacks %q, or names a subject", dir, file, want)
			}
		}
		if !strings.Contains(contents(t, dir+"/report.html"), "<h2>Brief runs</h2>") {
			t.Errorf("the %s report lacks the section", dir)
		}
	}
}
