//go:build browser

// Package browser tests the built programs in a real browser. Run it with "make test".
// With SCREENSHOTS set to a folder, it saves a picture of every phase there.
package browser

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// tab is the page, open in a browser of its own.
type tab struct {
	testing.TB
	ctx       context.Context
	url       string
	downloads string
	noisy     atomic.Bool // whether the test expects errors in the console
}

// lockCheck is in the URL of each request that is made only to see it refused.
const lockCheck = "lock-check"

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func findBrowser(t testing.TB) string {
	for _, name := range []string{os.Getenv("CHROME"), "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("no browser: put Chromium or Chrome on PATH, or name it in CHROME")
	return ""
}

// serve starts the built server on a free port, and returns its URL.
func serve(t testing.TB) string {
	server := exec.CommandContext(t.Context(), testkit.Root(t, "bin/brainstates-server"), "--addr", "127.0.0.1:0")
	out := must(server.StdoutPipe())(t)
	if err := server.Start(); err != nil {
		t.Fatalf("%v: run make build first", err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	line := must(bufio.NewReader(out).ReadString('\n'))(t)
	return strings.TrimSpace(line[strings.Index(line, "http://"):])
}

// open starts a browser, and waits until the page is ready for files.
func open(t testing.TB, url string) *tab {
	p := launch(t)
	p.visit(url)
	p.waitPhase("empty")
	return p
}

// launch starts a browser that can resolve no name, with an empty tab.
func launch(t testing.TB) *tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("allow-loopback-in-peer-connection", true))
	p := &tab{TB: t, downloads: t.TempDir()}
	ctx, stop := context.WithTimeout(context.Background(), 20*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	p.ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	p.do(chromedp.EmulateViewport(1280, 860))

	// A violation of the security policy, or any exception, is an error in the console.
	messages, listened := chromedp.Console(p.ctx), make(chan struct{})
	go func() {
		defer close(listened)
		for message, err := range messages {
			if err != nil {
				return
			}
			expected := p.noisy.Load() || strings.Contains(message.Text, lockCheck)
			if !expected && (message.Type == chromedp.ConsoleError || message.Exception != nil) {
				t.Errorf("console: %s", message.Text)
			}
		}
	}()
	t.Cleanup(func() {
		stop()
		<-listened
	})
	must(chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.downloads}))(t)
	p.agreeToLeave()
	return p
}

// agreeToLeave answers the warning about unsaved results.
func (p *tab) agreeToLeave() {
	dialogs := chromedp.Events(p.ctx, page.JavascriptDialogOpening)
	go func() {
		for dialog, err := range dialogs {
			if err != nil {
				return
			}
			if dialog.Type == "beforeunload" {
				// This fails only when the tab has gone.
				_, _ = chromedp.Call(p.ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
			}
		}
	}()
}

// visit goes to an address as the user would, and waits until the page has loaded or failed.
func (p *tab) visit(url string) {
	p.Helper()
	p.url = url
	p.do(chromedp.Navigate(url))
	p.waitFor(loaded)
}

const loaded = "document.body.dataset.phase != 'loading'"

// ask returns the text that a script gives or promises.
func (p *tab) ask(script string) string {
	p.Helper()
	return eval[string](p, script)
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	// A deadline in the context would also end a browser or a tab that these steps start.
	done := make(chan error, 1)
	go func() { done <- chromedp.Do(p.ctx, steps...) }()
	select {
	case err := <-done:
		if err != nil {
			p.Fatal(err)
		}
	case <-time.After(patience()):
		p.Fatal("a step never ended: a click waits until its element is in sight")
	}
}

func eval[T any](p *tab, script string) T {
	p.Helper()
	return must(chromedp.Run(p.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise)))(p)
}

func (p *tab) text(selector string) string {
	p.Helper()
	return eval[string](p, fmt.Sprintf("document.querySelector(%q)?.textContent ?? ''", selector))
}

func (p *tab) waitFor(condition string) {
	p.Helper()
	for start := time.Now(); !eval[bool](p, "!!("+condition+")"); time.Sleep(25 * time.Millisecond) {
		if time.Since(start) > patience() {
			p.Fatalf("never true: %s. The page says: %.2000s", condition, p.text("main"))
		}
	}
}

func (p *tab) waitPhase(phase string) {
	p.Helper()
	p.waitFor(fmt.Sprintf("document.body.dataset.phase == %q", phase))
}

func (p *tab) waitText(selector, text string) {
	p.Helper()
	p.waitFor(fmt.Sprintf("document.querySelector(%q)?.textContent.includes(%q)", selector, text))
}

