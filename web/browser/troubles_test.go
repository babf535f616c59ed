//go:build browser

package browser

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"brainstates/internal/testkit"
)

func TestAnOpenLayoutIsAskedAbout(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var table strings.Builder
	for range 50 {
		last := 0.0
		for range 70 {
			last = 0.25*last + rng.NormFloat64()
			fmt.Fprintf(&table, "%.3f ", last)
		}
		table.WriteString("\n")
	}
	p := open(t, serve(t))
	p.drop(write(t, filepath.Join(t.TempDir(), "run.txt"), table.String()))
	p.waitFor("document.querySelectorAll('#layout-question img').length == 2")
	p.look("layout")
	p.click("[data-value=nodes-by-frames]")
	p.waitText(".counts", "70 frames")
	p.waitFor("!document.querySelector('#layout-question')")
}

func TestADataLadFolderGetsAWarning(t *testing.T) {
	dir := smallCohort(t)
	if err := os.CopyFS(filepath.Join(dir, ".datalad"), os.DirFS(filepath.Dir(write(t, filepath.Join(t.TempDir(), "config"), "[datalad]\n")))); err != nil {
		t.Fatal(err)
	}
	p := open(t, serve(t))
	p.dropAndWait(dir)
	p.waitText("#links", "symbolic links")
}

func TestOversizeFilesAreRefused(t *testing.T) {
	p := open(t, serve(t))
	for name, text := range map[string]string{
		"result.json": testkit.TenMillionRuns(), "runs.brainstates": testkit.PackedStudy(testkit.TenMillionRuns()),
		"packed.brainstates": testkit.PackedStudy(strings.Repeat(" ", 300<<20)),
	} {
		file, began := write(t, filepath.Join(t.TempDir(), name), text), time.Now()
		p.drop(file)
		p.waitText("#failure", name)
		p.waitText("#failure", "too large to open")
		t.Logf("%s is refused after %v", name, time.Since(began))
	}
}

func TestManyCores(t *testing.T) {
	p := open(t, serve(t))
	p.pretendCores(192)
	requests := p.watchRequests()
	if idle := len(requests.attach()); idle > 2 {
		t.Errorf("%d workers run before there is a task", idle)
	}
	p.dropAndWait(command(t, "simulate", "--runs", "200", "--node-count", "8", "--frames", "80", "--change-points", "40"))
	p.click("#run")
	p.waitPhase("done")
}
