package cohort

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"brainstates/internal/testkit"
)

var (
	paintedRows  = bold(1, 30, 4, 0.5)
	paintedRun   = testkit.Painted(paintedRows).Plain()
	paintedAtlas = testkit.PaintedAtlas(4).Plain()
	cubes        = testkit.PaintedCentres(4)
)

func patched(text string, at int, with string) string { return text[:at] + with + text[at+len(with):] }

func altered(change func(*testkit.Image)) string {
	m := testkit.Painted(paintedRows)
	change(&m)
	return m.Plain()
}

func volume(value func(x, y, z int) float64) string {
	m := testkit.PaintedAtlas(4)
	m.Value = func(x, y, z, _ int) float64 { return value(x, y, z) }
	return m.Plain()
}

func TestAnImageIsReadAlikeHoweverItIsPacked(t *testing.T) {
	want := dump(t, onlyRun(t, read(t, Options{}, files{"a.nii": paintedRun, "atlas.nii": paintedAtlas})))
	for name, texts := range map[string]files{
		"gzip":           {"a.nii.gz": gzipped(paintedRun), "atlas.nii.gz": gzipped(paintedAtlas)},
		"gzip in parts":  {"a.nii.gz": gzipped(paintedRun[:999]) + gzipped(paintedRun[999:]), "atlas.nii": paintedAtlas},
		"misnamed":       {"a.NII": gzipped(paintedRun), "atlas.nii.gz": paintedAtlas},
		"zip":            {"all.zip": zipped(files{"d/a.nii.gz": gzipped(paintedRun), "atlas.nii": paintedAtlas})},
		"with a mask":    {"a.nii": paintedRun, "atlas.nii": paintedAtlas, "mask.nii": volume(func(int, int, int) float64 { return 1 })},
		"with a scan":    {"a.nii": paintedRun, "atlas.nii": paintedAtlas, "t1.nii": volume(func(x, y, z int) float64 { return float64((x + 3*y + z) % 7) })},
		"with no offset": {"a.nii": patched(paintedRun, 108, "\x00\x00\x00\x00"), "atlas.nii": paintedAtlas},
	} {
		if c := read(t, Options{}, texts); dump(t, onlyRun(t, c)) != want || !hasNotice(c, Info, "the only atlas") || len(c.Inputs()[0].SHA256) != 64 {
			t.Errorf("%s: %v", name, c.Notices())
		}
	}
}

