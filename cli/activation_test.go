package main

import (
	"math/rand/v2"
	"os"
	"testing"

	"brainstates/internal/phantom"
	"brainstates/internal/testkit"
)

func TestActivationGivesTheNodesOfARun(t *testing.T) {
	t.Chdir(t.TempDir())
	task := phantom.Task{Grid: [3]int{16, 14, 10}, Spots: [][3]int{{3, 3, 4}, {12, 10, 5}, {3, 10, 4}, {12, 3, 5}}, Strength: 2}
	succeed(t, os.CopyFS("images", task.Files(rand.New(rand.NewPCG(testkit.Seed(), 1)), 8)))
	_, log := call(t, 2, "activation --out maps --contrast hard-eazy images")
	says(t, log, `"eazy"`, `"easy" and "hard"`)

	out, _ := call(t, 0, "activation --out maps --contrast hard-easy --contrast hard --tr 2 --drop-first 2 images")
	says(t, out, "In 8 subjects", "circular", "--spheres maps/nodes.tsv")
	says(t, contents(t, "maps/nodes.tsv"), "name\tx\ty\tz")
	_, log = call(t, 0, "inspect --spheres maps/nodes.tsv --regress task images")
	says(t, log, "circular")
	_, log = call(t, 2, "run --out maps --spheres maps/nodes.tsv images")
	says(t, log, "It holds maps of activation")

	// A second result leaves nothing of the first.
	call(t, 0, "activation --out maps --contrast hard images")
	if files := filesOf(t, "maps"); files["group_stat-z_statmap.nii.gz"] == "" || files["group_contrast-2_stat-z_statmap.nii.gz"] != "" {
		t.Errorf("%d files", len(files))
	}
	succeed(t, os.WriteFile("images/nodes.tsv", []byte("mine"), 0o666))
	_, log = call(t, 2, "activation --out images --contrast hard images")
	says(t, log, "nodes.tsv, which would be replaced")
}
