package cohort

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"brainstates/internal/testkit"
)

// strays returns files that pipelines and people leave beside a subject's run, by the ends of their names.
func strays(seed uint64, frames, nodes int) files {
	rng := newRand(seed)
	filled := func(rows, columns int, value func(r, c int) float64) [][]float64 {
		return edited(slices.Repeat([][]float64{make([]float64, columns)}, rows), func(r int, row []float64) {
			for c := range row {
				row[c] = value(r-1, c)
			}
		})
	}
	correlations := filled(nodes, nodes, func(r, c int) float64 { return math.Cos(float64(r - c)) })
	streamlines := filled(nodes, nodes, func(r, c int) float64 { return float64((r - c) * (r - c) * (100 + rng.IntN(9))) })
	blocks := func(r, c int) float64 { return float64((r/(5+c) + c) % 2) }
	counts := func(int, int) float64 { return float64(rng.IntN(500)) }
	return files{
		"corr.tsv": tsv("", correlations), "matrix.txt": tsv("", correlations), "R.npy": npyOf(slices.Concat(correlations...), nodes, nodes),
		"000.netcc": tsv("", correlations), "dti.txt": tsv("", streamlines), "W.mat": matFile(matlab("W", streamlines)),
		"design.mat": "/NumWaves\t2\n/NumPoints\t2\n\n/Matrix\n1 0\n0 1\n", "model.txt": tsv("", filled(frames, nodes, blocks)),
		"design_matrix.tsv": tsv("", bold(seed, frames, nodes, 0.9)), "X.xmat.1D": tsv("", bold(seed, frames, 5, 0.9)),
		"func2std.mat": tsv("", bold(seed, 4, 4, 0)), "from-a_to-b_xfm.txt": "#Insight Transform File V1.0\nTransform: Affine\nParameters: 1 0 0\n",
		"physio.tsv.gz": gzipped(tsv("", bold(seed, 900, 3, 0.95))), "breathing.txt": tsv("", bold(seed, 900, 2, 0.95)), "pulse.1D": tsv("", bold(seed, 900, 1, 0.9)),
		"voxels.tsv": tsv("", filled(30, nodes, counts)), "means.tsv": tsv("", bold(seed, 2, nodes, 0)),
		"behaviour.csv": "trial,rt,key\n1,0.5,left\n2,0.7,right\n3,oops\n", "answers.tsv": tsv("speed force", bold(seed, 40, 2, 0)),
		"notes.txt": "The subject fell asleep.\n", "empty.dat": "", "workspace.rds": "\x00\x01", "scan.tar": "\x00", "table.xls": "\xd0\xcf\x11\xe0",
		"Thumbs.db": "\xd0\xcf\x11\xe0", "link.lnk": "\x00\x01",
	}
}

func describe(t testing.TB, c *Cohort) string {
	var all []string
	for _, run := range c.Runs() {
		all = append(all, run.Name(), run.Subject(), dump(t, run))
	}
	return fmt.Sprint(all, c.Nodes(), c.Events(), c.Inputs())
}

func TestStrayFilesChangeNoCohort(t *testing.T) {
	forms := []string{"sub-0%d_task-x_timeseries.tsv", "sub-0%d.tsv", "sub-0%d/ts.txt", "data/ROISignals_%03d.txt", "p%d_rest.1D", "sub-0%d/func/bold.npy"}
	rapid.Check(t, func(r *rapid.T) {
		form, subjects := rapid.SampledFrom(forms).Draw(r, "form"), rapid.IntRange(1, 3).Draw(r, "subjects")
		frames, nodes := rapid.IntRange(40, 80).Draw(r, "frames"), rapid.IntRange(7, 30).Draw(r, "nodes")
		good := files{}
		for s := range subjects {
			values := bold(uint64(s), frames, nodes, 0.6)
			good[fmt.Sprintf(form, s+1)] = tsv("", values)
			if strings.HasSuffix(form, ".npy") {
				good[fmt.Sprintf(form, s+1)] = testkit.Npy(slices.Concat(values...), frames, nodes)
			}
		}
		littered := maps.Clone(good)
		kinds := slices.Sorted(maps.Keys(strays(0, frames, nodes)))
		for _, kind := range rapid.SliceOfN(rapid.SampledFrom(kinds), 1, 6).Draw(r, "strays") {
			place := rapid.SampledFrom([]string{"%.0s", "sub-0%s_", "sub-0%s/", "extra/%s/", "data/s%s_"}).Draw(r, "place")
			for s := range subjects {
				littered[fmt.Sprintf(place, fmt.Sprint(s+1))+kind] = strays(uint64(s+10), frames, nodes)[kind]
			}
		}
		first := fmt.Sprintf(form, 1)
		dot := strings.LastIndexByte(first, '.')
		copies := []string{first + ".bak", first[:dot] + " - Copy" + first[dot:], first[:dot] + " (1)" + first[dot:], "backup/" + first}
		for _, name := range rapid.SliceOfN(rapid.SampledFrom(copies), 0, 2).Draw(r, "copies") {
			littered[name] = good[first]
		}
		c := read(t, Options{}, littered)
		if describe(t, c) != describe(t, read(t, Options{}, good)) || hasNotice(c, Error, "") || len(c.Files()) != len(littered) {
			r.Fatalf("%+v\n%v", c.Files(), c.Notices())
		}
	})
}