func TestWhatIsSaidOfImages(t *testing.T) {
	packed, spheres := gzipped(paintedRun), Regions{Spheres: "cubes.tsv"}
	for name, c := range map[string]struct {
		texts   files
		regions Regions
		runs    int
		level   Level
		says    string
	}{
		"cut short":       {files{"a.nii": paintedRun[:5000]}, spheres, 0, Error, "a.nii: It is damaged: its header promises 138240 bytes"},
		"cut in gzip":     {files{"a.nii": packed[:len(packed)/2]}, spheres, 0, Error, "of the 30 that its header promises"},
		"cut at the end":  {files{"a.nii": packed[:len(packed)-3]}, spheres, 0, Error, "last bytes are missing"},
		"a changed byte":  {files{"a.nii": patched(packed, len(packed)-6, "no")}, spheres, 0, Error, "It is damaged"},
		"a huge shape":    {files{"a.nii": gzipped(patched(paintedRun, 42, "\xff\x7f\xff\x7f\xff\x7f"))}, spheres, 0, Error, "too short to hold them"},
		"a small shape":   {files{"a.nii": patched(paintedRun, 42, "\x0b")}, spheres, 0, Error, "more values than its header says"},
		"no image":        {files{"a.nii": named}, spheres, 0, Error, "does not begin as a NIfTI file"},
		"five axes":       {files{"a.nii": patched(patched(paintedRun, 40, "\x05"), 48, "\x0f\x00\x02")}, spheres, 0, Error, "more than four dimensions"},
		"no orientation":  {files{"a.nii": patched(paintedRun, 254, "\x00")}, spheres, 0, Error, "which side is left"},
		"no size":         {files{"a.nii": altered(func(m *testkit.Image) { m.Size = 0 })}, spheres, 0, Error, "gives its voxels no size"},
		"two sides":       {files{"a.nii": patched(patched(paintedRun, 252, "\x01"), 79, "\xbf")}, spheres, 1, Warning, "disagree on which side is left"},
		"one volume":      {files{"a.nii": paintedAtlas}, spheres, 0, Error, "a.nii: It is a single volume"},
		"one among runs":  {files{"b_bold.nii": paintedAtlas}, spheres, 1, Error, "b_bold.nii: It is a single volume"},
		"elsewhere":       {files{"a.nii": altered(func(m *testkit.Image) { m.Origin[0] = 200 })}, spheres, 0, Error, "does not overlap any of the regions"},
		"an empty region": {files{"cubes.tsv": cubes + "far\t70\t0\t0\n"}, spheres, 1, Warning, `1 region empty, and left out: "far"`},
		"off the brain":   {files{"cubes.tsv": cubes + "edge\t-8\t-8\t0\n"}, spheres, 1, Warning, `1 region less than half covered by signal: "edge"`},
		"overlap":         {nil, Regions{Spheres: "cubes.tsv", Radius: 9}, 1, Warning, `Spheres overlap in 3 pairs, such as "cube A" and "cube B"`},
		"another TR":      {files{"a.json": `{"RepetitionTime": 0.8}`}, spheres, 1, Warning, "header gives a TR of 2 seconds and its sidecar 0.8, which is used"},
		"its own space":   {files{"a.nii": "", "sub-1_space-T1w_bold.nii": paintedRun}, spheres, 1, Warning, "another space than MNI"},
		"no regions":      {files{"cubes.tsv": ""}, Regions{}, 0, Warning, "a.nii: An image needs regions"},
		"two atlases":     {files{"x.nii": paintedAtlas, "y.nii": paintedAtlas}, Regions{}, 0, Warning, "An image needs regions"},
		"an only table":   {nil, Regions{}, 1, Info, "cubes.tsv: It was taken for the regions, as the centres of spheres of 6 mm"},
		"beside series":   {files{"b.tsv": tsv("", paintedRows)}, Regions{}, 1, Info, "a.nii: Skipped. Images are not read beside time series"},
		"no table":        {files{"cubes.tsv": "a\tb\n1\t2\n3\t5\n"}, spheres, 0, Error, "cubes.tsv: It places no spheres"},
		"a lost file":     {nil, Regions{Atlas: "gone.nii"}, 0, Error, "is not among the files"},
		"a map as atlas":  {files{"z.nii": volume(func(x, _, _ int) float64 { return float64(x) / 4 })}, Regions{Atlas: "z.nii"}, 0, Error, "It has the value 0.25"},
		"a run as atlas":  {files{"z.nii": paintedRun}, Regions{Atlas: "z.nii"}, 0, Error, "It has 30 volumes"},
		"text as atlas":   {nil, Regions{Atlas: "cubes.tsv"}, 0, Error, "must be a NIfTI image"},
		"a flat map":      {files{"z.nii": paintedAtlas}, Regions{Peaks: "z.nii", Threshold: 2}, 1, Warning, "of its peaks, as a mask"},
		"radii":           {files{"cubes.tsv": "x y z radius\n-16 -16 -8 4\n0 -16 -8 9\n"}, spheres, 1, Warning, "radii is not used: all spheres have 6 mm"},
		"not normalised":  {files{"a.nii": patched(paintedRun, 254, "\x01")}, spheres, 1, Warning, "in the scanner’s space"},
		"SPM's stages":    {files{"a.nii": "", "fun.nii": paintedRun, "rfun.nii": paintedRun, "swrfun.nii": paintedRun}, spheres, 1, Info, "fun.nii and rfun.nii: Skipped. It is named as an earlier stage"},
		"other stages":    {files{"a_mcf.nii": paintedRun}, spheres, 2, Warning, "as two stages of one run are"},
		"FSL's residuals": {files{"stats/res4d.nii.gz": paintedRun}, spheres, 1, Info, "not named as a functional run"},
		"beside _bold":    {files{"a.nii": "", "sub-1_bold.nii": paintedRun, "sub-1_variance.nii": paintedRun, "sub-1_atlas-X_timeseries.tsv": named}, spheres, 1, Info, "images are read in its place"},
		"HCP's motion":    {files{"Movement_RelativeRMS.txt": tsv("", bold(1, 30, 1, 0.5)), "Movement_AbsoluteRMS.txt": tsv("", bold(2, 30, 1, 0.5))}, Regions{}, 1, Info, "taken for the regions"},
		"another's TR":    {files{"b.nii": altered(func(m *testkit.Image) { m.TR = 0 }), "a.json": `{"RepetitionTime": 2}`}, spheres, 2, Warning, "b.nii: Its TR is unknown"},
		"no peak":         {files{"z.nii": paintedAtlas}, Regions{Peaks: "z.nii", Threshold: 9}, 0, Error, "No voxel reaches the threshold of 9: the furthest is 4"},
	} {
		texts := files{"a.nii": paintedRun, "cubes.tsv": cubes}
		maps.Copy(texts, c.texts)
		maps.DeleteFunc(texts, func(_, text string) bool { return text == "" })
		if got := read(t, Options{Regions: c.regions}, texts); len(got.Runs()) != c.runs || !hasNotice(got, c.level, c.says) {
			t.Errorf("%s: %d runs, and %v", name, len(got.Runs()), got.Notices())
		}
	}
}

