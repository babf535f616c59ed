//go:build browser

package browser

import (
	"archive/zip"
	"bytes"
	"fmt"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"brainstates/core/report"
	"brainstates/core/study"
)

// namedCohort simulates runs whose first nodes have awkward names, with coordinates and events.
func namedCohort(t *testing.T) string {
	dir := command(t, "simulate", "--runs", "12", "--node-count", "16", "--frames", "120", "--change-points", "40,80")
	names := []string{"<script>", "=1+1", "左侧背外侧前额叶皮层", "7Networks_LH_DorsAttn_Post_with_a_very_long_name_12"}
	table := "name\tx\ty\tz\n"
	for node := range 16 {
		if node >= len(names) {
			names = append(names, fmt.Sprint("node ", node+1))
		}
		table += fmt.Sprintf("%s\t%d\t%d\t%d\n", names[node], node%4*28-42, node/4*34-70, node%5*14-10)
	}
	for _, run := range must(filepath.Glob(dir + "/*.tsv"))(t) {
		_, values, _ := strings.Cut(string(must(os.ReadFile(run))(t)), "\n")
		write(t, run, strings.Join(names, "\t")+"\n"+values)
	}
	write(t, dir+"/nodes.tsv", table)
	write(t, dir+"/events.tsv", "onset\tduration\ttrial_type\tload\n0\t35\t<b>faces\thigh\n75\t45\ttools\thigh\n")
	return dir
}

// mouse acts at a point of an element.
func (p *tab) mouse(kind input.DispatchMouseEventType, selector string, x, y float64, clicks int64) {
	box := eval[[]float64](p, fmt.Sprintf("(e => (e.scrollIntoView({block: 'nearest'}), e = e.getBoundingClientRect(), [e.x, e.y]))(document.querySelector(%q))", selector))
	must(chromedp.Call(p.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: kind, X: box[0] + x, Y: box[1] + y, Button: "left", ClickCount: clicks}))(p)
}

// drag presses at one frame of a timeline of 120, and lets go at another.
func (p *tab) drag(from, to int, clicks int64) {
	timeline := report.Timeline{Result: &study.Result{Group: study.Group{CDE: make(study.Curve, 120)}}, Width: eval[int](p, "document.getElementById('plot').clientWidth")}
	p.mouse("mousePressed", "#plot", timeline.X(from), 150, clicks)
	p.mouse("mouseMoved", "#plot", timeline.X(to), 150, 0)
	p.mouse("mouseReleased", "#plot", timeline.X(to), 150, clicks)
}

func (p *tab) waitState(says string) {
	p.Helper()
	p.waitText("#drawn-matrix", says)
	p.waitFor("document.body.dataset.phase == 'done' && " + drawn)
}

