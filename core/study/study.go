// Package study analyses a cohort by the method of Bian et al.: it fits a latent
// block model to the correlations in each sliding window, finds the frames where
// the fit is worst (change points) and best (states), and then each state's communities.
//
// A result depends on the runs' values, on which of them share a subject, and on
// the settings: not on the pool, and not on the order of the files.
package study

import (
	"context"

	"brainstates/core/cohort"
	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	_ "brainstates/core/internal/step/all" // registers the steps
	"brainstates/core/internal/step/comparison"
	"brainstates/core/internal/step/placement"
	"brainstates/core/pool"
)

// Version is the release of brainstates, which every result records.
const Version = result.Version

// Level is the corrected p-value up to which a boundary, a change point or an effect is significant.
const Level = result.Level

// Options say how an analysis runs, and have no bearing on its result.
type Options struct {
	// Pool remembers its work, so a second analysis on it does only what has changed.
	Pool *pool.Pool
	// Progress, if set, is called after each task on the goroutine of Run.
	Progress func(Progress)
}

// Progress is how far an analysis has come.
type Progress struct {
	Step Step
	// Share is how much of that step is done, from 0 to 1.
	Share float64

	preview *func() *Result // a pointer, so that values can be compared
}

// Preview returns what is ready: the curves of the runs that have finished, and then
// the result of each step. Call it only while the Progress function runs.
func (p Progress) Preview() *Result { return (*p.preview)() }

// Run analyses the cohort. If the settings do not suit it, the error holds every
// [*SettingError], and no work is done.
func Run(ctx context.Context, c *cohort.Cohort, settings Settings, options Options) (*Result, error) {
	return step.Analyse(ctx, c, settings, options.Pool, options.listener())
}

// Prepare does the work after the scan that needs only one run at a time, for the pool and its
// store to remember. The cohort may be a part of the one that is analysed later with these settings.
func Prepare(ctx context.Context, c *cohort.Cohort, settings Settings, options Options) error {
	return step.Prepare(ctx, c, settings, options.Pool, options.listener())
}

func (o Options) listener() step.Listener {
	if o.Progress == nil {
		return nil
	}
	return func(now Step, share float64, preview func() *Result) { o.Progress(Progress{now, share, &preview}) }
}

// Defaults returns the paper's settings for its real data, with the fast engine.
func Defaults() Settings { return option.Defaults(step.Options()) }

// AllOptions returns the settings that a user can choose, of every step, in the order of the steps. Do not change them.
func AllOptions() []*cohort.Option[Settings] { return step.Options() }

// Questions returns those that the cohort's sessions and participants lend themselves to, and the possible covariates.
func Questions(c *cohort.Cohort) (questions []Question, covariates []string) {
	return comparison.Questions(c)
}

// ConditionColumns returns the columns of the events by which states can be grouped.
func ConditionColumns(events []cohort.Event) []string { return placement.ConditionColumns(events) }
