//go:build browser

package browser

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"brainstates/internal/testkit"
)

// driver is a tab in either browser.
type driver interface {
	visit(url string)
	ask(script string) string
	waitFor(condition string)
	click(selector string)
	download(selector, name string) string
}

const lockState = "document.getElementById('lock').dataset.state"

// gaps holds the probes that may arrive in spite of the lock, for each way of serving.
// docs/privacy.md lists them: change both together.
type gaps struct{ server, static, file []string }

func TestNothingLeavesChromium(t *testing.T) {
	withoutHeaders := []string{"preconnect" + bare, "frame" + bare, "hidden-link", "webrtc-hidden-frame"}
	expectNothingLeaves(t, gaps{nil, withoutHeaders, withoutHeaders}, func() driver {
		p := launch(t)
		p.noisy.Store(true)
		return p
	})
}

func TestNothingLeavesFirefox(t *testing.T) {
	f, withoutHeaders := launchFirefox(t), []string{"preconnect" + bare, "hidden-link", "webrtc-hidden-frame"}
	expectNothingLeaves(t, gaps{[]string{"preconnect" + bare, "webrtc-hidden-frame"}, withoutHeaders, withoutHeaders}, func() driver { return f })
}

// expectNothingLeaves tries every probe from the locked pages, and then from copies without the
// lock. The locked pages stay open, and are judged only once the later probes have all arrived.
func expectNothingLeaves(t *testing.T, known gaps, newTab func() driver) {
	start := func(url string, origin *host, state string) *attempt {
		d := newTab()
		d.visit(url)
		if got := d.ask(lockState); got != state {
			t.Fatalf("%s: the lock is %s, want %s", url, got, state)
		}
		return &attempt{T: t, page: d, origin: origin}
	}
	ours, static := ourHost(t), plainHost(t, testkit.Root(t, "dist"))
	ways := []struct {
		url    string
		origin *host
		gaps   []string
	}{{ours.URL + "/", ours, known.server}, {static.URL + "/site/", static, known.static}, {singleFile(t), nil, known.file}}
	var locked []*attempt
	for _, way := range ways {
		a := start(way.url, way.origin, "locked")
		for round := range rounds {
			a.try(round)
		}
		locked = append(locked, a)
	}

	dir := t.TempDir()
	breakLock(t, copySite(t, dir+"/site")+"/index.html", "")
	breakLock(t, write(t, dir+"/single.html", string(must(os.ReadFile(testkit.Root(t, "dist/brainstates.html")))(t))), "")
	unlocked := plainHost(t, dir)
	start(unlocked.URL+"/site/", unlocked, "open").expectArrival()
	start("file://"+dir+"/single.html", nil, "open").expectArrival("prefetch") // Firefox prefetches nothing for a file

	for i, way := range ways {
		arrived, stopped := locked[i].outcome()
		t.Logf("%s: %d probes were stopped, and these arrived: %q", way.url, len(stopped), arrived)
		if leaks := without(arrived, way.gaps); len(leaks) > 0 {
			t.Errorf("%s: in spite of the lock, these arrived: %q", way.url, leaks)
		}
	}
}

// without leaves out the excused probes. One that may send may also be caught before it has.
func without(names, excused []string) []string {
	return slices.DeleteFunc(names, func(name string) bool {
		return slices.Contains(excused, name) || slices.Contains(excused, strings.TrimSuffix(name, bare))
	})
}

func (a *attempt) expectArrival(excused ...string) {
	var missing []string
	defer func() {
		if len(missing) > 0 {
			a.Errorf("without the lock, these did not arrive: %q", missing)
		}
	}()
	for round := range rounds {
		a.try(round)
		until(a, "every probe arrives", func() bool {
			_, stopped := a.outcome()
			missing = without(stopped, excused)
			return len(missing) == 0
		})
	}
}

func TestAFailedCheckTakesNoFiles(t *testing.T) {
	run, p := command(t, "simulate", "--runs", "1")+"/sub-001_timeseries.tsv", launch(t)
	const dropWebRTC = "for (const [owner, names] of uncovered) for (const name of names) delete owner[name];"
	for name, lock := range map[string]string{
		"none":           "",
		"page-open":      dropWebRTC + "Worker = class { postMessage() { this.onmessage({data: true}) } terminate() {} };",
		"workers-open":   dropWebRTC + "fetch = () => Promise.reject();",
		"webrtc-is-back": "seal(); globalThis.RTCPeerConnection = class {};",
	} {
		dir := copySite(t, t.TempDir())
		breakLock(t, dir+"/index.html", lock)
		p.visit(plainHost(t, dir).URL + "/")
		p.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{run}))
		got := p.ask("[" + lockState + ", document.body.dataset.phase, typeof brainstates, document.querySelector('#lock summary').innerText].join()")
		if got != "open,failed,undefined,Not locked" {
			t.Fatalf("%s: the lock, phase, program and badge are %s", name, got)
		}
		p.waitText("[role=alert]", "it takes no files")
	}
	p.click("#lock summary")
	p.look("not-locked")
}

func TestTheBadgeExplainsTheLock(t *testing.T) {
	p := open(t, serve(t))
	if got := p.ask("document.querySelector('#lock summary').innerText"); got != "Network locked" {
		t.Errorf("the badge says %q", got)
	}
	p.do(chromedp.Focus(chromedp.CSS("#lock summary")), chromedp.KeyEvent(kb.Enter))
	p.waitFor("/refused both[^]*opens with no network/.test(document.getElementById('lock').innerText)")
	p.look("locked")
	p.do(chromedp.KeyEvent(kb.Escape))
	p.waitFor("!document.getElementById('lock').open")
}
