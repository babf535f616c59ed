package source

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/bids"
	"brainstates/core/internal/notice"
)

// Event is one row of a BIDS events file, in seconds from the first frame.
type Event struct {
	Onset, Duration float64
	Condition       string
	Columns         map[string]string // the others, by name
}

// SortEvents puts events in the order of their onsets.
func SortEvents(events []Event) {
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Onset, b.Onset) })
}

var onsetNames, durationNames = []string{"onset", "onsets"}, []string{"duration", "durations"}

// readEvents reads a table whose header has an onset. It takes a missing duration,
// which BIDS allows, as an instant.
func readEvents(g *grid) (content, *Problem) {
	header := g.cells(0)
	onset, duration, kind := anyColumn(header, onsetNames...), anyColumn(header, durationNames...), column(header, "trial_type")
	if problem := checkUnits(g, onset, duration); problem != nil {
		return content{}, problem
	}
	var events []Event
	untimed := 0
	if problem := g.records(true, "the events", func(r int, cells []string) *Problem {
		start, startIs := delimited.Number(cells[onset])
		event := Event{start, 0, "event", map[string]string{}}
		if startIs == delimited.Missing {
			untimed++
			return nil
		}
		bad := -1
		if !startIs.IsNumber() {
			bad = onset
		} else if duration >= 0 && count(cells[duration:duration+1], delimited.Missing) == 0 {
			if event.Duration, _ = delimited.Number(cells[duration]); !(event.Duration >= 0) {
				bad = duration
			}
		}
		if bad >= 0 {
			return notice.NotATime(cells[bad]).At(g.place(r, bad))
		}
		for c, name := range header {
			if c == kind {
				event.Condition = cmp.Or(cells[c], "n/a")
			} else if c != onset && c != duration && name != "" {
				event.Columns[name] = cells[c]
			}
		}
		events = append(events, event)
		return nil
	}); problem != nil {
		return content{}, problem
	}
	if len(events) == 0 {
		return content{}, notice.NoEvents()
	}
	SortEvents(events)
	found := content{side: Side{Events: events}}
	if untimed > 0 {
		found.remarks = append(found.remarks, notice.EventsWithoutOnset(untimed))
	}
	if kind < 0 {
		found.remarks = append(found.remarks, nameEvents(events, header))
	}
	return found, nil
}

var otherUnits = regexp.MustCompile(`(?i)(^|[^a-z])(ms|msecs?|millisec\w*|min|mins|minutes?|scans?|trs?|frames?|vols?|volumes?|samples?)([^a-z]|$)`)

// checkUnits refuses times whose header, or a row of units below it, names another unit than seconds.
func checkUnits(g *grid, onset, duration int) *Problem {
	header := g.cells(0)
	for c, name := range header {
		if len(g.rows) > 1 && len(g.cells(1)) == len(header) && numbersIn(g.cells(1)) == 0 {
			name += " " + g.cells(1)[c]
		}
		isTime := c == onset || c == duration || (duration < 0 && strings.HasPrefix(plainName(name), "duration"))
		if isTime && otherUnits.MatchString(name) {
			return notice.NotInSeconds(name)
		}
	}
	return nil
}

// nameEvents names events by the first column that has a few words in nearly every row.
func nameEvents(events []Event, header []string) *notice.Remark {
	const mostKinds = 20
	for _, name := range header {
		kinds, named := map[string]bool{}, 0
		for _, e := range events {
			if count([]string{e.Columns[name]}, delimited.Text) == 1 {
				kinds[e.Columns[name]], named = true, named+1
			}
		}
		if 5*named >= 4*len(events) && len(kinds) > 1 && len(kinds) <= mostKinds {
			for i, e := range events {
				events[i].Condition = cmp.Or(e.Columns[name], "n/a")
			}
			return notice.EventsNamedByColumn(name)
		}
	}
	return notice.EventsWithoutNames()
}

// isTiming tells FSL's three columns (onset, duration, weight) from a run of three
// nodes: onsets rise, and durations or weights repeat.
func isTiming(g *grid) bool {
	sample := g.sample(0)
	if g.width != 3 || len(sample) == 0 {
		return false
	}
	last, durations, weights := -1e-9, map[string]bool{}, map[string]bool{}
	for _, cells := range sample {
		if len(cells) != 3 || count(cells, delimited.Text)+count(cells, delimited.Missing) > 0 {
			return false
		}
		onset, _ := delimited.Number(cells[0])
		if duration, _ := delimited.Number(cells[1]); onset <= last || duration < 0 {
			return false
		}
		last, durations[cells[1]], weights[cells[2]] = onset, true, true
	}
	return len(weights) == 1 || 2*len(durations) <= len(sample)
}

// readTiming reads FSL's three columns. The condition is the file's name.
func readTiming(g *grid, name string) (content, *Problem) {
	_, condition := bids.Condition(strings.TrimSuffix(path.Base(name), path.Ext(name)))
	var events []Event
	problem := g.records(false, "the timing", func(r int, cells []string) *Problem {
		var values [3]float64
		for c, cell := range cells {
			var is delimited.Content
			if values[c], is = delimited.Number(cell); !is.IsNumber() || (c == 1 && values[c] < 0) {
				return notice.NotATiming(cell).At(g.place(r, c))
			}
		}
		if values[2] != 0 {
			events = append(events, Event{values[0], values[1], cmp.Or(condition, "event"), map[string]string{"weight": cells[2]}})
		}
		return nil
	})
	if problem == nil && events == nil {
		problem = notice.NoTimings()
	}
	return content{side: Side{Events: events, Timing: true}, remarks: []*notice.Remark{notice.ReadAsTiming()}}, problem
}
