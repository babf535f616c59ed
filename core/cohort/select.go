package cohort

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/source"
	"brainstates/internal/words"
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
var selectable = []string{"task", "ses", "atlas", "seg", "acq", "dir", "space", "res", "den", "stat", "desc"}

const sharedWithSides = 6

var sideSuffixes = []string{"events", "motion", "outliers", "regressors", "confounds", "dseg", "fd"}

func (e *entry) isNamedLikeSide() bool {
	return slices.Contains(sideSuffixes, e.bids.Suffix) || e.bids.Entities["desc"] == "confounds" || path.Ext(e.path) == ".json"
}

// selectAmong keeps the files of one task, session and atlas. It goes by their names
// alone, so that the others need not be read.
func (r *reader) selectAmong(entries []*entry) []*entry {
	derivatives := slices.ContainsFunc(entries, func(e *entry) bool { return e.bids.IsSeries() && !e.isNamedLikeSide() })
	stems := map[string]bool{}
	for _, e := range entries {
		stems[e.bids.Stem] = stems[e.bids.Stem] || strings.Contains(path.Base(e.path), ".tsv")
	}
	skip := func(e *entry, why string) {
		e.found = &source.Finding{Problem: &source.Problem{Message: "Skipped. " + why, Unrelated: true}}
	}
	isRun := func(e *entry) bool { return e.found == nil && !e.isNamedLikeSide() && source.MayHoldSeries(e.path) }
	for _, e := range entries {
		switch {
		case !derivatives || !isRun(e) || !strings.HasPrefix(path.Base(e.path), "sub-"):
		case !e.bids.IsSeries():
			skip(e, "It lies among BIDS time series, and is not named as one.")
		case stems[e.bids.Stem] && strings.Contains(e.path, ".ptseries.nii"):
			skip(e, "The same series is there as a .tsv file.")
		}
	}

	for i, key := range selectable {
		valueOf := func(e *entry) string {
			if isRun(e) && e.bids.IsSeries() {
				return cmp.Or(e.bids.Entities[key], "none")
			} else if i < sharedWithSides {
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
		// Sessions may be named by their dates, with one for each subject.
		wanted := r.options.Select[key]
		if wanted == "" && (len(values) < 2 || (key == "ses" && !repeats)) {
			continue
		}
		s := Selection{key, slices.SortedFunc(maps.Keys(values), compareNatural), wanted, values[wanted] || wanted == "all"}
		if !s.Asked {
			s.Chosen = append(s.Values, "all")[0]
			r.notices.add(Warning, "", "%s", s.unasked(wanted))
		}
		r.cohort.selections = append(r.cohort.selections, s)
		entries = slices.DeleteFunc(entries, func(e *entry) bool { return s.Chosen != "all" && valueOf(e) != "" && valueOf(e) != s.Chosen })
	}
	return entries
}

func (s Selection) unasked(wanted string) string {
	if wanted != "" {
		return "No run has " + s.Key + "-" + words.Shorten(wanted, 40) + ". Choose among: " + cmp.Or(words.List(s.Values, 16), "all") + "."
	}
	return "The runs differ in their " + s.Key + ": " + words.List(s.Values, 16) + ". They are not mixed, and only " + s.Chosen + " is read. Choose the one that you want."
}
