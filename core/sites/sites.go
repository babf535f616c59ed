// Package sites joins several sites in one result, while no subject leaves a site.
//
// A lead site makes a protocol, every site answers it with a summary, and anyone combines those.
// docs/sites.md tells how.
package sites

import (
	"context"
	"io/fs"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/multisite"
	"brainstates/core/internal/option"
	"brainstates/core/internal/result"
	_ "brainstates/core/internal/step/all"
) // registers the steps

// The files. "go doc -all brainstates/core/internal/result" describes their fields.
type (
	// Protocol fixes how every site measures its runs. Put one in a study's settings to hold runs against its reference.
	Protocol = result.Protocol
	// Combined is the outcome of several summaries. Package report shows it.
	Combined = result.Combined
)

// "go doc -all brainstates/core/internal/multisite" describes the fields of these.
type (
	// Plan is what a lead site chooses. Start from [DefaultPlan].
	Plan = multisite.Plan
	// Work is a Pool and a function that is told the Progress. Both may be nil.
	Work = multisite.Work
	// Outgoing is a protocol or a summary that is ready to be saved: its Text, and what a person needs to judge it.
	Outgoing = multisite.Outgoing
)

// DefaultPlan asks no question, and has no reference.
func DefaultPlan() Plan { return option.Defaults(multisite.PlanOptions) }

// AllOptions returns the fields of a plan, for a command line or a form. Do not change them.
func AllOptions() []*cohort.Option[Plan] { return slices.Clone(multisite.PlanOptions) }

// References returns the values for a plan's Reference that the cohort has enough subjects for.
func References(c *cohort.Cohort) []string { return multisite.References(c) }

// MakeProtocol finds the networks, any patterns and any reference in the lead site's cohort.
// It refuses a protocol that would tell of too few subjects.
func MakeProtocol(ctx context.Context, c *cohort.Cohort, plan Plan, work Work) (*Outgoing, error) {
	return multisite.MakeProtocol(ctx, c, plan, work)
}

// OpenProtocol reads a protocol's file. It refuses one that is damaged or has been edited.
func OpenProtocol(fsys fs.FS, name string) (*Protocol, error) {
	return multisite.OpenProtocol(fsys, name)
}

// Contents says what a protocol fixes, part by part, each with a heading.
func Contents(p *Protocol) [][2]string { return multisite.Contents(p) }

// Follow returns the options with which a site reads its files: its own, with the protocol's cleaning.
// It refuses options that ask for another.
func Follow(p *Protocol, options cohort.Options) (cohort.Options, error) {
	return multisite.Follow(p, options)
}

// Summarise answers the protocol's question for a site of that name. It refuses a cohort that does not
// suit the protocol, and a summary that would tell of too few subjects.
func Summarise(ctx context.Context, c *cohort.Cohort, p *Protocol, site string, work Work) (*Outgoing, error) {
	return multisite.Summarise(ctx, c, p, site, work)
}

// Combine joins the summaries in the named files. Each file that it refuses has an error, and the result is of
// the others, or nil if there are none.
func Combine(fsys fs.FS, names []string) (_ *Combined, refusals []error) {
	return multisite.Combine(fsys, names)
}
