//go:build browser

package browser

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"brainstates/core/sites"
	"brainstates/internal/testkit"
)

func siteFolder(t *testing.T, site uint64, subjects int) string {
	const nodes = 12
	dir, places := t.TempDir(), "x\ty\tz\n"
	must(0, os.CopyFS(dir, testkit.ClinicAt(site, subjects, 1, nodes, 200)))(t)
	for node := range nodes {
		places += fmt.Sprintf("%d\t%d\t%d\n", node%4*28-42, node/4*44-70, node%5*14-10)
	}
	write(t, dir+"/nodes.tsv", places)
	return dir
}

// inOwnProfile does something in a new browser, which must make no request after it has loaded the page.
func inOwnProfile(t *testing.T, url, name string, do func(*testing.T, *tab)) {
	if !t.Run(name, func(t *testing.T) {
		p := open(t, url)
		requests := p.watchRequests()
		do(t, p)
		requests.expectSilence()
	}) {
		t.FailNow()
	}
}

// send saves the file that is under review, which must be the text that the page shows, and copies it to a folder.
func (p *tab) send(name, folder string) string {
	p.waitText("#review", "that differ by a few subjects can give those subjects away")
	text := must(os.ReadFile(p.download("#save-outgoing", name)))(p)
	if shown := p.text("#outgoing-text"); shown != string(text) {
		p.Errorf("the page shows\n%s\nand saves\n%s", shown, text)
	}
	must(0, os.WriteFile(filepath.Join(folder, name), text, 0o666))(p)
	return filepath.Join(folder, name)
}

func TestALeadAndThreeSites(t *testing.T) {
	url, mail := serve(t), t.TempDir()
	var protocol string
	inOwnProfile(t, url, "lead", func(t *testing.T, p *tab) {
		p.drop(siteFolder(t, 1, 44))
		p.waitPhase("ready")
		p.fill("tr", "2")
		p.click("#cleaning summary")
		p.click("#detrend")
		p.click("[data-action=clean]")
		p.waitFor("document.body.dataset.phase == 'ready' && !document.querySelector('#settings .error')")
		p.click("#sharer summary")
		p.choose("shared_question", `"group" ["control" "patient"]`)
		p.choose("shared_reference", "group:control")
		p.click("#shared_covariate_1")
		p.fill("least_subjects", "30")
		p.click("#make-protocol")
		p.waitText("#sites-refusal", "needs at least 30")
		p.look("protocol-form")
		p.fill("least_subjects", "5")
		p.click("#make-protocol")
		p.waitText("#review", "allowing for age")
		protocol = p.send("protocol.json", mail)
		p.look("protocol-review")
	})
	var summaries []string
	for i, name := range []string{"North", "South", "<i>West"} {
		inOwnProfile(t, url, fmt.Sprint("site", i+1), func(t *testing.T, p *tab) {
			p.drop(protocol)
			p.waitText("#nothing", "This is a protocol")
			p.drop(siteFolder(t, uint64(i+2), 24))
			p.waitText("#settings", "Its TR is not known")
			p.fill("tr", "2")
			p.fill("site_name", name)
			if i == 0 {
				p.look("site")
			}
			p.click("#summarise")
			summaries = append(summaries, p.send([]string{"summary-North.json", "summary-South.json", "summary-i-West.json"}[i], mail))
			if i == 0 {
				p.look("summary-review")
			}
		})
	}
	inOwnProfile(t, url, "combining", func(t *testing.T, p *tab) {
		p.drop(append(slices.Clone(summaries), write(t, t.TempDir()+"/again.json", string(must(os.ReadFile(summaries[0]))(t))))...)
		p.waitText("#finding", "Over 3 sites and 72 subjects")
		p.waitText("#summary-refusals", "is given twice")
		p.waitText("#drawn-forest", "<i>West")
		p.waitFor("document.querySelector('#drawn-edge-brain svg') && document.body.dataset.phase == 'done'")
		p.look("combined")
		var got, want sites.Combined
		must(0, json.Unmarshal(must(os.ReadFile(p.download("#download-combined", "combined.json")))(t), &got))(t)
		must(0, json.Unmarshal(must(os.ReadFile(command(t, append([]string{"combine"}, summaries...)...)+"/combined.json"))(t), &want))(t)
		if len(got.Patterns) != 5 || fmt.Sprintf("%.6g", got.Blocks[0].Z) != fmt.Sprintf("%.6g", want.Blocks[0].Z) {
			t.Errorf("the page has %+v, and the command %+v", got.Blocks[0], want.Blocks[0])
		}
	})
	inOwnProfile(t, url, "one person", func(t *testing.T, p *tab) {
		p.drop(siteFolder(t, 7, 1), protocol)
		p.waitPhase("ready")
		p.fill("tr", "3")
		p.click("#run")
		p.waitText("#finding", "the reference of 22 subjects")
		p.waitText("#drawn-sheet", "Unlike the reference: TR")
		p.look("sheet")
		p.download("#drawn-sheet-exhibit [data-action=download]", "run-001.svg")
	})
}
