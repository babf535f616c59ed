//go:build validate

package study_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/model/partition"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func TestTrialsOfRealNetworks(t *testing.T) {
	const halvings = 10
	var means []float64
	for _, paths := range realCohorts {
		c := readSessions(t, paths...)
		r, most, moved := run(t, c, eachRun(), 0), 0, 0
		for _, s := range slices.Concat(r.Segments, r.Individual.Patterns) {
			most = max(most, s.K)
			for node, network := range r.Networks.Labels {
				if s.Community(node) != network {
					moved++
				}
			}
		}
		var subjects []string
		for _, run := range c.Runs() {
			subjects = append(subjects, run.Subject())
		}
		subjects = slices.Compact(subjects)
		rng, agreement := rand.New(rand.NewPCG(1, 13)), 0.0
		for range halvings {
			rng.Shuffle(len(subjects), func(a, b int) { subjects[a], subjects[b] = subjects[b], subjects[a] })
			var labels [2][]int
			for half := range labels {
				n, err := study.NetworksAlone(t.Context(), remade(t, c, func(run cohort.Run, values []float64) []float64 {
					if slices.Index(subjects, run.Subject())%2 != half {
						return nil
					}
					return values
				}), study.Defaults())
				if err != nil {
					t.Fatal(err)
				}
				labels[half] = n.Labels
			}
			agreement += partition.AdjustedRand(labels[0], labels[1]) / halvings
		}
		test := r.Individual.PatternTest
		t.Logf("%s: %d networks, stability %.2f, fresh halves %.2f; up to %d communities, %d moves in %d segments and %d patterns (p = %.3f, stability %.2f)",
			paths[0], r.Networks.K, *r.Networks.Stability, agreement, most, moved, len(r.Segments), len(r.Individual.Patterns), test.P, test.Stability)
		if means = append(means, agreement); most > 8 {
			t.Fail()
		}
	}
	if t.Logf("fresh halves agree at %.2f in the mean", stat.Mean(means, nil)); stat.Mean(means, nil) < 0.65 {
		t.Fail()
	}
}

func TestTrialsOfRealDifferences(t *testing.T) {
	for _, c := range []struct {
		path, column string
		levels       []string
		differs      bool
	}{
		{"propofol", "ses", []string{"awake", "deep"}, true}, {"propofol", "ses", []string{"awake", "mild"}, true},
		{"propofol", "ses", []string{"awake", "recovery"}, false}, {"ageing", "age", nil, true}, {"ageing", "group", nil, true},
	} {
		s := asking(c.column)
		s.Compare.Levels = c.levels
		p := run(t, readSessions(t, "cohorts/"+c.path), s, 0).Individual.Comparison.Network.P
		if t.Logf("%s, %s %v: p = %.4f", c.path, c.column, c.levels, p); (c.differs && p > 0.01) || (!c.differs && p <= study.Level) {
			t.Fail()
		}
	}
}

// alarms says which of the families finds something: the network, its blocks, its edges and its changes.
func alarms(c *study.Comparison) [4]bool {
	stands := func(e *study.Effect) bool { return e != nil && e.Corrected <= study.Level }
	return [4]bool{
		c.Network.P <= study.Level,
		slices.ContainsFunc(c.Blocks, func(b study.Block) bool { return stands(b.Effect) }),
		slices.ContainsFunc(slices.Concat(c.Edges.P...), func(p float64) bool { return p <= study.Level }),
		slices.ContainsFunc(c.Tests, func(test study.Test) bool { return stands(test.Effect) }),
	}
}

// Each study is a column of the participants, with labels that are drawn at random. The runs are those of
// ageing, where age has a large effect. Each is a subject, and every three are also one subject, who varies less.
func TestTrialsOfShuffledLabels(t *testing.T) {
	const studies, triples, singles = 200, 53, 3 * 53
	whole, rng := readSessions(t, "cohorts/ageing"), rand.New(rand.NewPCG(2, 14))
	runs, nodes, files := valuesOf(t, whole), len(whole.Nodes()), fstest.MapFS{}
	byRun, ages := testkit.Column(t, testkit.Data(t, "cohorts/ageing/participants.tsv"), "age"), make([]float64, singles+triples)
	for i, from := range rng.Perm(len(runs))[:singles] {
		file := &fstest.MapFile{Data: []byte(testkit.Npy(runs[from], len(runs[from])/nodes, nodes))}
		files[fmt.Sprintf("sub-%d_run-1.npy", i)], files[fmt.Sprintf("sub-%d_run-%d.npy", singles+i/3, 1+i%3)] = file, file
		ages[i], ages[singles+i/3] = byRun[from], ages[singles+i/3]+byRun[from]/3
	}
	// A design gives the cells of the subjects in one study. No run is in it twice.
	groups := func(steady, variable int) func() map[int]string {
		return func() map[int]string {
			cells, order := map[int]string{}, rng.Perm(triples)
			for _, triple := range order[:steady] {
				cells[singles+triple] = "a"
			}
			for _, at := range rng.Perm(3 * (triples - steady))[:variable] {
				cells[3*order[steady+at/3]+at%3] = "b"
			}
			return cells
		}
	}
	forty := func(cell func(place, subject int) string) func() map[int]string {
		return func() map[int]string {
			cells := map[int]string{}
			for place, subject := range rng.Perm(singles)[:40] {
				cells[subject] = cell(place, subject)
			}
			return cells
		}
	}
	designs := []struct {
		name       string
		draw       func() map[int]string
		covariates []string
	}{
		{"20 against 20", forty(func(place, _ int) string { return string(rune('a' + place%2)) }), nil},
		{"40 against 10 more variable, allowing for age", groups(40, 10), []string{"age"}},
		{"10 against 40 more variable, allowing for age", groups(10, 40), []string{"age"}},
		{"a score that goes with age, allowing for age", forty(func(_, subject int) string { return fmt.Sprint(ages[subject] + 20*rng.NormFloat64()) }), []string{"age"}},
	}
	table := []string{"participant_id\tage"}
	for subject, age := range ages {
		table = append(table, fmt.Sprintf("sub-%d\t%g", subject, age))
	}
	for s := range studies * len(designs) {
		table[0] += fmt.Sprint("\tstudy", s)
		cells := designs[s/studies].draw()
		for subject := range ages {
			table[subject+1] += "\t" + cmp.Or(cells[subject], "n/a")
		}
	}
	files["participants.tsv"] = &fstest.MapFile{Data: []byte(strings.Join(table, "\n"))}
	c := read(t, files)
	r := run(t, c, eachRun(), 0)
	// Every run is in this cohort twice, so anything seems to recur. TestTrialsOfComparisons has the patterns' measures.
	r.Individual.Patterns = r.Individual.Patterns[:1]
	for d, design := range designs {
		var counts [4]int
		for s := range studies {
			comparison, err := study.Ask(t.Context(), c, r, study.Question{Column: fmt.Sprint("study", d*studies+s), Covariates: design.covariates})
			if err != nil {
				t.Fatal(err)
			}
			for family, raised := range alarms(comparison) {
				if raised {
					counts[family]++
				}
			}
		}
		if t.Logf("%s: of %d, false alarms of the network, blocks, edges and changes: %v", design.name, studies, counts); slices.Max(counts[:]) > 18 {
			t.Fail()
		}
	}
}
