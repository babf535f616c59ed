// Package redact takes out of a result what an export must not tell.
//
// It deals with what a result says of its cohort. Each step then copies its own part, and asks
// [Names] for every name in it. docs/outputs.md says what exports hold.
package redact

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
)

// Func copies a step's part of a result into an export, whose runs are in the same order.
// It writes to nothing that the two share.
type Func func(from, to *result.Result, names *Names)

// Edited returns a copy of the items, with each changed.
func Edited[T any](items []T, change func(*T)) []T {
	items = slices.Clone(items)
	for i := range items {
		change(&items[i])
	}
	return items
}

// Ordinary begins an export that has all of the result, without the paths that cells of the input
// may hold, and without quotations from files that were not used.
func Ordinary(r *result.Result) (from, to *result.Result, names *Names) {
	to, names = new(*r), newNames(r, false)
	to.Runs = slices.Clone(r.Runs)
	to.Nodes = shortened(r.Nodes)
	to.Events = names.events(r.Events, func(string) bool { return true })
	to.Notices = Edited(r.Notices, func(n *cohort.Notice) { *n = notice.Exported(*n) })
	return r, to, names
}

// Numbered begins an export that has only the cohort and the settings, with numbers for names.
func Numbered(r *result.Result) (from, to *result.Result, names *Names) {
	from, names = new(*r), newNames(r, true)
	from.Runs = ByValue(r.Runs) // the order of names would give the key away
	to = &result.Result{
		Format: r.Format, Version: r.Version, Settings: r.Settings, TR: r.TR, Cleaning: r.Cleaning, Extraction: r.Extraction,
		Coordinates: r.Coordinates, Truth: r.Truth, Nodes: names.numberNodes(r), Inputs: slices.Clone(r.Inputs),
	}
	for _, run := range from.Runs {
		to.Runs = append(to.Runs, result.RunResult{Name: names.runs.number(run.Name), Subject: names.Subject(run.Subject), Censored: run.Censored})
	}
	slices.SortStableFunc(to.Inputs, func(a, b cohort.Input) int { return cmp.Compare(a.SHA256, b.SHA256) })
	for i, input := range to.Inputs {
		to.Inputs[i] = cohort.Input{Name: names.files.number(input.Name)}
	}
	to.Events = names.events(r.Events, func(column string) bool { return column == r.Settings.ConditionColumn })
	to.Notices = slices.Clone(r.Notices)
	for i, named := range r.Notices {
		exported := notice.Exported(named)
		names.notices.names = append(names.notices.names, exported.Message)
		to.Notices[i] = notice.Numbered(exported, noticeNumbers{names})
		to.Notices[i].Message += fmt.Sprintf(" See notice %d in the key.", i+1)
	}
	return from, to, names
}

// ByValue returns the runs in an order that tells nothing of their names or their level.
func ByValue(runs []result.RunResult) []result.RunResult {
	digests := map[string]string{}
	for _, run := range runs {
		curve, _ := run.PPDI.MarshalJSON() // it never fails
		digest := sha256.Sum256(curve)
		digests[run.Name] = string(digest[:])
	}
	return slices.SortedStableFunc(slices.Values(runs), func(a, b result.RunResult) int { return cmp.Compare(digests[a.Name], digests[b.Name]) })
}

// CopiedByOthers is the redaction of a step that only adds numbers to the part of one that it needs.
func CopiedByOthers(_, _ *result.Result, _ *Names) {}
