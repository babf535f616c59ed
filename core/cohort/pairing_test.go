package cohort

import (
	"fmt"
	"strings"
	"testing"
)

func plainRun(seed uint64) string { return tsv(six, bold(seed, 40, 6, 0.5)) }

// parameters returns SPM's six for 40 frames, with a jump of 2 mm at one.
func parameters(jump int) [][]float64 {
	return edited(bold(uint64(jump), 40, 6, 0.5), func(frame int, row []float64) {
		for i := range row {
			row[i] *= []float64{1e-2, 1e-4}[i/3]
		}
		if frame >= jump {
			row[0] += 2
		}
	})
}

var byMotion = Options{Cleaning: Cleaning{MaxMotion: 0.5}}

func censoredIn(c *Cohort) (all [][]int) {
	for _, run := range c.Runs() {
		all = append(all, run.CensoredFrames())
	}
	return all
}

func TestMotionGoesToItsOwnRunOrToNone(t *testing.T) {
	for names, want := range map[string]string{
		"s01/s01_ts s01/rp_run2 s02/s02_ts s02/rp_run1":                           "rp_run1>s02_ts rp_run2>s01_ts",
		"s01/s01_ts s01/rp_run1 s02/s02_ts s02/rp_run1":                           "s01/rp_run1>s01_ts s02/rp_run1>s02_ts",
		"ann/ts ann/rp_run1 bob/ts_run1":                                          "rp_run1>ts",
		"ann/ts_aal2 ann/rp_f1 bob/ts_aal1":                                       "rp_f1>ts_aal2",
		"sub-01/run1/ts sub-01/run2/rp_a sub-02/run1/ts sub-02/run1/rp_b":         "rp_b>sub-02/ts",
		"Results/ROI_Sub_001 Results/ROI_Sub_002 Re/Sub_001/rp_a Re/Sub_002/rp_b": "rp_a>ROI_Sub_001 rp_b>ROI_Sub_002",
		"sub-01_run1_ts sub-01_run2_ts rp_sub-01_run1 rp_sub-01_run2":             "rp_sub-01_run1>sub-01_run1_ts rp_sub-01_run2>sub-01_run2_ts",
		"101_run1 102_run1 rp_102_run1":                                           "rp_102_run1>102_run1",
		"s1234/ts/101 s1234/ts/102 s1234/mc/rp_102":                               "rp_102>102",
		"subj01_ts rp_subj02":                                                     "",
		"101_ts rp_102":                                                           "",
		"101/ts 102/rp_a":                                                         "",
		"101 ann rp_102":                                                          "",
		"a/101 a/rp_102 b/102":                                                    "",
		"sub-01/scan1/ts sub-01/scan2/rp_a":                                       "",
	} {
		texts := files{}
		for i, name := range strings.Fields(names) {
			if texts[name+".txt"] = plainRun(uint64(i)); strings.Contains(name, "rp_") {
				texts[name+".txt"] = tsv("", parameters(10+i))
			}
		}
		var got []string
		for _, file := range read(t, Options{}, texts).Files() {
			if file.Use == "confounds" {
				got = append(got, with(file.Name+">"+file.Runs[0], ".txt", ""))
			}
		}
		same(t, names, strings.Join(got, " "), want)
	}
}

func TestFormsOfMotion(t *testing.T) {
	moved := parameters(20)
	afni := edited(moved, func(_ int, row []float64) { row[0], row[3] = row[3], row[0] })
	indexed := "\t0\t1\t2\t3\t4\t5\n"
	for i := range moved {
		indexed += fmt.Sprint(i, "\t", tsv("", moved[i:i+1]))
	}
	for name, texts := range map[string]files{
		"pandas":   {"rp_a.txt": tsv("0 1 2 3 4 5", moved)},
		"an index": {"motion.tsv": indexed},
		"R":        {"motion.tsv": tsv("V1 V2 V3 V4 V5 V6", moved)},
		"AFNI": {
			"dfile_rall.1D": tsv("", afni), "motion_deriv.1D": tsv("", parameters(5)),
			"motion_demean.1D": tsv("", edited(afni, func(_ int, row []float64) { row[3]-- })),
		},
	} {
		texts["ts.txt"] = plainRun(1)
		same(t, name, censoredIn(read(t, byMotion, texts)), "[[20]]")
	}
	expectNotice(t, read(t, byMotion, files{"ts.txt": plainRun(1), "motion_deriv.1D": tsv("", afni)}), Error, "No file gives its head motion")
}

