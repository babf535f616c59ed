package sidefile

import (
	"cmp"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/bids"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/tabular"
	"brainstates/core/internal/input/timeseries"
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

// ReadEvents reads a table whose header has an onset. It takes a missing duration,
// which BIDS allows, as an instant.
func ReadEvents(g *tabular.Grid) (File, *notice.Remark) {
	header := g.Cells(0)
	onset, duration, kind := tabular.AnyColumn(
		header,
		tabular.OnsetNames...), tabular.AnyColumn(
		header,
		tabular.DurationNames...), tabular.ColumnNamed(
		header,
		"trial_type",
	)
	if problem := checkUnits(g, onset, duration); problem != nil {
		return File{}, problem
	}
	var events []Event
	untimed := 0
	if problem := g.Records(true, "the events", func(r int, cells []string) *notice.Remark {
		start, startIs := delimited.Number(cells[onset])
		event := Event{start, 0, "event", map[string]string{}}
		if startIs == delimited.Missing {
			untimed++
			return nil
		}
		bad := -1
		if !startIs.IsNumber() {
			bad = onset
		} else if duration >= 0 && tabular.CountCells(cells[duration:duration+1], delimited.Missing) == 0 {
			event.Duration, _ = delimited.Number(cells[duration])
			if !(event.Duration >= 0) {
				bad = duration
			}
		}
		if bad >= 0 {
			return notice.NotATime(cells[bad]).At(g.Place(r, bad))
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
		return File{}, problem
	}
	if len(events) == 0 {
		return File{}, notice.NoEvents()
	}
	SortEvents(events)
	found := File{Side: Side{Events: events}}
	if untimed > 0 {
		found.Remarks = append(found.Remarks, notice.EventsWithoutOnset(untimed))
	}
	if kind < 0 {
		found.Remarks = append(found.Remarks, nameEvents(events, header))
	}
	return found, nil
}

var otherUnits = regexp.MustCompile(`(?i)(^|[^a-z])(ms|msecs?|millisec\w*|min|mins|minutes?|scans?|trs?|frames?|vols?|volumes?|samples?)([^a-z]|$)`)

// checkUnits refuses times whose header, or a row of units below it, names another unit than seconds.
func checkUnits(g *tabular.Grid, onset, duration int) *notice.Remark {
	header := g.Cells(0)
	for c, name := range header {
		if len(g.Rows) > 1 && len(g.Cells(1)) == len(header) && tabular.NumbersIn(g.Cells(1)) == 0 {
			name += " " + g.Cells(1)[c]
		}
		isTime := c == onset || c == duration || (duration < 0 && strings.HasPrefix(timeseries.PlainName(name), "duration"))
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
			if tabular.CountCells([]string{e.Columns[name]}, delimited.Text) == 1 {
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

// IsStimulusTimes tells AFNI's timing files, which have a row a run, with onsets that rise.
// FSL's columns end in a weight, which is small.
func IsStimulusTimes(g *tabular.Grid, base string) bool {
	const leastOnset = 5
	if len(g.Table.Rows) >= timeseries.LeastFrames || (storage.Ending(base) != ".1d" && !strings.Contains(base, "times")) {
		return false
	}
	some := false
	for _, row := range g.Table.Rows {
		last := math.Inf(-1)
		cells := slices.DeleteFunc(g.Table.Cells(row), func(cell string) bool { return cell == "*" })
		for _, cell := range cells {
			onset, _ := delimited.Number(cell[:strings.IndexAny(cell+":", ":*")])
			if !(onset > last) {
				return false
			}
			last = onset
		}
		some = some || (len(cells) > 1 && last > leastOnset)
	}
	return some
}

// IsTiming tells FSL's three columns (onset, duration, weight) from a run of three
// nodes: onsets rise, and durations or weights repeat.
func IsTiming(g *tabular.Grid) bool {
	sample := g.Sample(0)
	if g.Width != 3 || len(sample) == 0 {
		return false
	}
	last, durations, weights := math.Inf(-1), map[string]bool{}, map[string]bool{}
	for _, cells := range sample {
		if len(cells) != 3 || tabular.CountCells(cells, delimited.Text)+tabular.CountCells(cells, delimited.Missing) > 0 {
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

// ReadTiming reads FSL's three columns. The condition is the file's name.
func ReadTiming(g *tabular.Grid, name string) (File, *notice.Remark) {
	_, condition := bids.Condition(strings.TrimSuffix(path.Base(name), path.Ext(name)))
	var events []Event
	problem := g.Records(false, "the timing", func(r int, cells []string) *notice.Remark {
		var values [3]float64
		for c, cell := range cells {
			var is delimited.Content
			values[c], is = delimited.Number(cell)
			if !is.IsNumber() || (c == 1 && values[c] < 0) {
				return notice.NotATiming(cell).At(g.Place(r, c))
			}
		}
		if values[2] != 0 {
			events = append(events, Event{values[0], values[1], cmp.Or(norm.NFC.String(condition), "event"), map[string]string{"weight": cells[2]}})
		}
		return nil
	})
	if problem == nil && events == nil {
		problem = notice.NoTimings()
	}
	return File{Side: Side{Events: events, Timing: true}, Remarks: []*notice.Remark{notice.ReadAsTiming()}}, problem
}
