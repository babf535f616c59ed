package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"brainstates/core/cohort"
	"brainstates/core/study"
)

const hostile = `<script>"&` + "\x01"

func sample() *study.Result {
	nan := math.NaN()
	curve := study.Curve{nan, 1, 2, 1.5, 0.5, 1, nan}
	return &study.Result{
		TR: 2, Events: []cohort.Event{{Onset: -5, Duration: 10, Condition: hostile}, {Onset: 99, Duration: 1, Condition: "too late"}},
		ChangePoints: []study.ChangePoint{{Frame: 3}}, States: []study.State{{Frame: 5}}, Group: study.Group{CDE: curve},
		Runs: []study.RunResult{{Name: "=1+1", CDE: curve, PPDI: curve}, {Name: hostile, CDE: curve[:3], PPDI: curve[:3]}},
	}
}

// texts parses an SVG, and returns the text in it.
func texts(t *testing.T, svg string) (found []string) {
	t.Helper()
	if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
		t.Error("the figure has coordinates that are no numbers")
	}
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			found = append(found, string(text))
		}
	}
}

func TestTimeline(t *testing.T) {
	figure := Timeline{Result: sample(), Highlight: hostile}
	found := texts(t, figure.SVG())
	for _, want := range []string{`<script>"& `, "Seconds", "Peak, not tested", "Mean of 2 runs", "Peak at frame 3", "5"} {
		if !slices.Contains(found, want) {
			t.Errorf("%q is not among %q", want, found)
		}
	}
	if slices.Contains(found, "too late") {
		t.Error("an event past the end is drawn")
	}
	for frame := 1; frame <= 7; frame++ {
		if got := figure.Frame(figure.X(frame) + 3); got != frame {
			t.Errorf("frame %d is read back as %d", frame, got)
		}
	}
	for _, value := range []float64{math.NaN(), 1} {
		flat := &study.Result{Group: study.Group{CDE: study.Curve{value, value}}}
		if !slices.Contains(texts(t, Timeline{Result: flat, Width: 1}.SVG()), "Frame") {
			t.Errorf("a curve of %v has no axis", value)
		}
	}
}

func TestTables(t *testing.T) {
	for name, want := range map[string]string{
		"tables/cde.tsv":           "frame\tgroup\t'=1+1\t\"<script>\"\"&\"\n1\tn/a\tn/a\tn/a\n2\t1\t1\t1\n3\t2\t2\t2\n4\t1.5\t1.5\tn/a\n5\t0.5\t0.5\tn/a\n6\t1\t1\tn/a\n7\tn/a\tn/a\tn/a\n",
		"tables/change_points.tsv": "frame\tseconds\tcde\tafter\tlag_seconds\tpersists\tp\tinterval_low\tinterval_high\n3\t4\t2\tn/a\tn/a\tn/a\tn/a\tn/a\tn/a\n",
	} {
		var got strings.Builder
		files := Report{Result: sample()}.Files()
		if err := files[slices.IndexFunc(files, func(f File) bool { return f.Name == name })].Write(&got); err != nil || got.String() != want {
			t.Errorf("%s: got %q, %v", name, got.String(), err)
		}
	}
}

func TestCarpet(t *testing.T) {
	c, err := cohort.Read(t.Context(), fstest.MapFS{"run": {Data: []byte("a b c\n1.5 7 9\n-1 7 1\n0 7 5\n1 7 5\n")}}, []string{"run"}, cohort.Options{})
	if err != nil {
		t.Fatal(err)
	}
	data, err := Carpet(t.Context(), c.Runs()[0], nil)
	picture, decodeErr := png.Decode(bytes.NewReader(data))
	if err := errors.Join(err, decodeErr); err != nil || picture.Bounds().Dx() != 4 || picture.Bounds().Dy() != 3 {
		t.Fatal(err, picture)
	}
	at := func(x, y int) color.RGBA { return color.RGBAModel.Convert(picture.At(x, y)).(color.RGBA) }
	if high, low, mean, flat := at(0, 2), at(1, 2), at(2, 2), at(0, 1); high.R <= high.B || low.B <= low.R || mean.R != 250 || flat.R != 150 {
		t.Errorf("high %v, low %v, mean %v, constant %v", high, low, mean, flat)
	}
}
