//go:build browser

package browser

import (
	"os"
	"slices"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

func TestFromParticipantsToAComparison(t *testing.T) {
	dir, files := t.TempDir(), testkit.Clinic(16, 1, 12, 240)
	table := files["participants.tsv"]
	table.Data = []byte(strings.ReplaceAll(string(table.Data), "patient", "x<script>"))
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	p := open(t, serve(t))
	p.drop(dir)
	p.waitPhase("ready")
	if !eval[bool](p, "document.getElementById('each_run').checked") {
		t.Error("the participants do not ask for each run")
	}
	p.shoot("participants")
	p.click("#run")
	p.waitText("#finding", "2 recurring patterns")
	p.waitState("Pattern 1")
	p.openTab("each")
	p.choose("own_run", "3")
	p.waitText("#drawn-run", "sub-04")

	p.openTab("compare")
	p.click("#covariate_1")
	p.click("#compare")
	p.waitText("#own-finding", "occupancy of pattern 1 is higher")
	p.waitText("#drawn-comparison", "group: x<script> against control")
	if dots := eval[int](p, "[...document.querySelectorAll('#drawn-comparison circle')].filter(c => c.textContent == 'sub-07').length"); dots < 6 {
		t.Errorf("a subject has %d dots", dots)
	}
	p.waitText("#comparison-notices", "Head motion was not allowed for")
	p.look("comparison")
	p.click("#covariate_2")
	p.waitText("#comparison-notices", "Press Test to apply them")

	const name = "comparison.tsv"
	want := string(must(os.ReadFile(command(t, "run", dir, "--compare", "group", "--covariates", "age") + "/tables/" + name))(t))
	got := string(must(os.ReadFile(p.download(`[data-value="tables/comparison.tsv"]`, name)))(t))
	if first := func(table string) string { return strings.Join(strings.Fields(table)[:18], " ") }; first(got) != first(want) {
		t.Errorf("the page has\n%s\nand the command\n%s", got, want)
	}
}

func TestPropofol(t *testing.T) {
	data, p := testkit.Data(t, "cohorts/propofol"), open(t, serve(t))
	p.drop(data)
	p.waitPhase("ready")
	p.choose("select_ses", "all")
	p.waitText("main", "67 runs")
	p.click("#run")
	p.waitPhase("done")
	p.snap("propofol-first-screen")
	p.click("#unfold-networks")
	p.waitText("#drawn-networks-table", "Visual")
	p.openTab("compare")

	p.choose("question", `"ses" ["awake" "deep"]`)
	p.click("#compare")
	p.waitText("#own-finding", "In session deep, compared with awake, the network differs")
	p.waitFor("document.querySelector('#drawn-block-effects svg') && document.querySelector('#drawn-edge-effects svg')")
	p.waitText("#finding", "connectivity differs between the deep and awake sessions")
	eval[bool](p, "scrollTo(0, 0), true")
	p.snap("propofol-compared")
	p.look("propofol")
	got := readResult(t, p.download("#download-result", "result.json"))
	want := readResult(t, command(t, "run", data, "--compare", "ses:awake,deep")+"/result.json")
	if !slices.Equal(got.Networks.Labels, want.Networks.Labels) || len(got.Individual.Patterns) != len(want.Individual.Patterns) {
		t.Errorf("the page has %d patterns and the networks %v, the command %d and %v",
			len(got.Individual.Patterns), got.Networks.Labels, len(want.Individual.Patterns), want.Networks.Labels)
	}
	if network := got.Individual.Comparison.Network; network.P > 0.01 {
		t.Errorf("deep sedation has p = %g", network.P)
	}

	p.choose("question", `"ses" ["awake" "recovery"]`)
	p.click("#compare")
	p.waitText("#own-finding", "In session recovery, compared with awake, the network was not found to differ")
}

func TestMultitask(t *testing.T) {
	p := open(t, serve(t))
	p.drop(testkit.Data(t, "cohorts/multitask"))
	p.waitPhase("ready")
	p.fill("tr", "1.5")
	p.click("#run")
	p.waitText("#finding", "after a task block starts or ends")
	p.snap("multitask-first-screen")
	p.click("#each-run")
	p.waitText("#finding", "4 recurring patterns, which match")
	p.waitState("Pattern 1")
	p.snap("multitask-patterns")
}
