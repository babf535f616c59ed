package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"brainstates/core/study"
	"brainstates/internal/testkit"
)

func inImages(t *testing.T) {
	t.Chdir(t.TempDir())
	rng := rand.New(rand.NewPCG(1, 1))
	files := map[string]string{"atlases/cubes.nii": testkit.PaintedAtlas(5).Plain(), "atlases/cubes.txt": "1 A\n2 B\n3 C\n4 D\n5 <E>\n", "centres.tsv": testkit.PaintedCentres(5)}
	for subject := range 3 {
		rows := make([][]float64, 60)
		for i := range 5 * len(rows) {
			rows[i/5] = append(rows[i/5], rng.NormFloat64())
		}
		files[fmt.Sprintf("in/sub-%d_task-a_bold.nii", subject+1)] = testkit.Painted(rows).Plain()
	}
	succeed(t, os.Mkdir("in", 0o777))
	succeed(t, os.Mkdir("atlases", 0o777))
	for name, text := range files {
		succeed(t, os.WriteFile(name, []byte(text), 0o666))
	}
}

func TestSavedSeriesGiveTheResultOfTheirImages(t *testing.T) {
	inImages(t)
	call(t, 0, "run in --atlas atlases/cubes.nii --out images")
	call(t, 0, "inspect in --atlas atlases/cubes.nii --series series")
	if _, log := call(t, 0, "run series --out again"); strings.Contains(log, "warning: nodes.tsv") {
		t.Error(log)
	}
	var first, second study.Result
	succeed(t, json.Unmarshal([]byte(contents(t, "images/result.json")), &first))
	succeed(t, json.Unmarshal([]byte(contents(t, "again/result.json")), &second))
	for _, r := range []study.Result{first, second} {
		if r.TR != 2 || fmt.Sprint(r.Nodes, r.Coordinates[4]) != "[A B C D <E>] [0 0 -8]" || r.Runs[2].Subject != "sub-3" {
			t.Error(r.TR, r.Nodes, r.Coordinates, r.Runs[2].Name)
		}
	}
	if second.Runs[0].Name != "sub-1_task-a_timeseries.tsv" || contents(t, "images/tables/edges.tsv") != contents(t, "again/tables/edges.tsv") {
		t.Error("the states differ")
	}
	if report := contents(t, "images/report.html"); !strings.Contains(report, "the mean of the voxels in a region of a label atlas") || second.Extraction != nil {
		t.Error("the methods do not tell of the extraction")
	}
}

func TestFlagsOfImages(t *testing.T) {
	inImages(t)
	if out, _ := call(t, 0, "inspect --json in --spheres centres.tsv --radius 4"); !strings.Contains(out, `"voxels": 7`) || !strings.Contains(out, "first eigenvariate") {
		t.Error(out)
	}
	if out, _ := call(t, 0, "inspect in --peaks atlases/cubes.nii --peak-threshold 2 --peak-distance 15 --peak-count 3"); !strings.Contains(out, "3 nodes in use") {
		t.Error(out)
	}
	for line, says := range map[string]string{
		"inspect in": "--spheres paper", "run in --out o": "--atlas FILE", "inspect in --spheres paper": "Check on the slices",
		"inspect in --spheres paper --atlas atlases/cubes.nii": "only one of", "inspect in --spheres centres.tsv --radius 0": "other than 0",
		"inspect in --spheres centres.tsv --summary median": "Choose mean or eigenvariate", "inspect in --atlas centres.tsv": "must be a NIfTI image",
		"inspect in --spheres centres.tsv --series in": "It is not empty", "inspect atlases/cubes.nii --spheres centres.tsv": "single volume",
	} {
		if _, log := call(t, 2, line); !strings.Contains(log, says) {
			t.Errorf("%s: %s", line, log)
		}
	}
}
