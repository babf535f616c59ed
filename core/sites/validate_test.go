//go:build validate

package sites_test

import (
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/pool"
	"brainstates/core/report"
	"brainstates/core/sites"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

var abide = []string{"NYU", "UCLA_1", "UM_1", "USM", "YALE"}

// load returns a folder's files under their own names.
func load(t *testing.T, folder string) fstest.MapFS {
	files, root := fstest.MapFS{}, os.DirFS(testkit.Data(t, folder))
	must(0, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[filepath.Base(name)] = &fstest.MapFile{Data: must(fs.ReadFile(root, name))(t)}
		}
		return err
	}))(t)
	return files
}

func abideSite(t *testing.T, name string) fstest.MapFS {
	files := load(t, "cohorts/abide-sites/"+name)
	files["nodes.tsv"] = &fstest.MapFile{Data: must(os.ReadFile(testkit.Data(t, "cohorts/abide-sites/nodes.tsv")))(t)}
	return files
}

func autism(networks string) sites.Plan {
	return groups(func(plan *sites.Plan) { plan.Covariates, plan.Networks = []string{"age", "mean_fd"}, networks })
}

func TestTrialsOfFiveSites(t *testing.T) {
	for _, networks := range []string{"given", "found"} {
		made := must(sites.MakeProtocol(t.Context(), read(t, abideSite(t, "NYU"), cohort.Options{}), autism(networks), sites.Work{}))(t)
		p, file := open(t, made), filepath.Join(t.TempDir(), made.Name)
		must(0, os.WriteFile(file, made.Text, 0o666))(t)
		var summaries [][]byte
		args := []string{"testdata/peer_pooled.py", file}
		for _, name := range abide {
			summaries = append(summaries, summarise(t, read(t, abideSite(t, name), cohort.Options{}), p, name))
			args = append(args, testkit.Data(t, "cohorts/abide-sites/"+name))
		}
		combined := must(combine(summaries...))(t)
		var got, want []float64
		for i, cell := range strings.Fields(string(must(exec.Command(testkit.Root(t, ".tools/peers/bin/python"), args...).Output())(t))) {
			got, want = append(got, combined.Blocks[i].Estimate), append(want, must(strconv.ParseFloat(cell, 64))(t))
		}
		correlation := stat.Correlation(got, want, nil)
		t.Logf("%s networks: %d blocks correlate %.4f with NumPy's pooled ones. %s", networks, len(got), correlation, report.Sites{Combined: combined}.Findings().Headline)
		if !(correlation >= 0.97) {
			t.Error("want at least 0.97")
		}
	}
}

func TestTrialsOfShuffledSites(t *testing.T) {
	const studies = 200
	var all []fstest.MapFS
	for _, name := range abide {
		all = append(all, abideSite(t, name))
	}
	lead := read(t, all[0], cohort.Options{})
	protocols := []*sites.Protocol{protocolOf(t, lead, autism("given")), protocolOf(t, lead, autism("found"))}
	rng, workers, alarms := rand.New(rand.NewPCG(testkit.Seed(), 1)), pool.New(), make([]int, len(protocols))
	for range studies {
		summaries := make([][][]byte, len(protocols))
		for site, files := range all {
			var labels []string
			editParticipants(files, func(_ int, cells []string) []string {
				labels = append(labels, cells[2])
				return cells
			})
			rng.Shuffle(len(labels)-1, func(i, j int) { labels[i+1], labels[j+1] = labels[j+1], labels[i+1] })
			c := read(t, editParticipants(files, func(subject int, cells []string) []string {
				cells[2] = labels[subject+1]
				return cells
			}), cohort.Options{Pool: workers})
			for i, p := range protocols {
				summaries[i] = append(summaries[i], must(sites.Summarise(t.Context(), c, p, abide[site], sites.Work{Pool: workers}))(t).Text)
			}
		}
		for i := range protocols {
			if !strings.Contains(report.Sites{Combined: must(combine(summaries[i]...))(t)}.Findings().Headline, "none of") {
				alarms[i]++
			}
		}
	}
	t.Logf("of %d shuffled studies, %v report something with given and with found networks", studies, alarms)
	if slices.Max(alarms) > 18 {
		t.Error("want at most 18")
	}
}

// controls returns a site's files with only those of its controls that are kept, by their number among them.
func controls(files fstest.MapFS, keeps func(control int) bool) fstest.MapFS {
	some, count := fstest.MapFS{"nodes.tsv": files["nodes.tsv"], "participants.tsv": files["participants.tsv"]}, 0
	editParticipants(files, func(_ int, cells []string) []string {
		if name := cells[0] + "_timeseries.npy"; cells[2] == "control" {
			if keeps(count) {
				some[name] = files[name]
			}
			count++
		}
		return cells
	})
	return some
}

