package cohort

import (
	"path"
	"slices"

	"brainstates/core/internal/bids"
)

// joinRegions puts one entry in place of the files of each folder that has one
// series a file and no whole run: one for each session, if the files tell theirs.
// Its refused files go with them, so that a bad region refuses the run and does not
// just vanish from it.
func joinRegions(files []*entry) []*entry {
	singles, mixed, sessions := map[string]int{}, map[string]bool{}, map[string][]string{}
	for _, e := range files {
		dir := path.Dir(e.path)
		if e.found.Single {
			if singles[dir]++; !slices.Contains(sessions[dir], e.found.Session) {
				sessions[dir] = append(sessions[dir], e.found.Session)
			}
		}
		mixed[dir] = mixed[dir] || (e.found.Run != nil && !e.found.Single) || e.found.Parts > 0
	}
	var entries []*entry
	folders := map[string]*entry{}
	for _, e := range files {
		dir := path.Dir(e.path)
		e.inputs = []Input{{path.Base(e.path), e.found.Checksum}}
		if region := e.found.Single || (e.found.Problem != nil && !e.found.Problem.Unrelated); !region || singles[dir] < 2 || mixed[dir] {
			entries = append(entries, e)
			continue
		}
		own := sessions[dir]
		if e.found.Single {
			own = []string{e.found.Session}
		}
		for _, session := range own {
			name := dir
			if len(sessions[dir]) > 1 {
				name = path.Join(dir, "session-"+session)
			}
			if folders[name] == nil {
				folders[name] = &entry{path: name, bids: bids.Parse(name + "/run"), ref: e.ref}
				folders[name].ref.Files = nil
				entries = append(entries, folders[name])
			}
			folder := folders[name]
			folder.ref.Files, folder.inputs = append(folder.ref.Files, e.ref.Files...), append(folder.inputs, e.inputs...)
		}
	}
	return entries
}

func nameEntries(entries []*entry) {
	paths := make([]string, len(entries))
	for i, e := range entries {
		paths[i] = e.path
	}
	names := shortNames(paths)
	for _, e := range entries {
		e.name = names[e.path]
		for i := range e.inputs {
			if e.inputs[i].Name = e.name + "/" + e.inputs[i].Name; len(e.inputs) == 1 {
				e.inputs[i].Name = e.name
			}
		}
	}
	slices.SortFunc(entries, func(a, b *entry) int { return compareNatural(a.name, b.name) })
}
