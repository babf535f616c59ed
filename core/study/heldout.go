package study

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/sched"
)

// heldOutFrames selects the frames of a network, and their first and second half.
type heldOutFrames struct {
	whole  selection
	halves [2]selection
}

// heldOutSample is what those frames show. It has Halves only if there are too few units to halve.
type heldOutSample struct {
	Sample sample
	Halves []sample
}

// halve returns pairs of independent halves. units is the sample, unpacked.
func (s heldOutSample) halve(units community.Sample, rng *rand.Rand) []community.Halves {
	if s.Halves == nil {
		return units.Halve(rng)
	}
	return []community.Halves{{s.Halves[0].unpack().Mean(), s.Halves[1].unpack().Mean()}}
}

func (a *analysis) gatherHeldOut(ctx context.Context, all []heldOutFrames, tick func(share float64)) ([]heldOutSample, error) {
	var sets []selection
	ofFrames := make([]bool, len(all))
	for i, frames := range all {
		sets, ofFrames[i] = append(sets, frames.whole), a.unitsWith(frames.whole) < community.LeastHalved
		if ofFrames[i] {
			sets = append(sets, frames.halves[:]...)
		}
	}
	samples, err := a.gather(ctx, sets, tick)
	if err != nil {
		return nil, err
	}
	out := make([]heldOutSample, len(all))
	for i := range out {
		out[i].Sample, samples = samples[0], samples[1:]
		if ofFrames[i] {
			out[i].Halves, samples = samples[:2], samples[2:]
		}
	}
	return out, nil
}

// segmentRequest is the input of the task that fits a segment or a pattern.
type segmentRequest struct {
	heldOutSample
	Networks community.Coarse
	Frames   int
	Seed     string
}

// kDraws is the length of the chain over K, which is run for up to so many nodes.
const kDraws, kNodes = 150, 400

var segmentKind = sched.Define("segment", func(_ context.Context, _ *sched.Env, in segmentRequest) (fitted, error) {
	rng, units := randFor(in.Seed), in.Sample.unpack()
	x, halves := units.Mean(), in.halve(units, rng)
	model := blockmodel.NewHollow(community.ScaledPrior(halves[0], community.OneVariance), x.N, 1)
	errors, chosen := community.HeldOut(model, halves, rng)
	fit := community.Brisk.Find(model.With(chosen), x, rng)
	joined, groups := community.JoinAlike(x, fit.Labels)
	labels, k := community.PartStrangers(x, joined, groups)

	var n Network
	prior := community.ScaledPrior(halves[0], blockmodel.PaperPrior().Nu)
	if community.ClearBlocks(halves, labels, k) {
		// Certainty is that of the fitted groups: a part is as sure as the group that it came from.
		n = describe(in.Sample, fit, labels, k, community.Posterior(prior, x, labels, k))
		if len(units.Units) >= community.LeastUnits {
			shares, blocks := community.Brisk.Resample(model.With(groups), units, in.Frames, joined, rng)
			if !slices.Equal(labels, joined) {
				blocks = community.Brisk.FixedBlocks(units, in.Frames, labels, k, rng)
			}
			n.AcrossSubjects = acrossSubjects(in.Sample, shares, blocks, k)
		}
		if x.N <= kNodes {
			n.PosteriorOfK = community.PosteriorOfK(model, x, fit.Labels, chosen, min(x.N, maxStateCommunities), kDraws, rng)
		}
	} else {
		n = in.fitCoarse(units, model, prior, rng)
	}
	n.LocalFit, n.Elbow, n.HeldOut = errors, chosen, true
	return fitted{n, pack(edgesOf(x))}, nil
})

// fitCoarse gives a graded matrix the cohort's networks, with the nodes moved that clearly fit another.
func (in segmentRequest) fitCoarse(units community.Sample, model *blockmodel.Model, prior blockmodel.Prior, rng *rand.Rand) Network {
	x, k := units.Mean(), in.Networks.K
	labels, given, across := in.Networks.Fit(units, community.Brisk.Resamples, rng)
	chain := model.With(k).NewChain(rng)
	chain.Set(x, labels)
	fit := community.Fit{Mode: community.Mode{Labels: labels, LogPosterior: chain.LogPosterior()}, Certainty: given}
	n := describe(in.Sample, fit, labels, k, community.Posterior(prior, x, labels, k))
	n.Coarse, n.Chains = true, Chains{Count: 1, AtMode: 1, Agreement: 1}
	if across != nil {
		n.AcrossSubjects = acrossSubjects(in.Sample, across, community.Brisk.FixedBlocks(units, in.Frames, labels, k, rng), k)
	}
	return n
}

// heldOutJob is a network whose number of communities comes from held-out data.
type heldOutJob struct {
	*job
	// seed determines its frames.
	seed   string
	frames int // of each correlation
	heldOutFrames
}

// fitHeldOut gives each job its fit.
func (a *analysis) fitHeldOut(ctx context.Context, jobs []heldOutJob, tick func(float64)) error {
	key := func(j heldOutJob) string { return fmt.Sprint(j.seed, a.coarse.Labels) }
	var todo []heldOutJob
	for _, j := range jobs {
		if fit, found := sched.Recall(a.pool, segmentKind, key(j)); found {
			j.fit = &fit
			tick(1)
		} else {
			todo = append(todo, j)
		}
	}
	for batch := range slices.Chunk(todo, a.batchSize()) {
		var frames []heldOutFrames
		for _, j := range batch {
			frames = append(frames, j.heldOutFrames)
		}
		samples, err := a.gatherHeldOut(ctx, frames, func(share float64) { tick(0.3 * share * float64(len(batch))) })
		if err != nil {
			return err
		}
		tasks := make([]sched.Task[segmentRequest], len(batch))
		for i, j := range batch {
			tasks[i] = sched.Task[segmentRequest]{Input: segmentRequest{samples[i], a.coarse, j.frames, j.seed}, Reusable: true, Key: key(j)}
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

// alignHeldOut numbers the communities as [align] does. If any are coarse, all take the numbers of the cohort's networks.
func (a *analysis) alignHeldOut(networks []*Network) {
	if !slices.ContainsFunc(networks, func(n *Network) bool { return n.Coarse }) {
		align(networks)
		return
	}
	for _, n := range networks {
		shared := partition.Match(fromZero(n.Labels), a.coarse.Labels, max(n.K, a.coarse.K))[:n.K]
		if n.Coarse {
			slices.Sort(shared)
		}
		n.align(shared)
	}
}
