package assemble

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/pool"
)

// Options steer Read. The zero value guesses everything, cleans nothing and uses every core.
type Options struct {
	// Choices hold for all files, and For for single ones. Its keys are a file's path,
	// the end of that, its [File.Name], or a pattern of its name such as "sub-0*.mat".
	Choices
	For map[string]Choices
	// Select picks among BIDS tasks, sessions or atlases, as in {"task": "wm"}. The
	// value "all" mixes them. See [Cohort.Selections].
	Select map[string]string
	// Exclude names nodes to leave out, or gives their numbers. Columns that are named
	// like nuisance signals are left out too, unless KeepNuisance is set.
	Exclude      []string
	KeepNuisance bool
	Named        Named
	Regions      Regions
	// Positions is "aal116", "aal90" or "harvard-oxford96" if the runs' columns are the regions of that atlas, in its order.
	Positions string
	// TR is the seconds between frames. It overrules the files, and 0 leaves it to them.
	TR       float64
	Cleaning Cleaning

	Pool *pool.Pool
	// Progress, if set, is called as files are read. The total may grow.
	Progress func(done, total int)
}

// Choices overrule the guesses about a file. An empty one leaves the guess alone.
type Choices struct {
	// Layout is "frames-by-nodes" or "nodes-by-frames".
	Layout string
	// Header is "yes" or "no": whether text begins with a row of names.
	Header string
	// Index is "no" if no column of text counts the frames.
	Index string
	// Variable names the array or the sheet that holds the time series.
	Variable string
	// Axes is the order of a three-dimensional array: one of [AxisOrders].
	Axes string
	// Kind is "series" for a time series that looks like a side file.
	Kind string
	// Encoding is the code page of text that is not Unicode: one of [Encodings].
	Encoding string
}

// Cleaning is what is done to every run before it is analysed, in the order of the fields.
type Cleaning struct {
	// DropFirst frames are censored, and so are those that follow a head movement of
	// more than MaxMotion millimetres, unless that is 0.
	DropFirst int     `json:"drop_first,omitempty"`
	MaxMotion float64 `json:"max_motion,omitempty"`
	Detrend   bool    `json:"detrend,omitempty"`
	// HighPass and LowPass are in hertz, or 0. They need a TR.
	HighPass float64 `json:"high_pass,omitempty"`
	LowPass  float64 `json:"low_pass,omitempty"`
	// Regress names the sets of confounds to regress out, among [Presets].
	Regress []string `json:"regress,omitempty"`
}

// ChangesValues reports whether the cleaning does more than censor frames.
func (c Cleaning) ChangesValues() bool {
	return c.Detrend || c.HighPass > 0 || c.LowPass > 0 || len(c.Regress) > 0
}

// NeedsTR reports whether what is done depends on the time between frames.
func (c Cleaning) NeedsTR() bool {
	return c.HighPass > 0 || c.LowPass > 0 || slices.Contains(c.Regress, sidefile.Task)
}

// Check returns why the options are impossible, or nil.
func (o Options) Check() error {
	all := []Options{o}
	for _, choices := range o.For {
		all = append(all, Options{Choices: choices})
	}
	for _, one := range all {
		for _, declared := range Declared {
			if declared.Check == nil {
				continue
			}
			if err := declared.Check(one); err != nil {
				return err
			}
		}
	}
	return nil
}

// applies reports whether a key of For is about the file.
func applies(key, file string, exact map[string]bool) bool {
	matches, _ := path.Match(key, path.Base(file)) // a bad pattern matches nothing
	return key == file || (!exact[key] && (matches || strings.HasSuffix(file, "/"+key)))
}

// over returns the choices, with those that they leave open taken from others.
func (c Choices) over(others Choices) Choices {
	return Choices{
		cmp.Or(c.Layout, others.Layout), cmp.Or(c.Header, others.Header), cmp.Or(c.Index, others.Index),
		cmp.Or(c.Variable, others.Variable), cmp.Or(c.Axes, others.Axes), cmp.Or(c.Kind, others.Kind), cmp.Or(c.Encoding, others.Encoding),
	}
}
