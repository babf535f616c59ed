package assemble

import (
	"brainstates/core/internal/input/bids"
	"brainstates/core/internal/notice"
)

func indexOf(entries []*entry) *bids.Index {
	names := make([]bids.Name, len(entries))
	for i, e := range entries {
		names[i] = e.bids
	}
	return bids.NewIndex(names)
}

// shared returns, for each run, the side files whose names fit it best. One file may serve many runs.
func shared(sides, runs []*entry) map[*entry][]*entry {
	index, fits := indexOf(sides), map[*entry][]*entry{}
	for i := 0; i < len(runs) && len(sides) > 0; i++ {
		fits[runs[i]] = pick(sides, index.Best(runs[i].bids))
	}
	return fits
}

// own gives each side file to the one run whose name fits it best, if there is one.
func (r *reader) own(sides, runs []*entry) map[*entry][]*entry {
	index, fits := indexOf(runs), map[*entry][]*entry{}
	for i := 0; i < len(sides) && len(runs) > 0; i++ {
		if best := index.Owners(sides[i].bids); len(best) == 1 {
			fits[runs[best[0]]] = append(fits[runs[best[0]]], sides[i])
		} else if len(best) == 0 {
			r.notices.add(sides[i].name, notice.SideFileFitsNoRun())
		} else {
			r.notices.add(sides[i].name, notice.SideFileFitsSeveral())
		}
	}
	return fits
}

func pick[T any](all []T, indices []int) (picked []T) {
	for _, i := range indices {
		picked = append(picked, all[i])
	}
	return picked
}

// FromOne returns indices as numbers that count from 1.
func FromOne(indices []int) []int {
	numbers := make([]int, len(indices))
	for i, index := range indices {
		numbers[i] = index + 1
	}
	return numbers
}
