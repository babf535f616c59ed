package assemble

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/option"
	"brainstates/core/internal/words"
)

type declaration = option.Option[Options]

// Declared is all that a user can choose about reading.
var Declared = slices.Concat(fileOptions, cohortOptions, cleaningOptions, imageOptions)

func oneOf(what, value string, allowed []string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("The %s cannot be %s. Choose among: %s.", what, words.Quote(value), words.List(allowed, len(allowed)))
}

// fileChoice completes the declaration of a choice about a file, which errors call what.
func fileChoice(what string, at func(*Options) *string, choices []option.Choice, d declaration) *declaration {
	var allowed []string
	for _, choice := range choices {
		allowed = append(allowed, choice.Text)
	}
	d.Group, d.Value = option.Files, option.OneOf(at, choices...)
	d.Check = func(o Options) error { return oneOf(what, *at(&o), allowed) }
	return &d
}

// labelled returns the texts as choices, with any dash between their words replaced in the label.
func labelled(texts []string, between string) (choices []option.Choice) {
	for _, text := range texts {
		choices = append(choices, option.Choice{Text: text, Label: strings.ReplaceAll(text, "-", between)})
	}
	return choices
}

var fileOptions = []*declaration{
	fileChoice("layout", func(o *Options) *string { return &o.Layout },
		[]option.Choice{{Text: timeseries.FramesByNodes, Label: "Frames in rows"}, {Text: timeseries.NodesByFrames, Label: "Nodes in rows"}},
		declaration{Name: "layout", Label: "Layout", Help: "How the values lie. It is else guessed, with a notice."}),
	fileChoice("header choice", func(o *Options) *string { return &o.Header },
		[]option.Choice{{Text: timeseries.HeaderYes, Label: "First row is names"}, {Text: timeseries.HeaderNo, Label: "No header"}},
		declaration{Name: "header", Label: "Header", Help: "Whether text files begin with a row of names. It is else guessed."}),
	fileChoice("index choice", func(o *Options) *string { return &o.Index },
		[]option.Choice{{Text: timeseries.IndexNo, Label: "There is none"}},
		declaration{Name: "index", Label: "Index column", Help: "No column of a text file counts the frames. It is else guessed."}),
	{
		Name: "variable", Label: "Variable or sheet", Argument: "name", Group: option.Files,
		Help:  "The array or sheet that holds the time series. It is else guessed.",
		Value: option.Text(func(o *Options) *string { return &o.Variable }),
	},
	fileChoice("order of axes", func(o *Options) *string { return &o.Axes }, labelled(timeseries.Orders, " × "),
		declaration{Name: "axes", Label: "Axes", Argument: "order", Help: "The order of a 3-D array, such as runs-frames-nodes. It is else guessed."}),
	fileChoice(
		"encoding",
		func(o *Options) *string { return &o.Encoding },
		labelled(delimited.CodePages(), "-"),
		declaration{
			Name:     "encoding",
			Label:    "Encoding",
			Argument: "page",
			Help:     "The code page of text that is not Unicode: " + strings.Join(delimited.CodePages(), ", ") + ".",
		},
	),
	fileChoice("kind", func(o *Options) *string { return &o.Kind },
		[]option.Choice{{Text: timeseries.KindSeries, Label: "A time series"}},
		declaration{Name: "kind", Flag: "-", Label: "It holds", Help: "For a time series that looks like a side file."}),
}

// chooseFor reads "file:choice=value".
func chooseFor(o *Options, text string) error {
	rest, chosen, _ := strings.Cut(text, "=")
	colon := strings.LastIndexByte(rest, ':')
	at := slices.IndexFunc(fileOptions, func(d *declaration) bool { return d.Name == rest[colon+1:] })
	if colon < 1 || at < 0 {
		return option.Wanted(text, "a file, a choice and its value, such as sub-03.txt:layout=nodes-by-frames")
	}
	file := filepath.ToSlash(filepath.Clean(rest[:colon]))
	own := Options{Choices: o.For[file]}
	err := fileOptions[at].Set(&own, chosen)
	o.For = with(o.For, file, own.Choices)
	return err
}

