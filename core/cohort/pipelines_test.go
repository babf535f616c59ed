package cohort

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

const twoBlocks = "onset\tduration\ttrial_type\n20\t30\ta\n70\t30\tb\n"

func TestSidecarsAreInheritedKeyByKey(t *testing.T) {
	run := func(seed uint64) string { return tsv(six, bold(seed, 60, 6, 0.6)) }
	c := read(t, Options{}, files{
		"task-x_bold.json": `{"RepetitionTime": 2, "StartTime": 1}`, "task-x_acq-fast_bold.json": `{"RepetitionTime": 0.5}`, "task-x_events.tsv": twoBlocks,
		"sub-1/func/sub-1_task-x_timeseries.tsv": run(1),
		"sub-2/func/sub-2_task-x_timeseries.tsv": run(2), "sub-2/sub-2_task-x_bold.json": `{"RepetitionTime": 3}`,
		"sub-3/func/sub-3_task-x_timeseries.tsv": run(3), "sub-3/func/sub-3_task-x_run-2_bold.json": `{"RepetitionTime": 4}`,
		"sub-3/func/sub-3_task-x_physio.json": `{"SamplingFrequency": 100, "StartTime": -20}`,
	})
	for i, want := range []float64{2, 3, 2} {
		tr, _ := c.Runs()[i].TR()
		same(t, c.Runs()[i].Name(), tr, want)
	}
	same(t, "the first onset", c.Events()[0].Onset, 19)
}

func TestDummyFramesKeepSideFilesInStep(t *testing.T) {
	values := bold(1, 60, 6, 0.6)
	moved := edited(bold(2, 60, 1, 0), func(frame int, row []float64) { row[0] = math.Floor(1 / (1 + math.Abs(float64(frame-30)))) })
	marks := edited(moved, func(frame int, row []float64) { row[0] = math.Floor(1 / (1 + math.Abs(float64(frame-40)))) })
	for _, dropped := range []int{0, 4} { // from the side files
		c := read(t, Options{Cleaning: Cleaning{MaxMotion: 0.5}}, files{
			"sub-1_timeseries.tsv": tsv(six, values[4:]), "sub-1_timeseries.json": `{"DummyScans": 4}`,
			"sub-1_motion.tsv": tsv("framewise_displacement", moved[dropped:]), "sub-1_outliers.tsv": tsv("outlier", marks[dropped:]),
		})
		same(t, "censored", c.Runs()[0].CensoredFrames(), "[1 2 3 4 30 40]")
		same(t, "frame 5", analysed(t, c.Runs()[0], "a")[4], values[4][0])
	}
	c := read(t, Options{}, files{"sub-1_task-x_timeseries.tsv": tsv(six, values), "task-x_bold.json": `{"RepetitionTime": 2, "DummyScans": 4}`})
	same(t, "frames after the scanner's own dummy scans", c.Runs()[0].Frames(), 60)
}

func TestMotionIsJudgedByItsValues(t *testing.T) {
	parameters := edited(bold(1, 60, 6, 0.9), func(_ int, row []float64) {
		for i := range row {
			row[i] *= 0.03
		}
	})
	arranged := func(rotationsFirst bool, unit float64) [][]float64 {
		return edited(parameters, func(_ int, row []float64) {
			rotations := []float64{unit * row[3], unit * row[4], unit * row[5]}
			if rotationsFirst {
				copy(row, append(rotations, row[:3]...))
			} else {
				copy(row[3:], rotations)
			}
		})
	}
	const radian = math.Pi / 180
	want := 0.0
	for i, v := range parameters[1] {
		want += math.Abs(v-parameters[0][i]) * []float64{1, 50 * radian}[i/3]
	}
	for name, text := range map[string]string{
		"a.par": tsv("", arranged(true, radian)), "b.par": tsv("", arranged(false, radian)), "c.par": tsv("", arranged(false, 1)),
		"motion.1D": tsv("", arranged(true, 1)), "b_motion.1D": tsv("", arranged(true, radian)), "rp_a.txt": tsv("", arranged(false, 1)),
		"a.csv": tsv("roll pitch yaw dS dL dP", arranged(true, 1)), "b.csv": tsv("tx ty tz rx_deg ry_deg rz_deg", arranged(false, 1)),
		"c.csv": tsv("trans_x trans_y trans_z rot_x rot_y rot_z", arranged(false, 1)), "d.csv": tsv("rot1 rot2 rot3 mov1 mov2 mov3", arranged(true, radian)),
	} {
		c := read(t, Options{}, files{"ts.tsv": tsv("", bold(2, 60, 9, 0.6)), name: text})
		if motion := c.Runs()[0].Motion(); motion == nil || math.Abs(motion[1]-want) > 1e-9 {
			t.Errorf("%s: got %.3v, want %.3v in frame 2; %v", name, motion, want, c.Notices())
		}
	}
}

