package report

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"brainstates/core/cohort"
	"brainstates/core/simulate"
	"brainstates/core/study"
)

func taskExample(t *testing.T) (*cohort.Cohort, *study.Result) {
	files := fstest.MapFS{}
	if err := simulate.TaskExample(t.Context(), nil, func(name string, data []byte) error {
		files[name] = &fstest.MapFile{Data: data}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	read, err := cohort.Read(t.Context(), files, []string{"."}, cohort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := study.Run(t.Context(), read, study.Defaults(), study.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return read, r
}

func TestTheTaskExample(t *testing.T) {
	read, r := taskExample(t)
	if found := FindingsOf(r); !strings.Contains(found.Headline, "share 6 changes, 4 to 6 s after a task block") || !strings.Contains(found.Summary, "simulated") {
		t.Errorf("got %+v", found)
	}

	// At the first boundary, exactly the edges between the frontal and the parietal network rise.
	first, networks := r.Transitions[0], read.Networks()
	if first.Stronger != 10*4 || first.Weaker != 0 || slices.ContainsFunc(first.Edges, func(edge study.ChangedEdge) bool {
		pair := networks[edge.Nodes[0]-1] + networks[edge.Nodes[1]-1]
		return pair != "FrontalParietal" && pair != "ParietalFrontal"
	}) {
		t.Errorf("got %+v", first)
	}
	edge := first.Edges[0]
	var differences []float64
	for _, run := range read.Runs() {
		frames, _ := run.Values()
		correlation := func(from int) float64 {
			var a, b []float64
			for _, frame := range frames[from:][:first.Window] {
				a, b = append(a, frame[edge.Nodes[0]-1]), append(b, frame[edge.Nodes[1]-1])
			}
			return stat.Correlation(a, b, nil)
		}
		differences = append(differences, correlation(first.Frame)-correlation(first.Frame-first.Window))
	}
	mean, deviation := stat.MeanStdDev(differences, nil)
	p := 595 * 2 * distuv.StudentsT{Sigma: 1, Nu: 23}.CDF(-mean/deviation*math.Sqrt(24))
	if math.Abs(edge.Difference-mean) > 1e-5 || math.Abs(edge.P/p-1) > 1e-2 {
		t.Errorf("got %+v, want %g and p = %g", edge, mean, p)
	}

	files := unzip(t, Report{Result: r})
	for name, content := range files {
		if !regexp.MustCompile(`href="`+regexp.QuoteMeta(name)+`">[^<]+</a></td><td>[A-Z]`).MatchString(files[indexName]) && name != indexName {
			t.Errorf("the index does not say what %s is", name)
		}
		if strings.HasSuffix(name, ".svg") && regexp.MustCompile(`…[^<]*</text>`).MatchString(content) {
			t.Errorf("a label is cut in %s", name)
		}
	}
}

func TestALongRunGivesAShortReport(t *testing.T) {
	const frames = 40_000
	r := stored(t)
	r.Group = study.Group{CDE: make(study.Curve, frames), Band: make(study.Curve, frames), Runs: make([]int, frames)}
	for frame := range frames {
		r.Group.CDE[frame] = math.Sin(float64(frame)/7) + math.Sin(float64(frame))
		if frame%40 == 39 && frame < frames-1 {
			state := r.States[0]
			state.Frame = frame
			r.States, r.ChangePoints = append(r.States, state), append(r.ChangePoints, study.ChangePoint{Frame: frame - 20})
			r.Boundaries = append(r.Boundaries, study.Boundary{Frame: frame, Interval: [2]int{frame, frame}, Kind: "connectivity"})
		}
	}
	for i := range r.Runs {
		r.Runs[i].CDE = r.Group.CDE
	}
	var page strings.Builder
	if err := (Report{Result: r}).writePage(&page); err != nil || page.Len() > 3e6 {
		t.Errorf("it has %d bytes; %v", page.Len(), err)
	}
}