func (p *tab) click(selector string) {
	p.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// fill types over a field's text, and leaves the field.
func (p *tab) fill(id, text string) {
	p.Helper()
	p.waitFor(fmt.Sprintf("(e => e && (e.focus(), e.select(), document.activeElement == e))(document.getElementById(%q))", id))
	p.do(chromedp.KeyEvent(text + "\t"))
}

func (p *tab) choose(id, value string) {
	p.Helper()
	p.waitFor(fmt.Sprintf("(e => e && (e.value = %q, e.dispatchEvent(new Event('change', {bubbles: true})), true))(document.getElementById(%q))", value, id))
}

// drop drags files or folders from the desktop onto the page.
func (p *tab) drop(paths ...string) {
	p.Helper()
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		must(chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{
			Type: kind, X: 400, Y: 300, Data: &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1},
		}))(p)
	}
}

// download presses a button, and returns the path of the file that it saves.
func (p *tab) download(selector, name string) string {
	p.Helper()
	file := filepath.Join(p.downloads, name)
	_ = os.Remove(file)
	p.click(selector)
	for start := time.Now(); p.ctx.Err() == nil && time.Since(start) < patience(); {
		if info, err := os.Stat(file); err == nil && info.Size() > 0 {
			return file
		}
		time.Sleep(25 * time.Millisecond)
	}
	p.Fatalf("%s never arrived", name)
	return ""
}

func (p *tab) scheme(name string) {
	must(chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: name}},
	}))(p)
}

// drawn holds once no figure waits to be drawn.
const drawn = "!document.body.classList.contains('drawing')"

// audit checks the page with axe-core, light and dark.
func (p *tab) audit(name string) {
	p.Helper()
	eval[bool](p, "window.axe || (() => {"+string(must(os.ReadFile(testkit.Root(p, "web/node_modules/axe-core/axe.min.js")))(p))+"\n})(); true")
	p.waitFor(drawn)
	for _, scheme := range []string{"dark", "light"} {
		p.scheme(scheme)
		p.shoot(name + "-" + scheme)
		faults := eval[[]string](p, `axe.run({preload: false}).then(r => r.violations.filter(v => ["serious", "critical"].includes(v.impact)).map(v => v.id + " " + v.nodes[0].html))`)
		if len(faults) > 0 {
			p.Errorf("%s, %s: axe-core finds %q", name, scheme, faults)
		}
	}
}

// look audits the present phase, and checks that it fits a phone.
func (p *tab) look(name string) {
	p.Helper()
	p.audit(name)
	p.do(chromedp.EmulateViewport(390, 800))
	p.waitFor("(document.querySelector('#timeline svg')?.getAttribute('width') ?? 0) < 390 && " + drawn)
	p.shoot(name + "-narrow")
	if width := eval[int](p, "document.documentElement.scrollWidth"); width > 390 {
		p.Errorf("%s is %d pixels wide on a phone of 390", name, width)
	}
	p.do(chromedp.EmulateViewport(1280, 860))
	p.waitFor("(document.querySelector('#timeline svg')?.getAttribute('width') ?? 1000) > 390 && " + drawn)
}

func (p *tab) shoot(name string) {
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		if err := os.WriteFile(filepath.Join(dir, name+".png"), must(chromedp.Run(p.ctx, chromedp.FullScreenshot(100)))(p), 0o666); err != nil {
			p.Fatal(err)
		}
	}
}

// command runs the built command with --out, and returns that folder.
func command(t testing.TB, args ...string) string {
	t.Helper()
	out := t.TempDir()
	if log, err := exec.Command(testkit.Root(t, "bin/brainstates"), append(args, "--out", out)...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	return out
}

func readResult(t testing.TB, file string) (result *study.Result) {
	t.Helper()
	if err := json.Unmarshal(must(os.ReadFile(file))(t), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

// pretendCores reloads the page as on a machine with that many cores.
func (p *tab) pretendCores(cores int) {
	must(chromedp.Call(p.ctx, emulation.SetHardwareConcurrencyOverride, emulation.SetHardwareConcurrencyOverrideParams{HardwareConcurrency: int64(cores)}))(p)
	p.do(chromedp.Reload())
	p.waitPhase("empty")
}

// patience is how long a condition is waited for. PATIENCE, such as 20s, shortens it while a test is written.
func patience() time.Duration {
	if limit, err := time.ParseDuration(os.Getenv("PATIENCE")); err == nil {
		return limit
	}
	return 2 * time.Minute
}
