//go:build browser

package browser

import (
	"bytes"
	"fmt"
	"image/png"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"brainstates/core/study"
	"brainstates/internal/testkit"
)

const (
	version     = "document.documentElement.dataset.version"
	offlineCopy = "document.getElementById('lock').dataset.copy"
	// cached promises the path of everything in Cache Storage.
	cached = `caches.keys().then(names => Promise.all(names.map(name => caches.open(name).then(cache => cache.keys()))))
		.then(all => all.flat().map(request => new URL(request.url).pathname).sort().join(" "))`
)

// smallExample is the result that the example of startExample must give.
func smallExample(t *testing.T) *study.Result {
	return readResult(t, command(t, "run", command(t, "simulate", "--runs", "4"), "--window", "20", "--communities", "6")+"/result.json")
}

// startExample starts the analysis of the example's first four runs.
func startExample(d driver) {
	d.waitFor("document.body.dataset.phase == 'empty'")
	d.ask("(e => (e.value = 4, String(e.dispatchEvent(new Event('change', {bubbles: true})))))(document.getElementById('sim_runs'))")
	d.ask("String(document.getElementById('simulator').open = true)")
	d.click("#simulate")
	d.waitFor("document.body.dataset.phase == 'ready'")
	d.click("#run")
}

func finishExample(t *testing.T, d driver, want *study.Result) {
	t.Helper()
	d.waitFor("document.body.dataset.phase == 'done' && " + drawn)
	expectSame(t, readResult(t, d.download("#download-result", "result.json")), want)
}

func TestExampleRunsWithoutANetwork(t *testing.T) {
	want := smallExample(t)
	for name, start := range map[string]func(*testing.T) driver{
		"Chromium": func(t *testing.T) driver { return launch(t) },
		"Firefox":  func(t *testing.T) driver { return launchFirefox(t) },
	} {
		t.Run(name, func(t *testing.T) {
			d, ours := start(t), ourHost(t)
			d.visit(ours.URL + "/")
			ours.Close()
			// A copy elsewhere shows that the file needs nothing beside it.
			file := write(t, t.TempDir()+"/a stick/brainstates.html", string(must(os.ReadFile(testkit.Root(t, "dist/brainstates.html")))(t)))
			for _, url := range []string{ours.URL + "/index.html?from=bookmark", "file://" + file} {
				d.visit(url)
				startExample(d)
				finishExample(t, d, want)
				picture := d.download("[data-action=download-png][data-value*=changes]", "changes.png")
				must(png.Decode(bytes.NewReader(must(os.ReadFile(picture))(t))))(t)
			}
		})
	}
}

func TestFirstLoadIsSmallAndCanBeInstalled(t *testing.T) {
	const most = 3_500_000
	for name, h := range map[string]*host{"our server": ourHost(t), "a plain host": plainHost(t, testkit.Root(t, "dist/site"))} {
		p := open(t, h.URL+"/")
		t.Logf("%s sends %d bytes for %q", name, h.sent.Load(), h.requests(""))
		if h.sent.Load() >= most || len(h.requests("/assets/")) != 1 || p.ask(offlineCopy) != "kept" {
			t.Errorf("%s: want an offline copy from under %d bytes, and the program once", name, most)
		}
		p.waitFor("document.querySelector('link[rel=manifest]')")
		for _, fault := range must(chromedp.Call(p.ctx, page.GetInstallabilityErrors, cdp.Empty{}))(t).InstallabilityErrors {
			t.Errorf("%s: it cannot be installed: %s", name, fault.ErrorID)
		}
		p.visit(h.URL + "/")
		if len(h.requests("/assets/")) != 1 {
			t.Errorf("%s: a second visit fetched the program again", name)
		}
	}
}

// nextVersion builds a site whose program has other bytes, and returns its folder.
func nextVersion(t *testing.T) string {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testkit.Root(t, "dist/parts"))); err != nil {
		t.Fatal(err)
	}
	// The addition is an empty custom section named x.
	write(t, dir+"/brainstates.wasm", string(must(os.ReadFile(dir+"/brainstates.wasm"))(t))+"\x00\x02\x01x")
	pack := exec.Command("node", "-e", `fs.writeFileSync("brainstates.wasm.br",
		zlib.brotliCompressSync(fs.readFileSync("brainstates.wasm"), {params: {[zlib.constants.BROTLI_PARAM_QUALITY]: 2}}))`)
	pack.Dir = dir
	for _, step := range []*exec.Cmd{pack, exec.Command("go", "run", "../build", "../src", dir, dir)} {
		if log, err := step.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, log)
		}
	}
	return dir + "/site"
}

