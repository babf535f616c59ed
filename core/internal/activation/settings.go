// Package activation finds where a task activates the brain: a general linear model of each run, fixed
// effects over a subject's runs, and a test of the group's clusters. docs/activation.md has the method.
package activation

import (
	"fmt"
	"slices"
	"strings"

	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
)

// Settings are those of the result.
type Settings = result.ActivationSettings

// Options declares their fields.
var Options = []*option.Option[Settings]{
	{
		Name: "contrast", Label: "Contrasts", Argument: "'A - B'",
		Help: "A condition, or a value in another column of the events, less another. One name alone is held against rest. Part several with semicolons.",
		Value: option.Adding(option.Custom(option.List, func(s *Settings) *[]string { return &s.Contrasts },
			func(all []string) string { return strings.Join(all, "; ") }, addContrasts)),
		Check: func(s Settings) error {
			if len(s.Contrasts) == 0 || len(s.Contrasts) > mostContrasts {
				return fmt.Errorf("Give from 1 to %d contrasts, such as 2back - 0back.", mostContrasts)
			}
			return nil
		},
	},
	{
		Name: "smoothing", Label: "Smoothing", Unit: "mm", Default: "0", Value: option.Number(func(s *Settings) *float64 { return &s.Smoothing }),
		Help: "The full width at half maximum of a Gaussian. Unsmoothed images usually need 5 to 8.", Check: within("smoothing", 0, 30, func(s Settings) float64 { return s.Smoothing }),
	},
	{
		Name: "derivative", Label: "Add the response’s derivative", Value: option.Switch(func(s *Settings) *bool { return &s.Derivative }),
		Help: "It allows for a response that comes a second or so early or late.",
	},
	{
		Name: "mask", Value: option.As("path", option.Text(func(s *Settings) *string { return &s.Mask })),
		Help: "An image that is above zero in the voxels to fit. Without one, the brain is found by its brightness.",
	},
	{
		Name: "cluster_threshold", Label: "Clusters above", Unit: "z", Default: "3.1", Value: option.Number(func(s *Settings) *float64 { return &s.Threshold }),
		Help: "The height from which the group’s voxels form clusters.", Check: within("threshold of the clusters", 2, 6, func(s Settings) float64 { return s.Threshold }),
	},
	{
		Name: "node_count", Flag: "peak-count", Label: "At most", Unit: "nodes", Default: "35", Value: option.Whole(func(s *Settings) *int { return &s.PeakCount }),
		Help: "How many peaks become nodes.", Check: within("number of nodes", 1, 1000, func(s Settings) float64 { return float64(s.PeakCount) }),
	},
	{
		Name: "node_distance", Flag: "peak-distance", Label: "At least apart", Unit: "mm", Default: "12", Value: option.Number(func(s *Settings) *float64 { return &s.PeakDistance }),
		Help: "The least distance between two peaks. Spheres of half that radius do not overlap.", Check: within("distance between peaks", 0, 100, func(s Settings) float64 { return s.PeakDistance }),
	},
	{Name: "seed", Argument: "number", Default: "1", Value: option.Unsigned(func(s *Settings) *uint64 { return &s.Seed }), Help: "That of the signs, for over ten subjects."},
}

const mostContrasts = 12

func addContrasts(s *Settings, text string) error {
	for contrast := range strings.SplitSeq(text, ";") {
		if contrast = strings.TrimSpace(contrast); contrast != "" && !slices.Contains(s.Contrasts, contrast) {
			s.Contrasts = append(slices.Clip(s.Contrasts), contrast)
		}
	}
	return nil
}

func within(what string, least, most float64, value func(Settings) float64) func(Settings) error {
	return func(s Settings) error {
		if v := value(s); !(v >= least && v <= most) {
			return fmt.Errorf("The %s cannot be %g. Choose from %g to %g.", what, v, least, most)
		}
		return nil
	}
}

// Check returns why the settings are impossible for any images, or nil.
func Check(s Settings) error {
	for _, o := range Options {
		if o.Check == nil {
			continue
		}
		if err := o.Check(s); err != nil {
			return err
		}
	}
	return nil
}
