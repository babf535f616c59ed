package assemble

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/notice"
)

// attachConfounds gives a run its motion, and the tables that its cleaning needs.
func (r *reader) attachConfounds(e *entry, files []*entry) {
	run, cleaning := e.run, r.options.Cleaning
	files = r.withoutOtherDisplacements(r.withoutDetrended(files))
	// Of several files, that with the most columns comes first.
	slices.SortStableFunc(files, func(a, b *entry) int { return len(b.found.Confounds.Names) - len(a.found.Confounds.Names) })
	for i, file := range files {
		c, frames := file.found.Confounds, run.Summary.Frames
		if i > 0 && isSameMotion(c, files[i-1].found.Confounds) {
			r.notices.add(file.name, notice.SameMotion(files[i-1].name))
			continue
		} else if i > 0 && slices.Equal(c.Names, files[i-1].found.Confounds.Names) {
			for _, earlier := range files[:i] {
				earlier.use, earlier.serves = "", nil
			}
			run.Motion, run.Stored.Cleaning.Tables = nil, nil
			r.notices.add(e.name, notice.TwoConfoundFiles(files[i-1].name, file.name))
			return
		}
		var cut []int // the frames for which it has no row
		switch {
		case c.Rows == frames:
		case c.Rows == frames-1 && len(c.Names) == 1 && c.Motion != nil: // the first frame has no displacement
			cut = []int{0}
		case c.Rows == frames-len(run.Stored.Cut):
			cut = run.Stored.Cut
		case c.Rows == frames-e.clock.dummies && e.clock.scrubbed == 0:
			cut = span(0, e.clock.dummies)
		case len(cleaning.Regress) > 0 || cleaning.MaxMotion > 0:
			r.refuse(e, notice.ConfoundsOfOtherLength(frames, file.name, c.Rows))
			return
		default:
			r.notices.add(file.name, notice.ConfoundsNotUsed(c.Rows, e.name, frames))
			continue
		}
		file.use, file.serves = "confounds", []string{e.name}
		if run.Motion == nil && c.Motion != nil {
			run.Motion = slices.Clone(c.Motion)
			for _, frame := range cut {
				run.Motion = slices.Insert(run.Motion, frame, 0)
			}
			if c.Filtered {
				r.notices.add(file.name, notice.FilteredMotion())
			}
		}
		if len(cleaning.Regress) > 0 {
			run.Stored.Cleaning.Tables = append(run.Stored.Cleaning.Tables, source.Table{Ref: file.ref, Digest: c.Digest, Cut: cut})
		}
		if c.Filled != nil && (len(cleaning.Regress) > 0 || cleaning.MaxMotion > 0) {
			r.notices.add(file.name, notice.ConfoundsFilled())
		}
		if c.Unsteady > max(cleaning.DropFirst, e.clock.dummies) {
			r.notices.add(file.name, notice.UnsteadyFrames(c.Unsteady))
		}
	}
}

// isSameMotion reports whether two files hold the six parameters of the same movements,
// as AFNI's do before and after their means are taken off.
func isSameMotion(a, b *sidefile.Confounds) bool {
	const rounding = 0.002 // millimetres
	return len(a.Names) == 6 && slices.Equal(a.Names, b.Names) && a.Motion != nil &&
		slices.EqualFunc(a.Motion, b.Motion, func(x, y float64) bool { return math.Abs(x-y) < rounding })
}

var detrendedEnding = regexp.MustCompile(`(?i)[_.](dt|detrend(ed)?|demean(ed)?)$`)

// withoutDetrended skips such as HCP's Movement_Regressors_dt.txt beside the plain file.
func (r *reader) withoutDetrended(files []*entry) []*entry {
	return slices.DeleteFunc(slices.Clone(files), func(e *entry) bool {
		plain := detrendedEnding.ReplaceAllString(e.bids.Stem, "")
		at := slices.IndexFunc(files, func(other *entry) bool { return other.bids.Stem == plain })
		if plain == e.bids.Stem || at < 0 {
			return false
		}
		r.notices.add(e.name, notice.DetrendedMotion(files[at].name))
		return true
	})
}

var otherDisplacement = regexp.MustCompile(`jenkinson|vandijk`)

// withoutOtherDisplacements skips those that are not Power's, if another file gives the motion.
func (r *reader) withoutOtherDisplacements(files []*entry) []*entry {
	isOther := func(e *entry) bool { return otherDisplacement.MatchString(e.kinship().stem) }
	at := slices.IndexFunc(files, func(e *entry) bool { return !isOther(e) && e.found.Confounds.Motion != nil })
	return slices.DeleteFunc(slices.Clone(files), func(e *entry) bool {
		if at >= 0 && isOther(e) {
			r.notices.add(e.name, notice.BetterSideFile(files[at].name))
		}
		return at >= 0 && isOther(e)
	})
}

// masksByStem returns the JSON files that describe tables of confounds.
func masksByStem(sidecars []*entry) map[string]*entry {
	masks := map[string]*entry{}
	for _, e := range sidecars {
		if len(e.found.Sidecar.Masks) > 0 {
			masks[e.bids.Stem] = e
		}
	}
	return masks
}

// chooseComponents picks those of aCompCor that come from the combined mask. fMRIPrep 20.2
// numbers the components of all three masks in one sequence, with those of CSF first.
func (r *reader) chooseComponents(e *entry, files []*entry, masks map[string]*entry) {
	isComponent := func(name string) bool { return strings.HasPrefix(name, "a_comp_cor_") }
	at := slices.IndexFunc(files, func(file *entry) bool {
		return file.use != "" && slices.ContainsFunc(file.found.Confounds.Names, isComponent)
	})
	if at < 0 || e.use == useRefused || !slices.Contains(r.options.Cleaning.Regress, sidefile.CompCor) {
		return
	}
	table, described := files[at], masks[files[at].bids.Stem]
	if described == nil {
		r.notices.add(table.name, notice.MaskUnknown())
		return
	}
	described.serve(e, "masks of aCompCor")
	combined := slices.DeleteFunc(slices.Clone(table.found.Confounds.Names), func(name string) bool {
		return !strings.EqualFold(described.found.Sidecar.Masks[name], "combined")
	})
	if len(combined) == 0 {
		r.refuse(e, notice.NoCombinedMask(table.name))
		return
	}
	slices.SortFunc(combined, compareNatural)
	e.run.Stored.Cleaning.Components = combined[:min(len(combined), sidefile.CompCorCount)]
	r.notices.add(table.name, notice.ComponentsByMask(len(e.run.Stored.Cleaning.Components)))
}
