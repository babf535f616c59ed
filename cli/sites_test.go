package main

import (
	"encoding/json"
	"os"
	"testing"

	"brainstates/internal/testkit"
)

func TestSeveralSites(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, site := range []string{"a", "b", "one"} {
		succeed(t, os.CopyFS(site, testkit.ClinicAt(uint64(i+1), []int{44, 24, 1}[i], 1, 12, 200)))
	}
	out, _ := call(t, 0, "protocol --out b/protocol.json --tr 2 --detrend --compare group --covariates age --reference group:control a")
	says(t, out, "patient against control, allowing for age", "Linear trends were removed", "Patterns: 2", "can give those subjects away")
	call(t, 0, "summarise --out a.json --protocol b/protocol.json --site A --tr 2 a")
	call(t, 0, "summarise --out b.json --protocol b/protocol.json --site B --tr 2 b")
	out, _ = call(t, 0, "combine --out both a.json b.json")
	says(t, out, "Over 2 sites and 68 subjects")
	says(t, contents(t, "both/report.html"), "Random effects", "Holm")

	// The keys that scripts rely on.
	var protocol struct {
		Format   int
		Networks struct {
			K      int
			Labels []int
		}
	}
	var combined struct {
		Format int
		Sites  []struct {
			Name     string
			Subjects int
		}
		Blocks []struct {
			Networks                      []int
			Interval                      []float64
			Estimate, Z, P, Heterogeneity *float64
		}
	}
	var result struct {
		Runs []struct {
			Reference []struct {
				Networks []int
				Z        *float64
			}
		}
	}
	out, _ = call(t, 0, "run --protocol b/protocol.json --tr 2 --out person one")
	says(t, out, "no diagnosis")
	for name, into := range map[string]any{"b/protocol.json": &protocol, "both/combined.json": &combined, "person/result.json": &result} {
		succeed(t, json.Unmarshal([]byte(contents(t, name)), into))
	}
	k, block := protocol.Networks.K, combined.Blocks[0]
	if protocol.Format != 1 || combined.Format != 1 || len(protocol.Networks.Labels) != 12 || len(combined.Blocks) != k*(k+1)/2 || combined.Sites[1].Subjects != 24 ||
		len(block.Interval) != 2 || block.Z == nil || block.Heterogeneity == nil || len(result.Runs[0].Reference) != len(combined.Blocks) || result.Runs[0].Reference[0].Z == nil {
		t.Errorf("%+v\n%+v\n%+v", protocol, combined, result)
	}

	for line, want := range map[string]string{
		"summarise --out c.json --protocol b/protocol.json --site C --tr 2 --drop-first 4 b": "The cleaning is not the protocol’s",
		"summarise --out c.json --protocol a.json --site C b":                                "a.json: It is a site’s summary",
		"summarise --out c.json --protocol b/protocol.json b":                                "--site NAME",
		"summarise --out b/participants.tsv --protocol b/protocol.json --site C b":           "is no summary",
		"protocol --out c.json one":                                                          "needs at least 5",
		"combine --out twice a.json b.json a.json":                                           `a.json: The site "A" is given twice`,
		"combine --out person a.json b.json":                                                 "holds another analysis",
	} {
		_, log := call(t, 2, line)
		says(t, log, want)
	}
	for _, name := range []string{"c.json", "twice"} {
		if _, err := os.Stat(name); err == nil {
			t.Errorf("a refused command wrote %s", name)
		}
	}
}
