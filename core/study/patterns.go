package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/community"
	"brainstates/core/internal/pattern"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/source"
	"brainstates/core/internal/window"
	"brainstates/internal/words"
)

// Trial is how a number of patterns fares when half the subjects fit them.
type Trial struct {
	Patterns int `json:"patterns"`
	// Gain is the share of the variance within the other half's runs that they predict.
	Gain float64 `json:"gain"`
	// Stability is the adjusted Rand index between the labels that the two halves give all segments.
	Stability float64 `json:"stability"`
}

const (
	// leastSought is the fewest runs in which patterns are sought.
	leastSought = 6
	// mostClustered bounds the segments that the patterns are fitted to. All are then assigned.
	mostClustered = 1000
	// falseAlarms is the highest share of runs without a change that get a boundary, in make validate.
	falseAlarms    = 0.075
	leastStability = 0.7
)

// ownSegments returns the stretches between a run's cuts, as a [selection] does.
func ownSegments(m member, own *Own) (segments [][2]int) {
	kept, start := keptFrames(m.source.Summary), 0
	for _, frame := range own.cuts {
		end, _ := slices.BinarySearch(kept, frame)
		segments, start = append(segments, [2]int{start, end - start}), end
	}
	return append(segments, [2]int{start, len(kept) - start})
}

// cut divides a stretch into windows of about one width, for the reason of [tile].
func cut(stretch [2]int, width int) (windows [][2]int) {
	count := max((stretch[1]+width/2)/width, 1)
	for i := range count {
		from, to := stretch[1]*i/count, stretch[1]*(i+1)/count
		windows = append(windows, [2]int{stretch[0] + from, to - from})
	}
	return windows
}

func halfOf(stretch [2]int, which int) [2]int {
	return [2]int{stretch[0] + which*(stretch[1]/2), (stretch[1] + which) / 2}
}

// describeRequest is the input of the tasks that describe a run's segments, and that assign them.
type describeRequest struct {
	Run      source.Stored
	Segments [][2]int
	Window   int
	Patterns patternSet `json:",omitzero"`
}

// described is a [pattern.Run], packed.
type described struct {
	Frames []float64
	Edges  [2][]packed
}

func (d described) unpack() pattern.Run {
	return pattern.Run{Frames: d.Frames, Edges: [2][][]float64{unpackAll(d.Edges[0]), unpackAll(d.Edges[1])}}
}

func unpackAll(rows []packed) (values [][]float64) {
	for _, row := range rows {
		values = append(values, row.doubles())
	}
	return values
}

func describeRun(ctx context.Context, env *sched.Env, in describeRequest) (out described, _ error) {
	values, err := in.Run.Analysed(env)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return out, err
	}
	nodes := len(in.Run.Columns)
	for _, segment := range in.Segments {
		out.Frames = append(out.Frames, float64(max(segment[1]-2, 1))) // each half has lost a mean
		for half := range out.Edges {
			mean, windows := make([]float64, community.Edges(nodes)), cut(halfOf(segment, half), in.Window)
			for _, w := range windows {
				floats.AddScaled(mean, 1/float64(len(windows)), edgesOf(window.NewSlider(values, nodes, w[1]).At(w[0])))
			}
			out.Edges[half] = append(out.Edges[half], pack(pattern.Sketch(mean)))
		}
	}
	return out, nil
}

type patternRequest struct {
	Units [][]described
	Seed  string
}

type patternSet struct {
	Centres  []packed
	Firmness float64
	Trials   []pattern.Trial
}

var (
	describeKind = sched.Define("own segments", describeRun)
	patternKind  = sched.Define("patterns", func(_ context.Context, _ *sched.Env, in patternRequest) (out patternSet, _ error) {
		units := make([][]pattern.Run, len(in.Units))
		for u, runs := range in.Units {
			for _, run := range runs {
				units[u] = append(units[u], run.unpack())
			}
		}
		set, trials := pattern.Find(units, randFor(in.Seed))
		for _, centre := range set.Centres {
			out.Centres = append(out.Centres, pack(centre))
		}
		out.Firmness, out.Trials = set.Firmness, trials
		return out, nil
	})
	assignKind = sched.Define("visits", func(ctx context.Context, env *sched.Env, in describeRequest) ([]int, error) {
		run, err := describeRun(ctx, env, in)
		if err != nil {
			return nil, err
		}
		return pattern.Set{Centres: unpackAll(in.Patterns.Centres), Firmness: in.Patterns.Firmness}.Assign(run.unpack()), nil
	})
)

