package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

func TestNoLinkIsDead(t *testing.T) {
	root := os.DirFS("../..")
	names, _ := fs.Glob(root, "docs/*.md")
	for _, name := range append(names, "README.md") {
		body, err := toHTML(root, name)
		if err != nil {
			t.Fatal(err)
		}
		for _, found := range regexp.MustCompile(`(?:href|src)="([^"#]*)#?([^"]*)"`).FindAllStringSubmatch(body, -1) {
			if strings.HasPrefix(found[1], "https://") {
				continue
			}
			target := name
			if found[1] != "" {
				target = path.Join(path.Dir(name), found[1])
			}
			there, err := toHTML(root, target)
			if err != nil || (found[2] != "" && !strings.Contains(there, `id="`+found[2]+`"`)) {
				t.Errorf("%s: %s", name, found[0])
			}
		}
	}
}

func TestTheManualLeadsOnlyIntoItself(t *testing.T) {
	manual, err := render(os.DirFS("../../docs"))
	if err != nil {
		t.Fatal(err)
	}
	for _, found := range regexp.MustCompile(`<a href="([^"]*)"`).FindAllStringSubmatch(manual, -1) {
		if id, isInside := strings.CutPrefix(found[1], "#"); !isInside || strings.Count(manual, `id="`+id+`"`) != 1 {
			t.Error(found[1])
		}
	}
	if pictures := strings.Count(manual, "<img src='data:"); pictures < 5 || pictures != strings.Count(manual, "<img") {
		t.Errorf("%d pictures are inside", pictures)
	}
}