func TestJoinedRunsAreSplitByTheirLengths(t *testing.T) {
	a, b, c := bold(1, 30, 8, 0.6), bold(2, 45, 8, 0.6), bold(3, 25, 8, 0.6)
	lengths := matlab("T", [][]float64{{30, 45, 25}})
	sessions := slices.Concat(slices.Repeat([]float64{1}, 30), slices.Repeat([]float64{2}, 45), slices.Repeat([]float64{3}, 25))
	for name, file := range map[string]string{
		"frames in rows": matFile(matlab("X", slices.Concat(a, b, c)), lengths),
		"nodes in rows":  matFile(matlab("X", turned(slices.Concat(a, b, c))), lengths),
		"by session":     matFile(matlab("X", slices.Concat(a, b, c)), matlab("session", [][]float64{sessions})),
		"cells": matFile(matlab("X", nil, matlab("", slices.Concat(a, b)), matlab("", c)),
			matlab("T", nil, matlab("", [][]float64{{30, 45}}), matlab("", [][]float64{{25}}))),
	} {
		expectValues(t, name, read(t, Options{}, files{"study.mat": file}), a, b, c)
	}
	whole := slices.Concat(a, b, c)
	expectValues(t, "conditions are no runs", read(t, Options{}, files{"s.mat": matFile(matlab("X", whole), matlab("task", [][]float64{sessions}))}), whole)
}

// pair splits a .nii file into a .hdr and an .img.
func pair(nii string) (header, values string) {
	return nii[:108] + "\x00\x00\x00\x00" + nii[112:344] + "ni1\x00", nii[352:]
}

func TestImagePairsAndFSLLabels(t *testing.T) {
	image, atlas := testkit.Painted(bold(1, 30, 3, 0.5)).Plain(), testkit.PaintedAtlas(3).Plain()
	want := read(t, Options{}, files{"run.nii": image, "atlas.nii": atlas})
	texts := files{}
	texts["run.hdr"], texts["run.img"] = pair(image)
	texts["atlas.hdr"], texts["atlas.img"] = pair(atlas)
	for kind, first := range map[string]int{"Probabilistic": 0, "Label": 1} {
		texts["atlas.xml"] = fmt.Sprintf("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<atlas><header><type>%s</type></header><data>"+
			"<label index=\"%d\" x=\"1\">Pole, Frontal</label><label index=\"%d\">Pr\xe9cuneus</label><label index=\"%d\">Insula</label></data></atlas>", kind, first, first+1, first+2)
		for _, given := range []files{texts, {"all.zip": zipped(texts)}} {
			c := read(t, Options{}, given)
			same(t, kind, c.Nodes(), "[Pole, Frontal Précuneus Insula]")
			same(t, "values", analysed(t, c.Runs()[0], "Insula"), analysed(t, want.Runs()[0], "label 3"))
			same(t, "unused", c.Images().Unused, "[]")
		}
	}
	texts["run.hdr"] = texts["run.hdr"][:344] + "\x00\x00\x00\x00"
	expectNotice(t, read(t, Options{}, texts), Error, "Analyze 7.5")
	delete(texts, "run.img")
	expectNotice(t, read(t, Options{}, texts), Error, "needs both")
}

func TestNamesOfNodes(t *testing.T) {
	values := bold(1, 40, 3, 0.6)
	c := read(t, Options{}, files{"1.tsv": tsv("Pre\u0301cuneus b c", values), "2.tsv": tsv("Pr\u00e9cuneus_hash-0a b_hash-0a c_hash-0a", bold(2, 40, 3, 0.6))})
	same(t, "two spellings", c.Nodes(), "[Précuneus b c]")
	same(t, "a background", read(t, Options{}, files{"1.tsv": tsv("", values), "labels.txt": "Background\nA\nB\nC\n"}).Nodes(), "[A B C]")
	for _, header := range []string{"Mean_7 Mean_3 Mean_12", "ROI_007 ROI_003 ROI_012"} {
		labels := "index\tname\n3\tB\n5\tD\n7\tA\n12\tC\n"
		same(t, header, read(t, Options{}, files{"1.tsv": tsv(header, values), "labels.tsv": labels}).Nodes(), "[A B C]")
	}
	expectNotice(t, read(t, Options{}, files{"1.tsv": strings.Replace(tsv(six, bold(1, 40, 6, 0.6)), "a", "Background", 1)}), Warning, "one place late")
}
