// Package states is the step that finds the communities of the paper's states.
package states

import (
	"cmp"
	"context"
	"slices"

	"brainstates/core/internal/exhibit"
	"brainstates/core/internal/model/blockmodel"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/fitting"
	"brainstates/core/internal/step/internal/gather"
	"brainstates/core/internal/step/placement"
)

// Step fits the block model to each state, as the paper does.
var Step = &step.Step{
	Name:     result.StepStates,
	Doing:    "Finding the states’ communities",
	Needs:    []*step.Step{placement.Step},
	Run:      run,
	Unsound:  unsound,
	Sections: sections,
	Files:    files,
	Methods:  methods,
	Heading:  exhibit.AsInThePaper,
	Redact:   redactResult,
}

// output holds each state's network, or nil where no run has its frames.
type output []*result.Network

func (out output) Record(r *result.Result) {
	for i, n := range out {
		r.States[i].Network = n
	}
	r.Conditions = result.ConditionsOf(r.States)
}

// job is a network to be fitted.
type job struct {
	span     gather.Span
	k        int // 0 until the local fit has chosen
	localFit result.Curve
	fit      *fitting.Fitted
}

// keyOf determines a job's local fit, or with K its communities. It is their seed too.
func keyOf(pass *step.Pass, j *job, k int) sched.Key {
	return step.WithPrior(pass.Key("state").Join("frames", gather.Key(j.span)).Int("communities", k), pass.Settings.Prior)
}

func run(ctx context.Context, pass *step.Pass) (step.Output, error) {
	r := pass.Needed()
	var jobs []*job
	for i, span := range placement.From(pass).Spans {
		jobs = append(jobs, &job{span: span, k: pass.Settings.Choice(r.States[i].Frame).Communities})
	}
	var todo []*job
	for i, j := range jobs {
		if !gather.Has(pass, j.span) {
			pass.Remark(notice.StateWithoutFrames(j.span.First, j.span.Last, r.States[i].Frame))
			continue
		}
		j.localFit, _ = sched.Recall(pass.Pool, localFitKind, keyOf(pass, j, 0))
		if j.localFit != nil {
			j.k = cmp.Or(j.k, community.Elbow(j.localFit))
			if fit, found := sched.Recall(pass.Pool, fitKind, keyOf(pass, j, j.k)); found {
				j.fit = &fit
				continue
			}
		}
		todo = append(todo, j)
	}
	tick := pass.Begin(len(todo))
	for batch := range slices.Chunk(todo, gather.BatchSize(pass)) {
		if err := fitBatch(ctx, pass, batch, tick); err != nil {
			return nil, err
		}
	}

	var networks []*result.Network
	out := make(output, len(jobs))
	for i, j := range jobs {
		if j.fit != nil {
			n := j.fit.Over(j.span)
			n.LocalFit, n.Elbow = j.localFit, community.Elbow(j.localFit)
			out[i], networks = n, append(networks, n)
		}
	}
	fitting.Align(networks)
	sched.Yield()
	out.Record(r)
	fitting.Remark(pass, r.States)
	return out, nil
}

func fitBatch(ctx context.Context, pass *step.Pass, jobs []*job, tick func(float64)) error {
	sets := make([]gather.Selection, len(jobs))
	for i, j := range jobs {
		sets[i] = gather.Spans(j.span)
	}
	samples, err := gather.Samples(ctx, pass, sets, func(share float64) { tick(0.3 * share * float64(len(jobs))) })
	if err != nil {
		return err
	}
	tasks := make([]sched.Task[fitRequest], len(jobs))
	request := func(i int, s gather.Sample, k int) {
		key := keyOf(pass, jobs[i], k)
		tasks[i] = sched.Task[fitRequest]{Input: fitRequest{s, jobs[i].span.Frames(), k, pass.Settings.Prior, key}, Reusable: true, Key: key}
	}
	for i := range jobs {
		sched.Yield()
		request(i, samples[i].Mean(), 0)
	}
	if err := sched.Map(ctx, pass.Pool, nil, localFitKind, tasks, func(i int, ppdi result.Curve) error {
		jobs[i].localFit, jobs[i].k = ppdi, cmp.Or(jobs[i].k, community.Elbow(ppdi))
		tick(0.25)
		return nil
	}); err != nil {
		return err
	}
	for i, j := range jobs {
		request(i, samples[i], j.k)
	}
	return sched.Map(ctx, pass.Pool, nil, fitKind, tasks, func(i int, fit fitting.Fitted) error {
		jobs[i].fit = &fit
		tick(0.45)
		return nil
	})
}

// fitRequest is the input of the two tasks that fit a network. The local fit needs
// no more than a sample whose one unit is the mean.
type fitRequest struct {
	Sample gather.Sample
	Frames int
	K      int
	Prior  result.Prior
	Seed   sched.Key
}

var localFitKind = sched.Define("local fit", func(_ context.Context, _ *sched.Env, in fitRequest) (result.Curve, error) {
	return community.LocalFit(blockmodel.Prior(in.Prior), in.Sample.Unpack().Mean(), in.Seed.Rand()), nil
})

var fitKind = sched.Define("communities", fitNetwork)

func fitNetwork(_ context.Context, _ *sched.Env, in fitRequest) (fitting.Fitted, error) {
	prior, rng, units := blockmodel.Prior(in.Prior), in.Seed.Rand(), in.Sample.Unpack()
	x := units.Mean()
	model := blockmodel.New(prior, x.N, in.K)
	effort := community.Thorough.For(x.N)
	fit := effort.Find(model, x, rng)
	n := fitting.Describe(in.Sample, fit, fit.Labels, in.K, community.Posterior(prior, x, fit.Labels, in.K))
	if len(units.Units) >= community.LeastUnits {
		shares, blocks := effort.Resample(model, units, in.Frames, fit.Labels, rng)
		n.AcrossSubjects = fitting.AcrossSubjects(in.Sample, shares, blocks, in.K)
	}
	return fitting.Fitted{Network: n, Edges: sched.Pack(gather.EdgesOf(x))}, nil
}

func unsound(r *result.Result) string {
	isState := func(frame int) bool {
		return slices.ContainsFunc(r.States, func(s result.State) bool { return s.Frame == frame && s.Network != nil })
	}
	coreFits := func(core result.Core) bool {
		return len(core.Communities) > 0 && result.Within(core.Nodes, len(r.Nodes))
	}
	fits := func(c result.Condition) bool {
		return result.All(c.States, isState) && result.All(c.Together, coreFits)
	}
	return result.Unless(result.All(r.Conditions, fits), "conditions")
}

func redactResult(from, to *result.Result, names *redact.Names) {
	to.Conditions = redact.Edited(from.Conditions, func(c *result.Condition) { c.Name = names.Condition(c.Name) })
}
