package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/partition"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// Below these, a state gets a warning.
const (
	leastAgreement = 0.9 // of its chains
	leastCertainty = 0.7 // of its nodes, on average
)

// job is a network to be fitted.
type job struct {
	span     span
	k        int // 0 until the local fit has chosen
	localFit Curve
	fit      *fitted
}

// network returns what has been fitted, with its frames and its matrix.
func (j *job) network(nodes int) *Network {
	n := &j.fit.Network
	n.First, n.Last, n.Matrix = j.span.first, j.span.last, square(j.fit.Edges.values(), nodes, 1)
	return n
}

// placeStates replaces the curve's minima with the states of the settings, if they
// have any, and returns each state's job.
func (a *analysis) placeStates(r *Result) (jobs []*job) {
	if a.settings.StatesAt != nil {
		minima := r.States
		r.States = []State{}
		for _, choice := range a.settings.StatesAt {
			r.States = append(r.States, State{Frame: choice.Frame, ByHand: !slices.Contains(minima, State{Frame: choice.Frame})})
		}
		slices.SortFunc(r.States, func(a, b State) int { return cmp.Compare(a.Frame, b.Frame) })
	}
	frames, width := len(r.Group.CDE), a.settings.StateWindow
	for _, state := range r.States {
		choice := a.settings.Choice(state.Frame)
		first := max(min(choice.Frame-width/2, frames-width+1), 1)
		s := span{first: first, last: first + width - 1}
		if choice.Span == Stretch {
			s = span{first: 1, last: frames, stretch: true}
			for _, point := range r.ChangePoints {
				if point.Frame <= choice.Frame {
					s.first = point.Frame
				} else {
					s.last = min(s.last, point.Frame-1)
				}
			}
		}
		jobs = append(jobs, &job{span: s, k: choice.Communities})
	}
	return jobs
}

// key determines a job's local fit, or with K its communities. It is their seed too.
func (a *analysis) key(j *job, k int) string {
	return fmt.Sprint(a.identity, j.span, k, a.settings.Prior, a.settings.Seed)
}

// fitStates gives each state that any run has its network.
func (a *analysis) fitStates(ctx context.Context, r *Result, jobs []*job) error {
	var todo []*job
	for i, j := range jobs {
		if !a.has(j.span) {
			a.remark(notice.StateWithoutFrames(j.span.first, j.span.last, r.States[i].Frame))
			continue
		}
		if j.localFit, _ = sched.Recall(a.pool, localFitKind, a.key(j, 0)); j.localFit != nil {
			j.k = cmp.Or(j.k, community.Elbow(j.localFit))
			if fit, found := sched.Recall(a.pool, fitKind, a.key(j, j.k)); found {
				j.fit = &fit
				continue
			}
		}
		todo = append(todo, j)
	}
	tick := a.begin(StepStates, len(todo))
	for batch := range slices.Chunk(todo, a.batchSize()) {
		if err := a.fitBatch(ctx, batch, tick); err != nil {
			return err
		}
	}

	var networks []*Network
	for i, j := range jobs {
		if j.fit != nil {
			n := j.network(len(a.nodes))
			n.LocalFit, n.Elbow = j.localFit, community.Elbow(j.localFit)
			r.States[i].Network, networks = n, append(networks, n)
		}
	}
	align(networks)
	a.remarkOnNetworks(r.States, "state")
	return nil
}

func (a *analysis) fitBatch(ctx context.Context, jobs []*job, tick func(float64)) error {
	sets := make([]selection, len(jobs))
	for i, j := range jobs {
		sets[i] = spans(j.span)
	}
	samples, err := a.gather(ctx, sets, func(share float64) { tick(0.3 * share * float64(len(jobs))) })
	if err != nil {
		return err
	}
	tasks := make([]sched.Task[fitRequest], len(jobs))
	request := func(i int, s sample, k int) {
		key := a.key(jobs[i], k)
		tasks[i] = sched.Task[fitRequest]{Input: fitRequest{s, jobs[i].span.frames(), k, a.settings.Prior, key}, Reusable: true, Key: key}
	}
	for i := range jobs {
		request(i, samples[i].mean(), 0)
	}
	if err := sched.Map(ctx, a.pool, nil, localFitKind, tasks, func(i int, ppdi Curve) error {
		jobs[i].localFit, jobs[i].k = ppdi, cmp.Or(jobs[i].k, community.Elbow(ppdi))
		tick(0.25)
		return nil
	}); err != nil {
		return err
	}
	for i, j := range jobs {
		request(i, samples[i], j.k)
	}
	return sched.Map(ctx, a.pool, nil, fitKind, tasks, func(i int, fit fitted) error {
		jobs[i].fit = &fit
		tick(0.45)
		return nil
	})
}

// align numbers the communities of the networks so that a number keeps its meaning.
func align(networks []*Network) {
	labellings, ks := make([][]int, len(networks)), make([]int, len(networks))
	for i, n := range networks {
		ks[i], labellings[i] = n.K, fromZero(n.Labels)
	}
	for i, shared := range partition.Align(labellings, ks) {
		networks[i].align(shared)
	}
}

func (a *analysis) remarkOnNetworks(states []State, noun string) {
	warn := func(holds func(*Network) bool, remark func(notice.Phrase, []int) *notice.Remark) {
		var frames []int
		for _, s := range states {
			if s.Network != nil && holds(s.Network) {
				frames = append(frames, s.Frame)
			}
		}
		one, several := "the "+noun+" at frame", "the "+noun+"s at frames"
		if noun == "pattern" {
			one, several = "pattern", "patterns"
		}
		if len(frames) == 1 {
			a.remark(remark(notice.Phrase(one), frames))
		} else if len(frames) > 1 {
			a.remark(remark(notice.Phrase(several), frames))
		}
	}
	warn(func(n *Network) bool {
		return n.Pattern == 0 && slices.ContainsFunc(states, func(s State) bool {
			return s.Network != nil && s.Network != n && s.First == n.First && s.Last == n.Last
		})
	}, notice.SameFrames)
	warn(func(n *Network) bool { return n.Chains.Agreement < leastAgreement },
		notice.ChainsDisagree)
	warn(func(n *Network) bool {
		return n.AcrossSubjects != nil && stat.Mean(n.AcrossSubjects.Nodes, nil) < leastCertainty
	},
		notice.UncertainCommunities)
	warn(func(n *Network) bool { return n.AcrossSubjects == nil },
		notice.FewSubjectsBehind)
	warn(func(n *Network) bool { return n.HeldOut && !n.Coarse && n.Elbow >= community.MostFitted-2 },
		notice.ErrorStillFalls)
	warn(func(n *Network) bool { return !n.HeldOut && n.K == n.Elbow && n.K >= community.MostFitted-2 },
		notice.NoElbow)
}
