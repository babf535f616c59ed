package ownlabels

import (
	"cmp"
	"context"
	"slices"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/hierarchy"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/result"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/step"
	"brainstates/core/internal/step/internal/gather"
)

// lessons is how many times the runs' likelihoods teach the model how labels vary.
const lessons = 2

// ownRequest is the input of the task that fits a run in each shared network. A piece's Sum is its model.
type ownRequest struct {
	Run    source.Stored
	Pieces []gather.Piece
	Models []sharedModel
}

// sharedModel travels with every run, and so is packed.
type sharedModel struct {
	Labels        []int
	Level         float64
	Blocks, Prior sched.Packed
}

func share(m hierarchy.Model) sharedModel {
	return sharedModel{m.Labels, m.Level, sched.Pack(m.Blocks), sched.Pack(m.Prior)}
}

func (m sharedModel) unpack() hierarchy.Model {
	prior := m.Prior.Doubles()
	return hierarchy.Model{K: len(prior) / len(m.Labels), Labels: m.Labels, Level: m.Level, Blocks: m.Blocks.Doubles(), Prior: prior}
}

// ownFit is a run in one network, or empty if it lacks the frames.
type ownFit struct {
	Labels      []int
	Likelihoods sched.Packed
}

var ownKind = sched.Define("own communities", func(ctx context.Context, env *sched.Env, in ownRequest) ([]ownFit, error) {
	values, err := in.Run.Analysed(env)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	nodes, fits := len(in.Run.Columns), make([]ownFit, len(in.Models))
	dependence := hierarchy.Dependence(values, nodes)
	for _, p := range in.Pieces {
		labels, likelihoods := in.Models[p.Sum].unpack().Fit(window.NewSlider(values, nodes, p.Count).At(p.Start), float64(p.Count-1)/dependence)
		fits[p.Sum] = ownFit{labels, sched.Pack(likelihoods)}
	}
	return fits, nil
})

type lessonRequest struct {
	Model sharedModel
	Runs  []sched.Packed
}

var lessonKind = sched.Define("variation", func(_ context.Context, _ *sched.Env, in lessonRequest) (sharedModel, error) {
	runs := make([][]float64, len(in.Runs))
	for i, run := range in.Runs {
		runs[i] = run.Doubles()
	}
	return share(in.Model.unpack().Learn(runs)), nil
})

// shared is the networks whose frames the runs share.
type shared struct {
	networks []*result.Network
	frames   []gather.Selection
	models   []sharedModel
}

func (s *shared) add(n *result.Network, frames gather.Span) {
	labels := make([]int, len(n.Labels))
	var edges []float64
	for i, label := range n.Labels {
		labels[i], edges = label-1, append(edges, n.Matrix[i][:i]...)
	}
	model := hierarchy.New(community.Square(edges, len(labels), 1), labels, n.K)
	s.networks, s.frames, s.models = append(s.networks, n), append(s.frames, gather.Spans(frames)), append(s.models, share(model))
}

// fitRuns hands each run's fits to done, in the order of the runs.
func fitRuns(ctx context.Context, pass *step.Pass, s *shared, runs []step.Run, tick func(float64), done func(step.Run, []ownFit)) error {
	for batch := range slices.Chunk(runs, s.mostHeld()) {
		tasks, fits := make([]sched.Task[ownRequest], len(batch)), make([][]ownFit, len(batch))
		for i, m := range batch {
			tasks[i] = sched.Task[ownRequest]{Input: ownRequest{Run: m.Source.Stored, Models: s.models}, Files: m.Source.Stored.Needs()}
			for at, frames := range s.frames {
				for _, stretch := range frames(m) {
					tasks[i].Input.Pieces = append(tasks[i].Input.Pieces, gather.Piece{Sum: at, Start: stretch[0], Count: stretch[1]})
				}
			}
		}
		if err := sched.Map(ctx, pass.Pool, pass.Files, ownKind, tasks, func(i int, own []ownFit) error {
			fits[i] = own
			tick(1)
			return nil
		}); err != nil {
			return err
		}
		for i, m := range batch {
			done(m, fits[i])
		}
	}
	return nil
}

// mostHeld returns how many runs' likelihoods are held at once.
func (s *shared) mostHeld() int {
	size := 1
	for _, n := range s.networks {
		size += n.K * len(n.Labels)
	}
	return min(max(step.SampleValues/size, step.LeastUnits), step.MostUnits)
}

// learn fits the models' priors to some of the runs.
func learn(ctx context.Context, pass *step.Pass, s *shared, runs []step.Run, tick func(float64)) error {
	tasks := make([]sched.Task[lessonRequest], len(s.models))
	if err := fitRuns(ctx, pass, s, runs, tick, func(_ step.Run, fits []ownFit) {
		for i, fit := range fits {
			tasks[i].Input.Model = s.models[i]
			if fit.Labels != nil {
				tasks[i].Input.Runs = append(tasks[i].Input.Runs, fit.Likelihoods)
			}
		}
	}); err != nil {
		return err
	}
	return sched.Map(ctx, pass.Pool, nil, lessonKind, tasks, func(i int, model sharedModel) error {
		s.models[i] = model
		return nil
	})
}
