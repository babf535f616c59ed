package boundaries

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

func finding(r *result.Result) exhibit.Finding {
	switch {
	case r.Boundaries == nil:
		return exhibit.Finding{}
	case len(r.Boundaries) == 0:
		return nothing(r)
	}
	opening := "This run has " + words.Count(len(r.Boundaries), "change")
	if len(r.Runs) > 1 {
		opening = fmt.Sprintf("These %d runs share %s", len(r.Runs), words.Count(len(r.Boundaries), "change"))
	}
	lags, others := splitByEvents(r)
	if lags == nil {
		return exhibit.Finding{Headline: opening + ", " + moments(r, r.Boundaries) + ".", Summary: kindsOf(r)}
	}
	lag := fmt.Sprintf("%.0f to %.0f s", slices.Min(lags), slices.Max(lags))
	if math.Round(slices.Min(lags)) == math.Round(slices.Max(lags)) {
		lag = fmt.Sprintf("%.0f s", lags[0])
	}
	found := exhibit.Finding{Headline: fmt.Sprintf("%s, %s after a task block starts or ends.", opening, lag), Summary: kindsOf(r)}
	if others != nil {
		found.Headline = fmt.Sprintf("%s, most of them %s after a task block starts or ends.", opening, lag)
		exceptions := "The exceptions come "
		if len(others) == 1 {
			exceptions = "The exception comes "
		}
		found.Summary = exceptions + moments(r, others) + ". " + found.Summary
	}
	return found
}

// longestLag is the most seconds by which the haemodynamic response can be said to follow an
// event. A lag is like the others if it lies within likeLag of their median.
const longestLag, likeLag = 12, 3

// splitByEvents returns the lags of the boundaries that follow the start or the end of a block alike, and the
// other boundaries. It returns no lags unless most do so, and any frame would not do the same.
func splitByEvents(r *result.Result) (lags []float64, others []result.Boundary) {
	var all []float64
	for _, b := range r.Boundaries {
		if b.Lag != nil {
			all = append(all, *b.Lag)
		}
	}
	slices.Sort(all)
	for _, b := range r.Boundaries {
		if b.Lag != nil && *b.Lag <= longestLag && math.Abs(*b.Lag-all[len(all)/2]) <= max(likeLag, 2*r.TR) {
			lags = append(lags, *b.Lag)
		} else {
			others = append(others, b)
		}
	}
	var edges []float64
	for _, e := range r.Events {
		edges = append(edges, e.Onset, e.Onset+e.Duration)
	}
	length, covered := float64(len(r.Group.CDE))*r.TR, 0.0
	slices.Sort(edges)
	for i, edge := range edges {
		next := length
		if i+1 < len(edges) {
			next = edges[i+1]
		}
		covered += max(min(next, edge+longestLag, length)-max(edge, 0), 0)
	}
	if len(lags) <= 2*len(others) || covered > 0.7*length {
		return nil, nil
	}
	return lags, others
}

// moments words when some changes happen.
func moments(r *result.Result, all []result.Boundary) string {
	const most = 8
	if len(all) > most {
		return "between " + strings.Replace(figure.Span(r, all[0].Frame+1, all[len(all)-1].Frame), " to ", " and ", 1)
	}
	var times []int
	for _, b := range all {
		if r.TR > 0 {
			times = append(times, int(math.Round(*exhibit.Seconds(r, b.Frame+1))))
		} else {
			times = append(times, b.Frame)
		}
	}
	if r.TR == 0 {
		return "after " + exhibit.FramesOf(times)
	}
	return "at " + words.Numbers(times, most) + " s"
}

// kindsOf says whether it is the connectivity that changes.
func kindsOf(r *result.Result) string {
	connective := slices.DeleteFunc(slices.Clone(r.Boundaries), func(b result.Boundary) bool { return b.Kind != "connectivity" })
	switch len(connective) {
	case 0:
		return "Only the signals’ level (activation) or size (amplitude) was found to change, and not their connectivity."
	case len(r.Boundaries):
		if len(connective) == 1 {
			return "It is a change of connectivity itself, beyond any in the signals’ level or size."
		}
		return "All are changes of connectivity itself, beyond any in the signals’ level or size."
	}
	return "Connectivity itself changes " + moments(r, connective) + ". At the other times, only the signals’ level (activation) or size (amplitude) was found to change."
}

// briefest is about the fewest frames of a segment that the test finds.
const briefest = 8

// nothing says what the test could have found.
func nothing(r *result.Result) exhibit.Finding {
	lasting := words.Count(briefest, "frame")
	if r.TR > 0 {
		lasting = fmt.Sprintf("%.0f s", briefest*r.TR)
	}
	if len(r.Runs) == 1 {
		return exhibit.Finding{
			Headline: "No change was found in this run.",
			Summary:  "In one run, the test can find a sudden change in many edges that lasts over " + lasting + ". It misses most changes that are small, gradual or briefer.",
		}
	}
	return exhibit.Finding{
		Headline: "No change shared by these " + words.Count(len(r.Runs), "run") + " was found.",
		Summary: "The test can find a change that lasts over " + lasting + " and comes at the same time in many runs, as in a task. " +
			"Changes that each subject makes at a time of their own, as at rest, show only when each run is analysed on its own.",
	}
}
