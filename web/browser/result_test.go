//go:build browser

package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"brainstates/internal/testkit"
)

func (p *tab) resize(width, height int64) {
	p.do(chromedp.EmulateViewport(width, height))
	p.waitFor("document.querySelector('#timeline svg').getAttribute('width') == document.querySelector('#gauge').clientWidth && " + drawn)
}

// snap saves what is on the screen.
func (p *tab) snap(name string) {
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		p.waitFor(drawn)
		if err := os.WriteFile(filepath.Join(dir, name+".png"), must(chromedp.Run(p.ctx, chromedp.CaptureScreenshot()))(p), 0o666); err != nil {
			p.Fatal(err)
		}
	}
}

func (p *tab) edge(selector, side string) float64 {
	return eval[float64](p, fmt.Sprintf("document.querySelector(%q).getBoundingClientRect().%s", selector, side))
}

func (p *tab) press(selector string, keys ...string) {
	eval[bool](p, fmt.Sprintf("document.querySelector(%q).focus(), true", selector))
	for _, key := range keys {
		p.do(chromedp.KeyEvent(key))
	}
}

// startOver gives up a result that is not kept.
func (p *tab) startOver() {
	p.Helper()
	p.click("#start-over")
	p.click("#leave")
}

func (p *tab) openTab(name string) {
	p.Helper()
	p.click("#tab-" + name)
	p.waitFor("document.querySelector('#outcome').dataset.tab == '" + name + "' && " + drawn)
}

func (p *tab) expectNothingCropped() {
	p.Helper()
	if cropped := eval[[]string](p, `[...document.querySelectorAll(".drawn > svg, #timeline > svg")]
		.filter(svg => svg.getBoundingClientRect().right > svg.parentElement.getBoundingClientRect().right + 1).map(svg => svg.ariaLabel)`); len(cropped) > 0 {
		p.Errorf("these figures are cropped: %q", cropped)
	}
}

func TestTheFirstScreenOfHCP(t *testing.T) {
	p := open(t, serve(t))
	p.drop(testkit.Data(t, "hcp-wm/runs"), testkit.Data(t, "hcp-wm/nodes.tsv"), testkit.Data(t, "hcp-wm/events.tsv"))
	p.waitPhase("ready")
	p.fill("tr", "0.72")
	p.click("#run")
	p.waitPhase("done")
	p.waitText("#finding", "4 to 7 s after a task block starts or ends")
	p.resize(1280, 720)
	eval[bool](p, "scrollTo(0, 0), true")
	p.snap("hcp-first-screen")
	if top := p.edge("#drawn-turned-brain [data-node]:has(circle)", "top"); p.edge("#finding", "top") < 0 || p.edge("#drawn-turned-brain svg", "top") > 720-150 {
		t.Errorf("the brain is below the first screen, with a node at %g", top)
	}
	p.resize(1440, 900)
	if height := eval[int](p, "document.documentElement.scrollHeight"); height > 3*900 {
		t.Errorf("the opening tab is %d pixels long", height)
	}
	eval[bool](p, "scrollTo(0, 500), true")
	if top := p.edge("#plot", "top"); top < 0 || top > 20 {
		t.Errorf("the timeline is not pinned, and lies at %g", top)
	}
	p.snap("hcp-scrolled")
	p.resize(375, 800)
	for _, fold := range []string{"details", "overview", "networks"} {
		p.click("#unfold-" + fold)
	}
	p.waitFor("document.querySelector('#drawn-networks svg') && " + drawn)
	p.expectNothingCropped()
	p.openTab("paper")
	p.expectNothingCropped()

}

func TestTheReportOfHCPIsShort(t *testing.T) {
	out := command(t, "run", testkit.Data(t, "hcp-wm/runs"), testkit.Data(t, "hcp-wm/nodes.tsv"), testkit.Data(t, "hcp-wm/events.tsv"), "--tr", "0.72")
	p := launch(t)
	p.do(chromedp.Navigate("file://" + out + "/report.html"))
	p.shoot("report")
	printed := must(chromedp.Call(p.ctx, page.PrintToPDF, page.PrintToPDFParams{PreferCSSPageSize: new(true)}))(t)
	pages := len(regexp.MustCompile(`/Type /Page\b`).FindAll(printed.Data, -1))
	text := eval[string](p, "document.querySelectorAll('svg').forEach(svg => svg.remove()), document.body.innerText")
	t.Logf("%d pages and %d words", pages, len(strings.Fields(text)))
	if pages < 1 || pages > 8 || len(strings.Fields(text)) > 2500 {
		t.Fail()
	}
}

