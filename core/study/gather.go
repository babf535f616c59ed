package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/model/community"
	"brainstates/core/internal/model/window"
	"brainstates/core/internal/sched"
)

// Subjects are resampled one by one while their correlations fit in sampleValues.
// Past that they are dealt into bundles, which are just as independent.
const (
	sampleValues          = 4 << 20
	leastUnits, mostUnits = 20, 200
	// heldValues bounds the samples that are held at once.
	heldValues = 4 * sampleValues
	// keptEdges is the most edges whose sums the pool is asked to remember.
	keptEdges = 2000
	// fewValues is the most values of a unit that are likely to stay loaded from task to task.
	fewValues = 1 << 17
)

// span is the frames of a network, from 1.
type span struct {
	first, last int
	// stretch takes whichever of them a run has kept. Otherwise they are a window,
	// which reaches past censored frames to be full.
	stretch bool
	// loose takes a stretch even of a run that has kept little of it.
	loose bool
}

func (s span) frames() int { return s.last - s.first + 1 }

func (s span) half(which int) span {
	if middle := s.first + s.frames()/2; which == 0 {
		s.last = middle - 1
	} else {
		s.first = middle
	}
	return s
}

// in returns where the span lies among a run's kept frames, or a count of 0.
func (s span) in(run *timeseries.Summary) (start, count int) {
	if s.last > run.Frames && !s.stretch {
		return 0, 0
	}
	kept := run.Kept()
	if !s.stretch {
		// Place gives no window to the last frame that could have one.
		if start = window.Place(append(kept, false), s.frames())[s.first-1+s.frames()/2]; start == window.None {
			return 0, 0
		}
		return start, s.frames()
	}
	for t, keep := range kept[:min(s.last, len(kept))] {
		if keep && t+1 < s.first {
			start++
		} else if keep {
			count++
		}
	}
	if count < 4 || (3*count < 2*s.frames() && (!s.loose || count < 20)) {
		return 0, 0
	}
	return start, count
}

// selection returns the stretches of a run that a network is made of, by their starts
// and counts among its kept frames.
type selection func(member) [][2]int

// spans selects the same frames of every run that has them.
func spans(all ...span) selection {
	return func(m member) (stretches [][2]int) {
		for _, s := range all {
			if start, count := s.in(m.source.Summary); count > 0 {
				stretches = append(stretches, [2]int{start, count})
			}
		}
		return stretches
	}
}

// piece is some of a run's kept frames, whose correlations go to one of a task's sums.
type piece struct{ Sum, Start, Count int }

// gatherRequest is the input of the task that makes so many sums over a unit's runs.
type gatherRequest struct {
	Sums   int
	Runs   []source.Stored
	Pieces [][]piece // of each run
}

// unit is the sum of the correlations of some pieces.
type unit struct {
	Subjects, Runs int
	Sum            packed
}

// sample is a network as each unit shows it.
type sample struct {
	Nodes int
	Units []unit
}

// unpack leaves out the units without runs.
func (s sample) unpack() community.Sample {
	out := community.Sample{Nodes: s.Nodes}
	for _, u := range s.Units {
		if u.Runs > 0 {
			out.Units = append(out.Units, community.Unit{Runs: u.Runs, Sum: u.Sum.singles()})
		}
	}
	return out
}

// mean returns the sample as one unit.
func (s sample) mean() sample {
	return sample{s.Nodes, []unit{{Runs: 1, Sum: pack(edgesOf(s.unpack().Mean()))}}}
}

var gatherKind = sched.Define("correlations", func(ctx context.Context, env *sched.Env, in gatherRequest) (out []packed, _ error) {
	nodes := len(in.Runs[0].Columns)
	sums := make([][]float64, in.Sums)
	for i := range sums {
		sums[i] = make([]float64, community.Edges(nodes))
	}
	for i, run := range in.Runs {
		values, err := run.Analysed(env)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, p := range in.Pieces[i] {
			floats.Add(sums[p.Sum], edgesOf(window.NewSlider(values, nodes, p.Count).At(p.Start)))
		}
	}
	for _, sum := range sums {
		out = append(out, pack(sum))
	}
	return out, nil
})

