package main

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"brainstates/internal/testkit"
)

var remakePictures = flag.Bool("pictures", false, "replace the manual's pictures with what its examples write")

func manualPages(t *testing.T) []string {
	pages, err := filepath.Glob(testkit.Root(t, "docs") + "/*.md")
	succeed(t, err)
	return append(pages, testkit.Root(t, "README.md"))
}

// blocks returns a page's fenced blocks of one language, joined.
func blocks(page, language string) (joined string) {
	for _, found := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		joined += found[1]
	}
	return joined
}

// runExamples runs a page's shell blocks in a new folder, and returns that with what they print.
func runExamples(t *testing.T, page string) (dir, printed string) {
	self := process(t, "")
	shell := exec.CommandContext(t.Context(), "sh", "-ec", "brainstates() { \"$PROGRAM\" \"$@\"; }\n"+blocks(page, "sh"))
	shell.Dir, shell.Env = t.TempDir(), append(self.Environ(), "PROGRAM="+self.Path)
	out, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return shell.Dir, string(out)
}

func TestTheManualsExamples(t *testing.T) {
	for _, name := range manualPages(t) {
		page := contents(t, name)
		if blocks(page, "sh") == "" {
			continue
		}
		t.Run(filepath.Base(name), func(t *testing.T) {
			dir, printed := runExamples(t, page)
			says(t, printed, strings.Split(blocks(page, "text"), "\n")...)
			for _, found := range regexp.MustCompile(`\((pictures/\S+) "(.*)"\)`).FindAllStringSubmatch(page, -1) {
				if figure := contents(t, filepath.Join(dir, found[2])); *remakePictures {
					succeed(t, os.WriteFile(filepath.Join(filepath.Dir(name), found[1]), []byte(figure), 0o666))
				}
			}
			expectDescribedColumns(t, dir)
		})
	}
}

// expectDescribedColumns checks the sidecar of every table of the results in a folder.
func expectDescribedColumns(t *testing.T, dir string) {
	tables, _ := filepath.Glob(dir + "/*/tables/*.tsv")
	for _, table := range tables {
		var sidecar map[string]struct{ Description string }
		succeed(t, json.Unmarshal([]byte(contents(t, strings.TrimSuffix(table, "tsv")+"json")), &sidecar))
		header, _, _ := strings.Cut(contents(t, table), "\n")
		for column := range strings.SplitSeq(header, "\t") {
			if sidecar[column].Description == "" {
				t.Errorf("%s: %s is not described", filepath.Base(table), column)
			}
		}
	}
}

func TestEveryFlagIsInTheReference(t *testing.T) {
	manual := ""
	for _, name := range []string{"command", "input", "images", "activation"} {
		manual += contents(t, testkit.Root(t, "docs/"+name+".md"))
	}
	for _, command := range []string{"run", "inspect", "simulate", "activation", "protocol", "summarise", "combine"} {
		help, _ := call(t, 0, command+" --help")
		for _, found := range regexp.MustCompile(`(?m)^  (--[\w-]+)`).FindAllStringSubmatch(help, -1) {
			if !regexp.MustCompile(found[1] + `[^\w-]`).MatchString(manual) {
				t.Errorf("%s %s", command, found[1])
			}
		}
	}
}