func TestOnlyFunctionalSidecarsGiveTheTR(t *testing.T) {
	for name, want := range map[string]float64{"sub-01/anat/sub-01_T1w.json": 0.72, "sub-01/fmap/sub-01_dir-AP_epi.json": 0.72, "sub-01/T1_MPRAGE.json": 0.72, "sub-01/func/sub-01_task-wm_ts.json": 2.3} {
		same(t, name, read(t, Options{}, files{"sub-01/func/sub-01_task-wm_ts.tsv": plainRun(1), "task-wm_bold.json": `{"RepetitionTime":0.72}`, name: `{"RepetitionTime":2.3}`}).TR(), want)
	}
}

func TestRegionsOfSeveralRecordingsInOneFolder(t *testing.T) {
	for names, want := range map[string]string{
		"sub-01_PCC sub-01_S1 sub-02_PCC sub-02_S1": "2 [PCC S1]", "s1_PCC s1_V1 s2_PCC s2_V1": "2 [PCC V1]",
		"M1 S1 S2": "1 [M1 S1 S2]", "sub01 sub02 sub03": "0 []",
	} {
		texts := files{"x/f_mcf_rel.rms": tsv("", bold(8, 40, 1, 0.5)), "x/motion_enorm.1D": tsv("", bold(9, 40, 1, 0.5))}
		for i, name := range strings.Fields(names) {
			texts["x/"+name+".txt"] = tsv("", bold(uint64(i), 40, 1, 0.5))
		}
		c := read(t, Options{}, texts)
		same(t, names, fmt.Sprint(len(c.Runs()), c.Nodes()), want)
	}
}

func TestTimingFilesOfSeveralSubjectsInOneFolder(t *testing.T) {
	texts := files{"sub01.txt": plainRun(1), "sub02.txt": plainRun(2)}
	for _, subject := range []string{"sub01", "sub02"} {
		texts["ev/"+subject+"_faces.txt"], texts["ev/"+subject+"_houses.txt"] = "10 20 1\n", "50 20 1\n"
	}
	same(t, "events", read(t, Options{}, texts).Events(), "[{10 20 faces map[weight:1]} {50 20 houses map[weight:1]}]")
	texts["ev/sub02_faces.txt"] = "90 20 1\n"
	expectNotice(t, read(t, Options{}, texts), Warning, "in number or order")
	same(t, "bare numbers", len(read(t, Options{}, files{"101_faces.txt": "10 20 1\n", "102_faces.txt": "10 20 1\n"}).Events()), 1)
}

func TestVersionsOfOneRunAreNotMixed(t *testing.T) {
	for names, want := range map[string]string{
		"1_reg-36P 1_reg-aCompCor": "1 [{reg [36P aCompCor] 36P false}]", "1_echo-1 1_echo-2": "1 [{echo [1 2] 1 false}]",
		"1_run-1_seg-G 1_run-2_seg-G 1_seg-G": "2 []", "1_site-a 2_site-b": "2 []",
	} {
		texts := files{}
		for i, name := range strings.Fields(names) {
			texts["sub-"+name+"_timeseries.tsv"] = plainRun(uint64(i))
		}
		c := read(t, Options{}, texts)
		same(t, names, fmt.Sprint(len(c.Runs()), c.Selections()), want)
	}
}

func TestATaskIsNoKindOfFile(t *testing.T) {
	for _, name := range []string{"sub-1_task-emotion_timeseries.tsv", "sub-1_task-motion_timeseries.tsv", "100307_EMOTION_LR.txt"} {
		for _, header := range []string{"", "a b c d e global_signal"} {
			same(t, name, len(read(t, Options{}, files{name: tsv(header, bold(1, 40, 6, 0.5))}).Runs()), 1)
		}
	}
}

func TestExactColumnsMarkNoOutliers(t *testing.T) {
	outliers := "framewise_displacement\texact_30\n1\t0\n" + strings.Repeat("0\t1\n0\t0\n0\t0\n", 13)
	same(t, "censored", censoredIn(read(t, Options{}, files{"a.tsv": plainRun(1), "outliers.tsv": outliers})), "[[1]]")
}

func TestEventsInOtherUnits(t *testing.T) {
	for _, header := range []string{"onset,duration (ms)", "onset (scans),duration", "onset,duration_ms", "onset,duration\nTRs,TRs"} {
		expectNotice(t, read(t, Options{}, files{"events.csv": header + "\n10,20\n50,20\n"}), Error, "is not in seconds")
	}
	expectNotice(t, read(t, Options{TR: 1}, files{"a.tsv": plainRun(1), "events.csv": "onset (s),duration (s)\n10,200\n30,2\n"}), Warning, "lasts until 210 s")
}