// deal sorts the runs into units by subject, in the order of their values, and
// sets the identity of that arrangement.
func (a *analysis) deal() {
	units := min(max(sampleValues/community.Edges(len(a.nodes)), leastUnits), mostUnits)
	place, identity := map[string]int{}, sha256.New()
	for _, r := range a.byValue {
		subject := r.run.Subject()
		if _, found := place[subject]; !found {
			place[subject] = len(place)
			if len(a.units) < units {
				a.units = append(a.units, nil)
			}
		}
		a.units[place[subject]%units] = append(a.units[place[subject]%units], r)
		_, _ = fmt.Fprintln(identity, r.source.Stored.Key(), place[subject]) // a hash never fails
	}
	a.identity = fmt.Sprintf("%x", identity.Sum(nil))
}

// has reports whether any run has the span.
func (a *analysis) has(s span) bool { return a.unitsWith(spans(s)) > 0 }

func (a *analysis) unitsWith(s selection) (units int) {
	for _, runs := range a.units {
		if slices.ContainsFunc(runs, func(r member) bool { return s(r) != nil }) {
			units++
		}
	}
	return units
}

// batchSize returns how many networks' samples are held at once.
func (a *analysis) batchSize() int {
	return max(1, heldValues/(len(a.units)*community.Edges(len(a.nodes))))
}

// gather returns a sample for each selection.
func (a *analysis) gather(ctx context.Context, sets []selection, tick func(share float64)) ([]sample, error) {
	samples := make([]sample, len(sets))
	for i := range samples {
		samples[i] = sample{len(a.nodes), make([]unit, len(a.units))}
	}
	var tasks []sched.Task[gatherRequest]
	var owners [][]*unit
	for u, runs := range a.units {
		// A task for each set can be reused when the others change. One for all loads each run once.
		together, values := 1, 0
		for _, r := range runs {
			values += r.run.Frames() * len(a.nodes)
		}
		if len(runs) > 1 && values > fewValues {
			together = len(sets)
		}
		for first := 0; first < len(sets); first += together {
			var units []*unit
			for i := range together {
				units = append(units, &samples[first+i].Units[u])
			}
			task := gatherTask(runs, sets[first:][:together], units)
			task.Group, task.Family, task.Reusable = strconv.Itoa(u), fmt.Sprint(a.identity, u), community.Edges(len(a.nodes)) <= keptEdges
			if task.Input.Runs != nil {
				tasks, owners = append(tasks, task), append(owners, units)
			}
		}
	}
	return samples, sched.Map(ctx, a.pool, a.fsys, gatherKind, tasks, func(i int, sums []packed) error {
		for j, u := range owners[i] {
			if u.Runs > 0 {
				u.Sum = sums[j]
			}
		}
		tick(1 / float64(len(tasks)))
		return nil
	})
}

// gatherTask returns the task that sums the runs over each selection, and counts
// into that one's unit the runs and subjects that have them.
func gatherTask(runs []member, sets []selection, units []*unit) sched.Task[gatherRequest] {
	type seen struct {
		set     int
		subject string
	}
	task, counted := sched.Task[gatherRequest]{Input: gatherRequest{Sums: len(sets)}}, map[seen]bool{}
	for _, r := range runs {
		var pieces []piece
		for i, set := range sets {
			for _, stretch := range set(r) {
				if own := (seen{i, r.run.Subject()}); !counted[own] {
					counted[own] = true
					units[i].Subjects++
				}
				units[i].Runs++
				pieces = append(pieces, piece{i, stretch[0], stretch[1]})
			}
		}
		if pieces != nil {
			task.Input.Runs, task.Input.Pieces = append(task.Input.Runs, r.source.Stored), append(task.Input.Pieces, pieces)
			task.Files = append(task.Files, r.source.Stored.Needs()...)
		}
	}
	return task
}

// randFor returns the random numbers that a task's seed stands for.
func randFor(seed string) *rand.Rand { return randFrom(sha256.Sum256([]byte(seed))) }
