// Package activation finds where a task activates the brain, from preprocessed images and their events.
// Its peaks can be the nodes of a study. docs/activation.md has the method.
package activation

import (
	"context"
	"io/fs"
	"slices"

	"brainstates/core/cohort"
	inner "brainstates/core/internal/activation"
	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
)

type (
	// Settings are the choices of the model. Start from [Defaults]. "go doc -all brainstates/core/internal/result" describes their fields, and those of the result.
	Settings = result.ActivationSettings
	// Result holds the maps, the clusters and the peaks. Package report shows it.
	Result = result.Activation
	// Images is the runs among some files. Its method Run fits them, and Runs, Notices and Selections tell how they were read.
	Images = inner.Images
)

// Defaults returns the paper's thresholds, without any contrast.
func Defaults() Settings { return option.Defaults(inner.Options) }

// AllOptions returns the settings' fields, for a command line or a form. Do not change them.
func AllOptions() []*cohort.Option[Settings] { return slices.Clone(inner.Options) }

// Read finds the images at or below the paths, with their events, confounds and TRs, as [cohort.Read] does.
// It reads only their headers. The options' cleaning gives the confounds, the censoring and the drifts' cut-off.
func Read(ctx context.Context, fsys fs.FS, paths []string, options cohort.Options) (*Images, error) {
	return inner.Read(ctx, fsys, paths, options)
}
