package cohort

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"brainstates/internal/testkit"
)

const six = "a b c d e f"

func expectNotice(t *testing.T, c *Cohort, level Level, says string) {
	t.Helper()
	if !hasNotice(c, level, says) {
		t.Errorf("no %s says %q: %v", level, says, c.Notices())
	}
}

// analysed returns a node of a run as it is analysed.
func analysed(t *testing.T, run Run, node string) []float64 {
	var out strings.Builder
	if err := run.WriteAnalysedTSV(&out); err != nil {
		t.Fatal(err)
	}
	return testkit.ColumnOf(t, out.String(), node)
}

func TestBadParcelsGoFromAllRunsBeforeCleaning(t *testing.T) {
	texts := files{}
	for i, bad := range []float64{math.NaN(), 0, 7} {
		texts[fmt.Sprint(i, ".tsv")] = tsv(six, edited(bold(uint64(i), 60, 6, 0.5), func(_ int, row []float64) { row[i] = bad }))
	}
	c := read(t, Options{TR: 2, Cleaning: Cleaning{Detrend: true, HighPass: 0.01}}, texts)
	same(t, "nodes", c.Nodes(), "[d e f]")
	expectNotice(t, c, Warning, `1.tsv: 1 node constant, and left out of every run: "b"`)
	if values := analysed(t, c.Runs()[0], "d"); math.IsNaN(stat.Mean(values, nil)) {
		t.Errorf("the bad parcel spoils the others: %v", values)
	}
}

func TestParcelsAreMatchedByName(t *testing.T) {
	values := bold(1, 40, 6, 0.5)
	c := read(t, Options{}, files{"1.tsv": tsv(six, values), "2.tsv": tsv("f e d c b a", values), "3.tsv": tsv("g a b d e", bold(2, 40, 5, 0.5)), "4.tsv": tsv("", bold(3, 40, 5, 0.5)), "5.tsv": tsv(six, bold(4, 40, 6, 0.5))})
	same(t, "nodes", c.Nodes(), "[a b d e]")
	same(t, "node a of the reversed run", analysed(t, c.Runs()[1], "a"), turned(values)[5])
	expectNotice(t, c, Warning, `3.tsv: 2 nodes missing, and left out of every run: "c" and "f"`)
	expectNotice(t, c, Error, "4.tsv: It has 5 nodes, and 1.tsv has 6, with no names")
}

func TestClearSmoothnessOverrulesShape(t *testing.T) {
	for _, size := range [][2]int{{187, 200}, {100, 100}, {300, 12}, {40, 400}} {
		for _, smooth := range []float64{0.6, 0.9} {
			values := edited(bold(1, size[0], size[1], smooth), func(_ int, row []float64) { row[2] += 10_000 })
			expectValues(t, fmt.Sprint(size, smooth), read(t, Options{}, files{"a.txt": tsv("", values), "b.txt": tsv("", turned(values))}), values, values)
		}
	}
	white, smooth := bold(1, 50, 50, 0), bold(2, 50, 50, 0.7)
	expectNotice(t, read(t, Options{}, files{"a.txt": tsv("", white)}), Warning, "does not settle whether rows are frames")
	expectValues(t, "like the others", read(t, Options{}, files{"a.txt": tsv("", turned(white)), "b.txt": tsv("", turned(smooth))}), white, smooth)
}

func TestSortedCommunitiesAreNotTakenForTime(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		size, groups, frames := rapid.IntRange(2, 60).Draw(r, "size"), rapid.IntRange(2, 12).Draw(r, "communities"), rapid.IntRange(100, 250).Draw(r, "frames")
		seed, own := rapid.Uint64().Draw(r, "seed"), rapid.Float64Range(0.2, 1).Draw(r, "noise")
		rng := newRand(seed)
		values := edited(slices.Repeat([][]float64{make([]float64, size*groups)}, frames), func(_ int, row []float64) {
			for group := range slices.Chunk(row, size) {
				shared := rng.NormFloat64()
				for i := range group {
					group[i] = shared + own*rng.NormFloat64()
				}
			}
		})
		if run := read(t, Options{}, files{"a.npy": npyOf(slices.Concat(values...), frames, size*groups)}).Runs()[0]; !strings.Contains(run.Reading(), "frames in rows") {
			r.Fatal(run.Reading())
		}
	})
}

