package format

import (
	"path"
	"regexp"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/tabular"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// taskName matches the task in a file's name, which says nothing of what the file holds.
var taskName = regexp.MustCompile(`task-[a-z0-9]+`)

// voxelCount matches what AFNI's 3dmaskave writes after each value.
var voxelCount = regexp.MustCompile(` +\[\d+ voxels\]`)

const maxTextBytes = 500 << 20

func readTextFile(file input) (Content, *notice.Remark) {
	if file.Size > maxTextBytes {
		return Content{}, notice.TextTooLarge(maxTextBytes >> 20)
	}
	data, err := file.Head(file.Size)
	if err != nil {
		return Content{}, storage.Unreadable(err)
	}
	if voxelCount.Match(data[:min(len(data), headBytes)]) {
		data = voxelCount.ReplaceAll(data, nil)
	}
	if storage.Ending(file.name) == ".netts" && file.choices.Layout == "" { // as 3dNetCorr always writes it
		file.choices.Layout = timeseries.NodesByFrames
	}
	table, err := delimited.Parse(data, file.choices.Encoding)
	if err != nil {
		return Content{}, notice.UnknownFormat()
	}
	return readText(table, "Text separated by "+table.Separator(), file.name, file.choices)
}

// readText finds out what a table is, from its header, its values and its file's name. form says
// in words what holds the table.
func readText(table *delimited.Table, form, name string, choices timeseries.Choices) (Content, *notice.Remark) {
	if len(table.Rows) == 0 {
		return Content{}, notice.EmptyFile()
	}
	g := tabular.NewGrid(table)
	base, header := taskName.ReplaceAllString(strings.ToLower(path.Base(name)), "task"), g.Cells(0)
	side := func(got sidefile.File, problem *notice.Remark) (Content, *notice.Remark) {
		got.Remarks = append(g.Remarks, got.Remarks...)
		return ofSide(got, problem)
	}
	switch {
	case choices.Kind == timeseries.KindSeries:
	case choices.Kind == timeseries.KindLabels:
		return ofSide(sidefile.ReadLabels(table))
	case choices.Kind == timeseries.KindSpheres && sidefile.IsPlaces(g, "coordinates "+base):
		return side(sidefile.ReadPlaces(g, "coordinates "+base))
	case tabular.AnyColumn(header, tabular.OnsetNames...) >= 0 && (tabular.AnyColumn(header, tabular.DurationNames...) >= 0 || strings.Contains(base, "events")):
		return side(sidefile.ReadEvents(g))
	case sidefile.IsParticipants(table, base, choices.Kind == timeseries.KindParticipants):
		return ofSide(sidefile.File{Side: sidefile.Side{Participants: sidefile.ReadParticipants(table)}}, nil)
	case sidefile.IsQualityTable(g):
		return ofSide(sidefile.ReadQualityTable(g))
	case tabular.ColumnNamed(header, "frame") == 0 && (tabular.ColumnNamed(header, "group") == 1 || tabular.ColumnNamed(header, "seconds") == 1):
		return Content{}, notice.EarlierResults()
	case sidefile.IsOutliers(g, base):
		return side(sidefile.ReadOutliers(g, base))
	case sidefile.IsConfounds(g, base, choices.Kind == timeseries.KindConfounds):
		return side(sidefile.ReadConfounds(g, base))
	case g.Width == 1 && sidefile.QualityFile.MatchString(base):
		return Content{}, notice.QualityMeasure()
	case tabular.IsLong(g):
		return Content{}, tabular.LongTable(header)
	case sidefile.IsPlaces(g, base):
		return side(sidefile.ReadPlaces(g, base))
	case sidefile.IsStimulusTimes(g, base):
		return Content{}, notice.StimulusTimes()
	case sidefile.IsTiming(g):
		return side(sidefile.ReadTiming(g, name))
	case tabular.HasRepeatingKeys(g):
		return Content{}, tabular.LongTable(header)
	case storage.Ending(name) != ".tsv" && storage.Ending(name) != ".csv" && g.IsProse():
		return Content{}, notice.HoldsText()
	case len(g.Rows) == 1 && g.Width == 1:
		return Content{}, notice.SingleValue()
	}
	series, problem := g.Series(form, choices)
	if problem != nil && tabular.AnyColumn(header, sidefile.IDColumns...) >= 0 {
		problem = problem.And(notice.HeadTheSubjects())
	}
	return Content{Series: series, Table: [2]int{len(g.Rows), g.Width}}, problem
}
