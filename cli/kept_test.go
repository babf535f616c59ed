package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"brainstates/core/study"
)

const studyFile = "../internal/keep/testdata/format-1.brainstates"

func TestAStudyFileBringsItsChoices(t *testing.T) {
	out := t.TempDir()
	for window, flags := range map[int][]string{12: nil, 14: {"--window", "14"}} {
		var log strings.Builder
		code := execute(t.Context(), append([]string{"run", studyFile, "--out", out}, flags...), console{&log, &log})
		r, err := study.Open(t.Context(), os.DirFS(out), "result.json")
		if code != 0 || err != nil || r.Settings.Window != window || r.TR != 2 || !r.Cleaning.Detrend || len(r.Runs) != 3 {
			t.Errorf("%v: exit %d, %v\n%s", flags, code, err, &log)
		}
	}
	for says, args := range map[string][]string{"ccc.tsv": {studyFile}, "Name it alone": {studyFile, out}, "cannot be opened": {filepath.Join(out, "no.brainstates")}} {
		var log strings.Builder
		if execute(t.Context(), append([]string{"inspect"}, args...), console{&log, &log}); !strings.Contains(log.String(), says) {
			t.Errorf("%v: %s", args, &log)
		}
	}
}

func TestTheKeyLiesApart(t *testing.T) {
	var log strings.Builder
	out, key := t.TempDir(), filepath.Join(t.TempDir(), "key.tsv")
	run := func(key string) int {
		return execute(t.Context(), []string{"run", studyFile, "--out", out, "--numbered", "--key", key}, console{&log, &log})
	}
	if run(filepath.Join(out, "tables", "key.tsv")) != 2 || run(key) != 0 {
		t.Fatal(&log)
	}
	result, _ := os.ReadFile(filepath.Join(out, "result.json"))
	if names, _ := os.ReadFile(key); !strings.Contains(string(result), "run 3") || strings.Contains(string(result), "ccc") || !strings.Contains(string(names), "ccc.tsv") {
		t.Errorf("the result has names, or the key is %q", names)
	}
}
