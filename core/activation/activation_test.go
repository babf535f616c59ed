package activation_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/activation"
	"brainstates/core/cohort"
	"brainstates/core/internal/result"
	"brainstates/core/report"
	"brainstates/core/study"
	"brainstates/internal/phantom"
	"brainstates/internal/testkit"
)

var planted = phantom.Task{Grid: [3]int{16, 14, 10}, Spots: [][3]int{{4, 4, 4}, {11, 9, 5}}, Strength: 1.5}

func seeded(trial uint64) *rand.Rand { return rand.New(rand.NewPCG(testkit.Seed(), trial)) }

func file(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }

func try(t testing.TB, files fstest.MapFS, contrast string, change func(*activation.Settings, *cohort.Options)) (*activation.Result, error) {
	settings, options := activation.Defaults(), cohort.Options{}
	if settings.Contrasts = strings.Split(contrast, ";"); change != nil {
		change(&settings, &options)
	}
	images, err := activation.Read(t.Context(), files, []string{"."}, options)
	if err != nil {
		return nil, err
	}
	return images.Run(t.Context(), settings, nil)
}

func find(t testing.TB, files fstest.MapFS, contrast string, change func(*activation.Settings, *cohort.Options)) *activation.Result {
	t.Helper()
	found, err := try(t, files, contrast, change)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func written(t testing.TB, found *activation.Result) map[string]string {
	all := map[string]string{}
	for _, f := range (report.Activation{Result: found}).Files() {
		var out strings.Builder
		if err := f.Write(&out); err != nil {
			t.Fatal(f.Name, err)
		}
		all[f.Name] = out.String()
	}
	return all
}

// miss returns the millimetres from the worst found spot to its nearest node.
func miss(task phantom.Task, nodes []result.Peak) (worst float64) {
	for _, spot := range task.Spots {
		at, nearest := task.Place(spot), math.Inf(1)
		for _, node := range nodes {
			nearest = min(nearest, floats.Distance(at[:], node.At[:], 2))
		}
		worst = max(worst, nearest)
	}
	return worst
}

func TestPlantedActivationsAreFound(t *testing.T) {
	files := planted.Files(seeded(1), 10)
	for _, contrast := range []string{"hard - easy", "hard", "hard - rest"} {
		found := find(t, files, contrast, func(s *activation.Settings, _ *cohort.Options) { s.Smoothing, s.Derivative = 5, contrast == "hard" })
		if worst := miss(planted, found.Nodes); worst > 8 || found.Flips != 1024 {
			t.Errorf("%s: nodes %v, %d flips", contrast, found.Nodes, found.Flips)
		}
	}
	// Either side has as many hard blocks as easy ones.
	for _, c := range find(t, files, "easy - hard;left - right", nil).Contrasts {
		for _, found := range c.Group.Clusters {
			if found.P < 0.002 {
				t.Errorf("%s: %v", c.Text, found)
			}
		}
	}
}

func TestMapsAreReadBackInPlace(t *testing.T) {
	files := planted.Files(seeded(2), 8)
	found := find(t, files, "hard - easy", nil)
	all := written(t, found)
	packed, err := gzip.NewReader(strings.NewReader(all["group_stat-z_statmap.nii.gz"]))
	if err != nil {
		t.Fatal(err)
	}
	if plain, _ := io.ReadAll(packed); !bytes.Equal(plain[280:328], files["sub-01_task-a_bold.nii"].Data[280:328]) {
		t.Error("the affine differs")
	}
	files["peaks.tsv"], files["z.nii.gz"] = file(all["nodes.tsv"]), file(all["thresholded/group_stat-z_statmap.nii.gz"])
	for _, regions := range []cohort.Regions{{Spheres: "peaks.tsv"}, {Peaks: "z.nii.gz"}} {
		c, err := cohort.Read(t.Context(), files, []string{"."}, cohort.Options{Regions: regions})
		if err != nil || len(c.Runs()) != 8 || !slices.Contains(c.Coordinates(), found.Nodes[0].At) {
			t.Fatalf("%v: %v, %v, %v", regions, err, c.Coordinates(), c.Notices())
		}
		if !slices.ContainsFunc(c.Notices(), func(n cohort.Notice) bool { return strings.Contains(n.Message, "circular") }) {
			t.Errorf("%v: %v", regions, c.Notices())
		}
	}
	if !strings.Contains(all["report.html"], "circular") || all["sub-08_stat-z_statmap.nii.gz"] == "" {
		t.Error("the report or a subject's map is incomplete")
	}
}

func TestFewSubjectsAreShownAlone(t *testing.T) {
	strong := planted
	strong.Strength = 3
	for subjects, says := range map[int]string{1: "In this one subject", 3: "too few"} {
		found := find(t, strong.Files(seeded(3), subjects), "hard - easy", nil)
		headline := report.Activation{Result: found}.Findings().Headline
		if !strings.Contains(headline, says) || found.Flips != 0 || len(found.Contrasts[0].Subjects[0].Clusters) < 2 || (len(found.Nodes) > 0) != (subjects == 1) {
			t.Errorf("%s %v", headline, found.Nodes)
		}
		if written(t, found)["thresholded/sub-01_stat-z_statmap.nii.gz"] == "" {
			t.Error("no thresholded map")
		}
	}
}

func TestTwoLikeRunsHalveTheVariance(t *testing.T) {
	files := phantom.Task{Grid: planted.Grid}.Files(seeded(4), 2)
	apart := find(t, files, "hard", nil).Contrasts[0].Subjects
	joined := fstest.MapFS{}
	for name, f := range files {
		joined[strings.NewReplacer("sub-01_task-a", "sub-01_task-a_run-1", "sub-02_task-a", "sub-01_task-a_run-2").Replace(name)] = f
	}
	var got, want []float64
	for v, z := range find(t, joined, "hard", nil).Contrasts[0].Subjects[0].Z {
		got, want = append(got, float64(z)), append(want, float64(apart[0].Z[v]+apart[1].Z[v])/math.Sqrt2)
	}
	if off := floats.Distance(got, want, 2) / floats.Norm(want, 2); off > 0.15 {
		t.Errorf("off by %.2f", off)
	}
}

func TestAMaskAndCensoringAreObeyed(t *testing.T) {
	run := planted.Run(seeded(5))
	mask, spoilt := run, run
	mask.Frames, mask.Value = 1, func(x, _, _, _ int) float64 { return float64(max(8-x, 0)) }
	spoilt.Value = func(x, y, z, frame int) float64 {
		if frame < 3 {
			return 5 * run.Value(x, y, z, frame)
		}
		return run.Value(x, y, z, frame)
	}
	var maps [][]float32
	for _, m := range []testkit.Image{run, spoilt} {
		files := fstest.MapFS{"sub-1_bold.nii": file(m.Plain()), "sub-1_events.tsv": file(phantom.TaskEvents()), "half.nii": file(mask.Plain())}
		found := find(t, files, "hard", func(s *activation.Settings, o *cohort.Options) { s.Mask, o.Cleaning.DropFirst = "half.nii", 3 })
		maps = append(maps, found.Contrasts[0].Subjects[0].Z)
	}
	if len(maps[0]) != 7*12*8 || !slices.Equal(maps[0], maps[1]) {
		t.Errorf("%d voxels, or dropped frames count", len(maps[0]))
	}
}

func TestRefusalsComeBeforeAnyVolumeIsRead(t *testing.T) {
	blank := testkit.Image{Grid: [3]int{4, 4, 4}, Frames: phantom.TaskFrames, Size: 4, TR: 2, Value: func(_, _, _, _ int) float64 { return 0 }}
	moved := blank
	moved.Origin[0] = 2
	const header = "onset\tduration\ttrial_type\n"
	for _, c := range []struct{ contrast, name, content, says string }{
		{"hard - eazy", "", "", `names "eazy", which no event has. The conditions are "easy" and "hard". The column "side" has`},
		{"hard -", "", "", "cannot be read"},
		{"hard - hard", "", "", "the same events on both sides"},
		{"hard - easy", "sub-2_events.tsv", header + "10\t20\thard\n", `sub-2_bold.nii: It has no event "easy"`},
		{"hard - easy", "sub-2_events.tsv", header + "10\t20\thard\n10\t20\teasy\n", "sub-2_bold.nii: Its design cannot estimate"},
		{"hard", "sub-3_bold.nii", blank.Plain(), "sub-3_bold.nii: It has no events"},
		{"hard", "sub-2_bold.nii", moved.Plain(), "another grid"},
		{"hard", "", "", "is blank"}, // which only the volumes tell
	} {
		files := fstest.MapFS{}
		for s := range 2 {
			files[fmt.Sprintf("sub-%d_bold.nii", s+1)], files[fmt.Sprintf("sub-%d_events.tsv", s+1)] = file(blank.Plain()), file(phantom.TaskEvents())
		}
		if c.name != "" {
			files[c.name] = file(c.content)
		}
		if _, err := try(t, files, c.contrast, nil); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: %v, want %s", c.contrast, err, c.says)
		}
	}
}