func (a *analysis) describeTask(m member, own *Own, set patternSet) sched.Task[describeRequest] {
	return sched.Task[describeRequest]{Input: describeRequest{m.source.Stored, ownSegments(m, own), a.settings.StateWindow, set}, Files: m.source.Stored.Needs()}
}

// byChance returns the probability that so many of the runs, or more, have a boundary if none changes.
func byChance(changing, runs int) (p float64) {
	logTerm := float64(runs) * math.Log1p(-falseAlarms)
	for n := range changing {
		p += math.Exp(logTerm)
		logTerm += math.Log(float64(runs-n) / float64(n+1) * falseAlarms / (1 - falseAlarms))
	}
	return 1 - p
}

// seekPatterns fits patterns to the runs that have a boundary. It halves subjects, or if those are too few, runs.
func (a *analysis) seekPatterns(ctx context.Context, changing []member, owns []*Own, tick func(float64)) (set patternSet, _ error) {
	key := fmt.Sprint(a.identity, a.settings.StateWindow, a.settings.Seed)
	if set, found := sched.Recall(a.pool, patternKind, key); found {
		return set, nil
	}
	var tasks []sched.Task[describeRequest]
	var unitOf []int
	subjects, segments := map[string]int{}, 0
	for _, m := range changing {
		if segments += len(owns[m.index].cuts) + 1; segments > mostClustered && len(tasks) >= leastUnits {
			break
		}
		if _, found := subjects[m.run.Subject()]; !found {
			subjects[m.run.Subject()] = len(subjects)
		}
		tasks, unitOf = append(tasks, a.describeTask(m, owns[m.index], set)), append(unitOf, subjects[m.run.Subject()])
	}
	runs, request := make([]described, len(tasks)), patternRequest{make([][]described, len(subjects)), key}
	if err := sched.Map(ctx, a.pool, a.fsys, describeKind, tasks, func(i int, run described) error {
		runs[i] = run
		tick(0.5 / float64(len(tasks)))
		return nil
	}); err != nil {
		return set, err
	}
	for i, run := range runs {
		request.Units[unitOf[i]] = append(request.Units[unitOf[i]], run)
	}
	if len(subjects) < pattern.LeastUnits {
		request.Units = slices.Collect(slices.Chunk(runs, 1))
	}
	err := sched.Map(ctx, a.pool, nil, patternKind, []sched.Task[patternRequest]{{Input: request, Reusable: true, Key: key}}, func(_ int, found patternSet) error {
		set = found
		tick(0.5)
		return nil
	})
	return set, err
}

// findPatterns gives each run its visits, and each pattern its network.
func (a *analysis) findPatterns(ctx context.Context, in *Individual, owns []*Own) (err error) {
	if len(owns) < leastSought {
		a.warn("Patterns that recur need at least %d runs, so only each run’s own boundaries are given.", leastSought)
		return nil
	}
	var set patternSet
	tick := a.begin(StepPatterns, 3)
	changing := slices.DeleteFunc(slices.Clone(a.byValue), func(m member) bool { return len(owns[m.index].Boundaries) == 0 })
	if len(changing) >= pattern.LeastUnits && byChance(len(changing), len(owns)) <= 0.01 {
		if set, err = a.seekPatterns(ctx, changing, owns, tick); err != nil {
			return err
		}
	}
	for i, trial := range set.Trials {
		in.Trials = append(in.Trials, Trial{i + 2, trial.Gain, trial.Stability})
	}
	labels := make([][]int, len(owns))
	var tasks []sched.Task[describeRequest]
	for _, m := range a.byValue {
		if labels[m.index] = make([]int, len(owns[m.index].cuts)+1); set.Centres != nil {
			tasks = append(tasks, a.describeTask(m, owns[m.index], patternSet{Centres: set.Centres, Firmness: set.Firmness}))
		}
	}
	if err := sched.Map(ctx, a.pool, a.fsys, assignKind, tasks, func(i int, own []int) error {
		labels[a.byValue[i].index] = own
		tick(0.5 / float64(len(tasks)))
		return nil
	}); err != nil {
		return err
	}
	k := a.visit(owns, labels)
	if k > 1 && in.Trials[k-2].Stability < leastStability {
		a.warn("Two halves of the cohort agree on the patterns with an index of only %.2f, where 1 is the same. Take them as one of several ways to divide the segments.", in.Trials[k-2].Stability)
	}
	if still := len(owns) - len(changing); k > 1 && 4*still > len(owns) {
		a.warn("No boundary was found in %s. Each of those is given whole to its nearest pattern, so its occupancy may show a stable difference, not time spent.", words.Count(still, "run"))
	}
	return a.fitPatterns(ctx, in, k, owns, func(done float64) { tick(1.5 * done / float64(k)) })
}

