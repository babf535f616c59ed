package assemble

import (
	"regexp"
	"slices"

	"brainstates/core/internal/format"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// A folder's time series are its largest consistent family of files. Whatever else could pass
// for a run, or cannot be read as one, is skipped. A file of the family is never skipped.

// How much a file counts towards its family, by what speaks for it.
const (
	weightImage                           = 1000 // images are read only if they are meant
	weightNamed, weightPlain, weightMixed = 4, 1, 0.3
	weightStrayName, weightStrayValues    = 0.02, 0.001
	// Nodes count too, up to this many, so that narrow tables do not outnumber the runs.
	mostCountedNodes = 30
)

func (e *entry) isWholeRun() bool { return e.found.Run != nil && !e.found.Single && e.use == "" }

// hasStrayValues reports whether a table is too short, too coarse or too square to be a likely run.
func (e *entry) hasStrayValues() bool {
	run := e.found.Run
	return !e.isImageRun() && (run.Stepped || run.Frames < timeseries.LeastFrames || run.Frames == run.Nodes)
}

func (e *entry) weight() float64 {
	k := e.kinship()
	switch {
	case e.isImageRun():
		return weightImage
	case e.hasStrayValues() && k.stray:
		return weightStrayValues * weightStrayName
	case e.hasStrayValues():
		return weightStrayValues
	case k.stray && k.series:
		return weightMixed
	case k.stray:
		return weightStrayName
	case k.series:
		return weightNamed
	}
	return weightPlain
}

// family is the runs that surely are the cohort's, with what they have in common.
type family struct {
	members []*entry
	nodes   int
	weight  float64 // of the least likely member
	names   map[string]bool

	stems, endings, patterns, folders, afterNumbers map[string]bool
	// series and stray say that all are so named, and free that their names follow no pattern.
	series, stray, free bool
}

// largestFamily returns that of the runs with one number of nodes that weigh the most, or nil.
func largestFamily(entries []*entry) *family {
	runs := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return !e.isWholeRun() })
	if len(runs) == 0 {
		return nil
	}
	total, best := map[int]float64{}, map[int]float64{}
	for _, e := range runs {
		nodes := e.found.Run.Nodes
		total[nodes] += e.weight() * float64(min(nodes, mostCountedNodes))
		best[nodes] = max(best[nodes], e.weight())
	}
	nodes := 0
	for count, weight := range total {
		if weight > total[nodes] || (weight == total[nodes] && count > nodes) {
			nodes = count
		}
	}
	f := &family{
		nodes: nodes, weight: min(best[nodes], weightPlain), series: true, stray: true, names: map[string]bool{},
		stems: map[string]bool{}, endings: map[string]bool{}, patterns: map[string]bool{}, folders: map[string]bool{}, afterNumbers: map[string]bool{},
	}
	files := map[string]bool{}
	for _, e := range runs {
		if e.found.Run.Nodes == nodes && e.weight() >= f.weight {
			f.add(e)
			files[e.path] = true
		}
	}
	f.free = len(f.patterns) == len(files) && f.afterNumbers[""]
	return f
}

func (f *family) add(e *entry) {
	k := e.kinship()
	f.members = append(f.members, e)
	f.stems[k.stem], f.endings[k.ending], f.patterns[k.pattern] = true, true, true
	f.folders[k.folder], f.afterNumbers[k.afterNumber()] = true, true
	f.series = f.series && k.series
	f.stray = f.stray && k.stray
	for _, name := range e.found.Run.Names {
		f.names[name] = true
	}
}

// hasPattern reports whether a file is named just as the members are. A member's namesake with
// another ending, or in a folder of another kind, is that subject's other data.
func (f *family) hasPattern(k kinship) bool {
	otherFolder := !f.folders[k.folder] && (k.afterNumber() != "" || k.stray)
	return f.patterns[k.pattern] && (!f.stems[k.stem] || (f.endings[k.ending] && !otherFolder))
}

// isNamedAlike is like hasPattern, with the members' ending. It also holds if a name ends as theirs do after the subject's number.
func (f *family) isNamedAlike(k kinship) bool {
	return f.endings[k.ending] && (f.hasPattern(k) || (len(k.afterNumber()) > 1 && f.afterNumbers[k.afterNumber()] && !f.isStray(k)))
}

// isStray reports whether a file's name sets it apart from the members.
func (f *family) isStray(k kinship) bool {
	return (k.stray && !f.stray) || (f.patterns[k.pattern] && !f.hasPattern(k))
}

// mayBeFreelyNamed reports whether a file could be one more among such as ada.tsv and bob.tsv.
func (f *family) mayBeFreelyNamed(k kinship) bool {
	return f.free && f.endings[k.ending] && (k.series || !f.series)
}

