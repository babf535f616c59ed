package assemble

import (
	"cmp"
	"fmt"
	"strings"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/option"
)

var cleaningOptions = []*declaration{
	{
		Name: "drop_first", Label: "Drop the first", Unit: "frames", Group: option.Cleaning,
		Help:  "Leaves out that many first frames. The others keep their numbers.",
		Value: option.Optional(option.Whole(func(o *Options) *int { return &o.Cleaning.DropFirst })),
		Check: positive("number of frames to drop", func(o Options) float64 { return float64(o.Cleaning.DropFirst) }),
	},
	{
		Name: "max_motion", Label: "Censor above", Unit: "mm", Group: option.Cleaning,
		Help:  "Censors frames with a larger framewise displacement, by each run’s confounds.",
		Value: option.Optional(option.Number(func(o *Options) *float64 { return &o.Cleaning.MaxMotion })),
		Check: positive("limit on motion", func(o Options) float64 { return o.Cleaning.MaxMotion }),
	},
	{
		Name: "high_pass", Label: "High-pass", Unit: "Hz", Group: option.Cleaning,
		Help:  "Removes what is slower than, say, 0.01. A filter needs the TR.",
		Value: option.Optional(option.Number(func(o *Options) *float64 { return &o.Cleaning.HighPass })),
		Check: positive("high-pass", func(o Options) float64 { return o.Cleaning.HighPass }),
	},
	{
		Name: "low_pass", Label: "Low-pass", Unit: "Hz", Group: option.Cleaning,
		Help:  "Removes what is faster than, say, 0.1. It leaves a window fewer independent frames.",
		Value: option.Optional(option.Number(func(o *Options) *float64 { return &o.Cleaning.LowPass })),
		Check: checkLowPass,
	},
	{
		Name: "detrend", Label: "Remove linear trends", Group: option.Cleaning,
		Help:  "Fits a line to each node’s kept frames, and takes it out.",
		Value: option.Switch(func(o *Options) *bool { return &o.Cleaning.Detrend }),
	},
	{
		Name: "regress", Label: "Regress out", Argument: "presets", Group: option.Cleaning,
		Help:  "Sets of confounds, among " + strings.Join(sidefile.Presets(), ", ") + ". The last removes the response to the events, and needs the TR.",
		Value: option.Names(func(o *Options) *[]string { return &o.Cleaning.Regress }, usualRegressions...),
		Check: func(o Options) error {
			for _, name := range o.Cleaning.Regress {
				if err := oneOf("preset of confounds", cmp.Or(name, " "), sidefile.Presets()); err != nil {
					return err
				}
			}
			return nil
		},
	},
	{
		Name: "exclude", Label: "Leave out", Argument: "names", Group: option.Cleaning,
		Help:  "Nodes by name or number, with commas between.",
		Value: option.Names(func(o *Options) *[]string { return &o.Exclude }),
	},
	{
		Name: "nuisance", Flag: "keep-nuisance", Label: "Keep nuisance signals as nodes", Group: option.Cleaning,
		Help:  "Analyses columns such as GlobSig or WM, which are else left out.",
		Value: option.Switch(func(o *Options) *bool { return &o.KeepNuisance }),
	},
}

var usualRegressions = []option.Choice{
	{Text: "", Label: "None"},
	{Text: "motion6", Label: "6 motion parameters"},
	{Text: "motion24", Label: "24 motion parameters"},
	{Text: "wm-csf", Label: "White matter and CSF"},
	{Text: "global", Label: "Global signal"},
	{Text: "motion24,wm-csf", Label: "24 motion, white matter and CSF"},
	{Text: "motion24,acompcor", Label: "24 motion and aCompCor"},
	{Text: "task", Label: "The response to the task"},
	{Text: "motion24,wm-csf,task", Label: "24 motion, tissues and the task"},
	{Text: "9p", Label: "9p: 6 motion, tissues, global"},
	{Text: "36p", Label: "36p: those, expanded"},
}

func checkLowPass(o Options) error {
	c := o.Cleaning
	if c.LowPass > 0 && c.HighPass >= c.LowPass {
		return fmt.Errorf("The high-pass of %g Hz is not below the low-pass of %g Hz, so nothing would pass. Swap them.", c.HighPass, c.LowPass)
	}
	return positive("low-pass", func(o Options) float64 { return o.Cleaning.LowPass })(o)
}