func programOf(t *testing.T, site string) string {
	return "assets/" + filepath.Base(must(filepath.Glob(site + "/assets/*"))(t)[0])
}

// beside opens another tab in the same browser.
func (p *tab) beside() *tab {
	ctx, stop := chromedp.NewContext(p.ctx)
	p.Cleanup(stop)
	return &tab{TB: p.TB, ctx: ctx, downloads: p.downloads}
}

func TestUpdateKeepsVersionsAndCopiesApart(t *testing.T) {
	old, next, want := testkit.Root(t, "dist/site"), nextVersion(t), smallExample(t)
	dir := copySite(t, t.TempDir())
	inner, h := copySite(t, dir+"/lab a"), plainHost(t, dir)
	outerURL, innerURL := h.URL+"/", h.URL+"/lab%20a/"
	working := open(t, outerURL)
	working.visit(innerURL)
	oldVersion, p := working.ask(version), working.beside()
	expect := func(when, url string, updated bool) {
		t.Helper()
		p.visit(url)
		if phase := p.ask("document.body.dataset.phase"); phase != "empty" || (p.ask(version) != oldVersion) != updated {
			t.Fatalf("%s: %s is %s, in version %s; the old one is %s", when, url, phase, p.ask(version), oldVersion)
		}
	}

	// An upload that has only got halfway is refused, and spoils nothing.
	write(t, inner+"/index.html", string(must(os.ReadFile(next+"/index.html"))(t)))
	write(t, inner+"/"+programOf(t, next), string(must(os.ReadFile(old+"/"+programOf(t, old)))(t)))
	p.visit(innerURL)
	p.waitText("[role=alert]", "its program is missing, damaged or out of reach")
	if err := os.RemoveAll(inner); err != nil {
		t.Fatal(err)
	}
	expect("with the site taken down", innerURL, false)

	if err := os.CopyFS(inner, os.DirFS(next)); err != nil {
		t.Fatal(err)
	}
	write(t, inner+"/service-worker.js", string(must(os.ReadFile(next+"/service-worker.js"))(t))+"// the next version\n")
	must(chromedp.Call(working.ctx, page.BringToFront, cdp.Empty{}))(t)
	startExample(working)
	expect("after the update", innerURL, true)
	must(chromedp.Call(working.ctx, page.BringToFront, cdp.Empty{}))(t)
	finishExample(t, working, want)
	if working.ask(version) != oldVersion {
		t.Error("the working tab was reloaded")
	}

	h.Close()
	expect("offline", innerURL, true)
	expect("offline", outerURL, false)
	all := []string{"/", "/" + programOf(t, old), "/lab%20a/", "/lab%20a/" + programOf(t, next)}
	if got := strings.Fields(p.ask(cached)); !slices.Equal(got, all) {
		t.Errorf("the browser keeps %q, want %q", got, all)
	}
}

func TestAHostThatNeverAnswersIsNotWaitedFor(t *testing.T) {
	var silent atomic.Bool
	files := http.FileServer(http.Dir(testkit.Root(t, "dist/site")))
	h := newHost(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if silent.Load() {
			<-t.Context().Done()
			return
		}
		files.ServeHTTP(w, r)
	}))
	p := open(t, h.URL+"/")
	silent.Store(true)
	p.visit(h.URL + "/")
	if got := p.ask(fmt.Sprintf("[document.body.dataset.phase, %s, %s].join()", lockState, offlineCopy)); got != "empty,locked,kept" {
		t.Errorf("the phase, lock and copy are %s", got)
	}
}

func TestThePageWorksWhereNoCopyCanBeKept(t *testing.T) {
	dir := copySite(t, t.TempDir())
	if err := os.Remove(dir + "/service-worker.js"); err != nil {
		t.Fatal(err)
	}
	p := launch(t)
	p.noisy.Store(true)
	p.visit(plainHost(t, dir).URL + "/")
	if got := p.ask(fmt.Sprintf("[document.body.dataset.phase, %s, %s].join()", lockState, offlineCopy)); got != "empty,locked,none" {
		t.Errorf("the phase, lock and copy are %s", got)
	}
}
