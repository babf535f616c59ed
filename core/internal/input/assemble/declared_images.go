package assemble

import (
	"errors"
	"fmt"

	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/option"
	"brainstates/core/internal/words"
)

var imageOptions = []*declaration{
	{
		Name: "atlas", Group: option.Images,
		Help:  "A NIfTI image of labels that gives the regions. Its names come from a table named like it, or from --nodes.",
		Value: file(func(o *Options) *string { return &o.Regions.Atlas }),
		Check: func(o Options) error {
			if len(o.Regions.kinds()) > 1 {
				return errors.New("The regions can come from only one of an atlas, spheres and a map’s peaks. Choose one.")
			}
			return nil
		},
	},
	{
		Name: "spheres", Group: option.Images,
		Help:  `A table of coordinates at which spheres are placed, or "paper" for the paper’s 35.`,
		Value: file(func(o *Options) *string { return &o.Regions.Spheres }),
	},
	{
		Name: "peaks", Group: option.Images, Help: "A statistical map at whose peaks spheres are placed.",
		Value: file(func(o *Options) *string { return &o.Regions.Peaks }),
	},
	{
		Name: "summary", Label: "Each gives its", Group: option.Images,
		Help: "What a region’s voxels give: usually the mean for an atlas, and else the first eigenvariate.",
		Value: option.OneOf(func(o *Options) *string { return &o.Regions.Summary },
			option.Choice{Text: summaryMean, Label: "Mean"}, option.Choice{Text: summaryEigenvariate, Label: "First eigenvariate"}),
		Check: func(o Options) error {
			if s := o.Regions.Summary; s != "" && s != summaryMean && s != summaryEigenvariate {
				return fmt.Errorf("The summary cannot be %s. Choose mean or eigenvariate.", words.Quote(s))
			}
			return nil
		},
	},
	{
		Name: "radius", Label: "Radius", Unit: "mm", Group: option.Images,
		Help:  fmt.Sprintf("Of a sphere: usually %d.", usualRadius),
		Value: option.NotZero(option.Number(func(o *Options) *float64 { return &o.Regions.Radius })),
		Check: func(o Options) error {
			if radius := o.Regions.Radius; !(radius >= 0 && radius <= 100) {
				return fmt.Errorf("The radius cannot be %g. Give millimetres up to 100, such as 6.", radius)
			}
			return nil
		},
	},
	{
		Name: "peak_threshold", Label: "Threshold", Argument: "height", Group: option.Images, Needs: "peaks",
		Help:  fmt.Sprintf("A peak’s least height: usually %g. A negative one takes troughs.", usualThreshold),
		Value: option.As(option.Free, option.NotZero(option.Number(func(o *Options) *float64 { return &o.Regions.Threshold }))),
		Check: func(o Options) error {
			if timeseries.IsNotFinite(o.Regions.Threshold) {
				return errors.New("The threshold is no number. Give one such as 3.1.")
			}
			return nil
		},
	},
	{
		Name: "peak_distance", Label: "Least distance", Unit: "mm", Group: option.Images, Needs: "peaks",
		Help:  "Between two peaks: usually twice the radius.",
		Value: option.NotZero(option.Number(func(o *Options) *float64 { return &o.Regions.Distance })),
		Check: func(o Options) error {
			if distance := o.Regions.Distance; !(distance >= 0 && distance <= 1000) {
				return fmt.Errorf("The distance between peaks cannot be %g. Give millimetres, such as 12.", distance)
			}
			return nil
		},
	},
	{
		Name: "peak_count", Label: "Most peaks", Argument: "number", Group: option.Images, Needs: "peaks",
		Help:  fmt.Sprintf("How many are taken at most: usually %d.", usualPeaks),
		Value: option.NotZero(option.Whole(func(o *Options) *int { return &o.Regions.Count })),
		Check: func(o Options) error {
			if count := o.Regions.Count; count < 0 || count > region.MostRegions {
				return fmt.Errorf("The number of peaks cannot be %d. Choose from 1 to %d.", count, region.MostRegions)
			}
			return nil
		},
	},
}
