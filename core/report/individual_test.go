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
func individuals(t *testing.T) *study.Result {
	r, err := study.Open(t.Context(), os.DirFS(testkit.Root(t, "core/study/testdata")), "result-format-1-individual.json")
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
