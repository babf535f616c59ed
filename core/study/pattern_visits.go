package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/model/curve"
	"brainstates/core/internal/model/hmm"
	"brainstates/core/internal/sched"
)

// Profile is what sets a pattern apart.
type Profile struct {
	// Mean is each node's mean activation in it, in standard deviations of the node's own run.
	Mean Curve `json:"mean"`
	// Activation and Connectivity are how far its mean and its covariance lie from those of all
	// frames: the two parts of a Kullback–Leibler divergence, in nats a frame.
	Activation   float64 `json:"activation"`
	Connectivity float64 `json:"connectivity"`
}

// decodeRequest is the input of the task that decodes one subject's runs.
type decodeRequest struct {
	Runs  []patternRun
	Space []packed
	Model hmm.Model
}

type decoded struct {
	// Probabilities holds those of each run: for each kept frame, one for each pattern.
	Probabilities []packed
	// Sums has a row a pattern: the standardised frames, each weighted by its probability.
	Sums []packed
}

var decodeKind = sched.Define("visits", func(ctx context.Context, env *sched.Env, in decodeRequest) (out decoded, _ error) {
	var space hmm.Space
	for _, component := range in.Space {
		space = append(space, component.singles())
	}
	aligned, err := alignSubject(ctx, env, in.Runs, space)
	if err != nil {
		return out, err
	}
	k, nodes := len(in.Model.Patterns), len(space[0])
	sums := rowsOf(make(Curve, k*nodes), nodes)
	for i, run := range in.Runs {
		frames, err := run.standardised(ctx, env)
		if err != nil {
			return out, err
		}
		probabilities := in.Model.Decode(aligned[i])
		for at, probability := range probabilities {
			floats.AddScaled(sums[at%k], probability, frames[at/k])
		}
		out.Probabilities = append(out.Probabilities, pack(probabilities))
	}
	for _, sum := range sums {
		out.Sums = append(out.Sums, pack(sum))
	}
	return out, nil
})

// decode gives each run its probabilities and visits, and returns the patterns' profiles, the most occupied first.
func (a *analysis) decode(ctx context.Context, model patternModel, paces []float64, owns []*Own, tick func(share float64)) ([]Profile, error) {
	k, subjects := len(model.Model.Patterns), bySubject(a.byValue)
	sums, weights := rowsOf(make(Curve, k*len(a.nodes)), len(a.nodes)), make([]float64, k)
	for batch := range slices.Chunk(subjects, mostUnits) {
		tasks, outs := make([]sched.Task[decodeRequest], len(batch)), make([]decoded, len(batch))
		for s, runs := range batch {
			tasks[s].Input = decodeRequest{Space: model.Space, Model: model.Model}
			for _, m := range runs {
				tasks[s].Input.Runs = append(tasks[s].Input.Runs, newPatternRun(m, paces))
				tasks[s].Files = append(tasks[s].Files, m.source.Stored.Needs()...)
			}
		}
		if err := sched.Map(ctx, a.pool, a.fsys, decodeKind, tasks, func(s int, out decoded) error {
			outs[s] = out
			tick(1 / float64(len(subjects)))
			return nil
		}); err != nil {
			return nil, err
		}
		for s, out := range outs {
			for p, sum := range out.Sums {
				floats.Add(sums[p], sum.doubles())
			}
			for i, m := range batch[s] {
				probabilities := out.Probabilities[i].doubles()
				for at, probability := range probabilities {
					weights[at%k] += probability
				}
				owns[m.index].follow(m, probabilities, k)
			}
		}
	}
	var profiles []Profile
	for _, p := range numberByOccupancy(owns, k) {
		profiles = append(profiles, Profile{shares(sums[p], max(weights[p], 1)), model.Separations[p].Activation, model.Separations[p].Connectivity})
	}
	return profiles, nil
}

// follow takes each kept frame's probabilities of k patterns, and gives it to the likeliest.
func (own *Own) follow(m member, probabilities []float64, k int) {
	kept := keptFrames(m.source.Summary)
	for range k {
		own.Probabilities = append(own.Probabilities, curve.Undefined(m.run.Frames()))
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
func visitsOf(labels, kept []int) (visits []Visit) {
	for t, label := range labels {
		if t == 0 || label != labels[t-1] {
			visits = append(visits, Visit{Pattern: label + 1, First: kept[t] + 1})
		}
		last := &visits[len(visits)-1]
		last.Last = kept[t] + 1
		last.Frames++
	}
	return visits
}

// numberByOccupancy renumbers the runs' k patterns by their frames in all, and returns each one's former index.
func numberByOccupancy(owns []*Own, k int) (order []int) {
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
