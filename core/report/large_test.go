package report

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

// large returns the stored result with so many runs, each with its file and a notice.
func large(t testing.TB, runs int) *study.Result {
	r, err := study.Open(t.Context(), os.DirFS(testkit.Root(t, "core/study/testdata")), "result-format-1.json")
	if err != nil {
		t.Fatal(err)
	}
	run := r.Runs[0]
	r.Runs, r.Inputs, r.Notices = nil, nil, nil
	for i := range runs {
		run.Name, run.Subject = fmt.Sprintf("sub-%05d.tsv", i), fmt.Sprintf("sub-%05d", i)
		r.Runs, r.Inputs = append(r.Runs, run), append(r.Inputs, cohort.Input{Name: run.Name, SHA256: fmt.Sprintf("%064d", i)})
		r.Notices = append(r.Notices, cohort.Notice{File: run.Name, Level: cohort.Warning, Message: run.Name + ": It is odd."})
	}
	r.Notices = append(r.Notices, cohort.Notice{Level: cohort.Warning, Message: "The whole cohort is odd."})
	return r
}

func TestThePageDoesNotGrowWithTheRuns(t *testing.T) {
	var pages [2]strings.Builder
	for i, runs := range []int{1000, 10_000} {
		if err := (Report{Result: large(t, runs)}).writePage(&pages[i]); err != nil {
			t.Fatal(err)
		}
	}
	if pages[1].Len() > pages[0].Len()+100 {
		t.Errorf("it grows from %d to %d bytes", pages[0].Len(), pages[1].Len())
	}
	for _, phrase := range []string{"The whole cohort is odd.", "9989 further notices", "from 10000 files", "20 single runs"} {
		if !strings.Contains(pages[1].String(), phrase) {
			t.Errorf("it lacks %q", phrase)
		}
	}
}

// BenchmarkGrowth reports by how many times the time grows from 1,000 to 10,000 runs.
func BenchmarkGrowth(b *testing.B) {
	results := [2]*study.Result{large(b, 1000), large(b, 10_000)}
	for name, write := range map[string]func(*study.Result) error{
		"timeline": func(r *study.Result) error { return exhibit.TextFile("", Timeline{Result: r}.SVG).Write(io.Discard) },
		"page":     func(r *study.Result) error { return Report{Result: r}.writePage(io.Discard) },
		"all":      func(r *study.Result) error { return Report{Result: r}.WriteZip(io.Discard) },
		"numbered": func(r *study.Result) error { return Report{Result: r, Numbered: true}.WriteZip(io.Discard) },
	} {
		b.Run(name, func(b *testing.B) {
			var seconds [2]float64
			for b.Loop() {
				for i, r := range results {
					start := time.Now()
					if err := write(r); err != nil {
						b.Fatal(err)
					}
					seconds[i] += time.Since(start).Seconds()
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(seconds[1]/seconds[0], "x-time")
			b.ReportMetric(1000*seconds[1]/float64(b.N), "ms/10000")
		})
	}
}
