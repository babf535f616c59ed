// Package bids reads what the names of files say, by the conventions of the Brain
// Imaging Data Structure, and pairs side files with their runs.
package bids

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

// Name is a path taken apart.
type Name struct {
	// Entities maps "sub" to "01" and so on. Those of folders count too.
	Entities map[string]string
	// Pairs has every key and value of the file's own name, whether BIDS knows the key or not.
	Pairs map[string]string
	// Stem is the path without its endings, and Suffix the last word of that, in lower case.
	Stem, Suffix string

	folders []string
	marks   [unknown]mark
	numbers []number // in the file's own name
}

var entities = map[string]bool{
	"sub": true, "ses": true, "task": true, "acq": true, "dir": true, "run": true, "echo": true,
	"space": true, "atlas": true, "seg": true, "res": true, "den": true, "stat": true, "desc": true,
	"rec": true, "ce": true, "hash": true,
}

// Parse takes a path with forward slashes apart.
func Parse(file string) Name {
	dir, base := path.Split(file)
	base = strings.TrimSuffix(base, ".gz")
	base = strings.TrimSuffix(strings.TrimSuffix(base, path.Ext(base)), ".ptseries")
	n := Name{Entities: map[string]string{}, Pairs: map[string]string{}, Stem: dir + base, folders: strings.Split(path.Clean(dir), "/")}
	parts := append(slices.Clip(n.folders), base)
	for depth := max(len(n.folders)-3, 0); depth < len(parts); depth++ {
		part, own := parts[depth], depth == len(n.folders)
		n.numbers = n.scan(part, depth)
		for word := range strings.SplitSeq(part, "_") {
			key, value, _ := strings.Cut(word, "-")
			if own && key != "" && value != "" {
				n.Pairs[key] = value
			}
			if entities[key] && value != "" && (own || key == "sub" || key == "ses") {
				n.Entities[key] = value
			}
		}
	}
	n.Suffix = strings.ToLower(base[strings.LastIndexByte(base, '_')+1:])
	return n
}

// Folder returns the name with only the numbers that tell its recording, for files that belong together.
func (n Name) Folder() Name {
	n.numbers = slices.DeleteFunc(slices.Clone(n.numbers), func(n number) bool { return n.kind == unknown })
	return n
}

// NumberedSubject returns such as "sub-1" for a name with Subject001 in it, or "".
func (n Name) NumberedSubject() string {
	if own := n.marks[subject]; own.value != "" && !own.weak {
		return "sub-" + own.value
	}
	return ""
}

// JoinedStems returns those that XCP-D gives to this file joined with its like: without its run, its direction, or both.
func (n Name) JoinedStems() (stems []string) {
	dir, base := path.Split(n.Stem)
	without := func(name, key string) string { return strings.Replace(name, "_"+key+"-"+n.Pairs[key], "", 1) }
	for _, joined := range []string{without(base, "run"), without(base, "dir"), without(without(base, "run"), "dir")} {
		if joined != base && !slices.Contains(stems, dir+joined) {
			stems = append(stems, dir+joined)
		}
	}
	return stems
}

// IsSeries reports whether the name is that of a derivative's time series.
func (n Name) IsSeries() bool {
	return n.Entities["sub"] != "" && n.Suffix == "timeseries" && n.Entities["desc"] != "confounds"
}

var otherScans = regexp.MustCompile(`(?i)(^|[^a-z])(t[12]w?|mp2?rage|flair|dwi|dti|anat|fmap|field_?map|phasediff|sbref)([^a-z0-9]|$)`)

// MayBeFunctional reports whether a sidecar's name leaves it open that it describes a functional series.
func (n Name) MayBeFunctional() bool {
	suffix, _, _ := strings.Cut(n.Suffix, ".")
	if suffix == "bold" || suffix == "timeseries" {
		return true
	}
	hasSuffix := !strings.Contains(suffix, "-") && slices.ContainsFunc(identifying, func(key string) bool { return n.Pairs[key] != "" })
	return !hasSuffix && !otherScans.MatchString(path.Base(n.Stem)) && !slices.Contains([]string{"anat", "dwi", "fmap", "perf"}, n.folders[len(n.folders)-1])
}
