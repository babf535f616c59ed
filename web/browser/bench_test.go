//go:build browser

package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"brainstates/internal/testkit"
)

const takeStall = "new Promise(done => setTimeout(() => { done(stall); stall = 0 }, 500))"

// BenchmarkPage takes the real cohort and three large studies from drop to result. It reports the
// longest time that the page's thread left a timer waiting, and the peaks of memory.
func BenchmarkPage(b *testing.B) {
	b.Run("real", func(b *testing.B) { benchmarkPage(b, testkit.Data(b, "hcp-wm/runs")) })
	b.Run("real/each-run", func(b *testing.B) { benchmarkPage(b, testkit.Data(b, "hcp-wm/runs"), "#more > summary", "#each_run") })
	for _, size := range []struct{ runs, nodes, frames int }{{1000, 35, 400}, {40, 400, 400}, {1, 1000, 1200}} {
		b.Run(fmt.Sprintf("runs=%d/nodes=%d", size.runs, size.nodes), func(b *testing.B) {
			flags := fmt.Sprintf("simulate --runs %d --node-count %d --frames %d --change-points %d,%d,%d --segment-communities 7 --snr -5",
				size.runs, size.nodes, size.frames, size.frames/4, size.frames/2, 3*size.frames/4)
			benchmarkPage(b, command(b, strings.Fields(flags)...))
		})
	}
}

func benchmarkPage(b *testing.B, runs string, ticks ...string) {
	url := serve(b)
	for b.Loop() {
		p := open(b, url)
		time.Sleep(2 * time.Second) // for the browser to finish starting
		eval[bool](p, `window.stall = 0; let beat = performance.now();
			setInterval(() => { const now = performance.now(); stall = Math.max(stall, now - beat); beat = now }, 4); true`)
		start := time.Now()
		p.drop(runs)
		p.waitPhase("ready")
		b.ReportMetric(time.Since(start).Seconds(), "s-to-read")
		b.ReportMetric(eval[float64](p, takeStall), "ms-stall-reading")
		for _, tick := range ticks {
			p.click(tick)
		}
		start = time.Now()
		b.Log(p.text(".launch"))
		p.click("#run")
		for p.ask("document.body.dataset.phase") != "done" && p.text("#failure") == "" {
			time.Sleep(50 * time.Millisecond)
		}
		p.waitFor("document.body.dataset.phase == 'done' && " + drawn)
		b.ReportMetric(time.Since(start).Seconds(), "s-to-run")
		b.ReportMetric(eval[float64](p, takeStall), "ms-stall-running")
		largest := 0.0
		for _, worker := range p.watchRequests().attach() {
			largest = max(largest, memory(b, worker))
		}
		b.ReportMetric(largest/1e6, "MB/worker")
		b.ReportMetric(memory(b, p.ctx)/1e6, "MB/page")
		p.shoot(strings.NewReplacer("/", "-", "=", "-").Replace(b.Name()))
		start = time.Now()
		p.download("#download-result", "result.json")
		b.ReportMetric(time.Since(start).Seconds(), "s-to-save")
		b.ReportMetric(memory(b, p.ctx)/1e6, "MB/page-saved")
	}
	b.ReportMetric(0, "ns/op")
}

// memory returns the bytes of a worker's WASM memory, which never shrinks and so is
// its peak, plus those of its JavaScript heap.
func memory(b *testing.B, worker context.Context) float64 {
	prototype := must(chromedp.Call(worker, runtime.Evaluate, runtime.EvaluateParams{Expression: "WebAssembly.Memory.prototype"}))(b)
	all := must(chromedp.Call(worker, runtime.QueryObjects, runtime.QueryObjectsParams{PrototypeObjectID: prototype.Result.ObjectID}))(b)
	sum := must(chromedp.Call(worker, runtime.CallFunctionOn, runtime.CallFunctionOnParams{
		ObjectID: all.Objects.ObjectID, FunctionDeclaration: "function () { return this.reduce((sum, m) => sum + m.buffer.byteLength, 0) }",
	}))(b)
	var wasm float64
	if err := json.Unmarshal(sum.Result.Value, &wasm); err != nil || wasm == 0 {
		b.Fatalf("no WASM memory was found: %v", err)
	}
	return wasm + must(chromedp.Call(worker, runtime.GetHeapUsage, cdp.Empty{}))(b).TotalSize
}

// BenchmarkTimeline reports how long the brain takes to follow the timeline into another segment, at 400 nodes:
// from the key to the frame that shows it, as the mean and the longest over all segments.
func BenchmarkTimeline(b *testing.B) {
	runs := command(b, "simulate", "--runs", "12", "--node-count", "400", "--frames", "200", "--change-points", "40,80,120,160", "--segment-communities", "5")
	nodes, rng := "x\ty\tz\n", rand.New(rand.NewPCG(1, 1))
	for range 400 {
		nodes += fmt.Sprintf("%d\t%d\t%d\n", rng.IntN(110)-55, rng.IntN(140)-85, rng.IntN(80)-15)
	}
	if err := os.WriteFile(runs+"/nodes.tsv", []byte(nodes), 0o666); err != nil {
		b.Fatal(err)
	}
	p := open(b, serve(b))
	p.drop(command(b, "run", runs) + "/result.json")
	p.waitFor("document.querySelector('#drawn-matrix svg') && " + drawn)
	var times []float64
	for b.Loop() {
		times = append(times, eval[[]float64](p, `(async () => {
			const plot = document.getElementById("plot"), frame = () => new Promise(requestAnimationFrame), times = [];
			const title = () => document.querySelector("#drawn-turned-brain").textContent;
			for (const keys of [...Array(4).fill(Array(4).fill("PageUp")), ["Home"]].map((keys, i) => i ? keys : [...keys, "PageUp"])) {
				const before = title(), start = performance.now();
				for (const key of keys) plot.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
				while (title() == before && performance.now() - start < 5000) await frame();
				await frame();
				times.push(performance.now() - start);
				await new Promise(done => setTimeout(done, 40));
			}
			return times;
		})()`)...)
	}
	p.snap("400-nodes")
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(stat.Mean(times, nil), "ms-mean")
	b.ReportMetric(slices.Max(times), "ms-longest")
}
