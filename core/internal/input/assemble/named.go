package assemble

import (
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/notice"
)

// Named holds the paths of side files, or of folders of them, that overrule those
// which are found. They must be at or below the paths that are read.
type Named struct {
	Events, Nodes, Participants string
	// Confounds, if it is one file and there is one run, is that run's whatever its name.
	Confounds string
}

// IsAt reports whether the file is at or below a path.
func (f File) IsAt(place string) bool { return isAt(f.Path, place) }

func isAt(file, place string) bool {
	return file != "" && place != "" && (place == "." || strings.HasPrefix(file+"/", path.Clean(place)+"/"))
}

// is reports whether the entry is the very file at that path.
func (e *entry) is(file string) bool { return file != "" && e.path == path.Clean(file) }

// overrule keeps the side files that lie at the named path, if any does.
func (r *reader) overrule(sides []*entry, named string) []*entry {
	if !slices.ContainsFunc(sides, func(e *entry) bool { return isAt(e.path, named) }) {
		return sides
	}
	return slices.DeleteFunc(slices.Clone(sides), func(e *entry) bool {
		if !isAt(e.path, named) {
			r.notices.add(e.name, notice.OverruledSideFile(path.Base(named)))
		}
		return !isAt(e.path, named)
	})
}

// ownConfounds gives each run its files of confounds.
func (r *reader) ownConfounds(sides, runs []*entry) map[*entry][]*entry {
	named := r.options.Named.Confounds
	if len(runs) == 1 && slices.ContainsFunc(sides, func(e *entry) bool { return e.is(named) }) {
		return map[*entry][]*entry{runs[0]: r.overrule(sides, named)}
	}
	fits := r.own(sides, runs)
	for _, run := range runs {
		fits[run] = r.overrule(fits[run], named)
	}
	return fits
}
