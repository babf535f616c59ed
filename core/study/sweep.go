package study

import (
	"context"
	"slices"
)

// Variant is the group curve under another window or number of communities.
type Variant struct {
	Window      int `json:"window"`
	Communities int `json:"communities"`
	// ChangePoints and States hold the frames of its cleaned maxima and minima.
	ChangePoints []int `json:"change_points"`
	States       []int `json:"states"`
	CDE          Curve `json:"cde"`
}

// WithSweep returns the settings with the paper's sweep around them: windows 8 and
// 4 frames shorter and 4 longer, and one and two more communities.
func (s Settings) WithSweep() Settings {
	s.SweepWindows = slices.DeleteFunc([]int{s.Window - 8, s.Window - 4, s.Window + 4}, func(w int) bool { return w < 4 })
	s.SweepCommunities = []int{s.Communities + 1, s.Communities + 2}
	return s
}

// Nearness returns within how many frames a variant's change point counts as the
// same: a quarter of the window.
func (s Settings) Nearness() int { return s.Window / 4 }

// variants returns the settings of the sweep, each of which changes one thing.
func (s Settings) variants() (all []Settings) {
	add := func(window, communities int) {
		if window != s.Window || communities != s.Communities {
			v := s
			v.Window, v.Communities, v.SweepWindows, v.SweepCommunities = window, communities, nil, nil
			all = append(all, v)
		}
	}
	for _, window := range slices.Compact(slices.Sorted(slices.Values(s.SweepWindows))) {
		add(window, s.Communities)
	}
	for _, communities := range slices.Compact(slices.Sorted(slices.Values(s.SweepCommunities))) {
		add(s.Window, communities)
	}
	return all
}

func (a *analysis) sweep(ctx context.Context, r *Result) error {
	variants := a.settings.variants()
	tick := a.begin(StepSweep, len(variants))
	for _, settings := range variants {
		scans := a.newScans(settings)
		if err := scans.run(ctx, tick); err != nil {
			return err
		}
		v := Variant{Window: settings.Window, Communities: settings.Communities, CDE: scans.group().CDE}
		v.ChangePoints, v.States = cleanExtrema(v.CDE)
		r.Sweep = append(r.Sweep, v)
	}
	for i := 0; i < len(r.ChangePoints) && len(variants) > 0; i++ {
		point := &r.ChangePoints[i]
		point.Persists = new(0)
		for _, v := range r.Sweep {
			if slices.ContainsFunc(v.ChangePoints, func(frame int) bool { return abs(frame-point.Frame) <= a.settings.Nearness() }) {
				*point.Persists++
			}
		}
	}
	return nil
}

func abs(n int) int { return max(n, -n) }
