package assemble

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/format"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/words"
)

// Selection is a BIDS entity in which the runs among the files differ.
type Selection struct {
	// Key is such as "task", "ses" or "atlas".
	Key    string   `json:"key"`
	Values []string `json:"values"`
	// Chosen is one of them, or "all". Unless it was Asked for, it is just the first.
	Chosen string `json:"chosen"`
	Asked  bool   `json:"asked"`
}

// selectable are the entities whose runs are not mixed, in the order of choosing.
// The first few mean the same in side files.
var selectable = []string{"task", "ses", "atlas", "seg", "acq", "dir", "echo", "space", "res", "den", "stat", "desc"}

const sharedWithSides = 7

// isSelectable holds for every key but those that tell a cohort's runs, or a run's files of one node each, apart.
func isSelectable(key string) bool {
	return !slices.Contains([]string{"", "sub", "run", "roi", "label", "region", "node", "parcel", "seed"}, key)
}

// isBIDSRun reports whether it is named as a derivative's time series, or is such an image.
func (e *entry) isBIDSRun() bool {
	return e.bids.IsSeries() || (e.isImageRun() && e.bids.Pairs["sub"] != "" && e.bids.Suffix == "bold")
}

func (e *entry) isNamedLikeRun() bool {
	return e.isBIDSRun() || (e.bids.Entities["sub"] != "" && slices.Contains([]string{"ts", "timecourse", "timecourses"}, e.bids.Suffix))
}

// keysAmong returns the selectable keys, and after them any others that are asked for or in the runs' names.
func (r *reader) keysAmong(entries []*entry) []string {
	others := map[string]string{}
	maps.Copy(others, r.options.Select)
	for _, e := range entries {
		if e.isNamedLikeRun() {
			maps.Copy(others, e.bids.Pairs)
		}
	}
	maps.DeleteFunc(others, func(key, _ string) bool { return !isSelectable(key) || slices.Contains(selectable, key) })
	return slices.Concat(selectable, slices.Sorted(maps.Keys(others)))
}

var sideSuffixes = []string{"events", "motion", "outliers", "regressors", "confounds", "dseg", "fd"}

func (e *entry) isNamedLikeSide() bool {
	if slices.Contains(sideSuffixes, e.bids.Suffix) || e.bids.Entities["desc"] == "confounds" || path.Ext(e.path) == ".json" {
		return true
	}
	// Such as FSL's and SPM's motion parameters, which keep the name of their image.
	base := taskLabel.ReplaceAllString(strings.ToLower(path.Base(e.path)), "")
	return !e.isNamedLikeRun() && !format.IsImage(base) && (sidefile.IsNamedAsConfounds(base) || strings.Contains(base, "linc_qc."))
}

var (
	// otherSuffixes are those that BIDS gives to tables that are no fMRI.
	otherSuffixes = []string{"physio", "physioevents", "stim", "xfm", "scans", "sessions", "beh", "channels", "aslcontext", "blood", "relmat", "mixing", "conmat", "design"}
	connFile      = regexp.MustCompile(`^(ROI_Subject\d+)_(Condition|Session)\d+\.mat$`)
)

// skipBySuffix passes over the files whose names leave no doubt, so that they need not be read.
func skipBySuffix(entries []*entry) {
	whole := map[string]bool{} // CONN's subjects that have a file of all their sessions
	for _, e := range entries {
		if subject, found := strings.CutSuffix(path.Base(e.path), "_Condition000.mat"); found {
			whole[subject] = true
		}
	}
	for _, e := range entries {
		conn := connFile.FindStringSubmatch(path.Base(e.path))
		switch {
		case e.found != nil, e.ref.Choices.Kind != "", format.IsImage(e.path):
		case slices.Contains(otherSuffixes, e.bids.Suffix) && (e.bids.Pairs["sub"] != "" || e.bids.Pairs["task"] != ""):
			e.found, e.isStray = skipped(notice.NoTimeSeries()), true
		case conn != nil && whole[conn[1]] && !strings.HasSuffix(e.path, "_Condition000.mat"):
			e.found, e.isStray = skipped(notice.PartOfAllSessions()), true
		}
	}
}

