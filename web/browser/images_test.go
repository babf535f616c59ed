//go:build browser

package browser

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"brainstates/internal/testkit"
)

func pack(t testing.TB, parts ...string) string {
	var out bytes.Buffer
	for _, part := range parts {
		w := gzip.NewWriter(&out)
		must(w.Write([]byte(part)))(t)
		must(0, w.Close())(t)
	}
	return out.String()
}

func TestPaintedImagesGiveTheBoundariesOfTheirSeries(t *testing.T) {
	const nodes = 18
	series, dir := command(t, "simulate", "--runs", "8", "--node-count", fmt.Sprint(nodes)), t.TempDir()
	for i, run := range must(filepath.Glob(series + "/sub-*.tsv"))(t) {
		header, _, _ := strings.Cut(string(must(os.ReadFile(run))(t)), "\n")
		rows := make([][]float64, 180)
		for name := range strings.SplitSeq(header, "\t") {
			for frame, v := range testkit.Column(t, run, name) {
				rows[frame] = append(rows[frame], v)
			}
		}
		image := testkit.Painted(rows).Plain()
		parts := []string{image}
		if i == 0 { // which a browser's own gzip refuses
			parts = []string{image[:500_000], image[500_000:]}
		}
		write(t, fmt.Sprintf("%s/sub-%d_task-a_bold.nii.gz", dir, i+1), pack(t, parts...))
	}
	want, p := readResult(t, command(t, "run", series)+"/result.json").Boundaries, open(t, serve(t))
	expect := func(reading string) {
		p.waitText("#data .carpet", reading)
		p.waitState("From ")
		got := readResult(t, p.download("#download-result", "result.json"))
		for i := range min(len(want), len(got.Boundaries)) {
			if got.Boundaries[i].Frame != want[i].Frame || got.Boundaries[i].Kind != want[i].Kind {
				t.Errorf("%s: %v, want %v", reading, got.Boundaries, want)
			}
		}
		if len(got.Boundaries) != len(want) || len(want) != 6 || len(got.Coordinates) != nodes {
			t.Errorf("%s: %v, want %v", reading, got.Boundaries, want)
		}
	}
	p.drop(dir)
	p.waitText("#nothing h2", "Choose the regions of 8 images")
	p.look("choose-regions")
	p.drop(write(t, t.TempDir()+"/centres.tsv", testkit.PaintedCentres(nodes)))
	p.waitPhase("ready")
	p.click("#run")
	expect("first eigenvariate")
	// Other regions for the same runs bring the result up to date.
	p.drop(write(t, t.TempDir()+"/atlas.nii.gz", pack(t, testkit.PaintedAtlas(nodes).Plain())))
	expect("each region’s mean")

	p.click("#open-data")
	saved := must(zip.OpenReader(p.download("#download-series", "timeseries.zip")))(t)
	if first := saved.File[1].Name; len(saved.File) != 3*8+1 || first != "sub-1_task-a_timeseries.tsv" {
		t.Errorf("%d files, with %s", len(saved.File), first)
	}
	must(0, saved.Close())(t)
}

func save(t testing.TB, m testkit.Image) string {
	file := must(os.Create(t.TempDir() + "/sub-1_task-a_bold.nii.gz"))(t)
	must(0, m.SavePacked(file))(t)
	must(0, file.Close())(t)
	return file.Name()
}

func TestAWrongSpaceShowsAndACutImageIsRefused(t *testing.T) {
	image, p := save(t, testkit.Head(40, true, 50)), open(t, serve(t))
	p.drop(image)
	p.waitText("#nothing h2", "Choose the regions of 1 image")
	p.choose("regions", "paper")
	p.click("#extract")
	p.waitText("#data-notices", "less than half covered by signal")
	p.click("#coverage summary")
	p.look("wrong-space")

	p.drop(testkit.Data(t, "formats/atlas/AAL3v1.nii.gz"), testkit.Data(t, "formats/atlas/AAL3v1.nii.txt"))
	p.waitFor("document.querySelector('#regions option[value^=atlas]')")
	p.choose("regions", "atlas:AAL3v1.nii.gz")
	p.click("#extract")
	p.waitText("#coverage", "Coverage of 166 regions")
	p.shoot("atlas")

	data := must(os.ReadFile(image))(t)
	p.drop(write(t, t.TempDir()+"/cut.nii.gz", string(data[:len(data)/10])))
	p.waitText("#data-notices", "cut.nii.gz: It is damaged: it ends in volume 4 of the 40")
}

// BenchmarkImage takes a run of 91 x 109 x 91 x 405 from the press of Extract to its series, and
// reports that beside the time that the browser's own gzip takes only to unpack the file.
func BenchmarkImage(b *testing.B) {
	url, atlas := serve(b), testkit.Data(b, "formats/atlas/AAL3v1.nii.gz")
	for _, whole := range []bool{true, false} {
		image := save(b, testkit.Head(405, whole, 0))
		for _, regions := range [][2]string{{"paper", ""}, {"atlas:AAL3v1.nii.gz", ""}, {"atlas:AAL3v1.nii.gz", "eigenvariate"}} {
			b.Run(fmt.Sprintf("integers=%v/%.5s/%s", whole, regions[0], regions[1]), func(b *testing.B) {
				for b.Loop() {
					benchmarkImage(b, open(b, url), image, atlas, regions[0], regions[1])
				}
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

// dropAndUnpack drops in an image and other files, and returns the seconds that the browser needs to unpack the image.
func (p *tab) dropAndUnpack(files ...string) float64 {
	eval[bool](p, `addEventListener("drop", e => window.image ??= e.dataTransfer.files[0], true); true`)
	p.drop(files...)
	p.waitText("#nothing h2", "Choose the regions")
	unpack := func() float64 {
		return eval[float64](p, `(async (start) => { await image.stream().pipeThrough(new DecompressionStream("gzip")).pipeTo(new WritableStream()); return (performance.now() - start) / 1000 })(performance.now())`)
	}
	return min(unpack(), unpack())
}

func benchmarkImage(b *testing.B, p *tab, image, atlas, regions, summary string) {
	alone := p.dropAndUnpack(image)
	p.choose("summary", summary)
	p.choose("regions", "paper")
	if regions != "paper" { // the atlas is taken as it arrives
		p.choose("regions", "")
	}
	p.click("#extract")
	if regions == "paper" {
		p.waitFor("document.querySelector('#loading progress')?.position > 0.1")
		p.click("#cancel")
		p.waitText("#nothing h2", "Choose the regions")
		time.Sleep(2 * time.Second) // for new workers to start
		p.choose("regions", "paper")
	}
	start := time.Now()
	if regions == "paper" {
		p.click("#extract")
	} else {
		p.drop(atlas)
	}
	p.waitPhase("ready")
	p.reportCost(b, time.Since(start), alone)
	b.ReportMetric(float64(must(os.Stat(image))(b).Size())/1e6, "MB/file")
}

func (p *tab) reportCost(b *testing.B, took time.Duration, unpacking float64) {
	b.ReportMetric(took.Seconds(), "s")
	b.ReportMetric(took.Seconds()/unpacking, "x-unpacking")
	all := memory(b, p.ctx)
	for _, worker := range p.watchRequests().attach() {
		all += memory(b, worker)
	}
	b.ReportMetric(all/1e6, "MB")
}
