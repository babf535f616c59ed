package study

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"brainstates/core/internal/community"
	"brainstates/core/internal/sched"
	"brainstates/core/internal/source"
	"brainstates/core/internal/window"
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
func (s span) in(run *source.Summary) (start, count int) {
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

// piece is some of a run's kept frames.
type piece struct {
	Run          source.Stored
	Start, Count int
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

var gatherKind = sched.Define("correlations", func(ctx context.Context, env *sched.Env, pieces []piece) (packed, error) {
	nodes := len(pieces[0].Run.Columns)
	sum := make([]float64, community.Edges(nodes))
	for _, p := range pieces {
		values, err := p.Run.Analysed(env)
		if err != nil {
			return nil, err
		}
		floats.Add(sum, edgesOf(window.NewSlider(values, nodes, p.Count).At(p.Start)))
	}
	return pack(sum), ctx.Err()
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
func (a *analysis) has(s span) bool { return a.unitsWith(s) > 0 }

func (a *analysis) unitsWith(s span) (units int) {
	for _, runs := range a.units {
		if slices.ContainsFunc(runs, func(r member) bool {
			_, count := s.in(r.source.Summary)
			return count > 0
		}) {
			units++
		}
	}
	return units
}

// batchSize returns how many networks' samples are held at once.
func (a *analysis) batchSize() int {
	return max(1, heldValues/(len(a.units)*community.Edges(len(a.nodes))))
}

// gather returns a sample for each set of spans.
func (a *analysis) gather(ctx context.Context, sets [][]span, tick func(share float64)) ([]sample, error) {
	samples := make([]sample, len(sets))
	for i := range samples {
		samples[i] = sample{len(a.nodes), make([]unit, len(a.units))}
	}
	var tasks []sched.Task[[]piece]
	var owners []*unit
	for u, runs := range a.units {
		for i, spans := range sets {
			task := sched.Task[[]piece]{Group: strconv.Itoa(u), Reusable: community.Edges(len(a.nodes)) <= keptEdges}
			subjects := map[string]bool{}
			for _, r := range runs {
				for _, s := range spans {
					if start, count := s.in(r.source.Summary); count > 0 {
						task.Input, task.Files = append(task.Input, piece{r.source.Stored, start, count}), append(task.Files, r.source.Stored.Needs()...)
						subjects[r.run.Subject()] = true
					}
				}
			}
			if samples[i].Units[u] = (unit{Subjects: len(subjects), Runs: len(task.Input)}); len(task.Input) > 0 {
				tasks, owners = append(tasks, task), append(owners, &samples[i].Units[u])
			}
		}
	}
	return samples, sched.Map(ctx, a.pool, a.fsys, gatherKind, tasks, func(i int, sum packed) error {
		owners[i].Sum = sum
		tick(1 / float64(len(tasks)))
		return nil
	})
}

// randFor returns the random numbers that a task's seed stands for.
func randFor(seed string) *rand.Rand { return randFrom(sha256.Sum256([]byte(seed))) }
