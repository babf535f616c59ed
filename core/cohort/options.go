package cohort

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/words"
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

// AxisOrders returns the values of [Choices.Axes], such as "runs-frames-nodes".
func AxisOrders() []string { return slices.Clone(timeseries.Orders) }

// Encodings returns the values of [Choices.Encoding], such as "windows-1251".
func Encodings() []string { return delimited.CodePages() }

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

// Presets returns the values of [Cleaning.Regress].
func Presets() []string { return sidefile.Presets() }

// ChangesValues reports whether the cleaning does more than censor frames.
func (c Cleaning) ChangesValues() bool {
	return c.Detrend || c.HighPass > 0 || c.LowPass > 0 || len(c.Regress) > 0
}

// Check returns why the options are impossible, or nil.
func (o Options) Check() error {
	oneOf := func(what, value string, allowed ...string) error {
		if value == "" || slices.Contains(allowed, value) {
			return nil
		}
		return fmt.Errorf("The %s cannot be %s. Choose among: %s.", what, words.Quote(value), words.List(allowed, len(allowed)))
	}
	for _, c := range append(slices.Collect(maps.Values(o.For)), o.Choices) {
		if err := cmp.Or(
			oneOf("layout", c.Layout, timeseries.FramesByNodes, timeseries.NodesByFrames), oneOf("header choice", c.Header, timeseries.HeaderYes, timeseries.HeaderNo),
			oneOf("index choice", c.Index, timeseries.IndexNo), oneOf("order of axes", c.Axes, timeseries.Orders...), oneOf("kind", c.Kind, timeseries.KindSeries),
			oneOf("encoding", c.Encoding, Encodings()...),
		); err != nil {
			return err
		}
	}
	for key := range o.Select {
		if !isSelectable(key) {
			return fmt.Errorf("The selection cannot be %s. Choose a key in the runs’ names, such as task, ses or atlas.", words.Quote(key))
		}
	}
	c := o.Cleaning
	for _, name := range c.Regress {
		if err := oneOf("preset of confounds", cmp.Or(name, " "), Presets()...); err != nil {
			return err
		}
	}
	for i, v := range []float64{o.TR, float64(c.DropFirst), c.MaxMotion, c.HighPass, c.LowPass} {
		if !(v >= 0 && v <= 1e6) {
			return fmt.Errorf("The %s cannot be %g. Give a positive number, or none.", []string{"TR", "number of frames to drop", "limit on motion", "high-pass", "low-pass"}[i], v)
		}
	}
	if c.LowPass > 0 && c.HighPass >= c.LowPass {
		return fmt.Errorf("The high-pass of %g Hz is not below the low-pass of %g Hz, so nothing would pass. Swap them.", c.HighPass, c.LowPass)
	}
	return o.Regions.check()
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