// visit joins each run's segments of one label, numbers the labels by their frames in all, and returns how many occur.
func (a *analysis) visit(owns []*Own, labels [][]int) int {
	var frames [pattern.Most]int
	var order []int
	for _, m := range a.byValue {
		for i, segment := range ownSegments(m, owns[m.index]) {
			if label := labels[m.index][i]; frames[label] == 0 {
				order = append(order, label)
			}
			frames[labels[m.index][i]] += segment[1]
		}
	}
	slices.SortStableFunc(order, func(p, q int) int { return frames[q] - frames[p] })
	for _, m := range a.byValue {
		own, kept := owns[m.index], keptFrames(m.source.Summary)
		for i, segment := range ownSegments(m, own) {
			if i == 0 || labels[m.index][i] != labels[m.index][i-1] {
				own.Visits = append(own.Visits, Visit{Pattern: 1 + slices.Index(order, labels[m.index][i]), First: kept[segment[0]] + 1})
			}
			last := &own.Visits[len(own.Visits)-1]
			last.Last, last.Frames = kept[segment[0]+segment[1]-1]+1, last.Frames+segment[1]
		}
	}
	return len(order)
}

// fitPatterns fits each of k patterns like a segment, to the windows of all its visits.
func (a *analysis) fitPatterns(ctx context.Context, in *Individual, k int, owns []*Own, tick func(float64)) error {
	width, identity, runs := a.settings.StateWindow, sha256.New(), make([]int, k)
	for _, m := range a.byValue {
		_, _ = fmt.Fprintln(identity, owns[m.index].Visits) // a hash never fails
		for p := range runs {
			if slices.ContainsFunc(owns[m.index].Visits, func(v Visit) bool { return v.Pattern == p+1 }) {
				runs[p]++
			}
		}
	}
	jobs := make([]heldOutJob, k)
	for p := range jobs {
		windows := func(part func([2]int) [2]int) selection {
			return func(m member) (all [][2]int) {
				start := 0
				for _, v := range owns[m.index].Visits {
					if start += v.Frames; v.Pattern == p+1 {
						all = append(all, cut(part([2]int{start - v.Frames, v.Frames}), width)...)
					}
				}
				return all
			}
		}
		half := func(which int) selection { return windows(func(s [2]int) [2]int { return halfOf(s, which) }) }
		jobs[p] = heldOutJob{&job{span: span{first: 1, last: width}}, fmt.Sprintf("%v %x %d %d %d", a.identity, identity.Sum(nil), p, width, a.settings.Seed), width,
			windows(func(s [2]int) [2]int { return s }), [2]selection{half(0), half(1)}}
	}
	if err := a.fitHeldOut(ctx, jobs, tick); err != nil {
		return err
	}
	networks := make([]*Network, k)
	for p, j := range jobs {
		n := j.network(len(a.nodes))
		n.Pattern, n.Runs, networks[p], in.Patterns = p+1, runs[p], n, append(in.Patterns, State{Frame: p + 1, Network: n})
	}
	align(networks)
	a.remarkOnNetworks(in.Patterns, "pattern")
	return nil
}
