package report

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"brainstates/core/study"
)

// stored opens the sample of format 1, which has every part but the Individual.
func stored(t *testing.T) *study.Result {
	return openSample(t, "result-format-1.json")
}

// unzip returns the files of a report's archive.
func unzip(t *testing.T, r Report) map[string]string {
	var data bytes.Buffer
	if err := r.WriteZip(&data); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, file := range archive.File {
		content, err := fs.ReadFile(archive, file.Name)
		if files[file.Name] = string(content); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func expectOnlyText(t *testing.T, files map[string]string) {
	for name, content := range files {
		switch path.Ext(name) {
		case ".svg":
			texts(t, content)
			fallthrough
		case ".html":
			if strings.Contains(content, "<script") {
				t.Errorf("%s has a script", name)
			}
		case ".tsv":
			columns := strings.Count(content[:strings.Index(content, "\n")], "\t")
			for line := range strings.Lines(content) {
				if strings.Count(line, "\t") != columns || strings.Contains("\t"+line, "\t=") || strings.Contains("\t"+line, "\t@") {
					t.Errorf("%s has the line %q", name, line)
				}
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	r := stored(t)
	r.Nodes[0], r.Nodes[1], r.Nodes[2] = "<script>", "=1+1", hostile+"\tx\ny"
	r.States[0].Name, r.Conditions[0].Name, r.Contrasts[0].A, r.Inputs[0].Name, r.ChangePoints[0].After = hostile, "=1+1", "<script>", "<script>", "@x"
	files := unzip(t, Report{Result: r})
	expectOnlyText(t, files)
	for _, kind := range []string{"circle", "matrix"} {
		if found := texts(t, files["figures/state-015-"+kind+".svg"]); !slices.Contains(found, "<script>") || !slices.Contains(found, "=1+1") {
			t.Errorf("the %s has only %q", kind, found)
		}
	}
	if !strings.Contains(files["tables/labels.tsv"], "\t'=1+1\t") || !strings.Contains(files["report.html"], "&lt;script&gt;") {
		t.Error("a name is lost")
	}
}

func TestReportSaysWhatWasDone(t *testing.T) {
	r := stored(t)
	files := unzip(t, Report{Result: r, Sparsity: 25})
	page := files["report.html"]
	if !strings.Contains(files["tables/inputs.tsv"], r.Inputs[0].SHA256) {
		t.Error("a checksum is lost")
	}
	for _, want := range []string{
		"sliding window of 12 frames", "(seed 7)", "W = 16 with K = 2", "except where set by hand (3 at frame 15)", "whole stretch", "column load",
		"the 25% of edges", "optimistic", "Bian L", "brainstates " + r.Version,
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the report does not say %q", want)
		}
	}
	if strings.Contains(page, "src=") || strings.Contains(page, `href="http`) {
		t.Error("the report needs another file")
	}
}

func TestViewersGetTheStrongestEdges(t *testing.T) {
	r := stored(t)
	files, state := unzip(t, Report{Result: r, Sparsity: 25}), r.States[0]
	kept, weakest, strongestLeft := 0, 1.0, 0.0
	for a, line := range strings.Split(strings.TrimSpace(files["brainnet/state-015.edge"]), "\n") {
		for b, cell := range strings.Split(line, "\t")[:a] {
			v, _ := strconv.ParseFloat(cell, 64)
			if want := state.Matrix[a][b]; v == 0 {
				strongestLeft = max(strongestLeft, math.Abs(want))
			} else if kept, weakest = kept+1, min(weakest, math.Abs(v)); math.Abs(v-want) > 1e-6 {
				t.Errorf("edge %d to %d is %v, want %v", a+1, b+1, v, want)
			}
		}
	}
	if links := strings.Count(files["circos/state-015-links.txt"], "\n"); kept != 7 || links != 7 || weakest < strongestLeft { // a quarter of 28
		t.Errorf("%d edges and %d links from %v, with %v left out", kept, links, weakest, strongestLeft)
	}
	at := r.Coordinates[0]
	if want := fmt.Sprintf("%g\t%g\t%g\t%d\t", at[0], at[1], at[2], state.Community(0)); !strings.HasPrefix(files["brainnet/state-015.node"], want) {
		t.Errorf("the nodes are %s", files["brainnet/state-015.node"])
	}
}

// Whatever part of a result.json is damaged, it is refused or can be shown.
func TestWhatOpensCanBeShown(t *testing.T) {
	expectShown(t, stored(t), nil)
	expectShown(t, individuals(t), []string{"individual", "individual", "runs"})
	expectShown(t, withPatterns(t), []string{"individual", "individual", "runs", "networks"})
}

func expectShown(t *testing.T, sample *study.Result, parts []string) {
	var data bytes.Buffer
	if err := sample.WriteJSON(&data); err != nil {
		t.Fatal(err)
	}
	var damage func(t *rapid.T, value any) any
	damage = func(t *rapid.T, value any) any {
		deeper := rapid.IntRange(0, 5).Draw(t, "deeper") > 0
		switch value := value.(type) {
		case map[string]any:
			var keys []string
			for key := range value {
				keys = append(keys, key)
			}
			if slices.Sort(keys); len(keys) > 0 {
				key := rapid.SampledFrom(keys).Draw(t, "key")
				value[key] = damage(t, value[key])
			}
			return value
		case []any:
			if at := rapid.IntRange(0, max(len(value)-1, 0)).Draw(t, "at"); deeper && len(value) > 0 {
				value[at] = damage(t, value[at])
			} else {
				return value[:at]
			}
			return value
		}
		return rapid.SampledFrom([]any{nil, 0, -1, 2, 1e6, ""}).Draw(t, "value")
	}
	rapid.Check(t, func(rt *rapid.T) {
		var value map[string]any
		if _ = json.Unmarshal(data.Bytes(), &value); parts == nil {
			damage(rt, value)
		} else {
			part := rapid.SampledFrom(parts).Draw(rt, "part")
			value[part] = damage(rt, value[part])
		}
		damaged, _ := json.Marshal(value)
		r, err := study.Open(t.Context(), fstest.MapFS{"r.json": {Data: damaged}}, "r.json")
		if err != nil {
			return
		}
		for _, file := range (Report{Result: r}).Files() {
			if err := file.Write(io.Discard); err != nil {
				rt.Fatal(err)
			}
		}
	})
}