// hasRun reports whether a run is of the family, even if it will be refused for its nodes.
func (f *family) hasRun(e *entry) bool {
	k, run := e.kinship(), e.found.Run
	switch {
	case run.Nodes == f.nodes && e.weight() >= f.weight, f.hasPattern(k), e.ref.Choices.Kind == timeseries.KindSeries:
		return true
	case f.isStray(k), run.Stepped && f.weight > weightStrayValues:
		return false
	case run.Frames < timeseries.LeastFrames && f.weight > weightStrayValues:
		return run.Nodes == f.nodes && f.mayBeFreelyNamed(k)
	}
	shared := 0
	for _, name := range run.Names {
		if f.names[name] {
			shared++
		}
	}
	mayBeTurned := run.Frames == f.nodes && run.Nodes >= timeseries.LeastFrames
	apart := max(run.Nodes, f.nodes) - min(run.Nodes, f.nodes)
	switch {
	case 2*shared >= max(run.Nodes, f.nodes) && !timeseries.Unnamed(run.Names):
		return true
	case f.mayBeFreelyNamed(k), f.weight < weightMixed:
		return apart <= min(run.Nodes, f.nodes) || mayBeTurned
	}
	return f.endings[k.ending] && (10*apart <= f.nodes || mayBeTurned)
}

// hasRefused reports whether a file that was refused is of the family. alike counts the refused files with its pattern.
func (f *family) hasRefused(e *entry, alike int) bool {
	k := e.kinship()
	switch {
	case f.hasPattern(k):
		return true
	case e.singledOut:
		return true
	case f.isStray(k), e.found.Problem.Topic() == notice.Connectivity:
		return false
	case format.IsArchive(e.path), k.series, f.weight < weightMixed:
		return true
	case f.endings[k.ending] && (e.found.Problem.Topic() == notice.Damage || f.hasShape(e.found.Table)):
		return true
	case alike > len(f.members) && (k.ending == "" || f.endings[k.ending] || e.found.Variables != nil),
		alike == len(f.members) && e.found.Variables != nil && !f.series:
		return true // those files may be the runs, and the family be strays
	}
	return f.mayBeFreelyNamed(k) || (f.endings[k.ending] && k.afterNumber() != "" && f.afterNumbers[k.afterNumber()])
}

// hasShape reports whether a table's rows and columns are those of a run, with up to two columns of labels.
func (f *family) hasShape(table [2]int) bool {
	rows, columns := table[0], table[1]
	return (columns >= f.nodes && columns <= f.nodes+2) || (rows == f.nodes && columns >= timeseries.LeastFrames)
}

// isChosen reports whether the user has named the file for some use.
func (r *reader) isChosen(e *entry) bool {
	named, regions := r.options.Named, r.regions
	return slices.ContainsFunc([]string{named.Events, named.Nodes, named.Confounds, named.Participants, regions.Atlas, regions.Spheres, regions.Peaks, regions.Names}, e.is)
}

// keepFamily skips the files that are not of the largest family, and refuses those of it that hold no run.
func (r *reader) keepFamily(entries []*entry) {
	f := largestFamily(entries)
	if f == nil {
		return
	}
	if f.weight < weightMixed && slices.ContainsFunc(entries, (*entry).isImageRun) {
		f = &family{weight: weightPlain} // the images are meant, though they have given no series
	}
	refused := map[string]int{}
	for _, e := range entries {
		if e.isRefused() {
			refused[e.kinship().pattern]++
		}
	}
	for _, e := range entries {
		var why *notice.Remark
		switch problem := e.found.Problem; {
		case e.use != "", e.isStray, e.found.IsSide, r.isChosen(e), e.hidesFiles:
		case e.isWholeRun():
			why = f.whyNotRun(e)
		case e.isRefused() && !f.hasRefused(e, refused[e.kinship().pattern]):
			why = f.whyNotRefused(e)
		case e.isRefused():
		case (e.found.Single || (problem != nil && e.wasRead)) && f.isNamedAlike(e.kinship()):
			e.found = &source.Finding{Problem: notice.UnlikeItsFamily()}
		case e.found.Single && f.isStray(e.kinship()), e.found.Single && tissueWords.MatchString(e.kinship().stem):
			why = notice.NoTimeSeries()
		}
		if why != nil {
			e.found = skipped(why)
			e.isStray = true
		}
	}
}

func (e *entry) isRefused() bool { return e.found.Problem != nil && !e.found.Problem.Skips() }

// whyNotRun returns the notice with which a run is skipped, or nil. One that could well be a run gets a warning.
func (f *family) whyNotRun(e *entry) *notice.Remark {
	const fewestNodes = 5
	switch run := e.found.Run; {
	case f.hasRun(e):
		return nil
	case e.weight() >= weightPlain && run.Nodes >= fewestNodes && f.members != nil:
		return notice.OtherFamily(run.Nodes, f.nodes)
	}
	return notice.StrayTable()
}

// whyNotRefused returns the notice with which a file is skipped that cannot be read.
func (f *family) whyNotRefused(e *entry) *notice.Remark {
	why, k := notice.StrayFile(), e.kinship()
	if e.found.Problem.Topic() == notice.Connectivity {
		why = notice.StrayMatrix()
	} else if sideWords.MatchString(k.stem) || (f.endings[k.ending] && !f.isStray(k)) {
		why = notice.UnreadFile()
	}
	why.Advice = e.found.Problem.Advice
	return why
}

var tissueWords = regexp.MustCompile(`(^|_)(wm|csf|global)$`)

var sideWords = regexp.MustCompile(`participants|phenotyp|demographic|events|confounds|motion|outliers`)
