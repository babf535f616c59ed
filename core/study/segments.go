package study

import (
	"context"
	"fmt"
	"slices"

	"brainstates/core/internal/blockmodel"
	"brainstates/core/internal/community"
	"brainstates/core/internal/sched"
)

// segmentRequest is the input of the task that fits a segment. Halves, the samples of
// its first and second half, are set if there are too few units to halve.
type segmentRequest struct {
	Sample sample
	Halves []sample
	Frames int
	Seed   string
}

// kDraws is the length of the chain over K, which is run for up to so many nodes.
const kDraws, kNodes = 150, 400

var segmentKind = sched.Define("segment", func(_ context.Context, _ *sched.Env, in segmentRequest) (fitted, error) {
	rng, units := randFor(in.Seed), in.Sample.unpack()
	x := units.Mean()
	var halves []community.Halves
	if in.Halves == nil {
		halves = units.Halve(rng)
	} else {
		halves = []community.Halves{{in.Halves[0].unpack().Mean(), in.Halves[1].unpack().Mean()}}
	}
	model := blockmodel.NewHollow(community.ScaledPrior(halves[0], community.OneVariance), x.N, 1)
	errors, chosen := community.HeldOut(model, halves, rng)
	fit := community.Brisk.Find(model.With(chosen), x, rng)

	// Certainty is that of the fitted groups: a part is as sure as the group that it came from.
	joined, groups := community.JoinAlike(x, fit.Labels)
	labels, k := community.PartStrangers(x, joined, groups)
	n := describe(in.Sample, fit, labels, k, community.Posterior(community.ScaledPrior(halves[0], blockmodel.PaperPrior().Nu), x, labels, k))
	if len(units.Units) >= community.LeastUnits {
		shares, blocks := community.Brisk.Resample(model.With(groups), units, in.Frames, joined, rng)
		if !slices.Equal(labels, joined) {
			blocks = community.Brisk.FixedBlocks(units, in.Frames, labels, k, rng)
		}
		n.AcrossSubjects = acrossSubjects(in.Sample, shares, blocks, k)
	}
	n.LocalFit, n.Elbow, n.HeldOut = errors, chosen, true
	if x.N <= kNodes {
		n.PosteriorOfK = community.PosteriorOfK(model, x, fit.Labels, chosen, min(x.N, maxStateCommunities), kDraws, rng)
	}
	return fitted{n, pack(edgesOf(x))}, nil
})

// heldOutJob is a network whose number of communities comes from held-out data.
type heldOutJob struct {
	*job
	key    string
	frames int // of each correlation
	whole  selection
	halves [2]selection
}

// fitHeldOut gives each job its fit.
func (a *analysis) fitHeldOut(ctx context.Context, jobs []heldOutJob, tick func(float64)) error {
	var todo []heldOutJob
	for _, j := range jobs {
		if fit, found := sched.Recall(a.pool, segmentKind, j.key); found {
			j.fit = &fit
			tick(1)
		} else {
			todo = append(todo, j)
		}
	}
	for batch := range slices.Chunk(todo, a.batchSize()) {
		var sets []selection
		for _, j := range batch {
			if sets = append(sets, j.whole); a.unitsWith(j.whole) < community.LeastHalved {
				sets = append(sets, j.halves[:]...)
			}
		}
		samples, err := a.gather(ctx, sets, func(share float64) { tick(0.3 * share * float64(len(batch))) })
		if err != nil {
			return err
		}
		tasks := make([]sched.Task[segmentRequest], len(batch))
		for i, j := range batch {
			tasks[i] = sched.Task[segmentRequest]{Input: segmentRequest{Sample: samples[0], Frames: j.frames, Seed: j.key}, Reusable: true, Key: j.key}
			if samples = samples[1:]; a.unitsWith(j.whole) < community.LeastHalved {
				tasks[i].Input.Halves, samples = samples[:2], samples[2:]
			}
		}
		if err := sched.Map(ctx, a.pool, nil, segmentKind, tasks, func(i int, fit fitted) error {
			batch[i].fit = &fit
			tick(0.7)
			return nil
		}); err != nil {
			return err
		}
	}
	return nil
}

// fitSegments gives the result the stretches between its boundaries, with their networks.
func (a *analysis) fitSegments(ctx context.Context, r *Result) error {
	var jobs []*job
	var todo []heldOutJob
	first := 1
	for _, b := range append(slices.Clone(r.Boundaries), Boundary{Frame: len(r.Group.CDE)}) {
		jobs, first = append(jobs, &job{span: span{first, b.Frame, true, true}}), b.Frame+1
	}
	for _, j := range jobs {
		if a.has(j.span.half(0)) && a.has(j.span.half(1)) {
			halves := [2]selection{spans(j.span.half(0)), spans(j.span.half(1))}
			todo = append(todo, heldOutJob{j, fmt.Sprint(a.identity, j.span, a.settings.Seed), j.span.frames(), spans(j.span), halves})
		}
	}
	if err := a.fitHeldOut(ctx, todo, a.begin(StepSegments, len(todo))); err != nil {
		return err
	}

	var networks []*Network
	jobs = slices.DeleteFunc(jobs, func(j *job) bool {
		if j.fit == nil {
			a.warn("No run has enough of frames %d to %d, so that segment has no network.", j.span.first, j.span.last)
		}
		return j.fit == nil
	})
	for _, j := range jobs {
		n := j.network(len(a.nodes))
		r.Segments, networks = append(r.Segments, State{Frame: n.First, Network: n}), append(networks, n)
	}
	align(networks)
	a.name(r, r.Segments, jobs)
	a.remarkOnNetworks(r.Segments, "segment")
	return nil
}

// OfSegments returns the result with its segments in the place of its states, for
// whatever shows states to show those.
func (r *Result) OfSegments() *Result {
	view := *r
	view.States, view.Conditions, view.Contrasts = r.Segments, conditions(r.Segments), nil
	return &view
}
