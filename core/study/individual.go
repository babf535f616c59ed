package study

import (
	"context"
	"slices"

	"brainstates/core/cohort"
)

// Individual is what the runs show on their own. Each one's part is its [Own].
type Individual struct {
	// Segments and States tell how the runs' own communities vary in those that they share.
	Segments *Variation `json:"segments,omitempty"`
	States   *Variation `json:"states,omitempty"`
	// Patterns are the states of one hidden Markov model of all runs, the most occupied first.
	// Each has its number as Frame, and as Name the condition that fills over two thirds of it.
	// There is one if none were found to differ, and none if the frames are too few to seek them.
	Patterns []State `json:"patterns"`
	// PatternTest is nil if patterns were not sought, and in results of release 0.1.0.
	PatternTest *PatternTest `json:"pattern_test,omitempty"`
	// Trials are those of 2, 3 and more patterns, or of the number that the settings give.
	Trials []Trial `json:"trials,omitempty"`
	// Profiles has one for each pattern, if there are several. Conditions needs events too.
	Profiles   []Profile         `json:"profiles,omitempty"`
	Conditions []ConditionShares `json:"conditions,omitempty"`
	// Timed says that every run has a TR. Dwell times are then in seconds and rates
	// per minute, and else in frames and per 100 frames.
	Timed      bool        `json:"timed"`
	Comparison *Comparison `json:"comparison,omitempty"`
}

// Own is what one run shows. Its lists by pattern have pattern p at index p-1. Its
// times include gaps of under 20 censored frames, and no longer ones.
type Own struct {
	Session string `json:"session,omitempty"`
	// Segments and States hold each node's community in each of the result's, by the
	// numbers of [Network.Communities], or nothing where the run lacks the frames.
	Segments [][]int `json:"segments,omitempty"`
	States   [][]int `json:"states,omitempty"`
	// Flexibility is the share of nodes that change community from one segment to the next.
	Flexibility *float64 `json:"flexibility,omitempty"`

	Boundaries   []OwnBoundary `json:"boundaries"`
	BoundaryRate float64       `json:"boundary_rate"`
	Visits       []Visit       `json:"visits,omitempty"`
	// Occupancy is a share of the run. Dwell is the mean length of the visits, those at
	// the run's two ends included, or NaN without any.
	Occupancy     Curve   `json:"occupancy,omitempty"`
	Dwell         Curve   `json:"dwell,omitempty"`
	SwitchingRate float64 `json:"switching_rate"`
	// Transitions counts the switches from the pattern of a row to that of a column.
	Transitions [][]int `json:"transitions,omitempty"`
	// Probabilities has a curve for each of several patterns, to three decimals, with NaN at censored frames.
	Probabilities []Curve `json:"probabilities,omitempty"`
}

// OwnBoundary is a [Boundary] of one run, whose p-value is corrected over that run alone.
type OwnBoundary struct {
	Frame    int     `json:"frame"`
	Interval [2]int  `json:"interval"`
	P        float64 `json:"p"`
}

// Visit is a longest stretch of a run in one pattern. Frames counts those that are not censored.
type Visit struct {
	Pattern int `json:"pattern"`
	First   int `json:"first"`
	Last    int `json:"last"`
	Frames  int `json:"frames"`
}

// OfPatterns returns the result with its patterns in the place of its states, for whatever
// shows states to show those.
func (r *Result) OfPatterns() *Result {
	view := *r
	if view.States, view.Conditions, view.Contrasts, view.Truth = nil, nil, nil, nil; r.Individual != nil {
		view.States = r.Individual.Patterns
	}
	return &view
}

func (ch *checker) individual(c *cohort.Cohort) {
	if ch.Patterns != 0 && (ch.Patterns < 2 || ch.Patterns > mostPatterns) {
		ch.fail("patterns", "The number of patterns cannot be %d. Choose from 2 to %d, or leave it automatic.", ch.Patterns, mostPatterns)
	} else if ch.Patterns != 0 && !ch.EachRun {
		ch.fail("patterns", "Patterns are sought when each run is analysed on its own. Ask for that too, or leave their number automatic.")
	}
	switch {
	case ch.EachRun && ch.Until != "":
		ch.fail("each_run", "Each run is analysed after all other steps. Do not stop early, or do without.")
	case ch.Compare != nil && !ch.EachRun:
		ch.fail("compare", "A comparison is of what each run shows on its own. Ask for that too.")
	case ch.Compare != nil && c != nil && len(c.Runs()) > 0:
		if _, err := newLayout(c, members(c), *ch.Compare); err != nil {
			ch.fail("compare", "%v", err)
		}
	}
}

// eachRun gives the result its Individual, and each run its Own.
func (a *analysis) eachRun(ctx context.Context, r *Result, states []*job) (err error) {
	if !a.settings.EachRun {
		return nil
	}
	in, owns := &Individual{Patterns: []State{}, Timed: all(a.byValue, func(m member) bool { return m.source.TR > 0 })}, make([]*Own, len(a.byValue))
	for _, m := range a.byValue {
		owns[m.index] = &Own{Session: m.source.Session}
	}
	if err := a.ownLabels(ctx, r, states, in, owns); err != nil {
		return err
	}
	dependence, err := a.ownBoundaries(ctx, owns)
	if err != nil {
		return err
	}
	if err := a.findPatterns(ctx, in, owns); err != nil {
		return err
	}
	a.remarkOnSmoothness(in, dependence)
	for _, m := range a.byValue {
		owns[m.index].measure(m, in)
	}
	if a.settings.Compare != nil {
		in.Comparison, err = a.compare(ctx, in, owns, r.Networks)
	}
	r.Individual, r.Runs = in, slices.Clone(r.Runs) // which previews share
	for i, own := range owns {
		r.Runs[i].Own = own
	}
	return err
}
