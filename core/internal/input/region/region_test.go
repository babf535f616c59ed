package region

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"brainstates/core/internal/format/nifti"
	"brainstates/internal/testkit"
)

// Pure noise is the hard case, as its first singular values lie close together.
func TestEigenvariateMatchesASingularValueDecomposition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		frames, voxels := rapid.IntRange(2, 150).Draw(t, "frames"), rapid.IntRange(1, 200).Draw(t, "voxels")
		rng, scale := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1)), rapid.SampledFrom([]float64{1e-12, 1, 1e4}).Draw(t, "scale")
		rows, centred, level := make([][]float64, frames), mat.NewDense(frames, voxels, nil), make([]float64, voxels)
		for i := range rows {
			for range voxels {
				rows[i] = append(rows[i], scale*(100+rng.NormFloat64()))
			}
			floats.AddScaled(level, 1/float64(frames), rows[i])
		}
		centred.Apply(func(i, j int, _ float64) float64 { return rows[i][j] - level[j] }, centred)
		var svd mat.SVD
		var u, v mat.Dense
		svd.Factorize(centred, mat.SVDThin)
		svd.UTo(&u)
		svd.VTo(&v)
		want := mat.Col(nil, 0, &u)
		floats.Scale(math.Copysign(svd.Values(nil)[0]/math.Sqrt(float64(voxels)), floats.Sum(mat.Col(nil, 0, &v))), want)
		if off := floats.Distance(eigenvariate(rows), want, math.Inf(1)); !(off < 1e-7*scale) {
			t.Fatalf("it is off by %g", off/scale)
		}
	})
}

func TestConstantVoxelsGiveZeros(t *testing.T) {
	if got := eigenvariate([][]float64{{0.1, 7}, {0.1, 7}, {0.1, 7}}); !floats.Equal(got, []float64{0, 0, 0}) {
		t.Error(got)
	}
}

func extract(t *testing.T, m testkit.Image, set Set, room int) (got Extraction, opened int) {
	text := m.Plain()
	grid, _ := NewGrid(m.Grid, Affine{{m.Size, 0, 0, m.Origin[0]}, {0, m.Size, 0, m.Origin[1]}, {0, 0, m.Size, m.Origin[2]}})
	got, err := Extract(Image{Grid: grid, Frames: m.Frames, room: room, Tell: func(float64) error { return nil }, Open: func() (*nifti.Stream, error) {
		opened++
		return nifti.NewStream(strings.NewReader(text), int64(len(text)))
	}}, set, true)
	if err != nil {
		t.Fatal(err)
	}
	return got, opened
}

func noise() testkit.Image {
	return testkit.Image{Grid: [3]int{20, 20, 20}, Frames: 9, Size: 2, Value: func(x, y, z, frame int) float64 {
		if x >= 15 {
			return 3 // background
		}
		return 100 + rand.New(rand.NewPCG(uint64(x+20*y+400*z), uint64(frame))).NormFloat64()
	}}
}

func TestSeveralPassesGiveWhatOneDoes(t *testing.T) {
	set := Spheres{At: []Point{{10, 10, 10}, {12, 10, 10}, {20, 24, 10}, {10, 30, 30}, {8, 8, 30}}, Radius: 6}
	once, _ := extract(t, noise(), set, 0)
	if again, opened := extract(t, noise(), set, 2*123*9*4); opened != 3 || !floats.Equal(once.Values, again.Values) {
		t.Errorf("%d passes differ from one", opened)
	}
}

func TestCoverage(t *testing.T) {
	got, _ := extract(t, noise(), Spheres{At: []Point{{10, 10, 10}, {10, 10, -1}, {29, 10, 10}, {10, 10, -9}}, Radius: 6}, 0)
	// A sphere of three voxels' radius holds 123, and the next are halved by the image's edge and by the brain's.
	if !floats.EqualApprox(got.Coverage, []float64{1, 0.5, 0.5, 0}, 1e-9) || got.Voxels[0] != 123 || got.Voxels[3] != 0 {
		t.Error(got.Coverage, got.Voxels)
	}
}

func TestThePapersSpheres(t *testing.T) {
	_, centres := Paper()
	for axis, name := range []string{"x", "y", "z"} {
		for i, want := range testkit.Column(t, testkit.Data(t, "hcp-wm/nodes.tsv"), name) {
			if centres[i][axis] != want {
				t.Errorf("sphere %d lies at %v", i+1, centres[i])
			}
		}
	}
}
