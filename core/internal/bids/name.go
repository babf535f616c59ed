// Package bids reads what the names of files say, by the conventions of the Brain
// Imaging Data Structure, and pairs side files with their runs.
package bids

import (
	"path"
	"strings"
)

// Name is a path taken apart.
type Name struct {
	// Entities maps "sub" to "01" and so on. Those of folders count too.
	Entities map[string]string
	// Stem is the path without its endings, and Suffix the last word of that, in lower case.
	Stem, Suffix string

	folders []string
	numbers []string // in the file's own name, without leading zeros
}

var entities = map[string]bool{
	"sub": true, "ses": true, "task": true, "acq": true, "dir": true, "run": true, "echo": true,
	"space": true, "atlas": true, "seg": true, "res": true, "den": true, "stat": true, "desc": true,
}

// Parse takes a path with forward slashes apart.
func Parse(file string) Name {
	dir, base := path.Split(file)
	base = strings.TrimSuffix(base, ".gz")
	base = strings.TrimSuffix(strings.TrimSuffix(base, path.Ext(base)), ".ptseries")
	n := Name{Entities: map[string]string{}, Stem: dir + base, folders: strings.Split(path.Clean(dir), "/")}
	for _, part := range append(n.folders[max(len(n.folders)-3, 0):len(n.folders):len(n.folders)], base) {
		for word := range strings.SplitSeq(part, "_") {
			key, value, _ := strings.Cut(word, "-")
			if entities[key] && value != "" && (part == base || key == "sub" || key == "ses") {
				n.Entities[key] = value
			}
		}
	}
	n.Suffix = strings.ToLower(base[strings.LastIndexByte(base, '_')+1:])
	for _, number := range strings.FieldsFunc(base, func(r rune) bool { return r < '0' || r > '9' }) {
		n.numbers = append(n.numbers, strings.TrimLeft(number, "0"))
	}
	return n
}

// Folder returns the name without the numbers in the file's own, for files that belong together.
func (n Name) Folder() Name {
	n.numbers = nil
	return n
}

// IsSeries reports whether the name is that of a derivative's time series.
func (n Name) IsSeries() bool {
	return n.Entities["sub"] != "" && n.Suffix == "timeseries" && n.Entities["desc"] != "confounds"
}
