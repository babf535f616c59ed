package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"
)

// asCommand is the variable that makes the tests' program the command.
const asCommand = "BRAINSTATES_TEST_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// process returns a command line as a process of this build.
func process(t testing.TB, line string) *exec.Cmd {
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), program, strings.Fields(line)...)
	cmd.Env = append(os.Environ(), asCommand+"=1")
	return cmd
}

func succeed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func says(t *testing.T, log string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(log, phrase) {
			t.Errorf("it said %q, want %q", log, phrase)
		}
	}
}

// sameResults compares every file of a result with that of another.
func sameResults(t *testing.T, want, got string) {
	t.Helper()
	succeed(t, fs.WalkDir(os.DirFS(want), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && contents(t, want+"/"+name) != contents(t, got+"/"+name) {
			t.Errorf("%s differs between %s and %s", name, want, got)
		}
		return err
	}))
}

func cached() []string {
	files, _ := filepath.Glob("c/build-*/??/*") // the pattern is sound
	return files
}

func TestShardsGiveTheBytesOfOneProcess(t *testing.T) {
	t.Chdir(t.TempDir())
	call(t, 0, "simulate --out sim --runs 6 --node-count 8")
	const flags = " --window 20 --sweep-windows 24 --states-at 35,150 --contrast 35,150 --detrend"
	call(t, 0, "run sim --out alone"+flags)

	var shards []*exec.Cmd
	for _, runs := range []string{"[1-3]", "[1-3]", "[3-5]", "6"} { // which overlap
		files, _ := filepath.Glob("sim/sub-00" + runs + "*")
		shards = append(shards, process(t, "run --cache c "+strings.Join(files, " ")+flags))
		succeed(t, shards[len(shards)-1].Start())
	}
	for _, shard := range shards {
		succeed(t, shard.Wait())
	}
	if len(cached()) != 12 {
		t.Errorf("the cache has %v, want a file for each run and window", cached())
	}
	succeed(t, filepath.Walk("c", func(name string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().Perm()&0o077 != 0 && runtime.GOOS != "windows" {
			t.Errorf("%s has the mode %v", name, info.Mode())
		}
		return err
	}))

	_, log := call(t, 0, "run sim --cache c --out gathered"+flags)
	says(t, log, "had 18 of the scan's 18 tasks, and 18 of")
	sameResults(t, "alone", "gathered")
	size := len(contents(t, cached()[0]))
	_, log = call(t, 0, "run sim --cache c --out again"+flags)
	if later := regexp.MustCompile(`and (\d+) of the (\d+) after`).FindStringSubmatch(log); later == nil || later[1] != later[2] || len(contents(t, cached()[0])) != size {
		t.Errorf("work was repeated or stored twice: %s", log)
	}
	sameResults(t, "alone", "again")
}

func TestShardsFindEachRunsBoundaries(t *testing.T) {
	inSimulation(t)
	call(t, 0, "run sim --each-run --out alone")
	for _, runs := range []string{"1", "2"} {
		files, _ := filepath.Glob("sim/sub-00" + runs + "*")
		call(t, 0, "run --each-run --cache c "+strings.Join(files, " "))
	}
	_, log := call(t, 0, "run sim --each-run --cache c --out gathered")
	says(t, log, "had 6 of the scan's 6 tasks, and 2 of")
	sameResults(t, "alone", "gathered")
}

func TestAKilledCommandResumes(t *testing.T) {
	t.Chdir(t.TempDir())
	call(t, 0, "simulate --out sim --runs 6 --node-count 8")
	const line = "run sim --engine paper --until scan"
	killed := process(t, line+" --workers 1 --cache c --out resumed")
	succeed(t, killed.Start())
	ended := make(chan error, 1)
	go func() { ended <- killed.Wait() }()
	for len(cached()) < 2 && len(ended) == 0 {
		time.Sleep(time.Millisecond)
	}
	_ = killed.Process.Kill() // it may have ended, and then has left all the more
	t.Log("the first command ended with:", <-ended)

	_, log := call(t, 0, line+" --cache c --out resumed")
	if !regexp.MustCompile(`had [1-9]\d* of the scan's 30`).MatchString(log) {
		t.Errorf("nothing was reused: %s", log)
	}
	call(t, 0, line+" --out alone")
	sameResults(t, "alone", "resumed")
}

