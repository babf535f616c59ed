//go:build browser

package browser

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"
)

// anotherTab opens the page again in the same browser.
func (p *tab) anotherTab() (_ *tab, closeTab func()) {
	other := &tab{TB: p.TB, url: p.url, downloads: p.downloads}
	other.ctx, closeTab = chromedp.NewContext(p.ctx)
	p.Cleanup(closeTab)
	other.do(chromedp.EmulateViewport(1280, 860), chromedp.Navigate(p.url))
	must(chromedp.CallBrowser(other.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.downloads}))(p)
	other.waitPhase("empty")
	return other, closeTab
}

func (p *tab) waitKept() {
	p.Helper()
	p.waitFor("document.querySelector('#study[data-state=kept]')")
}

func (p *tab) storedTasks() int {
	return eval[int](p, "+(document.querySelector('#study')?.dataset.tasks ?? 0)")
}

// storage lists all that the page's origin stores, but for the program's own files.
func (p *tab) storage() []string {
	return eval[[]string](p, `(async () => [
		...(await indexedDB.databases()).map(d => d.name), ...Object.keys(localStorage), ...Object.keys(sessionStorage),
		...await Array.fromAsync((await navigator.storage.getDirectory()).keys()),
		...(await Promise.all((await caches.keys()).map(async name => (await caches.open(name)).keys()))).flat().map(r => r.url)
			.filter(url => !/\/(assets\/\w+\.wasm\.bin)?$/.test(url)),
	].filter(Boolean))()`)
}

func (p *tab) warnsOfLeaving() bool {
	return eval[bool](p, "!dispatchEvent(new Event('beforeunload', {cancelable: true}))")
}

func (p *tab) result() []byte {
	return must(os.ReadFile(p.download("#download-result", "result.json")))(p)
}

func smallCohort(t testing.TB) string {
	return command(t, "simulate", "--runs", "8", "--node-count", "16", "--frames", "120", "--change-points", "40,80")
}

func (p *tab) dropAndWait(path string) {
	p.drop(path)
	p.waitPhase("ready")
}

func TestKeepingAStudy(t *testing.T) {
	p := open(t, serve(t))
	p.dropAndWait(smallCohort(t))
	p.click("#run")
	if p.waitPhase("done"); len(p.storage()) > 0 || !p.warnsOfLeaving() {
		t.Errorf("unasked, it stores %q; leaving warns: %v", p.storage(), p.warnsOfLeaving())
	}
	p.click("#keep")
	p.fill("study_name", "<i>Pilot</i>")
	if p.waitKept(); len(p.storage()) != 1 || p.warnsOfLeaving() {
		t.Errorf("asked, it stores %q; leaving warns: %v", p.storage(), p.warnsOfLeaving())
	}
	want := p.result()
	p.click("#numbered")
	if p.waitFor("document.querySelector('#download-key')"); bytes.Contains(p.result(), []byte("sub-0")) {
		t.Error("a numbered result has names")
	}
	p.look("kept")

	second, closeSecond := p.anotherTab()
	for _, presses := range [][]string{{"open-study"}, {"ask-erase", "erase-study"}} {
		for _, action := range presses {
			second.click("#studies [data-action=" + action + "]")
		}
		second.waitText("#failure", `"<i>Pilot</i>": It is open in another tab`)
	}
	second.look("studies")
	closeSecond()

	p.do(chromedp.Reload())
	p.waitFor("document.querySelector('#studies input')")
	p.fill(eval[string](p, "document.querySelector('#studies input').id"), "Second / name")
	file := p.download("#studies [data-action=export-study]", "Second-name.brainstates")
	p.click("#studies [data-action=open-study]")
	if p.waitPhase("done"); !bytes.Equal(p.result(), want) {
		t.Error("the kept study has another result")
	}
	p.click("#study [data-action=ask-erase]")
	p.click("#study [data-action=erase-study]")
	if p.waitText("#status", "erased"); len(p.storage()) > 0 {
		t.Errorf("after erasing, it stores %q", p.storage())
	}

	p.do(chromedp.SetUploadFiles(chromedp.CSS("#study-file"), []string{file}))
	if p.waitKept(); !bytes.Equal(p.result(), want) {
		t.Error("the imported study has another result")
	}
	page, shell := readResult(t, filepath.Join(p.downloads, "result.json")), readResult(t, filepath.Join(command(t, "run", file), "result.json"))
	if fmt.Sprint(page.Boundaries, page.Inputs, page.Settings) != fmt.Sprint(shell.Boundaries, shell.Inputs, shell.Settings) || len(page.Boundaries) != 2 {
		t.Errorf("the command finds %v in it, and the page %v", shell.Boundaries, page.Boundaries)
	}
}

func TestAFullDisk(t *testing.T) {
	p := open(t, serve(t))
	quota := func(bytes float64) {
		must(chromedp.Call(p.ctx, storage.OverrideQuotaForOrigin, storage.OverrideQuotaForOriginParams{Origin: strings.TrimSuffix(p.url, "/"), QuotaSize: &bytes}))(t)
	}
	quota(1)
	p.dropAndWait(smallCohort(t))
	p.click("#keep")
	if p.waitText("#keep-problem", "no space left"); len(p.storage()) > 0 {
		t.Errorf("it has left %q", p.storage())
	}
	p.look("full")
	p.click("#run")
	p.waitPhase("done")
	quota(1e9)
	p.click("#keep-problem button")
	p.waitKept()
}

