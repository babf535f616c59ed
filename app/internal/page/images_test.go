package page

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

func painted(path string) NamedFile {
	rng, rows := rand.New(rand.NewPCG(uint64(len(path)), 1)), make([][]float64, 60)
	for i := range 5 * len(rows) {
		rows[i/5] = append(rows[i/5], rng.NormFloat64())
	}
	return NamedFile{path, strings.NewReader(testkit.Painted(rows).Plain())}
}

func text(path, content string) NamedFile { return NamedFile{path, strings.NewReader(content)} }

func TestChoosingRegions(t *testing.T) {
	h, extract := newHost(t), Pressed{Action: "extract"}
	h.after(Failed, "Choose the regions of 2 images", Added{painted("<b>.nii"), painted("bb.nii")})
	if page := h.after(Failed, "Check on the slices", Edited{"regions", "paper"}, extract); !strings.Contains(page, `id="slices"`) || strings.Contains(page, "<b>") {
		t.Error("a refused image has no slices, or its name became markup")
	}
	h.after(Failed, "Spheres at centres.tsv", Added{text("centres.tsv", testkit.PaintedCentres(5))})
	h.after(Failed, "It cannot be 0", Edited{"regions", "spheres:centres.tsv"}, Edited{"radius", "0"}, extract)
	h.after(Ready, "Coverage of 5 regions: least 100%", Edited{"radius", "4,5"}, extract)
	h.after(Ready, "The regions have changed", Edited{"summary", "mean"})
	h.after(Ready, "each region’s mean", extract)
	h.Send(Pressed{Action: "download-series"})
	if saved := h.file("timeseries.zip"); !strings.Contains(saved, "bb_timeseries.tsv") || strings.Contains(saved, "<b>") {
		t.Error("the series' names are wrong")
	}
}

func TestAKeptStudyHasOnlyTheImagesThatItUses(t *testing.T) {
	for _, c := range []struct {
		added Added
		kept  []string
	}{
		{Added{painted("a.nii"), text("atlas.nii", testkit.PaintedAtlas(5).Plain())}, []string{"a.nii", "atlas.nii"}},
		{Added{painted("a.nii"), noise("b.txt", 60, 5)}, []string{"b.txt"}},
	} {
		h := newHost(t)
		h.after(Ready, "data:image/png", append(c.added, text("sub-1_T1w.nii", "a face")), Edited{"summary", "eigenvariate"})
		h.after(Ready, `id="run" class="primary">`, Pressed{Action: "extract"})
		h.after(Done, "", press.run)
		want := h.resultFile()
		h.Send(Edited{"study_name", "Sample"})
		h.Send(Pressed{"export-study", thisStudy})
		saved := h.file("Sample.brainstates")

		other := newTab(t, testkit.NewShelf(), "another build")
		other.after(Done, "", Added{text("s.brainstates", saved)})
		other.after(Done, "smoothing over 8", Pressed{"tab", "checks"}, Edited{"smooth", "8"}, press.run)
		other.after(Done, "smoothing over 10", Edited{"smooth", "10"}, press.run)
		if got := other.resultFile(); got[strings.Index(got, `"nodes"`):] != want[strings.Index(want, `"nodes"`):] {
			t.Error("the study gives another result")
		}
		sized := make(chan []string)
		other.tell(func() {
			var names []string
			for name, file := range other.files {
				if file.Size() > 0 {
					names = append(names, name)
				}
			}
			sized <- slices.Sorted(slices.Values(names))
		})
		if got := <-sized; !slices.Equal(got, c.kept) {
			t.Errorf("it holds %v", got)
		}
	}
}