func TestCensoredFramesKeepTheirNumbers(t *testing.T) {
	values, gone := bold(1, 60, 6, 0.5), []int{1, 20, 21, 60}
	var cut [][]float64
	outliers, keep, motion := "framewise_displacement\n", "", "framewise_displacement\n"
	blanked := edited(values, func(frame int, row []float64) {
		if slices.Contains(gone, frame) {
			blank(row)
			outliers, keep, motion = outliers+"1.0\n", keep+"0\n", motion+"0.9\n"
		} else {
			cut, outliers, keep, motion = append(cut, row), outliers+"0.0\n", keep+"1\n", motion+"0.1\n"
		}
	})
	for name, texts := range map[string]files{
		"n/a":       {"sub-1_timeseries.tsv": tsv(six, blanked)},
		"zeros":     {"sub-1_timeseries.tsv": with(tsv(six, blanked), "n/a", "0")},
		"cut out":   {"sub-1_timeseries.tsv": tsv(six, cut), "sub-1_outliers.tsv": outliers},
		"listed":    {"sub-1_timeseries.tsv": tsv(six, values), "sub-1_outliers.tsv": outliers},
		"AFNI":      {"run.1D": tsv(six, values), "motion_censor.1D": keep},
		"by motion": {"sub-1_timeseries.tsv": tsv(six, values), "sub-1_motion.tsv": motion},
	} {
		var options Options
		if name == "by motion" {
			options.Cleaning = Cleaning{MaxMotion: 0.5, DropFirst: 1}
		}
		c := read(t, options, texts)
		if len(c.Runs()) != 1 {
			t.Fatalf("%s: %v", name, c.Notices())
		}
		same(t, name, c.Runs()[0].CensoredFrames(), gone)
		same(t, name, analysed(t, c.Runs()[0], "b"), turned(blanked)[1])
	}
	expectNotice(t, read(t, Options{}, files{"a.tsv": tsv(six, values[2:]), "outliers.tsv": outliers}), Error, "It has 58 frames, and outliers.tsv has 60 rows, of which 56 are kept")
	expectNotice(t, read(t, Options{}, files{"a.tsv": tsv(six, values), "outliers.txt": "4\n17\n"}), Error, "A list of frames does not say")
	expectNotice(t, read(t, Options{Cleaning: Cleaning{MaxMotion: 0.05}}, files{"a.tsv": tsv(six, values), "motion.tsv": motion}), Error, "All its 60 frames are censored")
}

func TestConfounds(t *testing.T) {
	nuisance := edited(bold(9, 81, 3, 0.5), func(frame int, row []float64) {
		if row[2] = math.Abs(row[2]); frame == 1 {
			row[2] = math.NaN()
		}
	})
	run := tsv(six, edited(bold(1, 80, 6, 0.5), func(frame int, row []float64) { row[0] += 9 * nuisance[frame-1][0] }))
	const header = "white_matter csf framewise_displacement"
	texts := files{"sub-1_timeseries.tsv": run, "sub-1_desc-confounds_timeseries.tsv": tsv(header, nuisance[:80])}
	regress := Options{Cleaning: Cleaning{Regress: []string{"wm-csf"}}}
	c := read(t, regress, texts)
	expectNotice(t, c, Info, "Its first row has n/a")
	if r := stat.Correlation(analysed(t, c.Runs()[0], "a"), turned(nuisance[:80])[0], nil); math.Abs(r) > 1e-9 {
		t.Errorf("the confound still correlates %v", r)
	}
	expectNotice(t, read(t, Options{Cleaning: Cleaning{Regress: []string{"36p"}}}, texts), Error, "needs the confound trans_x")
	expectNotice(t, read(t, Options{Cleaning: Cleaning{LowPass: 0.1}}, texts), Error, "its TR is not known")
	expectNotice(t, read(t, Options{TR: 2, Cleaning: Cleaning{LowPass: 0.3}}, texts), Error, "It cannot be cleaned")

	texts["sub-1_desc-confounds_timeseries.tsv"] = tsv(header, nuisance)
	expectNotice(t, read(t, regress, texts), Error, "It has 80 frames, and its confounds in sub-1_desc-confounds_timeseries.tsv have 81 rows")
	expectNotice(t, read(t, Options{}, texts), Warning, "It has 81 rows, and sub-1_timeseries.tsv has 80 frames")

	own := files{"a.tsv": with(run, "a\t", "GlobSig\t")}
	c = read(t, Options{Cleaning: Cleaning{Regress: []string{"global"}}, Exclude: []string{"c", "6"}}, own)
	if r := stat.Correlation(analysed(t, c.Runs()[0], "b"), nodesOf(t, c.Runs()[0])[0], nil); math.Abs(r) > 1e-9 || fmt.Sprint(c.Nodes()) != "[b d e]" {
		t.Errorf("the nodes are %v, and the run's own global signal correlates %v", c.Nodes(), r)
	}
	same(t, "kept", read(t, Options{KeepNuisance: true}, own).Nodes()[0], "GlobSig")
}

