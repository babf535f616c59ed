package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/build"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// npmComponents returns the packages in a folder's lock file that are more than tools.
func npmComponents(dir string) (all []component, err error) {
	data, err := os.ReadFile(filepath.Join(dir, "package-lock.json"))
	if err != nil {
		return nil, err
	}
	var lock struct {
		Packages map[string]struct {
			Version string
			Dev     bool
		}
	}
	err = json.Unmarshal(data, &lock)
	for _, folder := range slices.Sorted(maps.Keys(lock.Packages)) {
		if p := lock.Packages[folder]; folder != "" && !p.Dev {
			all = append(all, component{title: strings.TrimPrefix(folder, "node_modules/") + " " + p.Version, root: filepath.Join(dir, folder), isNpm: true})
		}
	}
	return all, err
}

// copyrightHeader matches a script's first comment up to the end of its legal part.
var copyrightHeader = regexp.MustCompile(`(?s)^/\*[\s!*]*(Copyright.*?)(?:(limitations under the License\.)|\*/)`)

// apacheText is where Go keeps a plain copy of the Apache License 2.0.
var apacheText = filepath.Join(build.Default.GOROOT, "src/cmd/vendor/github.com/google/pprof/LICENSE")

// declaredNotices stands in for the licence file that a package lacks: the MIT licence
// under its author's name if it declares that, and the notices at the top of its scripts.
func declaredNotices(root string) (tree, error) {
	files, err := readFolder(root, "")
	if err != nil {
		return nil, err
	}
	var declared struct{ License, Author string }
	if json.Unmarshal(files["package.json"].data, &declared) != nil || declared.License != "MIT" || declared.Author == "" {
		return nil, nil
	}
	found := tree{"package.json": {data: fmt.Appendf(nil,
		"By %s. It declares the MIT licence, whose terms are those in our LICENSE, and comes with no text of its own.", declared.Author)}}
	seen := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		match := copyrightHeader.FindSubmatch(files[name].data)
		if path.Ext(name) != ".js" || match == nil {
			continue
		}
		notice := slices.Concat(match[1], match[2])
		if !seen[string(notice)] {
			found[name], seen[string(notice)] = file{data: notice}, true
		}
		if bytes.Contains(notice, []byte("Apache License, Version 2.0")) {
			text, err := os.ReadFile(apacheText)
			if err != nil {
				return nil, err
			}
			found["the Apache License, which its scripts name"] = file{data: text}
		}
	}
	return found, nil
}