// selectRuns reads "task=wm,atlas=Gordon".
func selectRuns(o *Options, text string) error {
	for _, item := range words.Split(text) {
		key, chosen, _ := strings.Cut(item, "=")
		if chosen == "" {
			return option.Wanted(item, "a key and a value, such as task=wm")
		}
		o.Select = with(o.Select, key, chosen)
	}
	return nil
}

// with returns a copy of a map that has one more value.
func with[V any](old map[string]V, key string, value V) map[string]V {
	all := map[string]V{}
	maps.Copy(all, old)
	all[key] = value
	return all
}

// adding returns a value that is a map, to which each use of its flag adds.
func adding[V any](at func(*Options) *map[string]V, set func(*Options, string) error) option.Value[Options] {
	return option.Adding(option.Custom(option.List, at, func(all map[string]V) string { return strings.Join(slices.Sorted(maps.Keys(all)), ",") }, set))
}

func file(at func(*Options) *string) option.Value[Options] {
	return option.As(option.Path, option.Text(at))
}

// positive refuses what is no sensible size, which errors call what.
func positive(what string, size func(Options) float64) func(Options) error {
	return func(o Options) error {
		if v := size(o); !(v >= 0 && v <= 1e6) {
			return fmt.Errorf("The %s cannot be %g. Give a positive number, or none.", what, v)
		}
		return nil
	}
}

var cohortOptions = []*declaration{
	{
		Name: "for", Argument: "file:choice=value",
		Help:  "The layout, header, index, variable, axes or encoding, or kind=series, for the files of that name or pattern. It may be repeated.",
		Value: adding(func(o *Options) *map[string]Choices { return &o.For }, chooseFor),
	},
	{
		Name: "select", Argument: "key=value",
		Help:  "Which BIDS runs to read, such as task=wm,atlas=Gordon. A value of all mixes them.",
		Value: adding(func(o *Options) *map[string]string { return &o.Select }, selectRuns),
		Check: func(o Options) error {
			for key := range o.Select {
				if !isSelectable(key) {
					return fmt.Errorf("The selection cannot be %s. Choose a key in the runs’ names, such as task, ses or atlas.", words.Quote(key))
				}
			}
			return nil
		},
	},
	{
		Name: "tr", Label: "TR", Unit: "seconds", Group: option.Main,
		Help:  "The time between frames, if no file states it. It is never assumed.",
		Value: option.NotZero(option.Number(func(o *Options) *float64 { return &o.TR })),
		Check: positive("TR", func(o Options) float64 { return o.TR }),
	},
	{
		Name: "events", Help: "An events file, or a folder of FSL timing files, in place of any among the paths.",
		Value: file(func(o *Options) *string { return &o.Named.Events }),
	},
	{
		Name: "nodes", Help: "A table of the nodes’ names, networks or MNI coordinates, in place of any among the paths.",
		Value: file(func(o *Options) *string { return &o.Named.Nodes }),
	},
	{
		Name: "positions", Help: "The built-in atlas whose regions the columns are, in its order. It places them in the brain.",
		Value: option.OneOf(func(o *Options) *string { return &o.Positions }, labelled(atlasNames(), "-")...),
		Check: func(o Options) error { return oneOf("atlas", o.Positions, atlasNames()) },
	},
	{
		Name: "confounds", Help: "A file or folder of confounds or head motion, in place of any among the paths.",
		Value: file(func(o *Options) *string { return &o.Named.Confounds }),
	},
	{
		Name: "participants", Help: "A table with a row for each subject, as BIDS’s participants.tsv, in place of any among the paths.",
		Value: file(func(o *Options) *string { return &o.Named.Participants }),
	},
}
