package assemble

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/input/paths"
)

// maxDepth stops a walk through links that lead in a circle.
const maxDepth = 16

// list returns the files at or below the given paths, once each and in natural order.
// Inside folders it follows links and passes over hidden files. Whatever cannot
// be listed is returned as a file, so that reading it gives the notice.
// It also returns those that were reached more than once, and the folders that lie too deep.
func list(fsys fs.FS, given []string) (files, twice, tooDeep []string) {
	var walk func(name string, depth int)
	walk = func(name string, depth int) {
		info, err := fs.Stat(fsys, name)
		if err == nil && info.IsDir() && depth >= maxDepth {
			tooDeep = append(tooDeep, name)
		} else if err == nil && info.IsDir() {
			if entries, err := fs.ReadDir(fsys, name); err == nil {
				for _, entry := range entries {
					if !strings.HasPrefix(entry.Name(), ".") {
						walk(path.Join(name, entry.Name()), depth+1)
					}
				}
				return
			}
		}
		files = append(files, name)
	}
	for _, name := range given {
		walk(name, 0)
	}
	slices.SortFunc(files, compareNatural)
	for i := 1; i < len(files); i++ {
		if files[i] == files[i-1] {
			twice = append(twice, files[i])
		}
	}
	return slices.Compact(files), twice, tooDeep
}

// compareNatural orders names as people do, with roi_2 before roi_10.
func compareNatural(a, b string) int {
	const digits = "0123456789"
	for x, y := a, b; x != "" && y != ""; {
		restX, restY := strings.TrimLeft(x, digits), strings.TrimLeft(y, digits)
		order := cmp.Compare(x[0], y[0])
		if restX != x && restY != y {
			m, n := strings.TrimLeft(x[:len(x)-len(restX)], "0"), strings.TrimLeft(y[:len(y)-len(restY)], "0")
			order = cmp.Or(cmp.Compare(len(m), len(n)), strings.Compare(m, n))
		} else {
			restX, restY = x[1:], y[1:]
		}
		order = cmp.Or(order, cmp.Compare(min(len(restX), 1), min(len(restY), 1)))
		if order != 0 {
			return order
		}
		x, y = restX, restY
	}
	return strings.Compare(a, b)
}

// shortNames maps each entry's path to its name, which neither depends on where the
// files lie nor gives that away.
func shortNames(entries []*entry) map[string]string {
	all := make([]string, len(entries))
	for i, e := range entries {
		all[i] = e.path
	}
	names := paths.Shorten(all)
	if _, found := names["."]; found {
		names["."] = "the chosen files"
	}
	return names
}

func nameEntries(entries []*entry) {
	names := shortNames(entries)
	for _, e := range entries {
		e.name = names[e.path]
		for i := range e.inputs {
			e.inputs[i].Name = e.name + "/" + e.inputs[i].Name
			if len(e.inputs) == 1 {
				e.inputs[i].Name = e.name
			}
		}
	}
	slices.SortFunc(entries, func(a, b *entry) int { return compareNatural(a.name, b.name) })
}

// fileName returns the name of the entry's file.
func (e *entry) fileName() string { return strings.TrimSuffix(e.name, e.part) }

// shortenNames takes those folders out of the runs' names that only told them from stray files.
func shortenNames(entries []*entry) {
	kept := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.isStray })
	if len(kept) == len(entries) {
		return
	}
	taken := map[string]bool{}
	for _, e := range entries {
		taken[e.fileName()] = true
	}
	names := shortNames(kept)
	for _, e := range kept {
		old, name := e.fileName(), names[e.path]
		if taken[name] || e.isImageRun() || e.use != "" {
			continue
		}
		e.name, e.inputs = name+e.part, slices.Clone(e.inputs)
		for i := range e.inputs {
			e.inputs[i].Name = name + strings.TrimPrefix(e.inputs[i].Name, old)
		}
	}
	slices.SortStableFunc(entries, func(a, b *entry) int { return compareNatural(a.name, b.name) })
}
