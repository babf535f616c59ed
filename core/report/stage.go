package report

import (
	"slices"
	"strings"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/figure"
	"brainstates/core/internal/step/transitions"
	"brainstates/core/study"
)

// Story is the timeline that leads a result: the task's blocks, the boundaries, and the patterns' share
// of the runs. A frame lies where it does in a [Timeline] of the same width.
type Story = figure.Story

// Camera is the direction from which a brain is seen, in degrees. Its zero value is from the left.
type Camera = figure.Camera

// Stage returns the two main exhibits of a state, a segment or a pattern: the brain as the camera
// sees it, or without coordinates the circle, and the matrix. The brain's file has three fixed views.
func (r Report) Stage(s study.State, camera Camera) []Exhibit {
	all := r.State(s)
	first := all[0]
	if first.Kind == "brain" {
		first.Kind, first.Markup = "turned-brain", func() string { return figure.TurnedBrain(r.Result, s, r.view().Sparsity, camera) }
	}
	return []Exhibit{first, all[slices.IndexFunc(all, func(e Exhibit) bool { return e.Kind == "matrix" })]}
}

// Boundary returns the exhibits on the networks before and after one, and on the edges that change there.
func (r Report) Boundary(b study.Boundary, camera Camera) []Exhibit {
	return transitions.Exhibits(r.view(), b, camera)
}

// Summary returns the one figure for a paper: the timeline, the networks, and the main finding.
func (r Report) Summary() Exhibit {
	v, result := r.view(), r.Result
	var rows [][]func() string
	caption, letter := "", 'A'
	add := func(says string, figures ...func() string) {
		rows = slices.AppendSeq(rows, slices.Chunk(figures, inRow(len(figures))))
		caption += "(" + string(letter)
		letter += rune(len(figures))
		if len(figures) > 1 {
			caption += "–" + string(letter-1)
		}
		caption += ") " + says + " "
	}
	ofKind := func(kinds ...string) (figures []func() string) {
		for _, section := range r.Sections() {
			for _, e := range section.Exhibits {
				if slices.Contains(kinds, e.Kind) && section.Place != exhibit.Details {
					figures = append(figures, e.Markup)
				}
			}
		}
		return figures
	}
	pair := func(s study.State, of *study.Result) []func() string {
		stage := Report{Result: of, Sparsity: r.Sparsity}.Stage(s, Camera{})
		return []func() string{stage[0].Markup, stage[1].Markup}
	}
	if result.Boundaries == nil {
		add("The discrepancy curve, with its peaks and troughs.", Timeline{Result: result, Width: figure.PanelWidth, MostRuns: mostRunsInReport}.SVG)
	} else {
		add("When the signals change.", Story{Result: result, Width: figure.PanelWidth}.SVG)
	}
	patterns := result.OfPatterns()
	clearest, hasChange := transitions.Clearest(result)
	switch effects := ofKind("block-effects", "edge-effects"); {
	case effects != nil:
		add("Where connectivity differs, by pair of networks and edge by edge.", effects...)
		if brain := ofKind("edge-brain"); brain != nil {
			add("The edges that differ.", brain...)
		} else if brain := ofKind("networks"); brain != nil {
			add("The cohort’s networks.", brain...)
		}
	case len(patterns.States) > 1:
		var figures []func() string
		for _, s := range patterns.States[:min(len(patterns.States), 6)] {
			figures = append(figures, pair(s, patterns)[0])
		}
		add("The networks of the most occupied patterns.", figures...)
	case hasChange:
		if brain := ofKind("networks"); brain != nil {
			add("The cohort’s networks.", brain...)
		}
		add("The clearest change: the strongest edges before and after it, and those that change with a corrected p ≤ 0.05.",
			func() string { return figure.Transition(result, clearest, v.Sparsity, Camera{}) })
	case len(result.Segments) > 0:
		add("The network of the whole run.", pair(result.Segments[0], result.OfSegments())...)
	}
	if result.Coordinates != nil && len(rows) > 1 {
		caption += figure.BrainCaption
	}
	return exhibit.Figure("summary", "summary", "The result at a glance", strings.TrimSpace(caption), func() string {
		drawn := make([][]string, len(rows))
		for i, row := range rows {
			for _, draw := range row {
				drawn[i] = append(drawn[i], draw())
			}
		}
		return figure.Panels("The result at a glance", drawn...)
	})
}

// inRow returns how many of so many panels stand side by side.
func inRow(panels int) int {
	if panels == 4 {
		return 2
	}
	return 3
}
