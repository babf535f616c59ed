// Package step says what a step of the analysis is, and runs those that are asked for.
//
// Each step is a package below this one that declares a [Step]. The flags, the form, the report and
// numbered exports are loops over those declarations. docs/development.md shows how to add one.
package step

import (
	"context"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
)

// Option is one of the settings.
type Option = option.Option[result.Settings]

// Step is one part of the analysis. It needs only a Name and Run.
type Step struct {
	Name result.Step
	// Doing says in a few words what happens in it.
	Doing string
	// Needs are the steps whose outputs it reads.
	Needs []*Step
	// Within is the earliest value of the setting Until that includes it. Empty means that only a whole analysis does.
	Within result.Step

	Options []*Option
	// Check refuses settings that do not suit each other or the cohort, once each is possible in itself.
	Check func(*Checker)
	// Asked reports whether the settings ask for it. Without it, they always do.
	Asked func(result.Settings) bool
	// Adapt returns the cohort that all steps work on, if its settings change that. Check has refused what it cannot adapt.
	Adapt func(*cohort.Cohort, result.Settings) (*cohort.Cohort, []*notice.Remark)
	// Run does its work. It may return no output.
	Run func(context.Context, *Pass) (Output, error)
	// Ahead does the part of that work that needs only one run at a time, and no other step, for the pool to remember.
	Ahead func(context.Context, *Pass) error

	// The rest is called for any result, also one in which the step did not run.

	// Unsound returns the key of its part of a result that has been read, if that would send a reader out of bounds.
	Unsound func(*result.Result) string
	// Finding says what it found, in a sentence or two.
	Finding  func(*result.Result) exhibit.Finding
	Sections func(exhibit.View) []exhibit.Section
	// Files returns its tables, and any other file that is not a figure of its sections.
	Files func(exhibit.View) []exhibit.File
	// Methods says what it did. Steps with the same Heading share a paragraph, and one without it has its own, under Doing.
	Methods func(*exhibit.Paragraph, exhibit.View)
	Heading string
	// Redact copies its part of a result into an export. Without it, a numbered export lacks that part and its options.
	Redact redact.Func
}

// Output is what a step has found.
type Output interface {
	// Record adds it to a result that has the outputs of the steps that it needs. It copies any list that a later step adds to.
	Record(*result.Result)
}

var registered []*Step

// Register adds steps after those that they need. Call it while a package initialises.
func Register(steps ...*Step) {
	for _, s := range steps {
		if slices.Contains(registered, s) {
			continue
		}
		if Named(s.Name) != nil {
			panic("step: two have the name " + s.Name)
		}
		Register(s.Needs...)
		for _, o := range s.Options {
			o.Step = string(s.Name)
		}
		registered = append(registered, s)
	}
}

// All returns the steps in the order in which they run.
func All() []*Step { return slices.Clone(registered) }

// Named returns the step of that name, or nil.
func Named(name result.Step) *Step {
	if at := slices.IndexFunc(registered, func(s *Step) bool { return s.Name == name }); at >= 0 {
		return registered[at]
	}
	return nil
}

// Options returns those of all steps.
func Options() (all []*Option) {
	for _, s := range registered {
		all = append(all, s.Options...)
	}
	return all
}

// needs reports whether the step needs the other, by itself or through any that it needs.
func (s *Step) needs(other *Step) bool {
	return slices.ContainsFunc(s.Needs, func(need *Step) bool { return need == other || need.needs(other) })
}

func (s *Step) isAsked(settings result.Settings) bool {
	included := settings.Until == "" || s.Within == result.StepScan || s.Within == settings.Until
	return included && (s.Asked == nil || s.Asked(settings))
}

// The methods of the result's types that need the steps, which lie above those types.
func init() {
	result.CheckSettings = Check
	result.Doing = func(name result.Step) string {
		if s := Named(name); s != nil {
			return s.Doing
		}
		return ""
	}
}