// outside counts the blocks beyond the 95% range, and the runs with a measure outside after correction.
type outside struct{ blocks, allBlocks, runs, allRuns float64 }

func (o *outside) add(r *study.Result) {
	for _, run := range r.Runs {
		least := 1.0
		for _, s := range slices.Concat(run.Reference, run.ReferenceOther) {
			least = min(least, s.P)
		}
		for _, s := range run.Reference {
			if o.allBlocks++; math.Abs(s.Z) > 1.96 {
				o.blocks++
			}
		}
		if o.allRuns++; least <= study.Level {
			o.runs++
		}
	}
}

func (o outside) String() string {
	return fmt.Sprintf("%.1f%% of blocks, %.0f of %.0f runs", 100*o.blocks/o.allBlocks, o.runs, o.allRuns)
}

func TestTrialsOfAReference(t *testing.T) {
	const folds = 4
	plan, lead := sites.DefaultPlan(), abideSite(t, "NYU")
	plan.Reference, plan.Patterns = "group:control", "none"
	var heldOut outside
	for fold := range folds {
		p := protocolOf(t, read(t, controls(lead, func(control int) bool { return control%folds != fold }), cohort.Options{}), plan)
		heldOut.add(heldAgainst(t, p, read(t, controls(lead, func(control int) bool { return control%folds == fold }), cohort.Options{}), nil))
	}
	t.Logf("NYU, held out: %v", heldOut)
	if share := heldOut.blocks / heldOut.allBlocks; share < 0.03 || share > 0.08 {
		t.Error("want 3 to 8%")
	}
	p := protocolOf(t, read(t, lead, cohort.Options{}), plan)
	for _, name := range abide[1:] {
		var with, without outside
		c := read(t, controls(abideSite(t, name), func(int) bool { return true }), cohort.Options{})
		with.add(heldAgainst(t, p, c, nil))
		without.add(heldAgainst(t, p, c, map[string]string{"local_controls": "ignore"}))
		t.Logf("%s: %v; with local controls %v", name, without, with)
	}
}

func TestTrialsOfACarriedModel(t *testing.T) {
	const late = 3 // frames
	files := load(t, "cohorts/multitask")
	runs := must(fs.Glob(files, "*.npy"))(t)
	// The rule on shared patterns was made with the first four splits in view. The others are random.
	orders := [][]int{{0, 1, 2, 3, 4}, {5, 6, 7, 8, 9}, {0, 2, 4, 6, 8}, {1, 3, 5, 7, 9}}
	for rng := rand.New(rand.NewPCG(testkit.Seed(), 2)); len(orders) < 12; {
		orders = append(orders, rng.Perm(len(runs))[:5])
	}
	var shares []float64
	for split, leads := range orders {
		halves := map[bool]fstest.MapFS{true: {}, false: {"events.tsv": files["events.tsv"]}}
		for run, name := range runs {
			halves[slices.Contains(leads, run)][name] = files[name]
		}
		lead, plan := read(t, halves[true], cohort.Options{TR: 1.5}), sites.DefaultPlan()
		p := protocolOf(t, lead, plan)
		if p.Patterns == nil {
			t.Logf("split %d has no patterns that pass both checks, so four are asked for", split)
			plan.Patterns = "4"
			p = protocolOf(t, lead, plan)
		}
		if p.Patterns == nil {
			t.Logf("split %d has no patterns that its subjects share", split)
			continue
		}
		r := heldAgainst(t, p, read(t, halves[false], cohort.Options{TR: 1.5}), nil)
		counts, all, right := map[int]map[string]int{}, 0, 0
		for _, run := range r.Runs {
			for _, visit := range run.Own.Visits {
				if counts[visit.Pattern] == nil {
					counts[visit.Pattern] = map[string]int{}
				}
				for frame := visit.First; frame <= visit.Last; frame++ {
					at := float64(frame-1-late) * r.TR
					for _, e := range r.Events {
						if e.Onset <= at && at < e.Onset+e.Duration && e.Duration > 30 { // which leaves the instructions out
							counts[visit.Pattern][e.Condition]++
							all++
						}
					}
				}
			}
		}
		for _, byCondition := range counts {
			most := 0
			for _, count := range byCondition {
				most = max(most, count)
			}
			right += most
		}
		t.Logf("split %d: %d patterns in %d components label %.3f of the others' frames rightly", split, len(p.Patterns.Moments), len(p.Patterns.Components), float64(right)/float64(all))
		shares = append(shares, float64(right)/float64(all))
	}
	if mean := stat.Mean(shares, nil); mean < 0.8 {
		t.Errorf("the mean is %.3f, and should be at least 0.8", mean)
	}
}
