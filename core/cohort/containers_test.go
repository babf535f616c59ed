package cohort

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func expectValues(t testing.TB, what string, c *Cohort, want ...[][]float64) {
	t.Helper()
	if len(c.Runs()) != len(want) {
		t.Fatalf("%s: %d runs, want %d; the notices are %v", what, len(c.Runs()), len(want), c.Notices())
	}
	for i, run := range c.Runs() {
		if fmt.Sprint(turned(nodesOf(t, run))) != fmt.Sprint(want[i]) {
			t.Errorf("%s: run %d is misread as %s; the notices are %v", what, i+1, run.Reading(), c.Notices())
		}
	}
}

// containers returns files that each hold the same two runs.
func containers(a, b [][]float64) map[string]files {
	flat := func(rows [][]float64) string { return npyOf(slices.Concat(rows...), len(rows), len(rows[0])) }
	cube := npyOf(slices.Concat(slices.Concat(a, b)...), 2, len(a), len(a[0]))
	return map[string]files{
		"gzip":            {"a.tsv.gz": gzipped(tsv("", a)), "b.npy.gz": gzipped(flat(b))},
		"zip":             {"all.zip": zipped(files{"x/a.tsv": tsv("", a), `x\b.txt.gz`: gzipped(tsv("", b)), "__MACOSX/x/._a.tsv": "\x00", "x/.DS_Store": "\x00"})},
		"a cube in a zip": {"all.zip": zipped(files{"../runs.npy": cube})},
		"savez":           {"runs.npz": zipped(files{"ts.npy": cube, "weights.npy": flat(a), "tr.npy": npyOf([]float64{2}, 1)})},
		"cells":           {"runs.mat": matFile(matlab("age", [][]float64{{30, 40}}), matlab("data", nil, matlab("", a), matlab("", turned(b))))},
		"sheet and CIFTI": {"a.xlsx": workbook([][]float64{{1, 2}, {3, 5}}, a), "b.ptseries.nii.gz": gzipped(parcellated(b))},
		"a name a run":    {"runs.mat": matFile(matlab("sub01", a), matlab("sub02", b))},
	}
}

func TestContainers(t *testing.T) {
	a, b := bold(1, 60, 12, 0.7), bold(2, 60, 12, 0.7)
	for name, texts := range containers(a, b) {
		c := read(t, Options{}, texts)
		if expectValues(t, name, c, a, b); hasNotice(c, Error, "") || (name == "savez") != (c.TR() == 2) {
			t.Errorf("%s: a TR of %v, and the notices %v", name, c.TR(), c.Notices())
		}
	}
	var regions []string
	for _, node := range turned(a) {
		regions = append(regions, matlab("", [][]float64{node}))
	}
	expectValues(t, "a cell a node", read(t, Options{}, files{"a.mat": matFile(matlab("roi", nil, regions...))}), a)

	two := files{"a.mat": matFile(matlab("left", a), matlab("right", b))}
	if c := read(t, Options{}, two); !hasNotice(c, Error, "left (60 x 12) and right (60 x 12)") || !slices.Equal(c.Files()[0].Variables, []string{"left", "right"}) {
		t.Errorf("got %v and %v", c.Notices(), c.Files())
	}
	expectValues(t, "a chosen variable", read(t, Options{Choices: Choices{Variable: "right"}}, two), b)
	if c := read(t, Options{Choices: Choices{Variable: "up"}}, two); !hasNotice(c, Error, `no variable named "up"`) {
		t.Errorf("got %v", c.Notices())
	}
}

func TestTwoLikelySheetsNeedAChoice(t *testing.T) {
	a, b := bold(1, 60, 12, 0.7), bold(2, 60, 12, 0.7)
	book := files{"a.xlsx": workbook(a, b)}
	expectNotice(t, read(t, Options{}, book), Error, "which sheet is the time series: Sheet1 and Sheet2")
	expectValues(t, "the chosen sheet", read(t, Options{Choices: Choices{Variable: "Sheet2"}}, book), b)
}

