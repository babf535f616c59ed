package source

import (
	"cmp"
	"fmt"
	"slices"

	"brainstates/core/internal/delimited"
	"brainstates/internal/words"
)

// Event is one row of a BIDS events file, in seconds from the first frame.
type Event struct {
	Onset, Duration float64
	Condition       string
	Columns         map[string]string // the others, by name
}

// readEvents reads a table whose header has onset and duration. It takes a
// missing duration, which BIDS allows, as an instant.
func readEvents(table *delimited.Table) (content, *Problem) {
	header := table.Cells(table.Rows[0])
	g := grid{table: table, header: header, width: len(header)}
	onset, duration, kind := column(header, "onset"), column(header, "duration"), column(header, "trial_type")
	events := []Event{}
	for _, row := range table.Rows[1:] {
		cells := table.Cells(row)
		if count(cells, delimited.Missing) == len(cells) {
			continue
		}
		if len(cells) != len(header) {
			return content{}, refuse(fmt.Sprintf("line %d", row.Line), "This row has %s where the header has %d. Correct the row or leave the events out.",
				words.Count(len(cells), "cell"), len(header))
		}
		start, startIs := delimited.Number(cells[onset])
		length, lengthIs := delimited.Number(cells[duration])
		if lengthIs == delimited.Missing {
			length = 0
		}
		bad := -1
		if !startIs.IsNumber() {
			bad = onset
		} else if !(length >= 0) {
			bad = duration
		}
		if bad >= 0 {
			return content{}, refuse(g.place(row, bad), "%s is not a time in seconds. Correct the cell or leave the events out.", words.Quote(cells[bad]))
		}
		event := Event{start, length, "event", map[string]string{}}
		if kind >= 0 && cells[kind] != "" && cells[kind] != "n/a" {
			event.Condition = cells[kind]
		}
		for c, name := range header {
			if c != onset && c != duration && c != kind && name != "" {
				event.Columns[name] = cells[c]
			}
		}
		events = append(events, event)
	}
	if len(events) == 0 {
		return content{}, unrelated("It is an events file without events.")
	}
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Onset, b.Onset) })
	found := content{events: events}
	if table.Legacy {
		found.guesses = append(found.guesses, legacyGuess)
	}
	if kind < 0 {
		found.guesses = append(found.guesses, "It has no column trial_type, so its events have no names.")
	}
	return found, nil
}
