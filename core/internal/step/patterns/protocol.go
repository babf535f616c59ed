package patterns

import (
	"context"

	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/measure"
)

// A protocol carries a model from the site that learnt it to others.

// Learn seeks patterns, and returns their model with the most occupied first, or nil if there are none.
func Learn(ctx context.Context, pass *step.Pass) (*result.PatternModel, error) {
	sample, frames := newSample(pass, pacesOf(pass))
	if frames < leastPatternFrames {
		return nil, nil
	}
	tick, owns := pass.Begin(7), newOutput(len(pass.Runs)).owns
	model, err := seekPatterns(ctx, pass, sample, func(share float64) { tick(6 * share) })
	if err != nil || model.Model.Patterns == nil {
		return nil, err
	}
	if _, err := decode(ctx, pass, model, pacesOf(pass), owns, tick); err != nil {
		return nil, err
	}
	order := numberByOccupancy(owns, len(model.Model.Patterns))
	carried := &result.PatternModel{Test: model.Test, Moments: reordered(model.Model.Patterns, order)}
	for _, apart := range reordered(model.Separations, order) {
		carried.Separations = append(carried.Separations, [2]float64{apart.Activation, apart.Connectivity})
	}
	for _, component := range model.Space {
		carried.Components = append(carried.Components, component.Singles())
	}
	return carried, nil
}

// Follow returns each run's visits to the patterns of the settings' protocol, and their measures, in the cohort's order.
func Follow(ctx context.Context, pass *step.Pass) ([]*result.Own, error) {
	out := newOutput(len(pass.Runs))
	if err := out.followProtocol(ctx, pass, pass.Begin(1)); err != nil {
		return nil, err
	}
	timed := measure.AreTimed(pass.Runs)
	for _, run := range pass.Runs {
		measureVisits(out.owns[run.Index], measure.NewClock(run, timed), len(out.individual.Profiles))
	}
	return out.owns, nil
}

// followProtocol decodes all runs with the protocol's model, whose numbering of the patterns it keeps.
func (out output) followProtocol(ctx context.Context, pass *step.Pass, tick func(share float64)) (err error) {
	p := pass.Settings.Protocol
	test := p.Patterns.Test
	test.OfProtocol = true
	model := patternModel{Model: hmm.Model{Patterns: p.Patterns.Moments, Scale: hmm.Scale{Tempering: test.Tempering, Dwell: test.Dwell}}}
	for _, component := range p.Patterns.Components {
		model.Space = append(model.Space, sched.Pack(component))
	}
	for _, apart := range p.Patterns.Separations {
		model.Separations = append(model.Separations, hmm.Separation{Activation: apart[0], Connectivity: apart[1]})
	}
	paces := pacesOf(pass)
	if p.TR > 0 {
		for _, run := range pass.Runs {
			paces[run.Index] = run.Source.TR / p.TR
		}
	}
	out.individual.PatternTest = &test
	out.individual.Profiles, err = decode(ctx, pass, model, paces, out.owns, tick)
	return err
}