func TestADamagedRunIsNoStray(t *testing.T) {
	good := func(seed uint64) string { return tsv("", bold(seed, 60, 12, 0.6)) }
	for kind, text := range map[string]string{
		"a bad cell": good(3) + "1\t2\tx\n", "empty": "", "an error message": "Error: no such file\n", "binary": "\x00\x01\x02",
		"a matrix": strays(1, 60, 12)["corr.tsv"], "other nodes": tsv("", bold(3, 60, 5, 0.6)), "one column": tsv("", bold(3, 60, 1, 0.6)),
		"a pointer": "/annex/objects/SHA256E-s100--0a.tsv\n",
	} {
		c := read(t, Options{}, files{"sub-01.tsv": good(1), "sub-02.tsv": good(2), "sub-03.tsv": text})
		same(t, kind, fmt.Sprint(len(c.Runs()), hasNotice(c, Error, "sub-03.tsv")), "2 true")
	}
	for _, names := range [][3]string{{"ada.tsv", "bob.tsv", "eve.tsv"}, {"control_1.tsv", "control_2.tsv", "patient_1.tsv"}, {"a/ts.tsv", "b/ts.tsv", "c/ts.tsv"}, {"1.tsv", "2.tsv", "3.xls"}} {
		c := read(t, Options{}, files{names[0]: good(1), names[1]: good(2), names[2]: ""})
		expectNotice(t, c, Error, names[2])
	}
	expectNotice(t, read(t, Options{}, files{"sub-01.tsv": good(1), "sub-02.tsv": good(2), "late.tsv": good(3) + "1\t2\n"}), Error, "late.tsv")
}

func TestAnotherAtlasIsSkippedWithAWarning(t *testing.T) {
	c := read(t, Options{}, files{"s1_small.txt": tsv("", bold(1, 60, 10, 0.6)), "s1_large.txt": tsv("", bold(2, 60, 25, 0.6))})
	same(t, "nodes", len(c.Nodes()), 25)
	expectNotice(t, c, Warning, "s1_small.txt: Skipped. It has 10 columns")
}

func TestAStrayCanBeTakenBack(t *testing.T) {
	texts := files{"sub-01.tsv": tsv("", bold(1, 60, 10, 0.6)), "design.tsv": tsv("", bold(2, 60, 10, 0.6))}
	same(t, "runs", len(read(t, Options{}, texts).Runs()), 1)
	same(t, "runs", len(read(t, Options{For: map[string]Choices{"design.tsv": {Kind: "series"}}}, texts).Runs()), 2)
}

func TestStraysAmongFilesOfOneNode(t *testing.T) {
	values, texts := bold(1, 60, 8, 0.6), files{}
	for i, node := range turned(values) {
		texts[fmt.Sprintf("sub-01/roi%d.1D", i+1)] = tsv("", [][]float64{node})
	}
	for _, kind := range []string{"matrix.txt", "design_matrix.tsv", "func2std.mat", "behaviour.csv", "Thumbs.db", "workspace.rds"} {
		texts["sub-01/"+kind] = strays(1, 60, 8)[kind]
	}
	c := read(t, Options{}, texts)
	expectValues(t, "the run", c, values)
	same(t, "an error", hasNotice(c, Error, ""), false)
}