// The first blocks of the example end at 60 and 120 s.
func TestTheExampleMovesAndTurns(t *testing.T) {
	p := open(t, serve(t))
	p.click("#demo-task")
	p.waitPhase("done")
	p.waitText("#summary", "The data are simulated")
	p.waitText("#drawn-turned-brain", "From 0 to")
	p.look("example")

	width := p.edge("#plot", "width")
	p.mouse("mousePressed", "#plot", 0.12*width, 50, 1)
	p.mouse("mouseMoved", "#plot", 0.26*width, 50, 0)
	p.waitText("#drawn-turned-brain", "· memory")
	p.mouse("mouseReleased", "#plot", 0.26*width, 50, 1)
	p.click("#previous")
	p.waitText("#drawn-transition", "edges stronger")
	p.waitText("#drawn-transition", "Node moves")
	p.audit("example-boundary")

	p.click("#next")
	p.waitText("#drawn-turned-brain", "Front")
	p.press("#drawn-turned-brain", strings.Split(strings.Repeat(kb.ArrowRight, 6), "")...)
	p.waitFor("document.querySelector('[data-value=Front]').ariaPressed == 'true'")
	p.mouse("mousePressed", "#drawn-turned-brain", 300, 200, 1)
	p.mouse("mouseMoved", "#drawn-turned-brain", 200, 250, 0)
	p.mouse("mouseReleased", "#drawn-turned-brain", 200, 250, 1)
	p.waitFor("document.querySelector('[data-value=Front]').ariaPressed == 'false'")
	p.snap("example-turned")

	p.click("#play")
	p.waitText("#drawn-turned-brain", "· faces")
	p.click("#play")
	p.waitText("#play", "Play")
	for _, name := range []string{"each", "compare", "paper", "checks"} {
		p.openTab(name)
		p.audit("example-" + name)
	}
}

func TestALinkStartsAPresentation(t *testing.T) {
	p := launch(t)
	p.do(chromedp.Navigate(serve(t) + "#demo"))
	p.waitPhase("done")
	p.resize(1280, 720)
	p.snap("presentation")
	p.do(chromedp.KeyEvent(kb.ArrowRight))
	p.waitText("#drawn-transition", "Before")
	p.snap("presentation-boundary")
	p.audit("presentation")
	p.do(chromedp.KeyEvent(kb.Escape))
	p.waitFor("!document.body.classList.contains('presenting')")

	eval[bool](p, "location.hash = 'demo-groups', true")
	p.waitText("#finding", "connectivity differs between the patient and control groups")
	p.snap("presentation-groups")
}

func TestNoResultIsLost(t *testing.T) {
	p := open(t, serve(t))
	p.dropAndWait(command(t, "simulate", "--runs", "30", "--node-count", "90", "--frames", "120", "--change-points", "60"))
	p.click("#run")
	p.waitPhase("done")
	finding := p.text("#finding")

	p.click("#start-over")
	p.waitFor("document.activeElement.id == 'stay'")
	p.audit("leaving")
	p.click("#stay")

	p.click("#open-settings")
	p.audit("settings-drawer")
	p.fill("window", "24")
	p.click("#run")
	p.waitPhase("running")
	p.click("#cancel")
	p.waitText("#finding", finding)
	p.click("#open-settings")
	p.fill("window", "30")
	p.do(chromedp.KeyEvent(kb.Escape))

	eval[bool](p, "window.lost = false, new MutationObserver(() => lost ||= !document.querySelector('#finding')).observe(document.body, {childList: true, subtree: true}), true")
	p.waitText("#brain-offer", "AAL’s first 90 regions")
	p.click("#positions")
	p.waitText("#drawn-turned-brain", "Precentral_L")
	p.waitPhase("done")
	p.drop(write(t, filepath.Join(t.TempDir(), "labels.txt"), "name\n"+strings.Join(strings.Fields(fmt.Sprint(strings.Repeat("area ", 90))), "\n")))
	p.waitText("#drawn-turned-brain", "area")
	p.waitPhase("done")
	if eval[bool](p, "lost") {
		t.Error("the result went out of sight")
	}
	p.startOver()
	p.waitPhase("empty")
}
