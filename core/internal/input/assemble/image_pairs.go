package assemble

import (
	"io/fs"
	"slices"

	"brainstates/core/internal/format"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/notice"
)

// withHeaders adds the other half of each pair of .hdr and .img of which only one was given.
func withHeaders(fsys fs.FS, files []string) []string {
	given := map[string]bool{}
	for _, name := range files {
		given[name] = true
	}
	for _, name := range files {
		other, isHeader := storage.PairedValues(name)
		if !isHeader {
			other = storage.StandingFor(name)
		}
		if given[other] {
			continue
		}
		if _, err := fs.Stat(fsys, other); err == nil {
			files = append(files, other)
		}
	}
	return files
}

// joinPairs lets each .hdr stand for its .img. If images are read, half a pair is refused.
func joinPairs(entries []*entry, imaging bool) []*entry {
	given := map[string]bool{}
	for _, e := range entries {
		given[e.path] = true
	}
	return slices.DeleteFunc(entries, func(e *entry) bool {
		values, isHeader := storage.PairedValues(e.path)
		header := storage.StandingFor(e.path)
		if header != e.path && given[header] {
			return true
		}
		if (isHeader && !given[values]) || format.IsPairedValues(e.path) {
			e.found, e.halfPair = skipped(notice.ImageBesideSeries()), true
			if imaging || (isHeader && !format.IsImage(e.path)) {
				e.found = &source.Finding{Problem: notice.PairIncomplete()}
			}
		}
		return false
	})
}
