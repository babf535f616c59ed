package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

const wardNodes, wardFrames = 12, 100

// ward is runs whose nodes fall into three networks of four, with a table of participants.
type ward struct {
	files  fstest.MapFS
	values [][]float64
	table  string
}

func newWard(columns string) *ward {
	return &ward{files: fstest.MapFS{}, table: "participant_id\t" + columns + "\n"}
}

// admit adds a subject whose first network has that strength.
func (w *ward) admit(rng *rand.Rand, strength float64, cells string) {
	var values []float64
	for range wardFrames {
		shared := []float64{strength * rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		for node := range wardNodes {
			values = append(values, shared[node/4]+rng.NormFloat64())
		}
	}
	name := fmt.Sprintf("sub-%02d", len(w.values))
	w.values, w.table = append(w.values, values), w.table+name+"\t"+cells+"\n"
	w.files[name+".npy"] = &fstest.MapFile{Data: []byte(testkit.Npy(values, wardFrames, wardNodes))}
	w.files["participants.tsv"] = &fstest.MapFile{Data: []byte(w.table)}
}

func (w *ward) name(networks string) {
	table := "name\tnetwork\n"
	for node, network := range strings.Fields(networks) {
		table += fmt.Sprintf("n%d\t%s\n", node, network)
	}
	w.files["nodes.tsv"] = &fstest.MapFile{Data: []byte(table)}
}

func (w *ward) fisher(subject, a, b int) float64 {
	var first, second []float64
	for frame := range slices.Chunk(w.values[subject], wardNodes) {
		first, second = append(first, frame[a]), append(second, frame[b])
	}
	return math.Atanh(stat.Correlation(first, second, nil))
}

func TestNetworksAreNamedOrGiven(t *testing.T) {
	rng, w, s := rand.New(rand.NewPCG(1, 3)), newWard("age"), at()
	for range 6 {
		w.admit(rng, 1, "30")
	}
	s.GivenNetworks = true
	if errs := s.Check(read(t, w.files)); len(errs) != 1 || errs[0].Setting != "given_networks" {
		t.Errorf("without any given, got %v", errs)
	}
	w.name("Visual Visual Visual Visual Motor Motor Auditory Auditory n/a n/a n/a Visual")
	c := read(t, w.files)
	found := run(t, c, at(), 0).Networks
	if fmt.Sprint(found.Labels, found.Names) != "[1 1 1 1 2 2 2 2 3 3 3 3] [Visual Auditory + Motor Network 3]" || *found.Stability != 1 {
		t.Errorf("got %+v", found)
	}
	r := run(t, c, s, 0)
	if validate(t, encode(t, r)); fmt.Sprint(r.Networks.Labels, r.Networks.Names) != "[1 1 1 1 2 2 3 3 4 4 4 1] [Visual Motor Auditory Other]" || !r.Networks.Given {
		t.Errorf("got %+v", r.Networks)
	}
}

func TestADifferenceInTheNetworkIsFoundAndPlaced(t *testing.T) {
	rng, w := rand.New(rand.NewPCG(2, 3)), newWard("group")
	for subject := range 16 {
		w.admit(rng, 1+0.6*float64(subject%2), []string{"control", "patient"}[subject%2])
	}
	r := run(t, read(t, w.files), asking("group"), 0)
	validate(t, encode(t, r))
	c, labels := r.Individual.Comparison, r.Networks.Labels
	if c.Network.P > 0.01 || len(c.Blocks) != 6 {
		t.Fatalf("got %+v and %d blocks", c.Network, len(c.Blocks))
	}
	wanted := map[[2]int][]float64{}
	for a := range wardNodes {
		for b := range a {
			difference := 0.0
			for subject := range 16 {
				difference += float64(2*(subject%2)-1) * w.fisher(subject, a, b) / 8
			}
			if math.Abs(c.Edges.Difference[a][b]-difference) > 1e-5 || (c.Edges.P[a][b] <= study.Level) != (a < 4) {
				t.Errorf("edge %d, %d: got %v with p = %v, want %v", a, b, c.Edges.Difference[a][b], c.Edges.P[a][b], difference)
			}
			pair := [2]int{min(labels[a], labels[b]), max(labels[a], labels[b])}
			wanted[pair] = append(wanted[pair], difference)
		}
	}
	for _, block := range c.Blocks {
		if want := stat.Mean(wanted[block.Networks], nil); math.Abs(block.Effect.Estimate-want) > 1e-5 || (block.Effect.Corrected <= study.Level) != (block.Networks == [2]int{labels[0], labels[0]}) {
			t.Errorf("block %v: got %+v, want %v", block.Networks, block.Effect, want)
		}
	}
}

func TestSitesDoNotPassForGroups(t *testing.T) {
	for _, c := range []struct {
		column   string
		visitors int // patients at the controls' site, and the reverse
		differs  bool
	}{{"scanner", 3, true}, {"site", 3, false}, {"SITE_ID", 3, false}, {"site", 0, true}} {
		rng, w := rand.New(rand.NewPCG(3, 3)), newWard("group\t"+c.column)
		for subject := range 32 {
			site, group := subject/16, subject/16
			if subject%16 < c.visitors {
				group = 1 - site
			}
			w.admit(rng, 1+float64(site), fmt.Sprintf("%c\t%d", 'a'+group, site))
		}
		r := run(t, read(t, w.files), asking("group"), 0)
		if got := r.Individual.Comparison; (got.Network.P <= study.Level) != c.differs || (got.Sites == "") != c.differs || says(r, "difference between sites") != (c.visitors == 0) {
			t.Errorf("%+v: got p = %v, sites %q and %v", c, got.Network.P, got.Sites, r.Notices)
		}
	}
}

func TestAChangeAtTheRunsEndsIsOnlyANotice(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 3))
	c := drawn(t, 20, stillNodes, func(int) []float64 {
		values := still(stillFrames, 0, rng.NormFloat64, one)
		for at := range values {
			if frame := at / stillNodes; frame < 5 {
				values[at] *= 2
			} else if frame >= 80 && at%stillNodes < 4 {
				values[at]++
			}
		}
		return values
	})
	r := run(t, c, until(study.StepBoundaries), 0)
	if len(r.Boundaries) != 1 || r.Boundaries[0].Frame != 80 || !says(r, "of the runs’ ends, after frame 5.") {
		t.Errorf("got %+v and %v", r.Boundaries, r.Notices)
	}
}

func TestAContrastThatCannotBeSignificantIsRefused(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(5, 3)), at(30, 130)
	s.Contrasts = []study.Pair{{A: "30", B: "130"}}
	withLong := func(runs, long int) *cohort.Cohort {
		return drawn(t, runs, stillNodes, func(run int) []float64 {
			if run < long {
				return still(stillFrames, 0, rng.NormFloat64, one)
			}
			return still(80, 0, rng.NormFloat64, one)
		})
	}
	if errs := s.Check(withLong(1, 1)); len(errs) != 1 || !strings.Contains(errs[0].Message, "with 1 subject no p-value can reach 0.05") {
		t.Errorf("got %v", errs)
	}
	if r := run(t, withLong(8, 5), s, 0); r.Contrasts != nil || !says(r, "left out, as it rests on 5 subjects") {
		t.Errorf("got %d contrasts and %v", len(r.Contrasts), r.Notices)
	}
	if r := run(t, withLong(8, 6), s, 0); len(r.Contrasts) != 1 {
		t.Errorf("six subjects get no contrast: %v", r.Notices)
	}
}
