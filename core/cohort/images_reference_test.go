package cohort

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"brainstates/internal/testkit"
)

func loadJSON(t *testing.T, file string, into any) {
	data, err := os.ReadFile(file)
	if err == nil {
		err = json.Unmarshal(data, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, fsys fs.FS, names ...string) files {
	texts := files{}
	for _, name := range names {
		data, err := fs.ReadFile(fsys, name)
		if err != nil {
			t.Fatal(err)
		}
		texts[name] = string(data)
	}
	return texts
}

func onlyRun(t *testing.T, c *Cohort) Run {
	t.Helper()
	if len(c.Runs()) != 1 || hasNotice(c, Error, "") {
		t.Fatal(len(c.Runs()), c.Notices())
	}
	return c.Runs()[0]
}

func TestSeriesAndPeaksMatchNibabel(t *testing.T) {
	var want struct {
		Centres [][]float64
		Cases   []struct {
			Image, Atlas, Summary string
			Nodes                 [][]float64
		}
		Peaks map[string][][3]float64
	}
	loadJSON(t, "testdata/nibabel.json", &want)
	worst, fsys := 0.0, os.DirFS("testdata")
	for _, c := range want.Cases {
		texts, regions := load(t, fsys, c.Image), Regions{Atlas: c.Atlas, Summary: c.Summary}
		if c.Atlas == "" {
			texts["a.txt"], regions.Spheres = tsv("", want.Centres), "a.txt"
		} else {
			texts[c.Atlas] = load(t, fsys, c.Atlas)[c.Atlas]
		}
		got := slices.Concat(nodesOf(t, onlyRun(t, read(t, Options{Regions: regions}, texts)))...)
		if worst = max(worst, floats.Distance(got, slices.Concat(c.Nodes...), math.Inf(1))); !(worst < 1e-6) {
			t.Fatalf("%s, %+v: it is off by %g", c.Image, regions, worst)
		}
	}
	t.Logf("%d cases differ by at most %.2g", len(want.Cases), worst)
	for _, threshold := range []float64{1.5, -1.5} {
		c := read(t, Options{Regions: Regions{Peaks: "map.nii.gz", Threshold: threshold, Distance: 13, Count: 6}}, load(t, fsys, "plain.nii.gz", "map.nii.gz"))
		same(t, "peaks", fmt.Sprintf("%.5f", c.Images().Centres), fmt.Sprintf("%.5f", want.Peaks[fmt.Sprint(threshold)]))
	}
}

type expectedImage struct {
	Shape       []int
	Affine      [4][4]float64
	Frames      int
	Pixdim4     float64
	CentreVoxel [3]float64 `json:"centre_voxel"`
	CentreFirst []float64  `json:"centre_first"`
	ParcelMeans map[string]struct {
		expected
		Labels []int `json:"labels_present"`
		Voxels int   `json:"first_voxel_count"`
	} `json:"parcel_means"`

	Labels      int
	Names       []string
	FirstLabels []float64 `json:"first_labels"`
	VoxelCounts []int     `json:"first_voxel_counts"`
	Centroid    []float64 `json:"first_centroid_mm"`
	MaxLabel    float64   `json:"max_label"`
}

func TestImagesOfTheManifest(t *testing.T) {
	var manifest []struct {
		Path, Kind string
		Expect     json.RawMessage
	}
	loadJSON(t, testkit.Data(t, "formats/manifest.json"), &manifest)
	fsys, checked := os.DirFS(testkit.Data(t, "formats")), 0
	for _, file := range manifest {
		check := expectImage
		if file.Kind == "atlas" && strings.Contains(file.Path, ".t") {
			check = expectNames
		} else if file.Kind == "atlas" {
			check = expectAtlas
		} else if file.Kind != "image" {
			continue
		}
		checked++
		t.Run(file.Path, func(t *testing.T) {
			var want expectedImage
			if err := json.Unmarshal(file.Expect, &want); err != nil {
				t.Fatal(err)
			}
			check(t, fsys, file.Path, want)
		})
	}
	same(t, "files", checked, 11)
}

func expectImage(t *testing.T, fsys fs.FS, file string, want expectedImage) {
	texts, centre := load(t, fsys, file), make([]float64, 3)
	for axis, row := range want.Affine[:3] {
		centre[axis] = floats.Dot(row[:3], want.CentreVoxel[:]) + row[3]
	}
	texts["centre.tsv"] = tsv("x y z", [][]float64{centre})
	c := read(t, Options{Regions: Regions{Radius: 0.01, Summary: "mean"}}, texts)
	run := onlyRun(t, c)
	near(t, "the centre", nodesOf(t, run)[0], want.CentreFirst)
	if tr, _ := run.TR(); run.Frames() != want.Frames || (want.Pixdim4 < 20 && math.Abs(tr-want.Pixdim4) > 1e-4*tr) || (want.Pixdim4 > 20 && (tr != 0 || !hasNotice(c, Warning, "implausible"))) {
		t.Errorf("%d frames, and a TR of %g", run.Frames(), tr)
	}
	for atlas, means := range want.ParcelMeans {
		c := read(t, Options{}, load(t, fsys, file, "atlas/"+atlas))
		means.TR, means.Names = want.Pixdim4, c.Nodes()[:3]
		expectRuns(t, c, means.expected)
		same(t, "labels", strings.ReplaceAll(fmt.Sprint(c.Nodes()), "label ", ""), means.Labels)
		same(t, "voxels", c.Images().Placements[0].Voxels[slices.Index(c.Images().Names, c.Nodes()[0])], means.Voxels)
	}
}

// expectAtlas lays it on a run of its own grid, with x mirrored.
func expectAtlas(t *testing.T, fsys fs.FS, file string, want expectedImage) {
	texts := load(t, fsys, file)
	texts["run.nii"] = testkit.Image{Grid: [3]int(want.Shape), Frames: 3, Size: 2, Origin: [3]float64{-90, -126, -72}, Value: func(x, _, _, frame int) float64 { return float64(1 + x*frame) }}.Plain()
	c := read(t, Options{}, texts)
	same(t, "regions", len(c.Nodes()), want.Labels)
	same(t, "labels", append(c.Nodes()[:3], c.Nodes()[want.Labels-1]), fmt.Sprintf("[label %g label %g label %g label %g]", want.FirstLabels[0], want.FirstLabels[1], want.FirstLabels[2], want.MaxLabel))
	same(t, "voxels", c.Images().Placements[0].Voxels[:3], want.VoxelCounts)
	near(t, "centroid", c.Coordinates()[0][:], want.Centroid)
	near(t, "mean x", []float64{2*(nodesOf(t, c.Runs()[0])[0][1]-1) - 90}, want.Centroid[:1])
}

func expectNames(t *testing.T, fsys fs.FS, file string, want expectedImage) {
	texts := load(t, fsys, file)
	atlases, _ := fs.Glob(fsys, strings.TrimSuffix(strings.TrimSuffix(file, path.Ext(file)), ".nii")+"*.nii*")
	if atlases = slices.DeleteFunc(atlases, func(name string) bool { return name == file }); len(atlases) == 1 {
		c, err := Read(t.Context(), fsys, atlases, Options{Regions: Regions{Atlas: atlases[0]}})
		if err != nil || hasNotice(c, Warning, "") || slices.ContainsFunc(c.Images().Names, func(name string) bool { return strings.Contains(name, "label") }) {
			t.Fatal(err, c.Notices())
		}
		same(t, "names", c.Images().Names[:3], want.Names)
		return
	}
	rows := bytes.Count([]byte(texts[file]), []byte("\n")) - 1 // its atlas is not among the data
	texts["atlas.nii"] = testkit.Image{Grid: [3]int{rows, 1, 1}, Frames: 1, Size: 1, Value: func(x, _, _, _ int) float64 { return float64(x + 1) }}.Plain()
	c := read(t, Options{Regions: Regions{Names: file}}, texts)
	same(t, "names", c.Images().Names[:3], want.Names)
	same(t, "a warning of two columns", hasNotice(c, Warning, "Columns 1 and 2 could both"), true)
}
