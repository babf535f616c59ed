//go:build browser

package browser

import (
	"archive/zip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

func TestARealFolderRunsFromOneDrop(t *testing.T) {
	dir, p := testkit.Data(t, "formats/cohorts/heat-pain-mist122"), open(t, serve(t))
	p.drop(dir)
	p.waitText("#data .counts", "12 runs209 frames119 nodes22 events")
	p.click("#run")
	p.waitState("From ")
	p.shoot("heat-pain")
	expectSame(t, readResult(t, p.download("#download-result", "result.json")), readResult(t, command(t, "run", dir)+"/result.json"))
}

func TestRealContainers(t *testing.T) {
	p := open(t, serve(t))
	for file, counts := range map[string]string{
		"mat/ts_gradCPTscene.mat": "27 runs443 frames25 nodes", "mat/simulation_v73.mat": "1 run1040 frames10 nodes", "mat/spm-voi": "1 run198 frames2 nodes",
		"xlsx/fMRI.xlsx": "1 run200 frames10 nodes", "numpy/derived_float32.npz": "1 run250 frames28 nodes", "cifti/test.ptseries.nii": "1 run5 frames281 nodes",
	} {
		p.drop(testkit.Data(t, "formats/"+file))
		p.waitText("#data .counts", counts)
		p.waitFor("document.querySelector('#carpet img')")
		p.click("[data-action=start-over]")
		p.waitPhase("empty")
	}
	p.drop(testkit.Data(t, "formats/mat/connectivity_uncompressed.mat"))
	p.waitText("#data-notices", "does not settle which variable")
	p.look("choose-variable")
	p.choose("variable", "ets")
	p.waitText("#data .counts", "196 frames10 nodes")
}

// derivatives packs simulated runs as a pipeline's folder of two tasks, with head motion.
func derivatives(t *testing.T) string {
	name := filepath.Join(t.TempDir(), "derivatives.zip")
	file := must(os.Create(name))(t)
	archive := zip.NewWriter(file)
	add := func(name, text string) { must(must(archive.Create(name))(t).Write([]byte(text)))(t) }
	add("task-wm_bold.json", `{"RepetitionTime": 1.5}`)
	for i, run := range must(filepath.Glob(command(t, "simulate", "--runs", "8", "--node-count", "12") + "/*.tsv"))(t) {
		stem := fmt.Sprintf("sub-%d/func/sub-%[1]d_task-%s_", i/2+1, []string{"rest", "wm"}[i%2])
		lines, motion := strings.SplitAfter(string(must(os.ReadFile(run))(t)), "\n"), "trans_x\ttrans_y\ttrans_z\trot_x\trot_y\trot_z\n"
		frames := 180 - 10*i
		for frame := range frames {
			motion += fmt.Sprintf("%d\t%g\t%g\t0\t0\t0\n", frame/(70+i), float64(frame*i%7)/50, float64(frame*frame%11)/70)
		}
		add(stem+"atlas-x_timeseries.tsv", strings.Join(lines[:1+frames], ""))
		add(stem+"desc-confounds_timeseries.tsv", motion)
		add(stem+"desc-preproc_bold.nii.gz", "not read")
	}
	if archive.Close() != nil || file.Close() != nil {
		t.Fatal("the archive was not written")
	}
	return name
}

func TestChoosingAndCleaning(t *testing.T) {
	archive, p := derivatives(t), open(t, serve(t))
	p.drop(archive)
	p.waitText("#data-notices", "only rest is read")
	p.choose("select_task", "wm")
	p.waitText("#tr-advice", "The files give 1.5 seconds")
	p.click("#cleaning summary")
	p.fill("drop_first", "2")
	p.fill("max_motion", "0.9")
	p.fill("high_pass", "0.01")
	p.choose("regress", "motion6")
	p.waitText("#settings", "Press Apply under Cleaning first")
	p.click("#clean")
	p.waitFor("document.getElementById('run')?.disabled === false && document.querySelector('#carpet img')")
	p.click("#file-list summary")
	p.look("cleaning")
	p.click("#run")
	p.waitText("#timeline", "Motion, mm")
	p.waitPhase("done")
	p.look("cleaned-done")
	got := readResult(t, p.download("#download-result", "result.json"))
	if censored := fmt.Sprint(got.Runs[0].Censored); censored != "[1 2 72 143]" {
		t.Errorf("the censored frames are %s", censored)
	}
	expectSame(t, got, readResult(t, command(t, "run", archive, "--select", "task=wm", "--drop-first", "2", "--max-motion", "0.9", "--high-pass", "0.01", "--regress", "motion6")+"/result.json"))
}
