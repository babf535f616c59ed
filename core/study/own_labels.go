package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/hierarchy"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/sched"
)

// Variation is how the runs' own communities vary in the segments, or in the states.
type Variation struct {
	// Membership has, for each of those, a row a node: the probability that it has each of the
	// network's labels in a run.
	Membership []Matrix `json:"membership"`
	// Flexibility is how often each node changes community from one to the next, or NaN if there is only one.
	Flexibility Curve `json:"flexibility"`
	// Allegiance is how often two nodes share a community.
	Allegiance Matrix `json:"allegiance"`
}

// lessons is how many times the runs' likelihoods teach the model how labels vary.
const lessons = 2

// ownRequest is the input of the task that fits a run in each shared network. A piece's Sum is its model.
type ownRequest struct {
	Run    source.Stored
	Pieces []piece
	Models []sharedModel
}

// sharedModel travels with every run, and so is packed.
type sharedModel struct {
	Labels        []int
	Level         float64
	Blocks, Prior packed
}

func share(m hierarchy.Model) sharedModel {
	return sharedModel{m.Labels, m.Level, pack(m.Blocks), pack(m.Prior)}
}

func (m sharedModel) unpack() hierarchy.Model {
	prior := m.Prior.doubles()
	return hierarchy.Model{K: len(prior) / len(m.Labels), Labels: m.Labels, Level: m.Level, Blocks: m.Blocks.doubles(), Prior: prior}
}

// ownFit is a run in one network, or empty if it lacks the frames.
type ownFit struct {
	Labels      []int
	Likelihoods packed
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
		fits[p.Sum] = ownFit{labels, pack(likelihoods)}
	}
	return fits, nil
})

type lessonRequest struct {
	Model sharedModel
	Runs  []packed
}

var lessonKind = sched.Define("variation", func(_ context.Context, _ *sched.Env, in lessonRequest) (sharedModel, error) {
	runs := make([][]float64, len(in.Runs))
	for i, run := range in.Runs {
		runs[i] = run.doubles()
	}
	return share(in.Model.unpack().Learn(runs)), nil
})

// shared is the networks whose frames the runs share.
type shared struct {
	networks []*Network
	frames   []selection
	models   []sharedModel
}

func (s *shared) add(n *Network, frames span) {
	labels := make([]int, len(n.Labels))
	var edges []float64
	for i, label := range n.Labels {
		labels[i], edges = label-1, append(edges, n.Matrix[i][:i]...)
	}
	model := hierarchy.New(community.Square(edges, len(labels), 1), labels, n.K)
	s.networks, s.frames, s.models = append(s.networks, n), append(s.frames, spans(frames)), append(s.models, share(model))
}

