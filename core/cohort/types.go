package cohort

import (
	"slices"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/assemble"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/option"
)

// What steers [Read]. "go doc -all brainstates/core/internal/input/assemble" describes the fields of these types and the next.
type (
	// Options steer Read. The zero value guesses everything, cleans nothing and uses every core.
	Options = assemble.Options
	// Choices overrule the guesses about a file.
	Choices = assemble.Choices
	// Cleaning is what is done to every run before it is analysed.
	Cleaning = assemble.Cleaning
	// Memory is what [New] takes: Runs, and optionally the names of the Nodes and a file system of SideFiles.
	Memory = assemble.Memory
	// Series is one of its runs: a Name, and Values with a row a frame.
	Series = assemble.Series
	// Named holds the paths of side files that overrule those which are found.
	Named = assemble.Named
	// Regions say how images become time series.
	Regions = assemble.Regions
)

// What a [Cohort] tells.
type (
	// Input is a file that it was read from, with its checksum.
	Input = assemble.Input
	// File tells what became of one of the files that were given.
	File = assemble.File
	// Selection is a BIDS entity in which the runs among the files differ.
	Selection = assemble.Selection
	// Event is a block or trial of a task, in seconds from the first frame.
	Event = assemble.Event
	// Truth is what a simulated cohort was drawn from.
	Truth = assemble.Truth
	// TrueSegment is a stretch of its frames with one network.
	TrueSegment = assemble.TrueSegment
	// Images is what there is to see and to choose about the images among the files.
	Images = assemble.Images
	// Extraction is how the series came from images.
	Extraction = assemble.Extraction
	// Placement is how the regions lie in one image.
	Placement = assemble.Placement
	// Slice is a picture of the mean image, with the regions' outlines.
	Slice = assemble.Slice
)

// Option declares one choice within a T, such as [Options] or the settings of an analysis, for a command line or a
// form. Its methods Text, Set and Reset read and write that choice as text. Its Form is "digits", "free", "tick",
// "select", "list" or "path". "go doc -all brainstates/core/internal/option" describes its fields.
type Option[T any] = option.Option[T]

// AllOptions returns those that a user can choose about reading. Do not change them.
func AllOptions() []*Option[Options] { return slices.Clone(assemble.Declared) }

// AxisOrders returns the values of Choices.Axes, such as "runs-frames-nodes".
func AxisOrders() []string { return slices.Clone(timeseries.Orders) }

// Encodings returns the values of Choices.Encoding, such as "windows-1251".
func Encodings() []string { return delimited.CodePages() }

// Presets returns the values of Cleaning.Regress.
func Presets() []string { return sidefile.Presets() }

// Level is how much a notice matters.
type Level = notice.Level

// The levels of a notice.
const (
	Info    = notice.Info    // something was guessed or passed over
	Warning = notice.Warning // the result may be affected
	Error   = notice.Error   // a file or setting was refused
)

// Notice tells the user something about the input or the result. Its Message is complete, with the
// File's name, the cause and the remedy. Programs should go by its Level and its Code.
type Notice = notice.Notice
