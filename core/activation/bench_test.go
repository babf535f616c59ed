package activation_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"brainstates/core/activation"
	"brainstates/core/cohort"
	"brainstates/internal/phantom"
	"brainstates/internal/testkit"
)

// BenchmarkRun reports the time for one whole-brain run as a multiple of nilearn's. Run it with -cpu 1.
func BenchmarkRun(b *testing.B) {
	dir := b.TempDir()
	image, err := os.Create(dir + "/sub-1_bold.nii.gz")
	if err != nil {
		b.Fatal(err)
	}
	if err := errors.Join(testkit.Head(405, true, 0).SavePacked(image), image.Close(), os.WriteFile(dir+"/sub-1_events.tsv", []byte(phantom.TaskEvents()), 0o666)); err != nil {
		b.Fatal(err)
	}
	for _, smoothing := range []float64{0, 6} {
		b.Run(fmt.Sprint("smoothing=", smoothing), func(b *testing.B) {
			settings := activation.Defaults()
			settings.Contrasts, settings.Smoothing = []string{"hard - easy"}, smoothing
			for b.Loop() {
				start := time.Now()
				images, err := activation.Read(b.Context(), os.DirFS(dir), []string{"."}, cohort.Options{})
				if err == nil {
					_, err = images.Run(b.Context(), settings, nil)
				}
				ours := time.Since(start).Seconds()
				out, failed := exec.Command(testkit.Root(b, ".tools/peers/bin/python"), "testdata/timing.py", dir, fmt.Sprint(smoothing)).Output()
				theirs, unread := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
				if err = cmp.Or(err, failed, unread); err != nil {
					b.Fatalf("with nilearn, which make bench installs: %v", err)
				}
				b.ReportMetric(ours, "s")
				b.ReportMetric(ours/theirs, "x-nilearn")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
