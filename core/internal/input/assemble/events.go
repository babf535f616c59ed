package assemble

import (
	"fmt"
	"maps"
	"math"
	"path"
	"slices"

	"brainstates/core/internal/input/bids"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/notice"
)

// Event is a block or trial of a task, in seconds from the first frame.
type Event struct {
	Onset     float64 `json:"onset"`
	Duration  float64 `json:"duration"`
	Condition string  `json:"condition"`
	// Columns holds its file's other columns by name, as far as all files agree on them.
	Columns map[string]string `json:"columns,omitempty"`
}

// Runs whose events differ by up to these seconds get a note, and a warning. Past
// that they share no timing.
const slightJitter, mostJitter = 1, 10

// shareEvents gives each run its own events, and the cohort those that they have in common.
func (r *reader) shareEvents(files, runs []*entry) {
	sets, members := r.joinTimings(files)
	served, fits := map[*entry][]string{}, shared(sets, runs)
	for _, run := range runs {
		for _, set := range fits[run] {
			served[set] = append(served[set], run.name)
		}
		if len(sets) > 0 && len(fits[run]) == 0 {
			r.notices.add(run.name, notice.NoEventsFit())
		}
	}
	sets = slices.DeleteFunc(sets, func(set *entry) bool {
		if len(runs) > 0 && served[set] == nil {
			r.notices.add(set.name, notice.EventsFitNoRun())
		}
		return len(runs) > 0 && served[set] == nil
	})
	if len(sets) == 0 {
		return
	}
	for _, set := range sets {
		for _, file := range members[set] {
			file.use, file.serves = "events", served[set]
		}
	}
	if len(runs) > 0 {
		sets = r.timeEvents(sets, runs, fits)
	}
	if r.headersOnly { // each run is modelled with its own
		return
	}
	first := sets[0].found.Events
	for _, other := range sets[1:] {
		if !slices.EqualFunc(first, other.found.Events, func(a, b sidefile.Event) bool { return a.Condition == b.Condition }) {
			r.notices.add(other.name, notice.EventsDiffer(sets[0].name))
			return
		}
	}
	events, jitter, furthest := typicalEvents(sets)
	switch {
	case jitter > mostJitter:
		r.notices.add(furthest.name, notice.EventsFarApart(jitter))
		return
	case jitter > slightJitter:
		r.notices.add(furthest.name, notice.EventsApart(jitter))
	case jitter > 0:
		r.notices.add(furthest.name, notice.EventsSlightlyApart(jitter))
	}
	r.cohort.Events = events
}

// timeEvents gives each run its events, counted from its first frame. It returns
// the sets so counted, with one for each start among the runs of a set.
func (r *reader) timeEvents(sets, runs []*entry, fits map[*entry][]*entry) (timed []*entry) {
	byStart := map[*entry]map[float64]*entry{}
	for _, set := range sets {
		byStart[set] = map[float64]*entry{}
	}
	for _, run := range runs {
		start := run.clock.start
		for _, set := range fits[run] {
			if byStart[set][start] == nil {
				byStart[set][start] = &entry{name: set.name, found: &source.Finding{Side: sidefile.Side{Events: earlierBy(set.found.Events, start)}}}
			}
			if start != 0 {
				r.notices.add(run.name, notice.EventsShifted(start))
			} else if run.run.Summary.Start != 0 {
				r.notices.add(run.name, notice.SeriesStartsLate(run.run.Summary.Start))
			}
		}
		if len(fits[run]) == 1 {
			run.run.Events = byStart[fits[run][0]][start].found.Events
		}
	}
	for _, set := range sets {
		for _, start := range slices.Sorted(maps.Keys(byStart[set])) {
			timed = append(timed, byStart[set][start])
		}
	}
	return timed
}

func earlierBy(events []sidefile.Event, seconds float64) []sidefile.Event {
	if seconds == 0 {
		return events
	}
	events = slices.Clone(events)
	for i := range events {
		events[i].Onset = math.Round((events[i].Onset-seconds)*1e6) / 1e6
	}
	return events
}

// typicalEvents returns the median of each event's times, and how far any set lies from those.
func typicalEvents(sets []*entry) (events []Event, jitter float64, furthest *entry) {
	differing := map[string]bool{}
	for i, event := range sets[0].found.Events {
		var onsets, durations []float64
		for _, set := range sets {
			own := set.found.Events[i]
			onsets, durations = append(onsets, own.Onset), append(durations, own.Duration)
			for name, value := range event.Columns {
				differing[name] = differing[name] || own.Columns[name] != value
			}
		}
		middle := (len(sets) - 1) / 2
		event.Onset, event.Duration = slices.Sorted(slices.Values(onsets))[middle], slices.Sorted(slices.Values(durations))[middle]
		for s, set := range sets {
			if apart := max(math.Abs(onsets[s]-event.Onset), math.Abs(durations[s]-event.Duration)); apart > jitter {
				jitter, furthest = apart, set
			}
		}
		events = append(events, Event(event))
	}
	for _, event := range events {
		maps.DeleteFunc(event.Columns, func(name, _ string) bool { return differing[name] })
	}
	return events, jitter, furthest
}

// joinTimings returns sets of events, each with its files: an events file, or the FSL
// timing files of one folder and recording.
func (r *reader) joinTimings(files []*entry) (sets []*entry, members map[*entry][]*entry) {
	members = map[*entry][]*entry{}
	byFolder := map[string]*entry{}
	for _, file := range files {
		recording, _ := bids.Condition(path.Base(file.bids.Stem))
		key, set := fmt.Sprint(path.Dir(file.path), file.bids.Entities, recording), file
		if file.found.Timing && byFolder[key] == nil {
			byFolder[key] = &entry{name: file.name, bids: file.bids.Folder(), found: &source.Finding{}}
		}
		if file.found.Timing {
			set = byFolder[key]
		}
		if members[set] == nil {
			sets = append(sets, set)
		}
		members[set] = append(members[set], file)
	}
	for _, set := range sets {
		if all := members[set]; all[0].found.Timing {
			members[set] = slices.DeleteFunc(slices.Clone(all), func(file *entry) bool { return r.liesInBlocks(file, all) })
			for _, file := range members[set] {
				set.found.Events = append(set.found.Events, file.found.Events...)
			}
			sidefile.SortEvents(set.found.Events)
		}
	}
	return sets, members
}

// liesInBlocks reports whether all of a timing file's events begin inside far longer ones of the others.
func (r *reader) liesInBlocks(file *entry, others []*entry) bool {
	for _, event := range file.found.Events {
		if !slices.ContainsFunc(others, func(other *entry) bool {
			return slices.ContainsFunc(other.found.Events, func(block sidefile.Event) bool {
				return other != file && block.Duration > 2*event.Duration && block.Onset <= event.Onset && event.Onset < block.Onset+block.Duration
			})
		}) {
			return false
		}
	}
	lie := notice.Phrase("events lie")
	if len(file.found.Events) == 1 {
		lie = "event lies"
	}
	r.notices.add(file.name, notice.TrialsInsideBlocks(lie))
	return true
}
