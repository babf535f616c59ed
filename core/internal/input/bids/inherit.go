package bids

import (
	"path"
	"slices"
	"strings"
)

// Inherits reports whether a sidecar applies to the file by BIDS's principle of inheritance: it lies
// in the file's folder or above, it has the file's suffix, and the file has each of its entities.
// A series that was extracted from a bold image also inherits from that image's sidecars.
func (n Name) Inherits(sidecar Name) bool {
	if sidecar.Stem == n.Stem {
		return true
	}
	dir := path.Dir(sidecar.Stem)
	isAbove := dir == "." || strings.HasPrefix(n.Stem, dir+"/")
	onlyEntities := strings.Count(path.Base(sidecar.Stem), "_") == len(sidecar.Pairs)
	if !isAbove || !onlyEntities || (sidecar.Suffix != n.Suffix && sidecar.Suffix != "bold") {
		return false
	}
	for key, value := range sidecar.Pairs {
		if n.Pairs[key] != value && n.Entities[key] != value {
			return false
		}
	}
	return true
}

// Precedence orders the sidecars that the file inherits from. One with a greater precedence overrules another.
func (n Name) Precedence(sidecar Name) []int {
	ownSuffix := 0
	if sidecar.Suffix == n.Suffix {
		ownSuffix = 1
	}
	return []int{ownSuffix, strings.Count(sidecar.Stem, "/"), len(sidecar.Pairs)}
}

// IsNarrowerThan reports whether the name has an entity of a recording, such as acq, that a run's full BIDS name lacks.
func (n Name) IsNarrowerThan(run Name) bool {
	return run.Pairs["task"] != "" && slices.ContainsFunc(identifying, func(key string) bool { return n.Pairs[key] != "" && run.Entities[key] == "" })
}
