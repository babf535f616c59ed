package nifti

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"brainstates/internal/testkit"
)

func public(t *testing.T, name string) []byte {
	data, err := os.ReadFile(testkit.Data(t, "formats/"+name))
	if err == nil && strings.HasSuffix(name, ".gz") {
		var inflated io.Reader
		if inflated, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			data, err = io.ReadAll(inflated)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestPublicImages(t *testing.T) {
	mean := func(v []float64) float64 { return stat.Mean(v, nil) }
	for _, c := range []struct {
		name    string
		version int
		shape   []int64
		measure func([]float64) float64
		want    float64
	}{
		{"image/functional.nii", 1, []int64{17, 21, 3, 20}, mean, 3637.40851368}, // scaled integers
		{"image/example_nifti2.nii.gz", 2, []int64{32, 20, 12, 2}, mean, 450.96367188},
		{"atlas/ROI_MNI_V4.nii", 1, []int64{91, 109, 91}, floats.Max, 9170}, // big-endian
	} {
		data := public(t, c.name)
		file, err := Open(bytes.NewReader(data), int64(len(data)))
		if err != nil || !Sniff(data[:348]) || file.Version != c.version || !slices.Equal(file.Shape, c.shape) {
			t.Fatal(c.name, file, err)
		}
		values, err := file.Values()
		if err != nil {
			t.Fatal(c.name, err)
		}
		if got := c.measure(values); !(math.Abs(got-c.want) < 1e-7) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestHeaderOfAPair(t *testing.T) {
	data := make([]byte, headerSize1)
	copy(data, "\x5c\x01")
	copy(data[40:], "\x01\x00\x05\x00")
	if Sniff(data) {
		t.Error("an Analyze header was taken for NIfTI")
	}
	copy(data[344:], "ni1")
	file, err := Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := file.Values(); !errors.Is(err, UnsupportedError("the header of a .hdr and .img pair")) {
		t.Errorf("got %v", err)
	}
}
