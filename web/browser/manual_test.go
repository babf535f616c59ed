//go:build browser

package browser

import "testing"

func TestTheManualOpensFromHelpInTheSingleFile(t *testing.T) {
	p := open(t, singleFile(t))
	p.click("#open-manual")
	p.waitFor("document.querySelector('#manual-tutorial img')?.naturalWidth > 0")
	p.look("manual")
	p.click("#manual nav a[href='#manual-activation']")
	p.waitFor("[...document.querySelectorAll('#manual img')].every(picture => picture.naturalWidth > 0)")
	p.snap("manual-images")
	p.click("#close-manual")

	p.click("#demo-task")
	p.waitPhase("done")
	p.click("#open-help")
	p.click("#help a[href$='--pattern']")
	p.waitText("#manual[open] article:not([hidden])", "hidden Markov state")
	p.click("#close-manual")
	p.click("#close-help")
	for _, name := range []string{"each", "compare", "paper", "checks", "networks"} {
		p.openTab(name)
		p.waitText("#panel .terms", "In the glossary")
		p.expectLiveLinks()
	}
}

func (p *tab) expectLiveLinks() {
	if dead := eval[[]string](p, "[...document.querySelectorAll('main a[href^=\"#manual-\"]')].map(a => a.hash).filter(id => !document.querySelector(id))"); len(dead) > 0 {
		p.Error(dead)
	}
}

func TestTheREADMEsPictureShowsAChangeInTheBrain(t *testing.T) {
	p := open(t, serve(t))
	p.click("#demo-task")
	p.waitPhase("done")
	p.resize(1280, 900)
	p.click("#next")
	p.waitText("#panel", "Change in connectivity at")
	p.snap("screenshot")
}
