//go:build browser

package browser

import (
	"math"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// cancelThenRun cancels a slow run once its curve shows, then finishes a fast one.
func cancelThenRun(p *tab, requests *watch, name string) {
	p.click("#more summary")
	p.choose("engine", "paper")
	p.click("#more summary")
	p.click("#run")
	p.waitPhase("running")
	p.waitText("#timeline", "Single runs")
	p.look(name + "-running")
	p.click("#cancel")
	p.waitPhase("ready")
	p.waitText("#status", "Cancelled")
	requests.attach()
	p.choose("engine", "fast")
	p.click("#run")
	p.waitPhase("done")
}

func labels(r *study.Result) map[int][]int {
	byFrame := map[int][]int{}
	for _, state := range r.States {
		byFrame[state.Frame] = state.Labels
	}
	return byFrame
}

func expectSame(t *testing.T, got, want *study.Result) {
	t.Helper()
	correlation, _ := testkit.Compare(t, got.Group.CDE, want.Group.CDE)
	if len(got.Runs) != len(want.Runs) || !(correlation >= 0.998) {
		t.Fatalf("%d runs, want %d; the group curves correlate %v", len(got.Runs), len(want.Runs), correlation)
	}
	largest := 0.0
	for i, run := range got.Runs {
		for frame, v := range run.CDE {
			if difference := math.Abs(v - want.Runs[i].CDE[frame]); difference > largest {
				largest = difference
			}
		}
		if run.Name != want.Runs[i].Name {
			t.Errorf("run %d is %s, want %s", i+1, run.Name, want.Runs[i].Name)
		}
	}
	t.Logf("the group curves correlate %.12f; runs differ by at most %.2g", correlation, largest)
	for _, pair := range [][2]any{
		{got.ChangePoints, want.ChangePoints}, {labels(got), labels(want)}, {got.Inputs, want.Inputs}, {got.Boundaries, want.Boundaries}, {got.Settings, want.Settings},
		{got.Events, want.Events}, {got.Truth, want.Truth}, {got.Notices, want.Notices},
	} {
		if !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("got %v, want %v", pair[0], pair[1])
		}
	}
}

func TestRealCohort(t *testing.T) {
	runs, events, nodes := testkit.Data(t, "hcp-wm/runs"), testkit.Data(t, "hcp-wm/events.tsv"), testkit.Data(t, "hcp-wm/nodes.tsv")
	p := open(t, serve(t))
	requests := p.watchRequests()
	p.drop(append(must(filepath.Glob(runs+"/*"))(t), events, nodes)...)
	p.waitPhase("ready")
	p.waitFor("document.querySelector('#carpet img')?.naturalWidth == 405")
	p.waitText("#data .counts", "100 runs405 frames35 nodes8 events")
	p.waitText("#tr-advice", "Type the time between frames")
	p.look("hcp-ready")

	cancelThenRun(p, requests, "hcp")
	if strings.Contains(p.text("#timeline"), "2back_tool") {
		t.Error("task blocks are drawn without a TR")
	}
	p.click("#open-settings")
	p.fill("tr", "0.72")
	p.click("#close-setup")
	p.waitText("#timeline", "2back_tool")
	p.waitPhase("done")
	p.look("hcp-done")

	got := readResult(t, p.download("#download-result", "result.json"))
	expectSame(t, got, readResult(t, command(t, "run", runs, events, nodes, "--tr", "0.72")+"/result.json"))
	requests.expectSilence()
}

func TestExample(t *testing.T) {
	p := open(t, serve(t))
	requests := p.watchRequests()
	p.look("empty")
	p.click("#example")
	p.waitPhase("ready")
	p.waitFor("document.querySelector('#carpet img')")
	p.look("example-ready")
	cancelThenRun(p, requests, "example")
	p.openTab("paper")
	p.waitText("#timeline", "True change")

	p.do(chromedp.Focus(chromedp.CSS("#plot")), chromedp.KeyEvent(kb.Home+kb.PageUp+kb.PageUp+kb.ArrowRight))
	p.waitText("#readout", "Frame 22 · CDE")
	p.click("#plot")
	p.waitFor("/^Frame 8\\d · CDE .* from 100 runs/.test(document.getElementById('readout').textContent)")
	p.click("#open-data")
	p.choose("chosen", "sub-007_timeseries.tsv")
	p.waitText("#timeline", "sub-007_timeseries.tsv")
	p.waitFor("document.querySelector('#carpet img')")
	p.audit("data-drawer")
	p.click("#close-setup")
	p.look("example-done")

	got := readResult(t, p.download("#download-result", "result.json"))
	expectSame(t, got, readResult(t, command(t, "run", command(t, "simulate"), "--window", "20", "--communities", "6")+"/result.json"))
	table := testkit.Column(t, p.download("[data-value='tables/cde.tsv']", "cde.tsv"), "group")
	if _, level := testkit.Compare(t, table, got.Group.CDE); math.Abs(level-1) > 1e-8 {
		t.Errorf("the table's level is %v of the result's", level)
	}
	requests.expectSilence()
}

func TestCommandUnderNode(t *testing.T) {
	runs, out := command(t, "simulate", "--runs", "3"), t.TempDir()
	node := exec.Command("node", testkit.Root(t, "bin/wasm_exec_node.js"), testkit.Root(t, "bin/brainstates.wasm"), "run", runs, "--out", out)
	node.Env = []string{} // Go's loader has little room for an environment
	if log, err := node.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	expectSame(t, readResult(t, out+"/result.json"), readResult(t, command(t, "run", runs)+"/result.json"))
}