func TestDamagedWorkIsDoneAgain(t *testing.T) {
	inSimulation(t)
	call(t, 0, "run sim --until scan --cache c --out whole")
	files := cached()
	torn, changed := contents(t, files[0]), []byte(contents(t, files[1]))
	changed[bytes.LastIndexByte(changed[:len(changed)-4], '.')+1] ^= 1 // still a digit
	succeed(t, os.WriteFile(files[0], []byte(torn[:len(torn)-100]), 0o600))
	succeed(t, os.WriteFile(files[1], changed, 0o600))
	for _, had := range []int{4, 6} {
		_, log := call(t, 0, "run sim --until scan --cache c --out mended")
		says(t, log, fmt.Sprintf("had %d of the scan's 6", had))
		sameResults(t, "whole", "mended")
	}
}

func TestOnlyAWholeRecordIsFound(t *testing.T) {
	key, output := taskKey{1, 2, 3}, []byte("output")
	whole := record(key, output)
	for at := range whole {
		changed := bytes.Clone(whole)
		changed[at] ^= 0x80
		for _, bad := range [][]byte{whole[:at:at], changed} {
			if got, found := findRecord(bad, key); found {
				t.Errorf("%q was found in %q", got, bad)
			}
			if got, _ := findRecord(append(bad, whole...), key); !bytes.Equal(got, output) {
				t.Errorf("%q was found after %q", got, bad)
			}
		}
	}
}

func TestLittleReuseIsExplained(t *testing.T) {
	inSimulation(t)
	gather := func(flags string) string {
		_, log := call(t, 0, "run sim --until scan --cache c --out o "+flags)
		return log
	}
	if log := gather("--window 20"); strings.Contains(log, "warning") {
		t.Errorf("a new cache gives a warning: %s", log)
	}
	says(t, gather(""), "had 0 of", `--window was "20" and is now "30"`)

	builds, _ := filepath.Glob("c/build-*")
	succeed(t, os.Rename(builds[0], "c/build-other"))
	says(t, gather(""), "had 0 of", "another build")

	second := "sim/sub-002_timeseries.tsv"
	header, rows, _ := strings.Cut(contents(t, second), "\n")
	succeed(t, os.WriteFile(second, []byte(header+"\n"+regexp.MustCompile(`(?m)^[^\t\n]+`).ReplaceAllString(rows, "n/a")), 0o666))
	call(t, 0, "run --cache c sim/sub-001_timeseries.tsv")
	call(t, 0, "run --cache c "+second)
	says(t, gather(""), "had 3 of the scan's 6", `--exclude "node 1"`)

	succeed(t, os.RemoveAll("c"))
	call(t, 0, "run --cache c --exclude 1 sim/sub-001_timeseries.tsv")
	call(t, 0, "run --cache c --exclude 1 "+second)
	if log := gather("--exclude 1"); !strings.Contains(log, "had 6 of the scan's 6") || strings.Contains(log, "Much of") {
		t.Errorf("the remedy does not help: %s", log)
	}
}

func TestAnotherProgramHasItsOwnCache(t *testing.T) {
	inSimulation(t)
	call(t, 0, "run sim --cache c")
	other := process(t, "run sim --cache c")
	succeed(t, os.WriteFile("other.exe", []byte(contents(t, other.Path)+"\x00"), 0o700))
	other.Path = "./other.exe"
	log, err := other.CombinedOutput()
	succeed(t, err)
	says(t, string(log), "had 0 of")
}

func TestACacheThatCannotBeWritten(t *testing.T) {
	inSimulation(t)
	call(t, 0, "run sim --cache c")
	// Permissions would not stop root, but a folder in a file's place does.
	blocked := cached()[0]
	succeed(t, os.Remove(blocked))
	succeed(t, os.Mkdir(blocked, 0o700))
	_, log := call(t, 1, "run sim --cache c")
	says(t, log, "c: The cache cannot be written to", "Make room")
	_, log = call(t, 0, "run sim --cache c --out o --until scan")
	says(t, log, "The analysis goes on", "had 3 of the scan's 6")
}

func TestWhereACacheMayLie(t *testing.T) {
	inSimulation(t)
	for line, phrase := range map[string]string{
		"run sim --cache sim/c":                  "among the input",
		"run . --cache c --out o":                "among the input",
		"run sim --cache sim/truth.json":         "It is a file",
		"run sim --cache o/c --out o --numbered": "among numbered results",
		"run sim/truth.json --cache c":           "No time series",
	} {
		_, log := call(t, 2, line)
		says(t, log, phrase)
	}
	call(t, 0, "run sim/truth.json --cache c --skip-bad")
	call(t, 0, "run sim --cache sim/.c")
	_, log := call(t, 0, "run sim --cache sim/.c")
	says(t, log, "had 6 of")
}
