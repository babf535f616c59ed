package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/internal/community"
	"brainstates/core/internal/partition"
	"brainstates/core/internal/sched"
	"brainstates/internal/words"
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
		s := span{first, first + width - 1, false}
		if choice.Span == Stretch {
			s = span{1, frames, true}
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
			a.warn("No run has enough of frames %d to %d, so the state at frame %d has no network. Move or remove it.", j.span.first, j.span.last, r.States[i].Frame)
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
	for batch := range slices.Chunk(todo, max(1, heldValues/(len(a.units)*community.Edges(len(a.nodes))))) {
		if err := a.fitBatch(ctx, batch, tick); err != nil {
			return err
		}
	}

	var networks []*Network
	for i, j := range jobs {
		if j.fit != nil {
			n := &j.fit.Network
			n.First, n.Last, n.LocalFit, n.Elbow = j.span.first, j.span.last, j.localFit, community.Elbow(j.localFit)
			n.Matrix = square(j.fit.Edges.values(), len(a.nodes), 1)
			r.States[i].Network, networks = n, append(networks, n)
		}
	}
	align(networks)
	a.remarkOnStates(r.States)
	return nil
}

func (a *analysis) fitBatch(ctx context.Context, jobs []*job, tick func(float64)) error {
	sets := make([][]span, len(jobs))
	for i, j := range jobs {
		sets[i] = []span{j.span}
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
		ks[i] = n.K
		for _, label := range n.Labels {
			labellings[i] = append(labellings[i], label-1)
		}
	}
	for i, shared := range partition.Align(labellings, ks) {
		networks[i].align(shared)
	}
}

func (a *analysis) remarkOnStates(states []State) {
	warn := func(holds func(*Network) bool, format string) {
		var frames []string
		for _, s := range states {
			if s.Network != nil && holds(s.Network) {
				frames = append(frames, strconv.Itoa(s.Frame))
			}
		}
		if len(frames) == 1 {
			a.warn(format, "the state at frame "+frames[0])
		} else if len(frames) > 1 {
			a.warn(format, "the states at frames "+words.List(frames, 12))
		}
	}
	warn(func(n *Network) bool {
		return slices.ContainsFunc(states, func(s State) bool {
			return s.Network != nil && s.Network != n && s.First == n.First && s.Last == n.Last
		})
	}, "The same frames make %s, which count once in conditions and contrasts. Remove all but one.")
	if unnamed := slices.IndexFunc(a.byValue, func(m member) bool { return m.source.Subject == "" }); unnamed >= 0 && len(a.units) >= community.LeastUnits && len(states) > 0 {
		a.notices = append(a.notices, cohort.Notice{Level: cohort.Info, Message: "Runs without a label such as sub-01 in their paths were each taken for another subject. If some share a subject, label them, or certainties and p-values are too sure."})
	}
	warn(func(n *Network) bool { return n.Chains.Agreement < leastAgreement },
		"The chains disagree on the communities of %s: other labels fit about as well, and another seed may give them. Rely on the nodes of high certainty, or choose fewer communities.")
	warn(func(n *Network) bool {
		return n.AcrossSubjects != nil && stat.Mean(n.AcrossSubjects.Nodes, nil) < leastCertainty
	},
		"The communities of %s change a great deal when subjects are resampled, and may be noise. Rely on the nodes of high certainty, or choose fewer communities.")
	warn(func(n *Network) bool { return n.AcrossSubjects == nil },
		"Fewer than three subjects stand behind %s, so certainties and intervals are the model's own, and far too sure. On so little data the model also splits noise into communities. Add subjects, or use whole stretches.")
	warn(func(n *Network) bool { return n.K == n.Elbow && n.K >= community.MostFitted-2 },
		"The local-fit curve of %s has hardly flattened by its end, so it does not settle the number of communities. Choose that by hand.")
}
