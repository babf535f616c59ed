package report

import (
	"os"
	"path"
	"strings"
	"testing"

	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// individuals opens the sample of a paired comparison.
func individuals(t *testing.T) *study.Result { return openSample(t, "result-format-1-individual.json") }

// withPatterns opens the sample that has networks, a hidden Markov model and a comparison of groups.
func withPatterns(t *testing.T) *study.Result { return openSample(t, "result-format-1-patterns.json") }

func openSample(t *testing.T, name string) *study.Result {
	r, err := study.Open(t.Context(), os.DirFS(testkit.Root(t, "core/study/testdata")), name)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestEveryDesignShowsEverySubject(t *testing.T) {
	for kind, says := range map[study.Design]string{study.Paired: "sign flips", study.Groups: "between 3 subjects whose", study.Score: "were regressed on"} {
		r := individuals(t)
		c, dots := r.Individual.Comparison, 2
		c.Kind, c.Column, c.Levels, c.Covariates = kind, hostile, []string{"=1+1", "<script>"}, []string{"<script>"}
		r.Runs[0].Name, r.Runs[0].Own.Session = "<script>", "=1+1"
		for i := 0; i < len(c.Subjects) && kind != study.Paired; i++ {
			c.Subjects[i].X, c.Subjects[i].Values, dots = float64(i%2), c.Subjects[i].Values[:1], 1
		}
		files := unzip(t, Report{Result: r})
		expectOnlyText(t, files)
		if got := strings.Count(files["figures/comparison.svg"], "<title>sub-03<"); got != dots*len(c.Tests) || !strings.Contains(files["report.html"], says) {
			t.Errorf("%s: %d dots for %d tests, or the methods lack %q", kind, got, len(c.Tests), says)
		}
		for _, name := range []string{"figures/pattern-2-circle.svg", "figures/pattern-labels.svg", "tables/pattern-edges.tsv", "circos/pattern-1.conf", "figures/allegiance.svg", "figures/runs/run-012.svg"} {
			if files[name] == "" {
				t.Errorf("%s is missing", name)
			}
		}
	}
}

func TestNumberedIndividuals(t *testing.T) {
	r := individuals(t)
	numbered := Report{Result: r, Numbered: true}
	files, key := unzip(t, numbered), keyOf(t, r)
	for name, content := range files {
		if strings.Contains(content, "sub-0") || (path.Ext(name) != ".html" && strings.Contains(content, "early")) {
			t.Errorf("%s names a subject or a session", name)
		}
	}
	for i, run := range r.Runs {
		if title := texts(t, files[numbered.Run(i).File])[0]; key[title][0] != run.Name {
			t.Errorf("the page of %s is that of %s", run.Name, key[title][0])
		}
	}
	if r.Runs[0].Own.Session != "early" || r.Individual.Comparison.Levels[0] != "early" {
		t.Error("numbering has changed the result")
	}
}

func TestTheFindingKeepsTheNetworkApartFromItsChanges(t *testing.T) {
	r := withPatterns(t)
	if says := OwnFinding(r); !strings.Contains(says, "the network was not found to differ") || !strings.Contains(says, "Its changes over time differ") {
		t.Error(says)
	}
	c := r.Individual.Comparison
	c.Network.P, c.Edges.P[0][1], c.Edges.P[1][0] = 0.001, 0.01, 0.01
	for _, test := range c.Tests {
		if test.Effect != nil {
			test.Effect.Corrected = 1
		}
	}
	if says := OwnFinding(r); !strings.Contains(says, "the network differs (p = 0.0010), in 1 of 36 edges") || !strings.Contains(says, "were not found to differ") {
		t.Error(says)
	}
	r.Networks.Names[0], r.Individual.Conditions[0].Name, r.Nodes[0] = hostile, "=1+1", "<script>"
	files := unzip(t, Report{Result: r})
	expectOnlyText(t, files)
	for name, rows := range map[string]int{"comparison_edges": 36, "comparison_blocks": len(c.Blocks), "networks": 9, "pattern_probabilities": 12 * 140} {
		if got := strings.Count(files["tables/"+name+".tsv"], "\n"); got != rows+1 {
			t.Errorf("%s has %d lines for %d rows", name, got, rows)
		}
	}
	if files["figures/comparison-brain.svg"] == "" {
		t.Error("the edge that differs is not drawn in the brain")
	}
}

func TestNumberedNetworksAndConditions(t *testing.T) {
	r := withPatterns(t)
	r.Networks.Names[0], r.Individual.Conditions[0].Name = "of sub-03", "for sub-04"
	for name, content := range unzip(t, Report{Result: r, Numbered: true}) {
		if strings.Contains(content, "sub-0") {
			t.Errorf("%s names a subject", name)
		}
	}
	if key := keyOf(t, r); key["network 1"][0] != "of sub-03" || key["condition 1"][0] != "for sub-04" {
		t.Errorf("the key has %q and %q", key["network 1"], key["condition 1"])
	}
}
