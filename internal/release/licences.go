package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// anatomyCredits is the file that credits the sources of the brain and the atlases, which are in no package.
const anatomyCredits = "core/internal/anatomy/CREDITS.txt"

// component is the work of others that is part of a release.
type component struct {
	title, root string
	// used holds the folders, at or below the root, whose code is taken.
	used  []string
	isNpm bool
}

// licences returns the notices of all that any platform's programs or the page hold.
func licences() (file, error) {
	linked, err := goComponents()
	bundled, npmErr := npmComponents("web")
	credits, creditsErr := os.ReadFile(anatomyCredits)
	if err := errors.Join(err, npmErr, creditsErr); err != nil {
		return file{}, err
	}
	var out bytes.Buffer
	section := func(title, text string) {
		fmt.Fprintf(&out, "\n%s\n%s\n%[1]s\n\n%[3]s\n", strings.Repeat("=", 78), title, strings.TrimSpace(text))
	}
	out.WriteString("The programs and the page of brainstates hold the following work of others.\n")
	for _, c := range slices.Concat(linked, bundled) {
		notices, err := c.notices()
		if err != nil {
			return file{}, err
		}
		for _, name := range slices.Sorted(maps.Keys(notices)) {
			section(c.title+": "+name, string(notices[name].data))
		}
	}
	section("The brain and the atlases", string(credits))
	return file{data: out.Bytes()}, nil
}

// goComponents returns Go itself, and the modules that are linked for any target.
func goComponents() ([]component, error) {
	page := platform{"js", "wasm"}
	settings, err := page.goTool("env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	release, root, _ := strings.Cut(strings.TrimSpace(string(settings)), "\n")
	// The standard library has no module, and so an empty key.
	modules := map[string]component{"": {title: "Go (" + release + "), with its standard library and wasm_exec.js", root: root}}
	for _, p := range append(slices.Clip(platforms), page) {
		sources := slices.Collect(maps.Values(programs))
		if p == page {
			sources = []string{"./wasm"}
		}
		listed, err := p.goTool(append([]string{"list", "-deps", "-json=Dir,Module"}, sources...)...)
		if err != nil {
			return nil, err
		}
		for decoder := json.NewDecoder(bytes.NewReader(listed)); decoder.More(); {
			var pkg struct {
				Dir    string
				Module struct {
					Path, Version, Dir string
					Main               bool
				}
			}
			if err := decoder.Decode(&pkg); err != nil {
				return nil, err
			}
			if m := pkg.Module; !m.Main {
				c := modules[m.Path]
				modules[m.Path] = component{title: cmp.Or(c.title, m.Path+" "+m.Version), root: cmp.Or(c.root, m.Dir), used: append(c.used, pkg.Dir)}
			}
		}
	}
	var all []component
	for _, name := range slices.Sorted(maps.Keys(modules)) {
		all = append(all, modules[name])
	}
	return all, nil
}

// noticeName matches a file of legal notices, or a folder of licences.
var noticeName = regexp.MustCompile(`(?i)^(third.party.)?((un)?licen[cs]es?|copying|copyright|notices?|patents)([-_][a-z0-9]+)*(\.(md|txt|rst))?$`)

// notices returns those in the component's root, and on the way from there to the code
// that is used. A component without any is an error.
func (c component) notices() (tree, error) {
	folders := map[string]bool{".": true}
	for _, dir := range c.used {
		below, err := filepath.Rel(c.root, dir)
		if err != nil {
			return nil, err
		}
		for ; !folders[below]; below = filepath.Dir(below) {
			folders[below] = true
		}
	}
	found := tree{}
	for folder := range folders {
		entries, err := os.ReadDir(filepath.Join(c.root, folder))
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			name, more := filepath.ToSlash(filepath.Join(folder, entry.Name())), tree{}
			switch source := filepath.Join(c.root, name); {
			case !noticeName.MatchString(entry.Name()):
			case !entry.IsDir():
				more, err = readFiles(map[string]string{name: source})
			case strings.Contains(strings.ToLower(entry.Name()), "licen"): // Go has a package named copyright
				more, err = readFolder(source, name+"/")
			}
			if err != nil {
				return nil, err
			}
			maps.Copy(found, more)
		}
	}
	if len(found) == 0 && c.isNpm {
		var err error
		if found, err = declaredNotices(c.root); err != nil {
			return nil, err
		}
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%s has no licence file, so it cannot be handed out", c.title)
	}
	return found, nil
}
