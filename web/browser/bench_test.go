//go:build browser

package browser

import (
	"context"
	"encoding/json"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"brainstates/internal/testkit"
)

const takeStall = "new Promise(done => setTimeout(() => { done(stall); stall = 0 }, 500))"

// BenchmarkPage takes the real cohort from drop to result. It reports the longest
// time that the page's thread left a timer waiting, and the largest worker's memory.
func BenchmarkPage(b *testing.B) {
	runs, url := testkit.Data(b, "hcp-wm/runs"), serve(b)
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
		start = time.Now()
		p.click("#run")
		p.waitFor("document.body.dataset.phase == 'done' && " + drawn)
		b.ReportMetric(time.Since(start).Seconds(), "s-to-run")
		b.ReportMetric(eval[float64](p, takeStall), "ms-stall-running")
		largest := 0.0
		for _, worker := range p.watchRequests().attach() {
			largest = max(largest, memory(b, worker))
		}
		b.ReportMetric(largest/1e6, "MB/worker")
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
