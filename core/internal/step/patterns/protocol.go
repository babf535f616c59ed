package patterns

import (
	"context"
	"slices"

	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/measure"
)

// A protocol carries a model from the site that learnt it to others.

// Learn seeks patterns, and returns their model with the most occupied first, or nil if there are none.
//
// No subject may have over that share of a pattern's frames. Such a pattern would describe that subject, and
// would not hold for others. The next smaller number that passes both checks is then tried, unless the number
// is set. If none is left, narrow is true.
func Learn(ctx context.Context, pass *step.Pass, mostShare float64) (_ *result.PatternModel, narrow bool, _ error) {
	sample, frames := newSample(pass, pacesOf(pass))
	if frames < leastPatternFrames {
		return nil, false, nil
	}
	tick := pass.Begin(1)
	model, err := seekPatterns(ctx, pass, sample, tick)
	if err != nil || model.Model.Patterns == nil {
		return nil, false, err
	}
	chosen := model.Test.Patterns
	for _, trial := range slices.Backward(model.Trials) {
		if trial.Patterns > chosen || (trial.Patterns < chosen && (trial.P > hmm.Level || trial.Stability < hmm.LeastStability)) {
			continue
		}
		if trial.Patterns < chosen {
			fewer := *pass
			fewer.Settings.Patterns = trial.Patterns
			if model, err = seekPatterns(ctx, &fewer, sample, pass.Begin(1)); err != nil {
				return nil, false, err
			}
			model.Test.P, model.Test.Descriptive = trial.P, false
		}
		owns := newOutput(len(pass.Runs)).owns
		if _, err := decode(ctx, pass, model, pacesOf(pass), owns, pass.Begin(1)); err != nil {
			return nil, false, err
		}
		if largestShare(pass, owns, trial.Patterns) <= mostShare {
			return carry(model, numberByOccupancy(owns, trial.Patterns)), false, nil
		}
	}
	return nil, true, nil
}

// largestShare returns the most that one subject has of the frames of any of k patterns. It is 1 if some pattern has none.
func largestShare(pass *step.Pass, owns []*result.Own, k int) (largest float64) {
	totals, most := make([]float64, k), make([]float64, k)
	for _, runs := range step.BySubject(pass.Runs) {
		frames := make([]float64, k)
		for _, run := range runs {
			for _, visit := range owns[run.Index].Visits {
				frames[visit.Pattern-1] += float64(visit.Frames)
			}
		}
		for p, own := range frames {
			totals[p], most[p] = totals[p]+own, max(most[p], own)
		}
	}
	for p, total := range totals {
		largest = max(largest, max(most[p], 1)/max(total, 1))
	}
	return largest
}

// carry returns a model as a protocol has it, with its patterns in that order.
func carry(model patternModel, order []int) *result.PatternModel {
	carried := &result.PatternModel{Test: model.Test, Moments: reordered(model.Model.Patterns, order)}
	for _, apart := range reordered(model.Separations, order) {
		carried.Separations = append(carried.Separations, [2]float64{apart.Activation, apart.Connectivity})
	}
	for _, component := range model.Space {
		carried.Components = append(carried.Components, component.Singles())
	}
	return carried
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