func TestWorkingWithStates(t *testing.T) {
	dir := namedCohort(t)
	p := open(t, serve(t))
	requests := p.watchRequests()
	p.drop(dir)
	p.waitPhase("ready")
	p.fill("tr", "1")
	p.fill("window", "20")
	p.click("#run")
	p.waitText("#finding", "These 12 runs share 2 changes")
	p.openTab("paper")
	p.waitState("State at frame")

	p.drag(12, 12, 2)
	p.waitState("State at frame 12 · <b>faces")
	p.fill("new_frame", "112")
	p.click("#add-state")
	p.waitState("State at frame 112 · tools")
	p.drag(12, 12, 1)
	p.waitState("State at frame 12 ·")
	p.drag(12, 14, 1)
	p.waitState("Frames 4 to 23")
	p.click("#tabs [data-value='112']")
	p.waitState("State at frame 112")
	p.fill("state_frame", "111")
	p.waitState("State at frame 111")
	p.choose("state_k", "2")
	p.openTab("checks")
	p.waitText("#panel", "K = 2, elbow")
	p.waitText("#panel", "Held-out error")
	p.openTab("paper")
	p.waitState("State at frame 111")

	p.click("[data-action=sparsity][data-value='30']")
	p.waitFor("document.querySelectorAll('#drawn-circle g[pointer-events] path').length == 36")
	eval[bool](p, "document.getElementById('sparsity').focus(), true")
	p.do(chromedp.KeyEvent(kb.ArrowLeft))
	p.waitText("#drawn-brain", "The strongest 29% of edges")

	p.mouse("mouseMoved", "#drawn-matrix [data-node='1'] rect", 20, 4, 0)
	p.waitText("#node-readout", "<script> · community")
	p.waitFor("['brain', 'circle', 'matrix', 'labels', 'flow'].every(kind => document.querySelector(`#drawn-${kind} .lit`))")
	p.shoot("states-lit")

	p.openTab("networks")
	p.waitState("From 80 to 120 s · tools")
	p.press("#plot", kb.Home)
	p.waitState("From 0 to 40 s")
	p.click("#unfold-overview")
	p.waitFor("document.querySelector('#drawn-flow svg')")
	p.look("segments")
	p.download("#drawn-flow-exhibit [data-action=download]", "segment-flow.svg")
	p.openTab("paper")
	p.click("#tabs [data-value='111']")
	p.waitState("State at frame 111")

	p.choose("condition_column", "load")
	p.waitText("#drawn-conditions-table", "high")
	p.choose("contrast_a", "14")
	p.choose("contrast_b", "111")
	p.click("#contrast")
	p.waitText("#contrasts", "optimistic")
	p.waitPhase("done")
	p.click("#sweeper summary")
	p.click("#sweep")
	p.waitText("#drawn-sweep", "W = 24, K = 3")
	p.look("states-done")
	if eval[bool](p, "!!document.querySelector('main script, main b')") {
		t.Error("users' text became markup")
	}

	picture := must(png.DecodeConfig(bytes.NewReader(must(os.ReadFile(p.download("#drawn-circle-exhibit [data-action=download-png]", "state-111-circle.png")))(t))))(t)
	if picture.Width != 3*640 {
		t.Errorf("the picture is %d pixels wide", picture.Width)
	}
	archive, unpacked := must(zip.OpenReader(p.download("#download-all", "brainstates.zip")))(t), t.TempDir()
	if err := os.CopyFS(unpacked, archive); err != nil {
		t.Fatal(err)
	}
	requests.expectSilence()

	got := readResult(t, unpacked+"/result.json")
	var frames []string
	for _, choice := range got.Settings.StatesAt {
		frames = append(frames, fmt.Sprintf("%d:%d", choice.Frame, choice.Communities))
	}
	out := command(t, "run", dir, "--tr", "1", "--window", "20", "--states-at", strings.Join(frames, ","), "--condition-column", "load", "--contrast", "14,111", "--sweep", "--sparsity", "29")
	expectSame(t, got, readResult(t, out+"/result.json"))
	if mine, theirs := must(fs.Glob(archive, "*/*"))(t), must(fs.Glob(os.DirFS(out), "*/*"))(t); fmt.Sprint(mine) != fmt.Sprint(theirs) {
		t.Errorf("the archive has %v, and the command wrote %v", mine, theirs)
	}

	p.do(chromedp.Reload())
	p.waitPhase("empty")
	p.drop(unpacked + "/result.json")
	p.waitText("#result-notices", "Opened from result.json")
	p.openTab("paper")
	p.waitState("State at frame 14")
	p.look("opened")
	if again := must(os.ReadFile(p.download("#download-result", "result.json")))(t); !bytes.Equal(again, must(fs.ReadFile(archive, "result.json"))(t)) {
		t.Error("the result changed by being opened")
	}

	p.do(chromedp.Navigate("file://" + unpacked + "/report.html"))
	p.waitText("#methods", "29% of edges")
	p.waitFor("document.scripts.length == 0 && document.body.textContent.includes('<script>')")
	p.audit("report")
}

func TestOwnSimulation(t *testing.T) {
	p := open(t, serve(t))
	p.click("#simulator summary")
	p.fill("sim_changes", "60, 200")
	p.waitText("#simulator", "A change after frame 200 is out of place")
	p.look("simulator")
	for id, text := range map[string]string{"sim_changes": "60, 120", "sim_runs": "8", "sim_nodes": "10", "sim_communities": "2 3 2", "sim_varied": "1", "sim_response": "2", "sim_snr": "10"} {
		p.fill(id, text)
	}
	p.click("#simulate")
	p.waitPhase("ready")
	p.click("#run")
	p.openTab("checks")
	p.waitText("#score", "Against the truth of 2 changes")
	p.look("simulated-done")
	runs := command(t, "simulate", "--change-points", "60,120", "--runs", "8", "--node-count", "10", "--segment-communities", "2,3,2", "--varied", "1", "--response-tr", "2", "--snr", "10")
	expectSame(t, readResult(t, p.download("#download-result", "result.json")), readResult(t, command(t, "run", runs, "--window", "20", "--communities", "6")+"/result.json"))
}