// spyOnWorkers counts the tasks that are posted, and lets onTask meddle with each.
func (p *tab) spyOnWorkers() {
	eval[bool](p, `window.posted = 0; {
		const post = Worker.prototype.postMessage;
		Worker.prototype.postMessage = function (message, ...rest) {
			post.call(this, message, ...rest);
			if (message.task) posted++, window.onTask?.(this, message);
		};
	} true`)
}

func TestAWorkerThatDies(t *testing.T) {
	p := open(t, serve(t))
	p.dropAndWait(smallCohort(t))
	p.spyOnWorkers()
	eval[bool](p, `onTask = (worker, {names}) => names.length == 1 && names[0].includes("3") && worker.terminate(); true`)
	p.click("#run")
	p.waitText("#failure", "The task “scan” of sub-003")
	p.waitText("#failure", "failed twice")

	eval[bool](p, `{ const seen = new Set(); onTask = (worker, {task}) => !seen.has(String(task)) && seen.add(String(task)).size % 10 == 1 && worker.terminate() } true`)
	p.click("#run")
	if p.waitPhase("done"); !strings.Contains(p.text("#finding"), "after frames 40 and 80") {
		t.Error(p.text("#finding"))
	}
}

// killTabs ends the process of every tab at once, with no warning to any.
func (p *tab) killTabs() {
	for _, process := range must(chromedp.CallBrowser(p.ctx, systeminfo.GetProcessInfo, struct{}{}))(p).ProcessInfo {
		if process.Type == "renderer" {
			_ = must(os.FindProcess(int(process.ID)))(p).Kill() // it may have ended by itself
		}
	}
}

func TestKilledTabs(t *testing.T) { expectToSurvive(t, 6) }

func expectToSurvive(t *testing.T, kills int) {
	first, cohort, rng := open(t, serve(t)), smallCohort(t), rand.New(rand.NewPCG(1, 1))
	first.dropAndWait(cohort)
	first.click("#keep")
	first.click("#run")
	first.waitPhase("done")
	first.waitKept()
	tasks, want := first.storedTasks(), first.result()
	first.click("#study [data-action=ask-erase]")
	first.click("#study [data-action=erase-study]")
	first.waitText("#status", "erased")

	type moment struct {
		Kept  bool
		Tasks int
		When  string
	}
	var last moment
	moments, finished := map[string]int{}, 0
	for kill := 0; ; kill++ {
		p, closeTab := first.anotherTab()
		p.spyOnWorkers()
		// What was cut off in its first saving is erased, and anything else is listed.
		p.waitFor("document.querySelector('#studies') || document.querySelector('#status').textContent || !" + fmt.Sprint(len(p.storage())))
		listed := p.text("#studies") != ""
		if last.Kept && !listed {
			t.Fatalf("kill %d, %s: the study is gone", kill, last.When)
		}
		if listed {
			p.click("#studies [data-action=open-study]")
			p.waitFor("document.querySelector('#study, #failure')")
			had := p.storedTasks()
			if p.text("#failure") != "" || had < last.Tasks {
				t.Fatalf("kill %d, %s: %d of %d tasks are left. %s", kill, last.When, had, last.Tasks, p.text("#failure"))
			}
			eval[bool](p, "document.querySelector('[data-phase=ready] #run')?.click(), true")
			if kill >= kills || had > tasks*9/10 {
				p.waitPhase("done")
				// Each worker may have finished a task by the time that they were counted, and one loads a result.
				if posted := eval[int](p, "posted - 2 * navigator.hardwareConcurrency - 1"); !bytes.Equal(p.result(), want) || had+posted > tasks {
					t.Fatalf("kill %d: another result, or %d tasks on top of %d where %d suffice", kill, posted, had, tasks)
				}
				p.click("#study [data-action=ask-erase]")
				p.click("#study [data-action=erase-study]")
				p.waitText("#status", "erased")
				p.startOver()
				p.waitPhase("empty")
				listed, finished = false, finished+1
			}
		}
		if kill >= kills && finished > 0 {
			break
		}
		if !listed {
			p.dropAndWait(cohort)
			if p.click("#keep"); kill%2 == 1 { // otherwise it runs while the files are stored
				p.waitKept()
			}
			p.click("#run")
		}
		// The moment is counted in tasks, so that it falls within the work on a machine of any speed.
		eval[bool](p, fmt.Sprintf(`new Promise(go => { const last = posted + %d; setInterval(() => (posted >= last || document.body.dataset.phase == "done") && setTimeout(go, %d, true), 2) })`,
			max(rng.IntN(tasks/2)-tasks/10, 0), rng.IntN(30)))
		last = eval[moment](p, "(({state, tasks}) => ({Kept: state == 'kept', Tasks: state == 'kept' ? +tasks : 0, When: document.body.dataset.phase + ' and ' + state}))(document.querySelector('#study').dataset)")
		first.killTabs()
		closeTab()
		moments[last.When]++
	}
	t.Logf("killed while %v; %d studies of %d tasks were finished", moments, finished, tasks)
}
