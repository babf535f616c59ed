//go:build validate

package workflow

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

func TestWorkflow(t *testing.T) {
	root, work := testkit.Root(t, "."), t.TempDir()
	try := func(dir string, line ...string) (string, error) {
		cmd := exec.CommandContext(t.Context(), line[0], line[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "XDG_CACHE_HOME="+filepath.Join(work, ".cache"))
		if line[0] == "go" {
			cmd.Env = nil
		}
		said, err := cmd.CombinedOutput()
		return string(said), err
	}
	must := func(said string, err error) string {
		t.Helper()
		if err != nil {
			t.Fatalf("%v\n%s", err, said)
		}
		return said
	}
	snakemake := func(more ...string) (string, error) {
		return try(work, append([]string{"snakemake", "--snakefile", filepath.Join(root, "workflow/Snakefile"), "--configfile", filepath.Join(root, "workflow/example.yaml"),
			"--cores", "2", "--config", "program=./brainstates", "runs=Ada's runs/sub-*", "shared=Ada's runs/truth.json", "per_job=3", "threads=1"}, more...)...)
	}
	// same holds the workflow to one process, and its last job to computing none of the scan.
	same := func(said string, flags ...string) {
		t.Helper()
		must(try(work, append([]string{"./brainstates", "run", "Ada's runs", "--out", "alone"}, flags...)...))
		must(try(work, "diff", "-r", "alone", "results"))
		if had := regexp.MustCompile(`had (\d+) of the scan's (\d+) tasks, and`).FindStringSubmatch(said); had == nil || had[1] != had[2] {
			t.Errorf("the scan was not all reused:\n%s", said)
		}
	}
	must(try(root, "go", "build", "-o", filepath.Join(work, "brainstates"), "./cli"))
	must(try(work, "./brainstates", "simulate", "--out", "Ada's runs", "--runs", "7", "--node-count", "10"))

	said := must(snakemake())
	if same(said); strings.Count(said, "The scan of") != 3 {
		t.Errorf("want three shards:\n%s", said)
	}
	if said := must(snakemake()); !strings.Contains(said, "Nothing to be done") {
		t.Errorf("finished work was repeated:\n%s", said)
	}
	// A shell stands in for a cluster's submit command, so each job reads the Snakefile anew.
	said = must(snakemake("flags=--window 20 --until boundaries --exclude 'node 2'", "--cluster-sync", "sh -c 'sh \"$0\" >&2'", "--jobs", "2"))
	same(said, "--window", "20", "--until", "boundaries", "--exclude", "node 2")
	same(must(snakemake()))

	for setting, says := range map[string]string{
		"runs=nowhere/*": "nowhere/*: Nothing matches", "per_job=0": "a whole number", "windw=3": "no setting 'windw'",
		"program=./absent": "It is no program", "flags=--window 31": "is odd",
	} {
		if said, err := snakemake(setting); err == nil || !strings.Contains(said, says) {
			t.Errorf("%s: %v, and it said\n%s", setting, err, said)
		}
	}
}
