// Package internal holds only the test of the project's layout.
package internal

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers says what each folder may import besides itself. The longest that holds a package is its layer.
var layers = map[string]string{
	"core/internal/words":      "",
	"core/internal/notice":     "words",
	"core/internal/option":     "words",
	"core/internal/sched":      "words",
	"core/internal/model":      "",
	"core/internal/format/":    "",
	"core/internal/anatomy":    "format/",
	"core/pool":                "sched",
	"core/internal/input":      "words notice option sched anatomy model format format/ core/pool",
	"core/internal/format":     "words notice sched format/ input",
	"core/cohort":              "notice option sched format format/ input",
	"core/simulate":            "option sched format/ input core/pool core/cohort",
	"core/internal/result":     "model core/cohort",
	"core/internal/redact":     "notice format/ input result core/cohort",
	"core/internal/figure":     "words anatomy model input result core/cohort",
	"core/internal/exhibit":    "words format/ model result figure core/cohort",
	"core/internal/multisite":  "words notice option sched model input result redact figure exhibit step core/cohort",
	"core/internal/activation": "words notice option sched anatomy model format/ input result redact figure exhibit core/cohort",
	"core/activation":          "option result activation core/cohort",
	"core/sites":               "option result step multisite core/cohort",
	"core/internal/step":       "words notice option sched model format/ input result redact figure exhibit core/cohort",
	"core/study":               "option input result step core/pool core/cohort",
	"core/report":              "words notice sched format/ input result redact figure exhibit step multisite activation core/pool core/cohort core/study",
	"internal":                 "core/cohort core/study",
	"app":                      "internal core/activation core/sites core/pool core/cohort core/simulate core/study core/report",
	"cli":                      "internal core/activation core/sites core/pool core/cohort core/simulate core/study core/report",
	"wasm":                     "app internal core/pool",
	"server":                   "internal",
	"web":                      "",
	"workflow":                 "",
}

func layerOf(path string) (layer string) {
	path = strings.TrimPrefix(path, "brainstates/")
	for folder := range layers {
		holds := path == folder || strings.HasPrefix(path, strings.TrimSuffix(folder, "/")+"/")
		if holds && len(folder) > len(layer) {
			layer = folder
		}
	}
	return layer
}

func TestImportsRunOneWay(t *testing.T) {
	for _, target := range [][]string{nil, {"GOOS=js", "GOARCH=wasm"}} {
		list := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "brainstates/...")
		list.Env = append(list.Environ(), target...)
		out, err := list.Output()
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(out)) {
			paths := strings.Fields(line)
			from := layerOf(paths[0])
			if from == "" {
				t.Errorf("%s lies in no layer", paths[0])
			}
			for _, path := range paths[1:] {
				to := layerOf(path)
				allowed := to == from || slices.Contains(strings.Fields(layers[from]), strings.TrimPrefix(to, "core/internal/"))
				if (strings.HasPrefix(path, "brainstates/") && !allowed) || (path == "syscall/js" && from != "wasm") {
					t.Errorf("%s imports %s", paths[0], path)
				}
			}
		}
	}
}