// fitRuns hands each run's fits to done, in the order of the runs.
func (a *analysis) fitRuns(ctx context.Context, s *shared, runs []member, tick func(float64), done func(member, []ownFit)) error {
	for batch := range slices.Chunk(runs, s.mostHeld()) {
		tasks, fits := make([]sched.Task[ownRequest], len(batch)), make([][]ownFit, len(batch))
		for i, m := range batch {
			tasks[i] = sched.Task[ownRequest]{Input: ownRequest{Run: m.source.Stored, Models: s.models}, Files: m.source.Stored.Needs()}
			for at, frames := range s.frames {
				for _, stretch := range frames(m) {
					tasks[i].Input.Pieces = append(tasks[i].Input.Pieces, piece{at, stretch[0], stretch[1]})
				}
			}
		}
		if err := sched.Map(ctx, a.pool, a.fsys, ownKind, tasks, func(i int, own []ownFit) error {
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
	return min(max(sampleValues/size, leastUnits), mostUnits)
}

// learn fits the models' priors to some of the runs.
func (a *analysis) learn(ctx context.Context, s *shared, runs []member, tick func(float64)) error {
	tasks := make([]sched.Task[lessonRequest], len(s.models))
	if err := a.fitRuns(ctx, s, runs, tick, func(_ member, fits []ownFit) {
		for i, fit := range fits {
			if tasks[i].Input.Model = s.models[i]; fit.Labels != nil {
				tasks[i].Input.Runs = append(tasks[i].Input.Runs, fit.Likelihoods)
			}
		}
	}); err != nil {
		return err
	}
	return sched.Map(ctx, a.pool, nil, lessonKind, tasks, func(i int, model sharedModel) error {
		s.models[i] = model
		return nil
	})
}

// ownLabels gives each run its communities in the segments and states.
func (a *analysis) ownLabels(ctx context.Context, r *Result, states []*job, in *Individual, owns []*Own) error {
	s := &shared{}
	for _, segment := range r.Segments {
		s.add(segment.Network, span{segment.First, segment.Last, true, true})
	}
	for i, state := range r.States {
		if state.Network != nil {
			s.add(state.Network, states[i].span)
		}
	}
	teachers := a.byValue[:min(len(a.byValue), s.mostHeld())]
	tick := a.begin(StepOwnLabels, lessons*len(teachers)+len(a.byValue))
	for range lessons {
		if err := a.learn(ctx, s, teachers, tick); err != nil {
			return err
		}
	}
	models, sums, labels := make([]hierarchy.Model, len(s.models)), map[*Network][]float64{}, make([]map[*Network][]int, len(owns))
	for i, model := range s.models {
		models[i] = model.unpack()
		sums[s.networks[i]] = make([]float64, len(models[i].Prior))
	}
	if err := a.fitRuns(ctx, s, a.byValue, tick, func(m member, fits []ownFit) {
		labels[m.index] = map[*Network][]int{}
		for i, fit := range fits {
			if n := s.networks[i]; fit.Labels != nil {
				floats.Add(sums[n], models[i].Posterior(fit.Likelihoods.doubles()))
				for _, label := range fit.Labels {
					labels[m.index][n] = append(labels[m.index][n], n.Communities[label])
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
		if changes, steps := flexibility(len(a.nodes), own.Segments); steps > 0 {
			own.Flexibility = new(floats.Sum(changes) / (steps * float64(len(a.nodes))))
		}
		inSegments, inStates = append(inSegments, own.Segments), append(inStates, own.States)
	}
	in.Segments, in.States = variation(len(a.nodes), r.Segments, sums, inSegments), variation(len(a.nodes), r.States, sums, inStates)
	return nil
}

// flexibility counts each node's changes of community, and the steps between networks that a run both has.
func flexibility(nodes int, labels [][]int) (changes []float64, steps float64) {
	changes = make([]float64, nodes)
	for i := 1; i < len(labels); i++ {
		if labels[i-1] == nil || labels[i] == nil {
			continue
		}
		steps++
		for node, label := range labels[i] {
			if label != labels[i-1][node] {
				changes[node]++
			}
		}
	}
	return changes, steps
}

// variation sums up the runs' labels in the states, and their probabilities. It is nil if none has a network.
func variation(nodes int, states []State, sums map[*Network][]float64, runs [][][]int) *Variation {
	v, steps, seen := &Variation{Membership: make([]Matrix, len(states)), Flexibility: make(Curve, nodes)}, 0.0, 0.0
	together := make([]float64, community.Edges(nodes))
	for _, run := range runs {
		changes, own := flexibility(nodes, run)
		floats.Add(v.Flexibility, changes)
		steps += own
		for _, labels := range run {
			members := map[int][]int{}
			for i, label := range labels {
				for _, j := range members[label] {
					together[community.Edges(i)+j]++
				}
				members[label] = append(members[label], i)
			}
			seen += float64(min(len(labels), 1))
		}
	}
	if seen == 0 {
		return nil
	}
	for i, state := range states {
		if v.Membership[i] = (Matrix{}); state.Network != nil {
			v.Membership[i] = rowsOf(shares(sums[state.Network], floats.Sum(sums[state.Network][:state.K])), state.K)
		}
	}
	v.Flexibility, v.Allegiance = shares(v.Flexibility, steps), square(shares(together, seen), nodes, 1)
	return v
}

// shares divides counts by their total, to four decimals.
func shares(counts []float64, total float64) Curve {
	for i, count := range counts {
		counts[i] = math.Round(1e4*count/total) / 1e4
	}
	return counts
}