func TestOddities(t *testing.T) {
	values := bold(1, 100, 6, 0.6)
	for says, rows := range map[string][][]float64{
		"Most nodes jump at frame 71": edited(values, func(frame int, row []float64) {
			for i := range row {
				row[i] += float64(frame / 71 * 20 * (i - 7))
			}
		}),
		"Most nodes jump at frame 101": slices.Concat(values, edited(bold(2, 100, 6, 0.6), func(frame int, row []float64) { floats.AddConst(12*math.Pow(0.8, float64(frame)), row) })),
		"far out in the first 2 frames": edited(values, func(frame int, row []float64) {
			for i := range row {
				row[i] += float64(max(3-frame, 0) * 30)
			}
		}),
		`"e" repeats "b"`:                edited(values, func(_ int, row []float64) { row[4] = row[1] }),
		"counts frames and starts again": edited(values, func(frame int, row []float64) { row[0] = float64((frame - 1) % 50) }),
		`missing, the first at frame 9, node 2 ("b")`: edited(values, func(frame int, row []float64) {
			if frame == 9 {
				blank(row[1:2])
			}
		}),
	} {
		expectNotice(t, read(t, Options{}, files{"a.tsv": tsv(six, rows)}), Warning, says)
	}
	if c := read(t, Options{}, files{"a.tsv": tsv(six, values)}); len(c.Notices()) > 0 {
		t.Errorf("a plain run gets %v", c.Notices())
	}
}

func TestTimingNotices(t *testing.T) {
	const events = "onset\tduration\ttrial_type\n10\t20\tgo\n50\t20\tstop\n"
	runs := func(more files) files {
		more["sub-1_task-a_timeseries.tsv"], more["sub-2_task-a_timeseries.tsv"] = tsv(six, bold(1, 40, 6, 0.5)), tsv(six, bold(2, 40, 6, 0.5))
		return more
	}
	for says, texts := range map[string]files{
		"after the runs end at 40.0 s":         {"task-a_events.tsv": events, "task-a_bold.json": `{"RepetitionTime": 1}`},
		"in number or order":                   {"sub-1_events.tsv": events, "sub-2_events.tsv": with(events, "go", "stop", "stop", "go")},
		"by up to 800 s":                       {"sub-1_events.tsv": events, "sub-2_events.tsv": with(events, "10", "810", "50", "850")},
		"If that is milliseconds, give 2":      {"task-a_bold.json": `{"RepetitionTime": 2000}`},
		"differs from the 1 seconds":           {"task-a_bold.json": `{"RepetitionTime": 1}`, "sub-2_task-a_bold.json": `{"RepetitionTime": 2}`},
		"sub-2_task-a_timeseries.tsv: No even": {"sub-1_events.tsv": events},
	} {
		expectNotice(t, read(t, Options{}, runs(texts)), Warning, says)
	}
	expectNotice(t, read(t, Options{TR: 2000}, runs(files{})), Warning, "give 2.")
	c := read(t, Options{TR: 3}, runs(files{"task-a_bold.json": `{"RepetitionTime": 1}`}))
	expectNotice(t, c, Warning, "the 3 that you gave is used")
	same(t, "TRs", []float64{c.TR(), c.WithTR(0).TR(), read(t, Options{}, runs(files{})).TR()}, "[3 1 0]")

	c = read(t, Options{}, runs(files{"EVs/go.txt": "10 20 1\n", "EVs/stop.txt": "50\t20\t1\n", "EVs/errors.txt": "12 2 1\n55 2 1\n", "EVs/misses.txt": "", "EVs/Sync.txt": "30.2"}))
	if same(t, "FSL timing", c.Events(), "[{10 20 go map[weight:1]} {50 20 stop map[weight:1]}]"); hasNotice(c, Error, "") {
		t.Error(c.Notices())
	}
}

