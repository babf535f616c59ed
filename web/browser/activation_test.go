//go:build browser

package browser

import (
	"archive/zip"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"brainstates/core/study"
	"brainstates/internal/phantom"
	"brainstates/internal/testkit"
)

func TestFromImagesThroughPeaksToAChangeOfConnectivity(t *testing.T) {
	task, dir := phantom.Task{Grid: [3]int{22, 28, 10}, Strength: 6}, t.TempDir()
	for spot := range 12 {
		task.Spots = append(task.Spots, [3]int{4 + 7*(spot%3), 3 + 7*(spot/3), 4 + spot%2})
	}
	task.Own = func(rng *rand.Rand) [][]float64 { return phantom.Coupled(rng, len(task.Spots), true) }
	must(0, os.CopyFS(dir, task.Files(rand.New(rand.NewPCG(testkit.Seed(), 1)), 10)))(t)
	p := open(t, serve(t))
	p.drop(dir)
	p.waitText("#nothing h2", "Choose the regions of 10 images")
	p.click("#mapper summary")
	p.fill("contrast", "hard - eazy")
	p.click("#find-activation")
	p.waitText("#activation-refusal", `The conditions are "easy" and "hard"`)
	p.look("activation-form")
	p.fill("contrast", "hard - easy")
	p.fill("node_count", "12")
	p.click("#find-activation")
	p.waitText("#finding", "In 10 subjects, hard - easy activates")
	p.waitFor("document.querySelectorAll('#activation svg').length == 3")
	p.look("activation")
	saved := must(zip.OpenReader(p.download("#download-all", "brainstates.zip")))(t)
	if !slices.ContainsFunc(saved.File, func(f *zip.File) bool { return f.Name == "group_stat-z_statmap.nii.gz" }) {
		t.Error("the archive lacks the group's map")
	}
	must(0, saved.Close())(t)

	p.click("#use-peaks")
	p.waitPhase("ready")
	p.waitText("#data-notices", "circular")
	p.click("#cleaning summary")
	p.choose("regress", "task")
	p.click("#clean")
	p.waitFor("document.querySelector('#run')?.disabled === false")
	p.click("#run")
	p.waitPhase("done")
	got := readResult(t, p.download("#download-result", "result.json"))
	if !slices.ContainsFunc(got.Boundaries, func(b study.Boundary) bool { return max(b.Frame-80, 80-b.Frame) <= 2 }) || len(got.Coordinates) != 12 || got.Cleaning.Regress == nil {
		t.Errorf("%d nodes with the boundaries %v", len(got.Coordinates), got.Boundaries)
	}
}

// BenchmarkActivation reports the time and memory for one whole-brain run, after a first try has been cancelled.
func BenchmarkActivation(b *testing.B) {
	url, events := serve(b), b.TempDir()+"/events.tsv"
	must(0, os.WriteFile(events, []byte(phantom.TaskEvents()), 0o666))(b)
	for _, whole := range []bool{true, false} {
		image := save(b, testkit.Head(405, whole, 0))
		for _, smoothing := range []string{"0", "6"} {
			b.Run(fmt.Sprintf("integers=%v/smoothing=%s", whole, smoothing), func(b *testing.B) {
				for b.Loop() {
					p := open(b, url)
					alone := p.dropAndUnpack(image, events)
					p.click("#mapper summary")
					p.fill("contrast", "hard - easy")
					p.fill("smoothing", smoothing)
					p.click("#find-activation")
					p.waitFor("document.querySelector('#loading progress')?.position > 0.1")
					p.click("#cancel")
					p.waitText("#nothing h2", "Choose the regions")
					time.Sleep(2 * time.Second) // for new workers to start
					start := time.Now()
					p.click("#find-activation")
					p.waitText("#finding", "In this one subject")
					p.reportCost(b, time.Since(start), alone)
				}
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}