func TestTablesOfPeaksPlaceSpheres(t *testing.T) {
	for _, table := range []string{
		"Cluster Index\tZ\tx\ty\tz\t\n2\t5.1\t-16\t-16\t-8\n1\t4.2\t0\t-16\t-8\n",
		"X,Y,Z,MNI_X,MNI_Y,MNI_Z\n1,1,1,-16,-16,-8\n5,1,1,0,-16,-8\n",
		"name,x (vox),y (vox),z (vox),x (mm),y (mm),z (mm)\na,1,1,1,-16,-16,-8\nb,5,1,1,0,-16,-8\n",
	} {
		c := read(t, Options{Regions: Regions{Spheres: "s.txt"}}, files{"a.nii": paintedRun, "s.txt": table})
		same(t, table, c.Coordinates(), "[[-16 -16 -8] [0 -16 -8]]")
	}
}

func TestNamesOfAnAtlas(t *testing.T) {
	const right, numbered = "[Left A B C D]", "[label 1 label 2 label 3 label 4]"
	for name, c := range map[string]struct{ file, text, want, warns string }{
		"BIDS":           {"atlas_dseg.tsv", "index\tname\tnetwork\n4\tD\tVisual network\n1\tLeft A\tVisual network\n2\tB\tMotor network\n3\tC\tMotor network\n", right, ""},
		"colours":        {"lut.txt", "# a note\n0 Unknown 0 0 0 0\n1 Left A 4 3 2 0\n2 B 9 3 2 0\n3 C 7 8 1 0\n4 D 8 9 9 0\n", right, ""},
		"pandas":         {"atlas.csv", ",id,label\n0,1,Left A\n1,2,B\n2,3,C\n3,4,D\n", right, ""},
		"R":              {"atlas.txt", "\"id\"\t\"name\"\n\"1\"\t1\t\"Left A\"\n\"2\"\t2\t\"B\"\n\"3\"\t3\t\"C\"\n\"4\"\t4\t\"D\"\n", right, ""},
		"a list":         {"labels.txt", "Left A\nB\nC\nD\n", right, ""},
		"the only table": {"other.tsv", "index\tname\n1\tLeft A\n2\tB\n3\tC\n4\tD\n", right, "not named like the atlas"},
		"a background":   {"labels.txt", "Background\nLeft A\nB\nC\nD\n", right, ""},
		"R, sorted":      {"atlas.csv", "\"\",\"id\",\"name\"\n1,2,B\n2,1,Left A\n3,3,C\n4,4,D\n", right, "column 2 was used"},
		"hex colours":    {"atlas.tsv", "index\tregionName\tcolor\n1\tLeft A\t#00ff1a\n2\tB\t#00ff1b\n3\tC\t#00ff1c\n4\tD\t#00ff1d\n", right, ""},
		"Workbench":      {"atlas.txt", "Left A\n1 9 9 9 255\nB\n2 8 8 8 255\nC\n3 7 7 7 255\nD\n4 6 6 6 255\n", right, ""},
		"numbers within": {"atlas.txt", "1 Crus 1 L\n2 Crus 1 R\n3 C\n4 D\n", "[Crus 1 L Crus 1 R C D]", ""},
		"commas within":  {"atlas.txt", "IFG, pars a\nIFG, pars b\nMTG, anterior\nPole\n", "[IFG, pars a IFG, pars b MTG, anterior Pole]", ""},
		"sides apart":    {"atlas.csv", "id,label,hemisphere\n1,A,L\n2,A,R\n3,B,L\n4,B,R\n", "[A L A R B L B R]", ""},
		"repeats":        {"atlas.tsv", "1\tA\n2\tA\n3\tC\n4\tD\n", "[A (label 1) A (label 2) C D]", ""},
		"from zero":      {"atlas.tsv", "0\tA\n1\tB\n2\tC\n3\tD\n", numbered, "may be off by one"},
		"a short list":   {"labels.txt", "A\nB\nC\n", numbered, "do not match"},
		"a gap":          {"atlas.tsv", "1\tA\n2\tB\n4\tD\n", "[A B label 3 D]", "It lacks 1 label"},
		"a larger atlas": {"other.tsv", "index\tname\n1\tA\n2\tB\n3\tC\n4\tD\n5\tE\n6\tF\n", numbered, "do not match"},
	} {
		got := read(t, Options{}, files{"a.nii": paintedRun, "atlas.nii": paintedAtlas, c.file: c.text})
		if fmt.Sprint(got.Nodes()) != c.want || hasNotice(got, Warning, c.warns) != (c.warns != "") {
			t.Errorf("%s: %v, and %v", name, got.Nodes(), got.Notices())
		}
	}
}

