package assemble

import (
	"path"
	"slices"

	"brainstates/core/internal/input/bids"
	"brainstates/core/internal/notice"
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

// nodeFiles counts a folder's files that hold one series, and those of them whose names have no number.
type nodeFiles struct{ all, unnumbered int }

func countNodeFiles(files []*entry) map[string]nodeFiles {
	counts := map[string]nodeFiles{}
	for _, e := range files {
		if k, count := e.kinship(), counts[path.Dir(e.path)]; e.found.Single && !k.stray {
			count.all++
			if k.afterNumber() == "" {
				count.unnumbered++
			}
			counts[path.Dir(e.path)] = count
		}
	}
	return counts
}

// isStrayAmongNodes reports whether a file is neither a node nor a run, in a folder that has one file a node.
// Regions have names such as SC too, so a single series is stray only where the nodes' files are numbered.
func (e *entry) isStrayAmongNodes(counts map[string]nodeFiles) bool {
	const fewestNodes = 3
	switch count := counts[path.Dir(e.path)]; {
	case count.all < fewestNodes:
		return false
	case e.found.Single:
		return e.kinship().stray && 2*count.unnumbered < count.all && e.kinship().afterNumber() == ""
	}
	return e.kinship().stray || (e.isWholeRun() && e.hasStrayValues()) || (e.isRefused() && e.found.Problem.Topic() == notice.Connectivity)
}

// joinRegions puts one entry in place of the files of each folder that has one series
// a file and no whole run: one for each recording and session, if the files tell theirs.
// Its refused files go with them, so that a bad region refuses the run and does not
// just vanish from it.
func joinRegions(files []*entry) []*entry {
	groups, mixed, recordings := groupRegions(files), map[string]bool{}, map[string]int{}
	singles, sessions := map[regionGroup]int{}, map[regionGroup][]string{}
	plain, endings := countNodeFiles(files), map[string]bool{}
	for _, e := range files {
		group := groups[e]
		if e.isStrayAmongNodes(plain) {
			continue
		}
		if e.found.Single {
			endings[group.dir+"/"+e.kinship().ending] = true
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
		isDamaged := e.isRefused() && !e.found.IsSide && endings[group.dir+"/"+e.kinship().ending]
		if (!e.found.Single && !isDamaged) || e.isStrayAmongNodes(plain) || singles[group] < 2 || mixed[group.dir] {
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