func TestEveryOrderOfAxesIsFound(t *testing.T) {
	size, runs := map[string]int{"runs": 14, "frames": 60, "nodes": 16}, [][][]float64{}
	for run := range uint64(size["runs"]) {
		runs = append(runs, bold(run, size["frames"], size["nodes"], 0.6))
	}
	for _, order := range AxisOrders() {
		axes, values := strings.Split(order, "-"), []float64{}
		for i := range size[axes[0]] {
			for j := range size[axes[1]] {
				for k := range size[axes[2]] {
					at := map[string]int{axes[0]: i, axes[1]: j, axes[2]: k}
					values = append(values, runs[at["runs"]][at["frames"]][at["nodes"]])
				}
			}
		}
		file := files{"runs.npy": npyOf(values, size[axes[0]], size[axes[1]], size[axes[2]])}
		expectValues(t, order, read(t, Options{}, file), runs...)
		if c := read(t, Options{Choices: Choices{Axes: AxisOrders()[1]}}, file); len(c.Runs()) != size[axes[2]] {
			t.Errorf("%s: the user's order gives %d runs", order, len(c.Runs()))
		}
	}
}

func TestBadArchivesAreRefused(t *testing.T) {
	lying := func(header zip.FileHeader) string {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		header.Name = "a.tsv"
		member, _ := w.CreateRaw(&header)
		_, _ = member.Write([]byte(body))
		_ = w.Close()
		return out.String()
	}
	n := uint64(len(body))
	for text, says := range map[string]string{
		lying(zip.FileHeader{CompressedSize64: n, UncompressedSize64: 1 << 40}):             "unpacks to more than",
		lying(zip.FileHeader{CompressedSize64: n, UncompressedSize64: 1 << 28}):             "size is impossible",
		lying(zip.FileHeader{CompressedSize64: n, UncompressedSize64: n, CRC32: 7}):         "damaged",
		lying(zip.FileHeader{CompressedSize64: n, UncompressedSize64: n, Flags: 1}):         "encrypted",
		lying(zip.FileHeader{CompressedSize64: n, UncompressedSize64: n, Method: 9}):        "method 9",
		zipped(files{"b.zip": zipped(files{"a.tsv": body})}):                                "inside another",
		zipped(files{"a.tsv.gz": gzipped(body)[:30]}):                                       "damaged",
		zipped(files{"a.tsv.gz": strings.Repeat(gzipped(strings.Repeat("0", 1<<20)), 601)}): "unpacks to more than",
		zipped(files{"a.xls": body}):                                                        "Old Excel workbooks",
	} {
		if c := read(t, Options{}, files{"all.zip": text}); !hasNotice(c, Error, says) {
			t.Errorf("got %v, want %q", c.Notices(), says)
		}
	}
}

// A damaged container may be refused or not, but never makes a reader fail.
func TestDamagedContainersGiveNotices(t *testing.T) {
	all := containers(bold(1, 24, 4, 0.7), bold(2, 24, 4, 0.7))
	rapid.Check(t, func(r *rapid.T) {
		for name, text := range all[rapid.SampledFrom([]string{"zip", "a cube in a zip", "savez", "cells", "a name a run"}).Draw(r, "kind")] {
			data := []byte(text)
			at := rapid.IntRange(0, len(data)-1).Draw(r, "at")
			if data[at] = rapid.Byte().Draw(r, "byte"); rapid.Bool().Draw(r, "cut") {
				data = data[:at]
			}
			if c := read(t, Options{}, files{name: string(data)}); len(c.Runs())+len(c.Notices()) == 0 {
				r.Fatal("the file vanished without a notice")
			}
		}
	})
}

func FuzzContainers(f *testing.F) {
	for _, texts := range containers(bold(1, 21, 2, 0.7), bold(2, 21, 2, 0.7)) {
		for name, text := range texts {
			f.Add(name[strings.Index(name, "."):], text)
		}
	}
	f.Add(".npy", npyOf(slices.Concat(bold(1, 8, 3, 0.7)...), 2, 4, 3))
	f.Fuzz(func(t *testing.T, ending, text string) {
		if slices.Contains([]string{".zip", ".npz", ".mat", ".npy", ".tsv.gz", ".npy.gz", ".xlsx"}, ending) {
			if c := read(t, Options{}, files{"a" + ending: text}); len(c.Files())+len(c.Notices()) == 0 {
				t.Error("the file vanished without a notice")
			}
		}
	})
}
