package cohort

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// maxDepth stops a walk through links that lead in a circle.
const maxDepth = 16

// list returns the files at or below the paths, once each and in natural order.
// Inside folders it follows links and passes over hidden files. Whatever cannot
// be listed is returned as a file, so that reading it gives the notice.
// It also returns those that were reached more than once.
func list(fsys fs.FS, paths []string) (files, twice []string) {
	var walk func(name string, depth int)
	walk = func(name string, depth int) {
		info, err := fs.Stat(fsys, name)
		if err == nil && info.IsDir() && depth < maxDepth {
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
	for _, name := range paths {
		walk(name, 0)
	}
	slices.SortFunc(files, compareNatural)
	for i := 1; i < len(files); i++ {
		if files[i] == files[i-1] {
			twice = append(twice, files[i])
		}
	}
	return slices.Compact(files), twice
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
		if order = cmp.Or(order, cmp.Compare(min(len(restX), 1), min(len(restY), 1))); order != 0 {
			return order
		}
		x, y = restX, restY
	}
	return strings.Compare(a, b)
}

// shortNames maps each of the distinct paths to its shortest ending that no other
// shares. So names do not depend on where the files lie, or give that away.
func shortNames(paths []string) map[string]string {
	endings := func(p string) (all []string) {
		for i := len(p) - 1; i >= 0; i-- {
			if p[i] == '/' {
				all = append(all, p[i+1:])
			}
		}
		return append(all, p)
	}
	shared := map[string]int{}
	for _, p := range paths {
		for _, ending := range endings(p) {
			shared[ending]++
		}
	}
	names := map[string]string{}
	for _, p := range paths {
		for _, names[p] = range endings(p) {
			if shared[names[p]] == 1 {
				break
			}
		}
	}
	if _, found := names["."]; found {
		names["."] = "the chosen files"
	}
	return names
}
