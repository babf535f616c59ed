package assemble

import (
	"path"
	"slices"

	"brainstates/core/internal/input/bids"
)

// regionGroup is the files of one folder whose names tell the same recording.
type regionGroup struct{ dir, recording string }

// groupRegions returns each file's group. A word such as S1 tells a subject only if
// all of a folder's single series have one, since it may name a region.
func groupRegions(files []*entry) map[*entry]regionGroup {
	unmarked, groups := map[string]bool{}, map[*entry]regionGroup{}
	for _, e := range files {
		long, _ := bids.Recording(path.Base(e.bids.Stem), false)
		if short, _ := bids.Recording(path.Base(e.bids.Stem), true); e.found.Single && short == long {
			unmarked[path.Dir(e.path)] = true
		}
	}
	for _, e := range files {
		recording, _ := bids.Recording(path.Base(e.bids.Stem), !unmarked[path.Dir(e.path)])
		groups[e] = regionGroup{path.Dir(e.path), recording}
	}
	return groups
}

// joinRegions puts one entry in place of the files of each folder that has one series
// a file and no whole run: one for each recording and session, if the files tell theirs.
// Its refused files go with them, so that a bad region refuses the run and does not
// just vanish from it.
func joinRegions(files []*entry) []*entry {
	groups, mixed, recordings := groupRegions(files), map[string]bool{}, map[string]int{}
	singles, sessions := map[regionGroup]int{}, map[regionGroup][]string{}
	for _, e := range files {
		group := groups[e]
		if e.found.Single {
			singles[group]++
			if singles[group] == 1 {
				recordings[group.dir]++
			}
			if !slices.Contains(sessions[group], e.found.Session) {
				sessions[group] = append(sessions[group], e.found.Session)
			}
		}
		mixed[group.dir] = mixed[group.dir] || (e.found.Run != nil && !e.found.Single) || e.found.Parts > 0 || e.isImageRun()
	}
	var entries []*entry
	folders := map[string]*entry{}
	for _, e := range files {
		group := groups[e]
		e.inputs = []Input{{path.Base(e.path), e.found.Checksum}}
		if region := e.found.Single || (e.found.Problem != nil && !e.found.Problem.Skips()); !region || singles[group] < 2 || mixed[group.dir] {
			entries = append(entries, e)
			continue
		}
		own := sessions[group]
		if e.found.Single {
			own = []string{e.found.Session}
		}
		for _, session := range own {
			name := group.dir
			if recordings[group.dir] > 1 {
				name = path.Join(name, group.recording)
			}
			if len(sessions[group]) > 1 {
				name = path.Join(name, "session-"+session)
			}
			if folders[name] == nil {
				folders[name] = &entry{path: name, bids: bids.Parse(path.Join(group.dir, group.recording+"_run.txt")), ref: e.ref}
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
