// Package ownlabels is the step that finds each run's own communities.
package ownlabels

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/hierarchy"
	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/measure"
	"brainstates/core/internal/step/placement"
	"brainstates/core/internal/step/segments"
	"brainstates/core/internal/step/states"
)

// Step gives each run its own communities in the segments and states. It begins what the runs show on their own.
var Step = &step.Step{
	Name:  result.StepOwnLabels,
	Doing: "Finding each run’s communities",
	Needs: []*step.Step{placement.Step, segments.Step, states.Step},
	Options: []*step.Option{{
		Name: "each_run", Label: "Analyse each run on its own too",
		Help:  "For rest, and to compare participants: own communities, own boundaries, and the patterns that recur. A table of participants turns it on.",
		Value: option.Switch(func(s *result.Settings) *bool { return &s.EachRun }),
		Check: func(s result.Settings) error {
			if s.EachRun && s.Until != "" {
				return errors.New("Each run is analysed after all other steps. Do not stop early, or do without.")
			}
			return nil
		},
	}},
	Asked:   func(s result.Settings) bool { return s.EachRun },
	Run:     run,
	Unsound: unsound,
	Methods: methods,
	Heading: exhibit.OwnRuns,
	Redact:  redactResult,
}

type output struct {
	individual result.Individual
	owns       []*result.Own // in the cohort's order
}

func (out output) Record(r *result.Result) {
	r.Individual = new(out.individual)
	for i, own := range out.owns {
		r.Runs[i].Own = new(*own)
	}
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	in := result.Individual{Patterns: []result.State{}, Timed: measure.AreTimed(pass.Runs)}
	owns := make([]*result.Own, len(pass.Runs))
	for _, run := range pass.Runs {
		owns[run.Index] = &result.Own{Session: run.Source.Session, Boundaries: []result.OwnBoundary{}}
	}
	err := label(ctx, pass, &in, owns)
	return output{in, owns}, err
}

// label gives each run its communities in the segments and states.
func label(ctx context.Context, pass *step.Pass, in *result.Individual, owns []*result.Own) error {
	r, s := pass.Needed(), &shared{}
	for _, segment := range r.Segments {
		s.add(segment.Network, segments.SpanOf(segment.First, segment.Last))
	}
	for i, state := range r.States {
		if state.Network != nil {
			s.add(state.Network, placement.From(pass).Spans[i])
		}
	}
	teachers := pass.Runs[:min(len(pass.Runs), s.mostHeld())]
	tick := pass.Begin(lessons*len(teachers) + len(pass.Runs))
	for range lessons {
		if err := learn(ctx, pass, s, teachers, tick); err != nil {
			return err
		}
	}
	models, sums, labels := make([]hierarchy.Model, len(s.models)), map[*result.Network][]float64{}, make([]map[*result.Network][]int, len(owns))
	for i, model := range s.models {
		models[i] = model.unpack()
		sums[s.networks[i]] = make([]float64, len(models[i].Prior))
	}
	if err := fitRuns(ctx, pass, s, pass.Runs, tick, func(m step.Run, fits []ownFit) {
		labels[m.Index] = map[*result.Network][]int{}
		for i, fit := range fits {
			if n := s.networks[i]; fit.Labels != nil {
				floats.Add(sums[n], models[i].Posterior(fit.Likelihoods.Doubles()))
				for _, label := range fit.Labels {
					labels[m.Index][n] = append(labels[m.Index][n], n.Communities[label])
				}
			}
		}
	}); err != nil {
		return err
	}
	var inSegments, inStates [][][]int
	for i, own := range owns {
		for _, segment := range r.Segments {
			own.Segments = append(own.Segments, labels[i][segment.Network])
		}
		for _, state := range r.States {
			own.States = append(own.States, labels[i][state.Network])
		}
		if changes, steps := flexibility(len(pass.Nodes), own.Segments); steps > 0 {
			own.Flexibility = new(floats.Sum(changes) / (steps * float64(len(pass.Nodes))))
		}
		inSegments, inStates = append(inSegments, own.Segments), append(inStates, own.States)
	}
	in.Segments, in.States = variation(len(pass.Nodes), r.Segments, sums, inSegments), variation(len(pass.Nodes), r.States, sums, inStates)
	return nil
}

func unsound(r *result.Result) string {
	in, nodes := r.Individual, len(r.Nodes)
	if in == nil {
		return result.Unless(result.All(r.Runs, func(run result.RunResult) bool { return run.Own == nil }), "individual")
	}
	varies := func(v *result.Variation, states []result.State) bool {
		if v == nil {
			return true
		}
		for i, s := range states {
			if s.Network != nil && (len(v.Membership) != len(states) || !result.HasShape(v.Membership[i], nodes, s.K)) {
				return false
			}
		}
		return len(v.Flexibility) == nodes && result.IsSquare(v.Allegiance, nodes)
	}
	labelled := func(labels [][]int, v *result.Variation, states []result.State) bool {
		fits := func(own []int) bool { return len(own) == 0 || len(own) == nodes && result.Within(own, nodes) }
		return (v == nil || len(labels) == len(states)) && result.All(labels, fits)
	}
	runFits := func(run result.RunResult) bool {
		return run.Own != nil && labelled(run.Own.Segments, in.Segments, r.Segments) && labelled(run.Own.States, in.States, r.States)
	}
	return result.Unless(varies(in.Segments, r.Segments) && varies(in.States, r.States) && result.All(r.Runs, runFits), "individual")
}

// redactResult gives the export an Individual and Owns of its own, for the later steps to fill.
func redactResult(from, to *result.Result, names *redact.Names) {
	in := from.Individual
	if in == nil {
		return
	}
	to.Individual = &result.Individual{Segments: in.Segments, States: in.States, Timed: in.Timed}
	for i, run := range from.Runs {
		own := run.Own
		to.Runs[i].Own = &result.Own{Session: names.Session(own.Session), Segments: own.Segments, States: own.States, Flexibility: own.Flexibility}
	}
}

func methods(p *exhibit.Paragraph, v exhibit.View) {
	if v.Result.Individual != nil {
		p.Say(
			"Each run’s own communities in the shared segments and states were inferred by a hierarchical model in which its labels vary around the group’s; flexibility is how often a label changes between successive segments, and allegiance how often two nodes share one.",
		)
	}
}