func TestBlankVolumesAreCensoredAndSwayNothing(t *testing.T) {
	for _, summary := range []string{"mean", "eigenvariate"} {
		for _, filling := range []float64{0, math.NaN()} {
			run := onlyRun(t, read(t, Options{Regions: Regions{Summary: summary}}, files{"atlas.nii": paintedAtlas, "a.nii": altered(func(m *testkit.Image) {
				own := m.Value
				m.Value = func(x, y, z, frame int) float64 {
					if frame == 0 || frame == 9 {
						return filling
					}
					return own(x, y, z, frame)
				}
			})}))
			same(t, "censored", run.CensoredFrames(), []int{1, 10})
			got := nodesOf(t, run)[2]
			if step := 10 * (paintedRows[20][2] - paintedRows[5][2]); math.Abs(got[20]-got[5]-step) > 1e-3 {
				t.Errorf("%s: %v", summary, got)
			}
		}
	}
}

func TestAFolderOfPreprocessedImages(t *testing.T) {
	texts := files{"atlas-Cubes_dseg.nii": paintedAtlas, "task-wm_bold.json": `{"RepetitionTime": 2}`}
	for subject := range 2 {
		texts[fmt.Sprintf("sub-%d/anat/sub-%[1]d_desc-preproc_T1w.nii.gz", subject)] = "not read"
		for _, task := range []string{"rest", "wm"} {
			stem := fmt.Sprintf("sub-%d/func/sub-%[1]d_task-%s_", subject, task)
			texts[stem+"desc-confounds_timeseries.tsv"] = tsv("trans_x trans_y trans_z rot_x rot_y rot_z", bold(uint64(subject), 30, 6, 0.5))
			for _, space := range []string{"MNI152NLin6Asym", "T1w"} {
				texts[stem+"space-"+space+"_desc-preproc_bold.nii.gz"] = testkit.Painted(bold(uint64(len(texts)), 30, 4, 0.5)).Plain()
				texts[stem+"space-"+space+"_desc-brain_mask.nii.gz"] = "not read"
			}
		}
	}
	c := read(t, Options{Select: map[string]string{"task": "wm"}, Cleaning: Cleaning{Regress: []string{"motion6"}}}, texts)
	if len(c.Runs()) != 2 || hasNotice(c, Error, "") || c.TR() != 2 || len(c.Selections()) != 2 || c.Coordinates() == nil || len(c.Images().Unused) != 16 {
		t.Fatal(len(c.Runs()), c.Notices(), c.Selections(), c.Images().Unused)
	}
	run := c.Runs()[1]
	same(t, "the run", []any{run.Subject(), run.Files(), len(run.Motion())}, "[sub-1 [sub-1/func/sub-1_task-wm_space-MNI152NLin6Asym_desc-preproc_bold.nii.gz] 30]")
}

func TestImagesJoinSeriesAndTellTheirProgress(t *testing.T) {
	var shares []float64
	c := read(t, Options{Regions: Regions{Spheres: "cubes.tsv"}, Progress: func(done, total int) {
		if total >= 100 { // an image counts for so many files
			shares = append(shares, float64(done)/float64(total))
		}
	}}, files{"a.nii": paintedRun, "cubes.tsv": cubes, "b.tsv": strings.ReplaceAll(tsv("cube_D cube_A cube_B cube_C", bold(2, 30, 4, 0.5)), "_", " ")})
	if len(c.Runs()) != 2 || len(c.Nodes()) != 4 || len(shares) < 20 || !slices.IsSorted(shares) || floats.Max(shares) != 1 {
		t.Error(c.Notices(), shares)
	}
}

func FuzzImages(f *testing.F) {
	small := testkit.Image{Grid: [3]int{3, 2, 2}, Frames: 3, Size: 4, Value: func(x, y, _, frame int) float64 { return float64(x + y*frame) }}
	f.Add(small.Plain(), "1 a\n2 b\n")
	small.Frames = 1
	f.Add(small.Plain(), "x y z\n1 2 3\n")
	f.Fuzz(func(t *testing.T, image, table string) {
		for _, regions := range []Regions{{}, {Atlas: "a.nii", Summary: "eigenvariate"}, {Peaks: "a.nii", Threshold: 1}, {Spheres: "a.txt"}} {
			if c := read(t, Options{Regions: regions}, files{"a.nii": image, "a.txt": table, "b.nii": paintedRun}); len(c.Notices()) == 0 {
				t.Error("nothing was said")
			}
		}
	})
}