// boundaries returns the frames of those of a cohort in which the task evokes a response in half of the nodes.
// Its height and delay differ between subjects and nodes, and the noise is autocorrelated.
func boundaries(t *testing.T, rng *rand.Rand, changing bool, regress ...string) (frames []int) {
	const nodes = 12
	files := fstest.MapFS{"events.tsv": file(phantom.TaskEvents())}
	for s := range 20 {
		rows := phantom.Coupled(rng, nodes, changing)
		for frame := 1; frame < len(rows); frame++ {
			floats.AddScaled(rows[frame], 0.3, rows[frame-1])
		}
		for node := range nodes / 2 {
			height := 4 + rng.NormFloat64()
			for frame, v := range phantom.Evoked(4 + 3*rng.Float64()) {
				rows[frame][node] += height * v
			}
		}
		files[fmt.Sprintf("sub-%02d.npy", s)] = file(testkit.Npy(slices.Concat(rows...), len(rows), nodes))
	}
	c, err := cohort.Read(t.Context(), files, []string{"."}, cohort.Options{TR: 2, Cleaning: cohort.Cleaning{Regress: regress}})
	if err != nil || len(c.Runs()) == 0 {
		t.Fatal(err, c.Notices())
	}
	r, err := study.Run(t.Context(), c, study.Defaults(), study.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range r.Boundaries {
		frames = append(frames, b.Frame)
	}
	return frames
}

func TestARegressionThatMakesChangesIsToldOf(t *testing.T) {
	folder := testkit.Data(t, "hcp-wm")
	options := cohort.Options{TR: 0.72, Cleaning: cohort.Cleaning{Regress: []string{"task"}}}
	c, err := cohort.Read(t.Context(), os.DirFS(folder), []string{"runs", "events.tsv"}, options)
	if err != nil {
		t.Fatal(err)
	}
	settings := study.Defaults()
	settings.Until = study.StepBoundaries
	r, err := study.Run(t.Context(), c, settings, study.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, code := range []string{"regression-makes-changes", "response-remains"} {
		if !slices.ContainsFunc(r.Notices, func(n cohort.Notice) bool { return n.Code == code && report.PlaceOf(n) == "finding" }) {
			t.Errorf("%s is not among %v", code, r.Notices)
		}
	}
}

func isMiddle(frame int) bool { return math.Abs(float64(frame-phantom.TaskFrames/2)) <= 2 }

func TestRegressingTheTaskLeavesOnlyConnectivity(t *testing.T) {
	if got := boundaries(t, seeded(6), false); len(got) < 4 {
		t.Errorf("the evoked response gives only %v", got)
	}
	if got := boundaries(t, seeded(6), false, "task"); got != nil {
		t.Errorf("without it there are %v", got)
	}
	if got := boundaries(t, seeded(7), true, "task"); !slices.ContainsFunc(got, isMiddle) {
		t.Errorf("the change is not among %v", got)
	}
}
