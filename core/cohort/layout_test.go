package cohort

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"brainstates/internal/testkit"
)

// realRuns returns those of HCP and of each cohort.
func realRuns(t *testing.T) (cohorts [][]Run) {
	for _, folder := range []string{"hcp-wm/runs", "cohorts/multitask/runs", "cohorts/propofol/runs", "cohorts/ageing/runs", "cohorts/abide-sites/YALE", "cohorts/abide-sites/USM", "formats/cohorts"} {
		c, err := Read(t.Context(), os.DirFS(testkit.Data(t, folder)), []string{"."}, Options{})
		if err != nil || len(c.Runs()) == 0 {
			t.Fatal(folder, err)
		}
		cohorts = append(cohorts, c.Runs())
	}
	return cohorts
}

// rewritten returns 7 to 200 of a run's nodes in a stretch of its frames. All are raw around
// their own levels, or centred, or left as they were published.
func rewritten(rng *rand.Rand, frames [][]float64) [][]float64 {
	form := []string{"raw", "centred", "published"}[rng.IntN(3)]
	length := min(len(frames), 100+rng.IntN(400))
	nodes := turned(frames[rng.IntN(len(frames)-length+1):][:length])
	nodes = slices.DeleteFunc(nodes, func(node []float64) bool { return !(stat.Variance(node, nil) > 0) })
	count := 7 + rng.IntN(min(len(nodes), 200)-6)
	nodes = nodes[rng.IntN(len(nodes)-count+1):][:count]
	level, spread := 10_000.0, 3+100*rng.Float64()
	for _, node := range nodes {
		mean, deviation := stat.MeanStdDev(node, nil)
		own := level + 50*spread*rng.NormFloat64()
		for t := range node {
			switch form {
			case "raw":
				node[t] = own + 50*(node[t]-mean)/deviation
			case "centred":
				node[t] -= mean
			}
		}
	}
	return turned(nodes)
}

func numberedNames(stem string, first, count int) string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint(stem, first+i)
	}
	return strings.Join(names, " ")
}

func TestRealRunsAreReadBothWaysRound(t *testing.T) {
	const trials = 400
	cohorts, rng := realRuns(t), newRand(testkit.Seed())
	settled, right, needless := 0, 0, 0
	for trial := range trials {
		runs := cohorts[trial%len(cohorts)]
		run := runs[rng.IntN(len(runs))]
		values, err := run.Values()
		if err != nil {
			t.Fatal(err)
		}
		values = rewritten(rng, values)
		table, stems := values, []string{"", "V", "Var", "signal_", "ROI_", "x"}
		if rng.IntN(2) == 0 {
			table, stems = turned(values), []string{"", "V", "Var", "signal_", "timepoint_", "TR"}
		}
		header := ""
		if rng.IntN(3) > 0 {
			header = numberedNames(stems[rng.IntN(len(stems))], rng.IntN(2), len(table[0]))
		}
		got := read(t, Options{}, files{"a.tsv": tsv(header, table)}).Runs()
		if len(got) != 1 {
			t.Fatalf("%s, %d x %d under %.20q is refused", run.Name(), len(table), len(table[0]), header)
		}
		read, _ := got[0].Values()
		isRight := len(read) == len(values) && math.Abs(read[0][1]-values[0][1]) < 1e-9
		switch warned := got[0].HasOpenLayout(); {
		case !isRight && !warned:
			t.Errorf("%s, %d x %d under %.20q is misread without a warning", run.Name(), len(table), len(table[0]), header)
		case isRight && warned:
			right, needless = right+1, needless+1
		case isRight:
			right, settled = right+1, settled+1
		}
	}
	t.Logf("of %d tables, %d are settled, and %d of the %d that are read rightly are warned of", trials, settled, needless, right)
	if 100*settled < 95*trials || 100*needless > 2*right {
		t.Fail()
	}
}

// neighbourly draws frames that are white in time, and whose neighbouring nodes correlate.
func neighbourly(seed uint64, frames, nodes int, correlation float64) [][]float64 {
	rng := newRand(seed)
	return edited(slices.Repeat([][]float64{make([]float64, nodes)}, frames), func(_ int, row []float64) {
		last := rng.NormFloat64()
		for i := range row {
			last = correlation*last + math.Sqrt(1-correlation*correlation)*rng.NormFloat64()
			row[i] = last
		}
	})
}

func TestWeakEvidenceNeverTurnsATable(t *testing.T) {
	for seed, size := range [][2]int{{120, 40}, {300, 100}, {100, 100}, {60, 400}, {150, 200}} {
		values := neighbourly(uint64(seed), size[0], size[1], 0.3)
		c := read(t, Options{}, files{"a.txt": tsv("", values)})
		expectValues(t, fmt.Sprint(size), c, values)
		same(t, fmt.Sprint(size, " is open"), c.Runs()[0].HasOpenLayout(), size[0] <= size[1])
	}
}

func TestOtherFilesSettleAnOpenLayout(t *testing.T) {
	a, b := neighbourly(1, 60, 90, 0), neighbourly(2, 70, 90, 0)
	motion := tsv("framewise_displacement", edited(neighbourly(3, 60, 1, 0), func(_ int, row []float64) { row[0] = math.Abs(row[0]) }))
	for name, texts := range map[string]files{
		"other lengths": {"a.txt": tsv("", a), "b.txt": tsv("", b)},
		"confounds":     {"sub-1_ts.txt": tsv("", a), "sub-1_fd.txt": motion},
	} {
		run := read(t, Options{}, texts).Runs()[0]
		same(t, name, fmt.Sprint(run.Frames(), run.HasOpenLayout()), "60 false")
	}
	long := neighbourly(4, 90, 60, 0)
	labels := "name\n" + strings.ReplaceAll(numberedNames("area", 1, 60), " ", "\n")
	expectValues(t, "a table of nodes", read(t, Options{}, files{"a.txt": tsv("", turned(long)), "labels.txt": labels}), long)
}
