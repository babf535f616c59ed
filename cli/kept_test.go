package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"brainstates/core/study"
)

func TestAStudyFileBringsItsChoices(t *testing.T) {
	const file = "../internal/keep/testdata/format-1.brainstates"
	out := t.TempDir()
	for window, flags := range map[int][]string{12: nil, 14: {"--window", "14"}} {
		var log strings.Builder
		code := execute(t.Context(), append([]string{"run", file, "--out", out}, flags...), console{&log, &log})
		r, err := study.Open(t.Context(), os.DirFS(out), "result.json", nil)
		if code != 0 || err != nil || r.Settings.Window != window || r.TR != 2 || !r.Cleaning.Detrend || len(r.Runs) != 3 {
			t.Errorf("%v: exit %d, %v\n%s", flags, code, err, &log)
		}
	}
	for says, args := range map[string][]string{"ccc.tsv": {file}, "Name it alone": {file, out}, "cannot be opened": {filepath.Join(out, "no.brainstates")}} {
		var log strings.Builder
		if execute(t.Context(), append([]string{"inspect"}, args...), console{&log, &log}); !strings.Contains(log.String(), says) {
			t.Errorf("%v: %s", args, &log)
		}
	}
}
