//go:build validate

package main

import (
	"os/exec"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

func TestTrialsOfTheManualsPythonAndR(t *testing.T) {
	page := contents(t, testkit.Root(t, "docs/scripts.md"))
	dir, _ := runExamples(t, page)
	for language, program := range map[string]string{"python": "python", "r": "Rscript"} {
		script := exec.CommandContext(t.Context(), testkit.Root(t, ".tools/peers/bin/"+program), "-")
		script.Dir, script.Stdin = dir, strings.NewReader(blocks(page, language))
		out, err := script.CombinedOutput()
		if err != nil {
			t.Errorf("%s: %v", language, err)
		}
		says(t, string(out), "364 ", "connectivity", "35 35")
	}
}