// selectAmong keeps the files of one task, session and atlas. It goes by their names
// alone, so that the others need not be read.
func (r *reader) selectAmong(entries []*entry) []*entry {
	derivatives := slices.ContainsFunc(entries, func(e *entry) bool { return e.bids.IsSeries() && !e.isNamedLikeSide() && e.found == nil })
	stems := map[string]bool{}
	for _, e := range entries {
		stems[e.bids.Stem] = stems[e.bids.Stem] || strings.Contains(path.Base(e.path), ".tsv")
	}
	skip := func(e *entry, why *notice.Remark) { e.found = skipped(why) }
	named := r.options.Named
	isNamed := func(e *entry) bool {
		return e.is(named.Events) || e.is(named.Nodes) || e.is(named.Confounds) || e.is(named.Participants)
	}
	isRun := func(e *entry) bool {
		sched.Yield() // every loop below asks this
		return e.found == nil && !e.isNamedLikeSide() && !isNamed(e) && (format.MayHoldSeries(e.path) || e.isImageRun())
	}
	isPerFrame := func(e *entry) bool {
		return e.found == nil && !isNamed(e) && e.isNamedLikeSide() && e.bids.Suffix != "events" && path.Ext(e.path) != ".json"
	}
	joined := map[string]int{} // how many files each would join
	for _, e := range entries {
		if (isRun(e) && e.isNamedLikeRun()) || isPerFrame(e) {
			for _, stem := range e.bids.JoinedStems() {
				joined[stem]++
			}
		}
	}
	for _, e := range entries {
		switch {
		case joined[e.bids.Stem] > 1 && (isRun(e) || isPerFrame(e)):
			skip(e, notice.JoinedRuns())
		case !derivatives || !isRun(e) || !strings.HasPrefix(path.Base(e.path), "sub-"):
		case !e.isBIDSRun():
			skip(e, notice.NotNamedAsSeries())
		case stems[e.bids.Stem] && strings.Contains(e.path, ".ptseries.nii"):
			skip(e, notice.AlsoAsText())
		}
	}

	for i, key := range r.keysAmong(entries) {
		valueOf := func(e *entry) string {
			if isRun(e) && (e.isBIDSRun() || (i >= sharedWithSides && e.isNamedLikeRun())) {
				return cmp.Or(e.bids.Entities[key], e.bids.Pairs[key], "none")
			} else if i < sharedWithSides && !e.is(named.Confounds) && e.volumes != 1 && e.found == nil {
				return e.bids.Entities[key]
			}
			return ""
		}
		values, bySubject, repeats := map[string]bool{}, map[string]string{}, false
		for _, e := range entries {
			if value, subject := valueOf(e), e.bids.Entities["sub"]; value != "" && isRun(e) {
				repeats = repeats || (bySubject[subject] != "" && bySubject[subject] != value)
				values[value], bySubject[subject] = true, value
			}
		}
		// Sessions may be named by their dates, with one for each subject, and other keys may tell its site or group.
		wanted := r.options.Select[key]
		if wanted == "" && (len(values) < 2 || ((key == "ses" || i >= len(selectable)) && !repeats)) {
			continue
		}
		s := Selection{key, slices.SortedFunc(maps.Keys(values), compareNatural), wanted, values[wanted] || wanted == "all"}
		if !s.Asked {
			s.Chosen = append(s.Values, "all")[0]
			r.notices.add("", s.unasked(wanted))
		}
		r.cohort.Selections = append(r.cohort.Selections, s)
		entries = slices.DeleteFunc(entries, func(e *entry) bool { return s.Chosen != "all" && valueOf(e) != "" && valueOf(e) != s.Chosen })
	}
	return entries
}

func (s Selection) unasked(wanted string) *notice.Remark {
	if wanted == "" {
		return notice.RunsNotMixed(s.Key, s.Values, s.Chosen)
	}
	values := s.Values
	if len(values) == 0 {
		values = []string{"all"}
	}
	return notice.NoRunSelected(s.Key, words.Shorten(wanted, 40), values)
}
