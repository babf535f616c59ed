package source

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/notice"
)

// taskName matches the task in a file's name, which says nothing of what the file holds.
var taskName = regexp.MustCompile(`task-[a-z0-9]+`)

// readText finds out what a table is, from its header, its values and its file's name. form says
// in words what holds the table.
func readText(table *delimited.Table, form, name string, choices Choices) (content, *Problem) {
	if len(table.Rows) == 0 {
		return content{}, notice.EmptyFile()
	}
	g := newGrid(table)
	base, header := taskName.ReplaceAllString(strings.ToLower(path.Base(name)), "task"), g.cells(0)
	side := func(got content, problem *Problem) (content, *Problem) {
		got.remarks = append(g.remarks, got.remarks...)
		return got, problem
	}
	switch {
	case choices.Kind == KindSeries:
	case choices.Kind == KindLabels:
		return readLabels(table)
	case choices.Kind == KindSpheres && isPlaces(g, "coordinates "+base):
		return side(readPlaces(g, "coordinates "+base))
	case anyColumn(header, onsetNames...) >= 0 && (anyColumn(header, durationNames...) >= 0 || strings.Contains(base, "events")):
		return side(readEvents(g))
	case isParticipants(header, base, choices.Kind == KindParticipants):
		return content{side: Side{Participants: readParticipants(table)}}, nil
	case column(header, "frame") == 0 && (column(header, "group") == 1 || column(header, "seconds") == 1):
		return content{}, notice.EarlierResults()
	case isOutliers(g, base):
		return side(readOutliers(g, base))
	case isConfounds(g, base, choices.Kind == KindConfounds):
		return side(readConfounds(g, base))
	case g.width == 1 && qualityFile.MatchString(base):
		return content{}, notice.QualityMeasure()
	case isLong(g):
		return content{}, longTable(header)
	case isPlaces(g, base):
		return side(readPlaces(g, base))
	case isTiming(g):
		return side(readTiming(g, name))
	case hasRepeatingKeys(g):
		return content{}, longTable(header)
	case ending(name) != ".tsv" && ending(name) != ".csv" && g.isProse():
		return content{}, notice.HoldsText()
	case len(g.rows) == 1 && g.width == 1:
		return content{}, notice.SingleValue()
	}
	series, problem := g.series(form, choices)
	if problem != nil && anyColumn(header, idColumns...) >= 0 {
		problem = problem.And(notice.HeadTheSubjects())
	}
	return content{series: series}, problem
}

// isSideHeader reports whether a row is the header of events or of coordinates.
func isSideHeader(cells []string) bool {
	_, placed := placeColumns(cells)
	return placed || anyColumn(cells, onsetNames...) >= 0
}

// column returns where a header has the name, in any case, or -1.
func column(header []string, name string) int {
	return slices.IndexFunc(header, func(cell string) bool { return plainName(cell) == name })
}

var joiners = strings.NewReplacer(" ", "_", "\u00a0", "_", "-", "_", ".", "_")

// plainName returns a column's name in lower case, with underscores and without a unit.
func plainName(cell string) string {
	if at := strings.IndexAny(cell, "(["); at > 0 {
		cell = strings.TrimSpace(cell[:at])
	}
	return strings.ToLower(joiners.Replace(strings.TrimPrefix(cell, "#")))
}

// anyColumn returns where a header has the first of these names that it has, or -1.
func anyColumn(header []string, names ...string) int {
	plain := make([]string, len(header))
	for c, cell := range header {
		plain[c] = plainName(cell)
	}
	for _, name := range names {
		if c := slices.Index(plain, name); c >= 0 {
			return c
		}
	}
	return -1
}

func count(cells []string, want delimited.Content) int {
	n := 0
	for _, cell := range cells {
		if _, got := delimited.Number(cell); got == want {
			n++
		}
	}
	return n
}
