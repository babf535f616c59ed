package patterns

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/measure"
)

// decodeRequest is the input of the task that decodes one subject's runs.
type decodeRequest struct {
	Runs  []patternRun
	Space []sched.Packed
	Model hmm.Model
}

type decoded struct {
	// Probabilities holds those of each run: for each kept frame, one for each pattern.
	Probabilities []sched.Packed
	// Sums has a row a pattern: the standardised frames, each weighted by its probability.
	Sums []sched.Packed
}

var decodeKind = sched.Define("visits", func(ctx context.Context, env *sched.Env, in decodeRequest) (out decoded, _ error) {
	var space hmm.Space
	for _, component := range in.Space {
		space = append(space, component.Singles())
	}
	aligned, err := alignSubject(ctx, env, in.Runs, space)
	if err != nil {
		return out, err
	}
	k, nodes := len(in.Model.Patterns), len(space[0])
	sums := result.RowsOf(make(result.Curve, k*nodes), nodes)
	for i, run := range in.Runs {
		frames, err := run.standardised(ctx, env)
		if err != nil {
			return out, err
		}
		probabilities := in.Model.Decode(aligned[i])
		for at, probability := range probabilities {
			floats.AddScaled(sums[at%k], probability, frames[at/k])
		}
		out.Probabilities = append(out.Probabilities, sched.Pack(probabilities))
	}
	for _, sum := range sums {
		out.Sums = append(out.Sums, sched.Pack(sum))
	}
	return out, nil
})

// decode gives each run its probabilities and visits, and returns the patterns' profiles.
func decode(ctx context.Context, pass *step.Pass, model patternModel, paces []float64, owns []*result.Own, tick func(share float64)) ([]result.Profile, error) {
	k, subjects := len(model.Model.Patterns), step.BySubject(pass.Runs)
	sums, weights := result.RowsOf(make(result.Curve, k*len(pass.Nodes)), len(pass.Nodes)), make([]float64, k)
	for batch := range slices.Chunk(subjects, step.MostUnits) {
		tasks, outs := make([]sched.Task[decodeRequest], len(batch)), make([]decoded, len(batch))
		for s, runs := range batch {
			tasks[s].Input = decodeRequest{Space: model.Space, Model: model.Model}
			for _, m := range runs {
				tasks[s].Input.Runs = append(tasks[s].Input.Runs, newPatternRun(m, paces))
				tasks[s].Files = append(tasks[s].Files, m.Source.Stored.Needs()...)
			}
		}
		if err := sched.Map(ctx, pass.Pool, pass.Files, decodeKind, tasks, func(s int, out decoded) error {
			outs[s] = out
			tick(1 / float64(len(subjects)))
			return nil
		}); err != nil {
			return nil, err
		}
		for s, out := range outs {
			for p, sum := range out.Sums {
				floats.Add(sums[p], sum.Doubles())
			}
			for i, m := range batch[s] {
				probabilities := out.Probabilities[i].Doubles()
				for at, probability := range probabilities {
					weights[at%k] += probability
				}
				follow(owns[m.Index], m, probabilities, k)
			}
		}
	}
	var profiles []result.Profile
	for p := range k {
		profiles = append(profiles, result.Profile{
			Mean: result.Shares(sums[p], max(weights[p], 1)), Activation: model.Separations[p].Activation, Connectivity: model.Separations[p].Connectivity,
		})
	}
	return profiles, nil
}

// follow takes each kept frame's probabilities of k patterns, and gives it to the likeliest.
func follow(own *result.Own, m step.Run, probabilities []float64, k int) {
	kept := m.Kept()
	for range k {
		own.Probabilities = append(own.Probabilities, curve.Undefined(m.Frames()))
	}
	labels := make([]int, len(kept))
	for t, frame := range kept {
		labels[t] = floats.MaxIdx(probabilities[t*k:][:k])
		for p, probability := range probabilities[t*k:][:k] {
			own.Probabilities[p][frame] = math.Round(1000*probability) / 1000
		}
	}
	own.Visits = visitsOf(labels, kept)
}

// visitsOf joins the kept frames that follow one another in a pattern. Both count from 0.
func visitsOf(labels, kept []int) (visits []result.Visit) {
	for t, label := range labels {
		if t == 0 || label != labels[t-1] {
			visits = append(visits, result.Visit{Pattern: label + 1, First: kept[t] + 1})
		}
		last := &visits[len(visits)-1]
		last.Last = kept[t] + 1
		last.Frames++
	}
	return visits
}

// numberByOccupancy renumbers the runs' k patterns by their frames in all, and returns each one's former index.
func numberByOccupancy(owns []*result.Own, k int) (order []int) {
	frames := make([]int, k)
	for _, own := range owns {
		for _, v := range own.Visits {
			frames[v.Pattern-1] += v.Frames
		}
	}
	for p := range k {
		order = append(order, p)
	}
	slices.SortStableFunc(order, func(p, q int) int { return cmp.Compare(frames[q], frames[p]) })
	for _, own := range owns {
		former := slices.Clone(own.Probabilities)
		for p, from := range order {
			own.Probabilities[p] = former[from]
		}
		for i, v := range own.Visits {
			own.Visits[i].Pattern = 1 + slices.Index(order, v.Pattern-1)
		}
	}
	return order
}

// reordered returns the items at those indices.
func reordered[T any](items []T, order []int) (out []T) {
	for _, at := range order {
		out = append(out, items[at])
	}
	return out
}

// measureVisits fills in what follows from a run's visits to k patterns.
func measureVisits(own *result.Own, clock measure.Clock, k int) {
	own.SwitchingRate = clock.Rate(len(own.Visits) - 1)
	own.Transitions = slices.Collect(slices.Chunk(make([]int, k*k), k))
	spans, spent, visits := clock.Spans, make([]float64, k), make([]float64, k)
	for i, v := range own.Visits {
		spent[v.Pattern-1] += floats.Sum(spans[:v.Frames])
		spans = spans[v.Frames:]
		visits[v.Pattern-1]++
		if i > 0 {
			own.Transitions[own.Visits[i-1].Pattern-1][v.Pattern-1]++
		}
	}
	for p := range k {
		own.Occupancy = append(own.Occupancy, spent[p]/clock.Frames)
		own.Dwell = append(own.Dwell, clock.Length*spent[p]/visits[p])
	}
}