func TestDerivativesSortThemselvesOut(t *testing.T) {
	texts := files{"xcp/dataset_description.json": "{}", "xcp/task-wm_bold.json": `{"RepetitionTime": 0.8}`, "xcp/sub-1.html": "<p>"}
	for sub := 1; sub <= 2; sub++ {
		for task, frames := range map[string]int{"wm": 40, "rest": 50} {
			for run := 1; run <= 2; run++ {
				stem := fmt.Sprintf("xcp/sub-%d/ses-%d0/func/sub-%[1]d_ses-%[2]d0_task-%s_run-%d_", sub, sub, task, run)
				texts[stem+"motion.tsv"] = "framewise_displacement\n" + strings.Repeat(fmt.Sprintf("0.%d%d\n", sub, run), frames)
				texts[stem+"events.tsv"] = "onset\tduration\ttrial_type\n5\t5\t" + task + "\n"
				texts[stem+"desc-denoised_bold.nii.gz"] = "not read"
				for atlas, nodes := range map[string]int{"Gordon": 8, "Tian": 6} {
					seed := uint64(sub*1000 + run*100 + frames + nodes)
					texts[stem+"seg-"+atlas+"_stat-mean_timeseries.tsv"] = tsv("", bold(seed, frames, nodes, 0.6))
					texts[stem+"seg-"+atlas+"_stat-pearsoncorrelation_relmat.tsv"] = "1 .2 .3\n.2 1 .4\n.3 .4 1\n"
				}
			}
		}
	}
	texts["xcp/atlases/seg-Tian_dseg.tsv"] = "index\tlabel\n1\tu\n2\tv\n3\tw\n4\tx\n5\ty\n6\tz\n"
	c := read(t, Options{}, texts)
	same(t, "selections", c.Selections(), "[{task [rest wm] rest false} {seg [Gordon Tian] Gordon false}]")
	expectNotice(t, c, Warning, "only rest is read")

	for _, texts := range []files{texts, {"all.zip": zipped(texts)}} {
		c = read(t, Options{Select: map[string]string{"task": "wm", "seg": "Tian"}}, texts)
		var got []string
		for _, run := range c.Runs() {
			got = append(got, fmt.Sprint(run.Subject(), " ", run.Frames(), " ", run.Motion()[1]))
		}
		same(t, "runs", got, "[sub-1 40 0.11 sub-1 40 0.12 sub-2 40 0.21 sub-2 40 0.22]")
		same(t, "side files", []any{c.Nodes(), c.TR(), c.Events()}, "[[u v w x y z] 0.8 [{5 5 wm map[]}]]")
		if expectNotice(t, c, Info, "is not named as one"); hasNotice(c, Error, "") || hasNotice(c, Warning, "") {
			t.Error(c.Notices())
		}
	}
	expectNotice(t, read(t, Options{Select: map[string]string{"task": "motor"}}, texts), Warning, "No run has task-motor")
}

func TestSideFilesPairByNumberOrFolder(t *testing.T) {
	motion := func(size string) string { return "FD\n" + strings.Repeat(size+"\n", 39) }
	run := func(seed uint64) string { return tsv(six, bold(seed, 40, 6, 0.5)) }
	for want, texts := range map[string]files{
		"[0.1 0.2]": {"ts_s01_aal90.txt": run(1), "ts_s02_aal90.txt": run(2), "fd/s1.txt": motion("0.1"), "fd/s2.txt": motion("0.2")},
		"[0.3 0.4]": {"ann/ts.txt": run(1), "bob/ts.txt": run(2), "ann/mc/fd.txt": motion("0.3"), "bob/mc/fd.txt": motion("0.4")},
		"[0.5 0]":   {"s1.txt": run(1), "s2.txt": run(2), "s1_fd.txt": motion("0.5"), "s3_fd.txt": motion("0.6")},
		"[0 0]":     {"ann.txt": run(1), "bob.txt": run(2), "fd.txt": motion("0.7")},
	} {
		var got []float64
		for _, run := range read(t, Options{}, texts).Runs() {
			got = append(got, append(run.Motion(), 0, 0)[1])
		}
		same(t, "motion", got, want)
	}
}

func TestAFileGivenTwiceIsReadOnce(t *testing.T) {
	c, err := Read(t.Context(), mapFS(files{"x/a.tsv": named}), []string{"x", "x/a.tsv"}, Options{})
	if expectNotice(t, c, Info, "given twice"); err != nil || len(c.Runs()) != 1 {
		t.Error(err, c.Runs())
	}
}

func TestNodesThatCountFromZeroAndFromOneAreNotMatched(t *testing.T) {
	c := read(t, Options{}, files{"a.tsv": tsv("ROI_1 ROI_2 ROI_3 ROI_4", bold(1, 40, 4, 0.5)), "b.tsv": tsv("ROI_0 ROI_1 ROI_2 ROI_3", bold(2, 40, 4, 0.5))})
	expectNotice(t, c, Error, "it is unclear which is which")
}
