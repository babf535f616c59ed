//go:build browser && validate

package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

func TestTrialsOfKilledTabs(t *testing.T) { expectToSurvive(t, 30) }

// The table is shaped like ABIDE's own, and its values are made up.
func TestTrialsOfRestingRuns(t *testing.T) {
	dir, table := testkit.Data(t, "formats/cohorts/abide-nyu-rest-cc200"), ",SUB_ID,X,SITE_ID,DX_GROUP,AGE_AT_SCAN,FIQ\n"
	for i, run := range must(filepath.Glob(dir + "/*.1D"))(t) {
		table += fmt.Sprintf("%d,%s,%[1]d,NYU,%[3]d,%d,-9999\n", i, strings.Split(filepath.Base(run), "_")[1][2:], 1+i%2, 10+i*i%7)
	}
	participants := filepath.Join(t.TempDir(), "Phenotypic.csv")
	if err := os.WriteFile(participants, []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	p := open(t, serve(t))
	p.drop(dir, participants)
	p.waitText("#data .counts", "12 runs176 frames200 nodes")
	p.click("#run")
	p.waitText("#own-finding", "of 12 runs")
	expectSame(t, readResult(t, p.download("#download-result", "result.json")), readResult(t, command(t, "run", dir, participants)+"/result.json"))
	p.choose("question", `"DX_GROUP" ["1" "2"]`)
	p.click("#compare")
	p.waitText("#drawn-comparison", "12 subjects")
	p.look("rest")
}
