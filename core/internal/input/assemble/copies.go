package assemble

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/notice"
)

var (
	copyWord   = regexp.MustCompile(`^copy of |( - | |_|-|\.)(copy|kopie|copie|old|bak|backup)( ?\(?\d+\)?)?$`)
	copyFolder = regexp.MustCompile(`(^|[^a-z])(backups?|bak|copy|copies)([^a-z]|$)`)
	// A browser numbers downloads of one name so, whatever they hold.
	copyNumber = regexp.MustCompile(` ?\(\d+\)$`)
)

// Sketches of the same values in another precision correlate by at least sameValues. Those of one scan
// that was filtered and unfiltered do by sameScan, which two scans of one task do not reach.
const sameValues, sameScan = 0.999, 0.6

// isInCopyFolder looks at the folders that tell the file from its namesakes.
func (e *entry) isInCopyFolder() bool {
	return copyFolder.MatchString(strings.ToLower(path.Dir(e.name)))
}

// skipCopies skips the files that are named as copies of others, and the runs that are there twice under one name.
func skipCopies(entries []*entry) {
	inFolder, elsewhere, endings := map[string]*entry{}, map[string]*entry{}, map[string]int{}
	for _, e := range entries {
		if k := e.kinship(); e.found.Problem == nil {
			inFolder[path.Dir(e.path)+"/"+k.stem] = e
			if !e.isInCopyFolder() {
				elsewhere[k.stem] = e
			}
			if e.isWholeRun() {
				endings[k.ending]++
			}
		}
	}
	type recording struct {
		stem, numbers string
		part          int
	}
	alike := map[recording][]*entry{}
	for _, e := range entries {
		stem := e.kinship().stem
		original := inFolder[path.Dir(e.path)+"/"+copyWord.ReplaceAllString(stem, "")]
		if !copyWord.MatchString(stem) {
			original = nil
		}
		if e.isInCopyFolder() {
			original = elsewhere[stem]
		}
		if original != nil && e.use == "" && !e.isImageRun() && (e.found.Problem == nil || e.isRefused()) {
			e.found, e.isStray = skipped(notice.NamedAsCopy(original.fileName())), true
		} else if e.isWholeRun() && !e.isImageRun() {
			stem = copyNumber.ReplaceAllString(stem, "")
			key := recording{stem, numbersIn(path.Dir(e.path) + "/" + stem), e.ref.Part}
			if numbersIn(stem) == "" { // its folder tells whose it is
				key.numbers = path.Dir(e.path)
			}
			alike[key] = append(alike[key], e)
		}
	}
	for _, runs := range alike {
		slices.SortStableFunc(runs, func(a, b *entry) int {
			return cmp.Or(endings[b.kinship().ending]-endings[a.kinship().ending], len(path.Dir(a.path))-len(path.Dir(b.path)), len(a.kinship().stem)-len(b.kinship().stem))
		})
		first := runs[0].found.Run
		for _, e := range runs[1:] {
			if run := e.found.Run; run.Frames == first.Frames && run.Nodes == first.Nodes && (run.Digest == first.Digest || run.Likeness(first.Traits) > sameValues) {
				e.found, e.isStray = skipped(notice.SecondCopy(runs[0].fileName())), true
			}
		}
	}
}

// remarkOnLikeness warns of runs with the same values, and of two forms of one scan.
func (r *reader) remarkOnLikeness(runs []*entry) {
	const mostCompared, leastFrames = 16, 40
	firstWith, byNumbers := map[string]string{}, map[string][]*entry{}
	for _, e := range runs {
		own := e.found.Run
		if twin, found := firstWith[own.Digest]; found {
			r.notices.add(e.name, notice.SameValues(twin))
			continue
		}
		firstWith[own.Digest] = e.name
		numbers := numbersIn(e.name)
		others := byNumbers[numbers]
		for _, other := range others[max(len(others)-mostCompared, 0):] {
			if own.Frames >= leastFrames && own.Likeness(other.found.Run.Traits) > sameScan {
				r.notices.add(e.name, notice.SameScan(other.name))
				break
			}
		}
		byNumbers[numbers] = append(others, e)
	}
}
