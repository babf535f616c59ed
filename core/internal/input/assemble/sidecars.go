package assemble

import (
	"path"
	"slices"

	"brainstates/core/internal/notice"
)

// sidecarIndex finds each run's sidecars.
type sidecarIndex struct {
	// byPlace holds them by folder and subject.
	byPlace map[[2]string][]*entry
	// timed and counted hold the best fits by name, among those with a TR and XCP-D's tables.
	timed, counted map[*entry][]*entry
}

func newSidecarIndex(sidecars, runs []*entry) sidecarIndex {
	stems := map[string]bool{}
	for _, run := range runs {
		stems[run.bids.Stem] = true
	}
	x := sidecarIndex{byPlace: map[[2]string][]*entry{}}
	var timed, counted []*entry
	for _, e := range sidecars {
		s := e.found.Sidecar
		if s.Quality {
			counted = append(counted, e)
			continue
		}
		place := [2]string{path.Dir(e.path), e.bids.Pairs["sub"]}
		x.byPlace[place] = append(x.byPlace[place], e)
		// One that is named just like a run is that run's alone.
		if (s.TR > 0 || s.Uneven) && !stems[e.bids.Stem] {
			timed = append(timed, e)
		}
	}
	x.timed, x.counted = shared(timed, runs), shared(counted, runs)
	return x
}

func givesTR(e *entry) bool {
	s := e.found.Sidecar
	return s.TR > 0 || s.Rate > 0 || s.Uneven
}

// inherited returns the sidecars that apply to a run by BIDS's rule, the overruling one first.
func (x sidecarIndex) inherited(run *entry) (found []*entry) {
	subjects := slices.Compact([]string{"", run.bids.Entities["sub"]})
	for dir := path.Dir(run.bids.Stem); ; dir = path.Dir(dir) {
		for _, subject := range subjects {
			for _, e := range x.byPlace[[2]string{dir, subject}] {
				if run.bids.Inherits(e.bids) {
					found = append(found, e)
				}
			}
		}
		if dir == path.Dir(dir) {
			break
		}
	}
	slices.SortStableFunc(found, func(a, b *entry) int { return slices.Compare(run.bids.Precedence(b.bids), run.bids.Precedence(a.bids)) })
	return found
}

// sidecarsOf returns a run's, the overruling one first. If those that it inherits give no TR, the
// one whose name fits best does, as where the series lie apart from their images.
func (r *reader) sidecarsOf(run *entry, x sidecarIndex) []*entry {
	isOthers := func(e *entry) bool { return e.bids.IsNarrowerThan(run.bids) }
	own := x.inherited(run)
	rivals := slices.DeleteFunc(slices.Clone(own), func(e *entry) bool { return !givesTR(e) })
	if len(rivals) > 0 {
		best := run.bids.Precedence(rivals[0].bids)
		rivals = slices.DeleteFunc(rivals, func(e *entry) bool { return !slices.Equal(run.bids.Precedence(e.bids), best) })
	} else {
		rivals = slices.DeleteFunc(x.timed[run], isOthers)
		own = append(own, rivals...)
	}
	if at := slices.IndexFunc(rivals, func(e *entry) bool { return !sameTR(e.found.Sidecar.TR, rivals[0].found.Sidecar.TR) }); at >= 0 {
		r.notices.add(run.name, notice.TwoSidecars(rivals[0].name, rivals[at].name))
		own = slices.DeleteFunc(own, givesTR)
	}
	return append(slices.DeleteFunc(x.counted[run], isOthers), own...)
}
