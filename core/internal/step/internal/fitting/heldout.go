package fitting

import (
	"context"
	"math/rand/v2"
	"slices"

	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/gather"
)

// Frames selects the frames of a network, and their first and second half.
type Frames struct {
	Whole  gather.Selection
	Halves [2]gather.Selection
}

// Sample is what those frames show. It has Halves only if there are too few units to halve.
type Sample struct {
	Sample gather.Sample
	Halves []gather.Sample
}

// Halve returns pairs of independent halves. units is the sample, unpacked.
func (s Sample) Halve(units community.Sample, rng *rand.Rand) []community.Halves {
	if s.Halves == nil {
		return units.Halve(rng)
	}
	return []community.Halves{{s.Halves[0].Unpack().Mean(), s.Halves[1].Unpack().Mean()}}
}

// Gather returns a sample for each.
func Gather(ctx context.Context, pass *step.Pass, all []Frames, tick func(share float64)) ([]Sample, error) {
	var sets []gather.Selection
	ofFrames := make([]bool, len(all))
	for i, frames := range all {
		sets, ofFrames[i] = append(sets, frames.Whole), gather.UnitsWith(pass, frames.Whole) < community.LeastHalved
		if ofFrames[i] {
			sets = append(sets, frames.Halves[:]...)
		}
	}
	samples, err := gather.Samples(ctx, pass, sets, tick)
	if err != nil {
		return nil, err
	}
	out := make([]Sample, len(all))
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
	HeldOut  Sample
	Networks community.Coarse
	Frames   int
	Seed     sched.Key
}

// kDraws is the length of the chain over K, which is run for up to so many nodes.
const kDraws, kNodes = 150, 400

var segmentKind = sched.Define("segment", func(_ context.Context, _ *sched.Env, in segmentRequest) (Fitted, error) {
	rng, units := in.Seed.Rand(), in.HeldOut.Sample.Unpack()
	x, halves := units.Mean(), in.HeldOut.Halve(units, rng)
	model := blockmodel.NewHollow(community.ScaledPrior(halves[0], community.OneVariance), x.N, 1)
	errors, chosen := community.HeldOut(model, halves, rng)
	fit := community.Brisk.Find(model.With(chosen), x, rng)
	joined, groups := community.JoinAlike(x, fit.Labels)
	labels, k := community.SplitWeakGroups(x, joined, groups)

	var n result.Network
	prior := community.ScaledPrior(halves[0], blockmodel.PaperPrior().Nu)
	if community.ClearBlocks(halves, labels, k) {
		// Certainty is that of the fitted groups: a part is as sure as the group that it came from.
		n = Describe(in.HeldOut.Sample, fit, labels, k, community.Posterior(prior, x, labels, k))
		if len(units.Units) >= community.LeastUnits {
			shares, blocks := community.Brisk.Resample(model.With(groups), units, in.Frames, joined, rng)
			if !slices.Equal(labels, joined) {
				blocks = community.Brisk.FixedBlocks(units, in.Frames, labels, k, rng)
			}
			n.AcrossSubjects = AcrossSubjects(in.HeldOut.Sample, shares, blocks, k)
		}
		if x.N <= kNodes {
			n.PosteriorOfK = community.PosteriorOfK(model, x, fit.Labels, chosen, min(x.N, MostCommunities), kDraws, rng)
		}
	} else {
		n = in.fitCoarse(units, model, prior, rng)
	}
	n.LocalFit, n.Elbow, n.HeldOut = errors, chosen, true
	return Fitted{n, sched.Pack(gather.EdgesOf(x))}, nil
})

// fitCoarse gives a graded matrix the cohort's networks, with the nodes moved that clearly fit another.
func (in segmentRequest) fitCoarse(units community.Sample, model *blockmodel.Model, prior blockmodel.Prior, rng *rand.Rand) result.Network {
	x, k := units.Mean(), in.Networks.K
	labels, given, across := in.Networks.Fit(units, community.Brisk.Resamples, rng)
	chain := model.With(k).NewChain(rng)
	chain.Set(x, labels)
	fit := community.Fit{Mode: community.Mode{Labels: labels, LogPosterior: chain.LogPosterior()}, Certainty: given}
	n := Describe(in.HeldOut.Sample, fit, labels, k, community.Posterior(prior, x, labels, k))
	n.Coarse, n.Chains = true, result.Chains{Count: 1, AtMode: 1, Agreement: 1}
	if across != nil {
		n.AcrossSubjects = AcrossSubjects(in.HeldOut.Sample, across, community.Brisk.FixedBlocks(units, in.Frames, labels, k, rng), k)
	}
	return n
}

// Job is a network whose number of communities comes from held-out data.
type Job struct {
	// Seed determines its Frames.
	Seed   sched.Key
	Frames Frames
	// Width is the frames of each correlation.
	Width int
}

// HeldOut returns the fit of each job. coarse is the cohort's networks.
func HeldOut(ctx context.Context, pass *step.Pass, jobs []Job, coarse community.Coarse, tick func(float64)) ([]Fitted, error) {
	key := func(j Job) sched.Key { return j.Seed.Ints("networks", coarse.Labels) }
	fits := make([]Fitted, len(jobs))
	var todo []int
	for i, j := range jobs {
		var found bool
		if fits[i], found = sched.Recall(pass.Pool, segmentKind, key(j)); found {
			tick(1)
		} else {
			todo = append(todo, i)
		}
	}
	for batch := range slices.Chunk(todo, gather.BatchSize(pass)) {
		var frames []Frames
		for _, at := range batch {
			frames = append(frames, jobs[at].Frames)
		}
		samples, err := Gather(ctx, pass, frames, func(share float64) { tick(0.3 * share * float64(len(batch))) })
		if err != nil {
			return nil, err
		}
		tasks := make([]sched.Task[segmentRequest], len(batch))
		for i, at := range batch {
			j := jobs[at]
			tasks[i] = sched.Task[segmentRequest]{Input: segmentRequest{samples[i], coarse, j.Width, j.Seed}, Reusable: true, Key: key(j)}
		}
		if err := sched.Map(ctx, pass.Pool, nil, segmentKind, tasks, func(i int, fit Fitted) error {
			fits[batch[i]] = fit
			tick(0.7)
			return nil
		}); err != nil {
			return nil, err
		}
	}
	return fits, nil
}
