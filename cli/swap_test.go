package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// filesOf returns the contents of a folder's files, but for what a killed command leaves hidden.
func filesOf(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	if err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(name, ".p") {
			files[name] = contents(t, filepath.Join(dir, name))
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return files
}

const rerun = "run sim --window 24 --states-at 40,150 --out "

// twoResults writes the folders "old" and "new", each with a file of the user's, and returns their files.
func twoResults(t *testing.T) (old, fresh map[string]string) {
	inSimulation(t)
	call(t, 0, "run sim --window 20 --out old")
	call(t, 0, rerun+"new")
	for _, dir := range []string{"old", "new"} {
		if err := os.WriteFile(dir+"/figures/mine.svg", []byte("mine"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filesOf(t, "old"), filesOf(t, "new")
}

func resetOut(t *testing.T) {
	if err := errors.Join(os.RemoveAll("out"), os.CopyFS("out", os.DirFS("old"))); err != nil {
		t.Fatal(err)
	}
}

func expectRecovery(t *testing.T, fresh map[string]string) {
	t.Helper()
	call(t, 0, rerun+"out")
	if left, _ := filepath.Glob("out/.*"); left != nil || !maps.Equal(filesOf(t, "out"), fresh) {
		t.Fatalf("the next run leaves %v, or other files than a fresh one", left)
	}
}

func TestAFailureOrAKillAtEveryStepOfTheSwap(t *testing.T) {
	old, fresh := twoResults(t)
	result, err := study.Open(t.Context(), os.DirFS("new"), "result.json")
	if err != nil {
		t.Fatal(err)
	}
	for step := 1; step <= len(old)+len(fresh)-1; step += 13 {
		resetOut(t)
		folder, err := openResultFolder(t.Context(), "out", false)
		if err != nil {
			t.Fatal(err)
		}
		renamed := 0
		folder.rename = func(from, to string) error {
			renamed++
			if renamed == step { // a kill leaves the folder as it is now
				return errors.Join(syscall.ENOSPC, os.RemoveAll("killed"), os.CopyFS("killed", os.DirFS("out")))
			}
			return os.Rename(from, to)
		}
		if err := folder.replace(t.Context(), report.Report{Result: result}, ""); !errors.Is(err, syscall.ENOSPC) || !maps.Equal(filesOf(t, "out"), old) {
			t.Fatalf("a failure at step %d gives %v, or has changed the folder", step, err)
		}
		if killed := filesOf(t, "killed"); !maps.Equal(killed, old) && !strings.Contains(killed[markerName], "incomplete") {
			t.Fatalf("a kill at step %d leaves a mixture unmarked", step)
		}
		if err := errors.Join(os.RemoveAll("out"), os.Rename("killed", "out")); err != nil {
			t.Fatal(err)
		}
		expectRecovery(t, fresh)
	}
}

func TestKilledOrOutOfDiskAtRandomMoments(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it needs signals and ulimit")
	}
	old, fresh := twoResults(t)
	rng, outcomes := rand.New(rand.NewPCG(testkit.Seed(), 1)), map[string]int{}
	for trial := range 45 {
		resetOut(t)
		cmd := process(t, rerun+"out")
		stop := []os.Signal{os.Kill, syscall.SIGTERM, nil}[trial%3]
		if stop == nil { // no file may grow past so many blocks
			limited := exec.CommandContext(t.Context(), "sh", append([]string{"-c", fmt.Sprintf(`ulimit -f %d; exec "$@"`, rng.IntN(len(fresh["report.html"])/1024)), "sh"}, cmd.Args...)...)
			cmd, limited.Env = limited, cmd.Env
		}
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		ended := make(chan struct{})
		go func() {
			_ = cmd.Wait()
			close(ended)
		}()
		for writing := stop == nil; !writing; {
			select {
			case <-ended:
				writing = true
			case <-time.After(200 * time.Microsecond):
				found, _ := filepath.Glob("out/.partial-*")
				writing = found != nil
			}
		}
		if stop != nil {
			time.Sleep(time.Duration(rng.IntN(40_000)) * time.Microsecond)
			_ = cmd.Process.Signal(stop) // it may have ended
		}
		<-ended
		left, _ := filepath.Glob("out/.*")
		switch got, code := filesOf(t, "out"), cmd.ProcessState.ExitCode(); {
		case stop != os.Kill && left != nil:
			t.Fatalf("trial %d leaves %v", trial, left)
		case maps.Equal(got, old) && (stop == os.Kill || (stop == nil && code == 1) || (stop != nil && code == 143)):
			outcomes["old"]++
		case maps.Equal(got, fresh) && stop != nil:
			outcomes["new"]++
		case stop == os.Kill && strings.Contains(got[markerName], "incomplete"):
			outcomes["marked"]++
		default:
			t.Fatalf("trial %d ends with code %d and %d files", trial, code, len(got))
		}
		if stop == os.Kill {
			expectRecovery(t, fresh)
		}
	}
	t.Log(outcomes)
}

func TestANumberedFolderHoldsNothingElse(t *testing.T) {
	inSimulation(t)
	call(t, 0, "run sim --out out --each-run")
	call(t, 0, "run sim --out out --numbered --until scan")
	for name, text := range filesOf(t, "out") {
		if strings.Contains(text, "sub-001_timeseries") {
			t.Errorf("%s still names a run", name)
		}
	}
	for _, name := range []string{"notes.txt", "tables/ada.tsv", ".hidden", "Ada/"} {
		if err := os.MkdirAll(filepath.Dir("out/"+name), 0o777); err != nil {
			t.Fatal(err)
		}
		_ = os.WriteFile("out/"+name, nil, 0o666) // the last is a folder
		if _, log := call(t, 2, "run sim --out out --numbered"); !strings.Contains(log, "It holds "+strings.TrimSuffix(name, "/")) {
			t.Errorf("it said %q", log)
		}
		if err := os.Remove("out/" + name); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile("out/result.json", []byte("{"), 0o666); err != nil {
		t.Fatal(err)
	}
	call(t, 2, "run sim --out out --numbered")
}
