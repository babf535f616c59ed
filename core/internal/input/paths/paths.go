// Package paths makes names of paths, which do not give away where the files lie.
package paths

import (
	"slices"
	"strings"
)

// Shorten maps each path, whose slashes are forward, to a name that no other has: its
// last part, after only those folders that tell it from paths with the same ending.
// So data/ada/func/ts.tsv beside data/bob/func/ts.tsv is ada/ts.tsv.
func Shorten(paths []string) map[string]string {
	type unnamed struct {
		path string
		rest []string // the parts that are yet to be looked at
	}
	names := map[string]string{}
	var tellApart func(group []unnamed, ending []string)
	tellApart = func(group []unnamed, ending []string) {
		byPart, ended := map[string][]unnamed{}, false
		for _, u := range group {
			if last := len(u.rest) - 1; last < 0 || (len(group) == 1 && ending != nil) {
				names[u.path], ended = strings.Join(ending, "/"), true
			} else {
				byPart[u.rest[last]] = append(byPart[u.rest[last]], unnamed{u.path, u.rest[:last]})
			}
		}
		for part, alike := range byPart {
			if ending == nil || ended || len(byPart) > 1 {
				tellApart(alike, append([]string{part}, ending...))
			} else {
				tellApart(alike, ending)
			}
		}
	}
	var all []unnamed
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		all = append(all, unnamed{path, strings.Split(path, "/")})
	}
	tellApart(all, nil)
	return names
}
