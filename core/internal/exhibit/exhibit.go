// Package exhibit has what a step shows its result with: figures, tables, files and sentences.
package exhibit

import (
	"fmt"

	"brainstates/core/internal/result"
)

// View is a result with the choices that bear only on how it is shown.
type View struct {
	Result *result.Result
	// Sparsity is the percentage of edges in networks, and Width the pixels of a wide figure.
	Sparsity, Width float64
}

// Of returns the view of another result.
func (v View) Of(r *result.Result) View {
	v.Result = r
	return v
}

// Exhibit is a figure or a table, for a page to show.
type Exhibit struct {
	// Kind says what it is, such as "circle".
	Kind           string
	Title, Caption string
	// File is the name among the report's files of the figure, or of the table in full.
	File string
	// Markup draws it: a figure as an SVG document, a table as an HTML element.
	Markup func() string
}

// Figure returns the exhibit that is saved as figures/name.svg.
func Figure(kind, name, title, caption string, draw func() string) Exhibit {
	return Exhibit{kind, title, caption, "figures/" + name + ".svg", draw}
}

// Table returns the exhibit whose full form the step saves as tables/name.tsv.
func Table(kind, name, title, caption string, build func() Shown) Exhibit {
	return Exhibit{kind + "-table", title, caption, "tables/" + name + ".tsv", func() string { return build().HTML() }}
}

// Section is exhibits that stand together. One without any is left out.
type Section struct {
	Place    Place
	Title    string
	Exhibits []Exhibit
}

// Place is where a section stands. Those of several steps that have one place and one title are joined.
type Place string

// The places.
const (
	Apart      Place = ""           // in a section of its own
	Changes    Place = "changes"    // under the timeline
	Boundary   Place = "boundary"   // on one of those
	Comparison Place = "comparison" // of participants
	Reference  Place = "reference"  // a sheet for each run, in the result's order
	EachRun    Place = "each"
	Networks   Place = "networks"
	Overview   Place = "overview" // of all states, segments or patterns
	Contrasts  Place = "contrasts"
	Details    Place = "details" // of one state, segment or pattern
)

// Finding is what a step has found, in words. Any of them may be empty.
type Finding struct {
	// Headline leads the result, unless a later step has one too.
	Headline string
	// Summary says a little more, under the headline: under its own, or under that of the step that it Follows.
	Summary string
	Follows result.Step
	// Text goes in the paragraph on the runs' own findings, where a later step comes first. Aside stands apart, in small type.
	Text, Aside string
}

// The headings of the methods.
const (
	AsInThePaper = "Change points and states, as in the paper"
	Segmentation = "Boundaries, networks and segments"
	OwnRuns      = "Each run on its own"
	Participants = "Comparison of participants"
)

// Paragraph gathers the sentences of the methods.
type Paragraph []string

// Say adds one.
func (p *Paragraph) Say(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }
