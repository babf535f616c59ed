//go:build browser

package browser

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"brainstates/internal/testkit"
)

func write(t *testing.T, name, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return name
}

func TestBadInputLeavesTheRestLoaded(t *testing.T) {
	runs, dir := must(filepath.Glob(command(t, "simulate", "--runs", "4")+"/*.tsv"))(t), t.TempDir()
	lines := strings.SplitAfter(string(must(os.ReadFile(runs[3]))(t)), "\n")
	ragged := write(t, dir+"/ragged.tsv", strings.Join(lines[:50], "")+"1\t2\n"+strings.Join(lines[51:], ""))
	word := write(t, dir+"/word.tsv", strings.Join(lines[:9], "")+"<img src=x>"+lines[9][strings.Index(lines[9], "\t"):]+strings.Join(lines[10:], ""))
	short := write(t, dir+"/short.tsv", strings.Join(lines[:21], ""))

	p := open(t, serve(t))
	p.drop(ragged)
	p.waitPhase("failed")
	p.look("failed")
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), append(runs[:3:3], word, short)))
	p.waitPhase("ready")
	p.waitText("#data-notices", "ragged.tsv, line 51: This row has 2 cells")
	p.waitText("#data-notices", `word.tsv, line 10, column 1 ("node 1"): "<img src=x>" is not a number`)
	p.waitText("#window-advice", "short.tsv: Its 20 frames are too few")
	p.fill("communities", "36")
	p.waitText("#communities-advice", "36 communities are more than the 35 nodes")
	p.look("bad-input")
	p.fill("communities", "4")
	p.click("[data-action=remove-unfit]")
	p.waitText("#data .counts", "3 runs")
	p.fill("window", "31")
	p.waitText("#window-advice", "odd")
	if !eval[bool](p, "document.getElementById('run').disabled") {
		t.Error("Run can be pressed with an odd window")
	}
	p.fill("window", "30")
	p.click("#run")
	p.waitPhase("done")
	if got := readResult(t, p.download("#download-result", "result.json")); len(got.Runs) != 3 || len(got.Notices) < 3 || got.Notices[2].Code != "boundary-of-few-runs" {
		t.Errorf("%d runs and the notices %v, want 3 runs, 2 refusals and a note on few runs", len(got.Runs), got.Notices)
	}
}

func TestFolderOfRegionsOnAPlainHost(t *testing.T) {
	dir, run := filepath.Join(t.TempDir(), "sub-01"), command(t, "simulate", "--runs", "1", "--node-count", "120")+"/sub-001_timeseries.tsv"
	for node := 1; node <= 120; node++ { // more than one batch of a folder's entries
		write(t, fmt.Sprintf("%s/roi_%d.txt", dir, node), strings.Trim(fmt.Sprint(testkit.Column(t, run, fmt.Sprint("node ", node))), "[]"))
	}
	p := open(t, plainHost(t, testkit.Root(t, "dist")).URL+"/site/")
	want := readResult(t, command(t, "run", dir)+"/result.json")
	for _, add := range []func(){
		func() { p.drop(dir) },
		func() { p.do(chromedp.SetUploadFiles(chromedp.CSS("#folder"), []string{dir})) },
	} {
		add()
		p.waitText("#data .counts", "1 run180 frames120 nodes")
		p.click("#run")
		p.waitPhase("done")
		p.shoot("single-done")
		expectSame(t, readResult(t, p.download("#download-result", "result.json")), want)
		p.startOver()
		p.waitPhase("empty")
	}
}

func TestBytesDoNotDependOnWorkersOrOrder(t *testing.T) {
	runs, url := must(filepath.Glob(command(t, "simulate", "--runs", "3")+"/*.tsv"))(t), serve(t)
	var first []byte
	for i, cores := range []int{1, 2, 8} {
		p := open(t, url)
		p.pretendCores(cores)
		p.drop(runs[i], runs[(i+1)%3], runs[(i+2)%3])
		p.waitText(".launch", fmt.Sprintf("on %d core", cores))
		p.click("#run")
		p.waitPhase("done")
		got := must(os.ReadFile(p.download("#download-result", "result.json")))(t)
		if i == 0 {
			first = got
		} else if !bytes.Equal(got, first) {
			t.Errorf("result.json with %d workers differs from that with 1", cores)
		}
	}
}

func TestFileChangedAfterDropIsReported(t *testing.T) {
	run := command(t, "simulate", "--runs", "1") + "/sub-001_timeseries.tsv"
	p := open(t, serve(t))
	p.drop(run)
	p.waitFor("document.querySelector('#carpet img')")
	if err := os.Remove(run); err != nil {
		t.Fatal(err)
	}
	p.click("#run")
	p.waitPhase("failed")
	p.waitText("#failure", "sub-001_timeseries.tsv: It cannot be read")
}
