//go:build validate

package activation_test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"brainstates/core/activation"
	"brainstates/core/cohort"
	"brainstates/internal/phantom"
	"brainstates/internal/testkit"
)

func TestTrialsAgainstNilearn(t *testing.T) {
	task := phantom.Task{Grid: [3]int{20, 22, 16}, Spots: planted.Spots, Strength: 1}
	files, dir := task.Files(seeded(10), 12), t.TempDir()
	for _, smoothing := range []float64{0, 6} {
		out := filepath.Join(dir, fmt.Sprint(smoothing))
		all := maps.Clone(files)
		for name, text := range written(t, find(t, files, "hard - easy", func(s *activation.Settings, _ *cohort.Options) { s.Smoothing = smoothing })) {
			all["ours/"+name] = file(text)
		}
		if err := os.CopyFS(out, all); err != nil {
			t.Fatal(err)
		}
		says, err := exec.CommandContext(t.Context(), testkit.Root(t, ".tools/peers/bin/python"), "testdata/compare.py", out, fmt.Sprint(smoothing)).CombinedOutput()
		if t.Logf("smoothed by %g mm: %s", smoothing, says); err != nil {
			t.Error(err)
		}
	}
}

func TestTrialsOfGroups(t *testing.T) {
	alarms, found := 0, 0
	for trial := range uint64(200) {
		null := find(t, phantom.Task{Grid: planted.Grid}.Files(seeded(100+trial), 10), "hard - easy", nil)
		alarms += min(len(null.Contrasts[0].Group.Clusters), 1)
	}
	for trial := range uint64(20) {
		if miss(planted, find(t, planted.Files(seeded(400+trial), 10), "hard - easy", nil).Nodes) <= 8 {
			found++
		}
	}
	if t.Logf("%d of 200 groups without activation have a cluster; in %d of 20 both spots are found", alarms, found); alarms > 16 || found < 19 {
		t.Fail()
	}
}

func TestTrialsOfRegressingTheTask(t *testing.T) {
	alarms, found := 0, 0
	for trial := range uint64(200) {
		alarms += min(len(boundaries(t, seeded(500+trial), false, "task")), 1)
	}
	for trial := range uint64(10) {
		if slices.ContainsFunc(boundaries(t, seeded(800+trial), true, "task"), isMiddle) {
			found++
		}
	}
	if t.Logf("%d of 200 cohorts with only an evoked response have a boundary; in %d of 10 the change is found", alarms, found); alarms > 16 || found < 10 {
		t.Fail()
	}
}
